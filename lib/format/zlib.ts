// The zlib header (RFC 1950 section 2.2).
import { readUint32BE, uint32BE } from "./bytes.ts";
import { StreamFault } from "./flate_error.ts";
import { DEFLATE_METHOD, type Header, type HeaderReader } from "./format.ts";
import { hexNumber } from "./text.ts";

export const FDICT = 0x20;
const MAX_CINFO = 7;

export function isValidCmf(cmf: number): boolean {
  return (cmf & 0x0f) === DEFLATE_METHOD && cmf >> 4 <= MAX_CINFO;
}

export function passesFcheck(cmf: number, flg: number): boolean {
  return (cmf * 256 + flg) % 31 === 0;
}

export class ZlibHeaderReader implements HeaderReader {
  header: Header | undefined;
  readonly #start: number;
  readonly #bytes = new Uint8Array(6);
  #length = 0;

  /** `start` is the header's offset in the whole input, for the offsets of faults. */
  constructor(start = 0) {
    this.#start = start;
  }

  read(input: Uint8Array, at: number): number {
    const bytes = this.#bytes;
    while (!this.header && at < input.length) {
      bytes[this.#length++] = input[at++];
      if (this.#length === 2) this.#check(bytes[0], bytes[1]);
      const length = bytes[1] & FDICT ? 6 : 2;
      if (this.#length < length) continue;
      const windowBits = (bytes[0] >> 4) + 8;
      this.header = { format: "zlib", length, windowBits, levelHint: bytes[1] >> 6 };
      if (length === 6) this.header.dictionaryId = readUint32BE(bytes, 2);
    }
    return at;
  }

  #check(cmf: number, flg: number): void {
    const offset = this.#start;
    const section = "RFC 1950 2.3";
    if (!isValidCmf(cmf)) {
      throw new StreamFault(
        `CMF at byte ${offset} is ${hexNumber(cmf, 2)}, ` +
          "expected method 8 (DEFLATE) and a window of at most 32 KiB",
        // With both bytes wrong, nothing suggests that this was ever zlib.
        { code: passesFcheck(cmf, flg) ? "bad_header" : "unknown_format", offset, section },
      );
    }
    if (!passesFcheck(cmf, flg)) {
      throw new StreamFault(
        `FCHECK at byte ${offset + 1} makes the header ${hexNumber(cmf * 256 + flg, 4)}, ` +
          "expected a multiple of 31",
        { code: "bad_header", offset: offset + 1, section },
      );
    }
  }
}

/** Throws unless the dictionary at hand, known by its Adler-32, is the one that `header` names. */
export function checkDictionary(header: Header, given: { id?: number; start: number }): void {
  if (header.dictionaryId === undefined || header.dictionaryId === given.id) return;
  const found = given.id === undefined
    ? "none was given"
    : `the one given has ${hexNumber(given.id, 8)}`;
  throw new StreamFault(
    `it needs the dictionary with Adler-32 ${hexNumber(header.dictionaryId, 8)}, and ${found}`,
    { code: "needs_dictionary", offset: given.start + 2, section: "RFC 1950 2.3" },
  );
}

/** The FLEVEL that stock zlib writes for a compression level. */
export function levelHintFor(level: number): number {
  return level < 2 ? 0 : level < 6 ? 1 : level === 6 ? 2 : 3;
}

export function writeZlibHeader(
  { windowBits = 15, levelHint = 2, dictionaryId }: Partial<Header>,
): Uint8Array<ArrayBuffer> {
  const cmf = ((windowBits - 8) << 4) | DEFLATE_METHOD;
  const flags = (levelHint << 6) | (dictionaryId === undefined ? 0 : FDICT);
  // Where both 0 and 31 would do, stock zlib writes 31.
  const flg = flags + 31 - (cmf * 256 + flags) % 31;
  return new Uint8Array([cmf, flg, ...(dictionaryId === undefined ? [] : uint32BE(dictionaryId))]);
}
