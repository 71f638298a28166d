// What surrounds DEFLATE data, for everything that reads it: the options that say how input is
// framed, how the start of a stream is recognised, and the trailer at its end.
import {
  type Bytes,
  type InputCursor,
  readUint32BE,
  readUint32LE,
  toBytes,
  uint32BE,
  uint32LE,
} from "./bytes.ts";
import { updateAdler32, updateCrc32 } from "./checksums.ts";
import { StreamFault, truncation } from "./flate_error.ts";
import { type Format, FORMATS, type HeaderReader } from "./format.ts";
import { GzipHeaderReader, ID1, ID2 } from "./gzip.ts";
import { hexNumber, toHex } from "./text.ts";
import { checkBoolean, checkChoice, checkOptions, type OptionNames } from "./validate.ts";
import { isValidCmf, passesFcheck, ZlibHeaderReader } from "./zlib.ts";

export const AUTO_FORMATS: readonly Format[] = ["gzip", "zlib"];
export const TRAILING_RULES = ["error", "zeros", "ignore"] as const;
export type TrailingRule = typeof TRAILING_RULES[number];

/** How compressed input is framed. */
export interface FramingOptions {
  /**
   * `"auto"`, the default, tells gzip and zlib by their headers and never guesses at raw. Of a
   * list, the format whose header fits is used, and else raw if it is listed.
   */
  format?: Format | "auto" | readonly Format[];
  /** Whether to decode stream after stream. The default is true for gzip, and else false. */
  concatenated?: boolean;
  /**
   * What may follow the end: nothing, zero bytes up to the end of the input, or anything. The
   * default is `"zeros"` for gzip, and else `"error"`.
   */
  trailing?: "error" | "zeros" | "ignore";
  /** The dictionary that a zlib or raw stream was compressed with. */
  dictionary?: Bytes;
}

/** Checked options. What is undefined depends on the format, which the data decides. */
export interface Framing extends Pick<FramingOptions, "concatenated" | "trailing"> {
  formats: readonly Format[];
  dictionary?: Uint8Array;
}

const FRAMING_NAMES: OptionNames<FramingOptions> = {
  names: ["format", "concatenated", "trailing", "dictionary"],
  lookAlikes: {
    format: /^fmt$/,
    concatenated: /^(concat|multi(member|stream)s?)$/,
    trailing: /^(ignore|allow)?trailing(data|bytes|garbage)?$/,
    dictionary: /^(z|preset)?dict(ionary)?$/,
  },
  adviceFor: (key, value, { format = "auto" }) =>
    (key === "raw" ? value === true : /^(windowBits|wbits)$/.test(key) && Number(value) < 0) &&
    !String(format).includes("raw") && 'format: "raw"',
};

export function checkFramingOptions(options: FramingOptions = {}): Framing {
  const { format = "auto", concatenated, trailing, dictionary } = checkOptions(
    options,
    FRAMING_NAMES,
  );
  if (concatenated !== undefined) checkBoolean("concatenated", concatenated);
  if (trailing !== undefined) checkChoice("trailing", trailing, TRAILING_RULES);
  return {
    formats: format === "auto" ? AUTO_FORMATS : checkFormats(format),
    concatenated,
    trailing,
    dictionary: dictionary === undefined ? undefined : toBytes(dictionary, "dictionary"),
  };
}

export function defaultTrailingRule(format: Format): TrailingRule {
  return format === "gzip" ? "zeros" : "error";
}

function checkFormats(format: Format | readonly Format[]): readonly Format[] {
  const formats: unknown[] = Array.isArray(format) ? format : [format];
  if (formats.length === 0) {
    throw new TypeError("Cannot use format: got an empty list, expected at least one format");
  }
  return formats.map((each) => checkChoice("format", each, FORMATS));
}

/**
 * Whether a stream of `format` starts at `at`, as far as its first two bytes tell: "maybe" when
 * the bytes end too soon. Anything may be raw.
 */
export function startsFormat(format: Format, bytes: Uint8Array, at = 0): "yes" | "no" | "maybe" {
  if (format === "raw") return "yes";
  if (at >= bytes.length) return "maybe";
  if (format === "gzip" ? bytes[at] !== ID1 : !isValidCmf(bytes[at])) return "no";
  if (at + 1 === bytes.length) return "maybe";
  const fits = format === "gzip" ? bytes[at + 1] === ID2 : passesFcheck(bytes[at], bytes[at + 1]);
  return fits ? "yes" : "no";
}

/**
 * Tells gzip and zlib by their first two bytes. Raw DEFLATE has no header, so it is never guessed.
 *
 * @param data The start of the input.
 * @returns `"gzip"`, `"zlib"`, or undefined for anything else.
 * @throws {TypeError} If `data` is not bytes.
 *
 * @example
 * ```ts
 * import { compress, detectFormat } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(detectFormat(compress("foo")), "gzip");
 * assertEquals(detectFormat(compress("foo", { format: "raw" })), undefined);
 * ```
 */
export function detectFormat(data: Bytes): Format | undefined {
  const bytes = toBytes(data);
  return (["gzip", "zlib"] as const).find((format) => startsFormat(format, bytes) === "yes");
}

// Deciding, from the bytes at hand, whether a stream starts here and in which format.

/** A stored block may open with three zero bytes, but its NLEN would then be 0xffff. */
const ZEROS_THAT_RULE_OUT_RAW = 4;

/** The format of the first stream, or undefined until more input decides it. */
export function chooseFormat(input: InputCursor, formats: readonly Format[]): Format | undefined {
  // The header's own reader says best what is wrong with it.
  if (formats.length === 1) return formats[0];
  for (const format of formats) {
    if (format === "raw") continue;
    const verdict = startsFormat(format, input.bytes, input.at);
    if (verdict === "yes") return format;
    if (verdict === "no") continue;
    if (input.ended) throw truncation(input.offset + input.available, "header");
    return undefined;
  }
  if (formats.includes("raw")) return "raw";
  const found = toHex(input.bytes.subarray(input.at, input.at + 4), " ");
  throw new StreamFault(
    `the data starts with ${found}, expected a ${formats.join(" or ")} header`,
    {
      code: "unknown_format",
      offset: input.offset,
    },
  );
}

/** Whether another stream of `format` starts at the cursor, after one that has ended. */
export function startsAnother(input: InputCursor, format: Format): "yes" | "no" | "maybe" {
  if (format !== "raw") return startsFormat(format, input.bytes, input.at);
  const start = input.bytes.subarray(input.at, input.at + ZEROS_THAT_RULE_OUT_RAW);
  if (start.some((byte) => byte !== 0)) return "yes";
  return start.length === ZEROS_THAT_RULE_OUT_RAW || input.ended ? "no" : "maybe";
}

/**
 * A reader for the header of a stream that begins at offset `start` of the input. With
 * `onBadChecksum`, a wrong header CRC is given to it instead of being thrown.
 */
export function createHeaderReader(
  format: Format,
  start = 0,
  onBadChecksum?: (fault: StreamFault) => void,
): HeaderReader {
  if (format === "gzip") return new GzipHeaderReader(start, onBadChecksum);
  if (format === "zlib") return new ZlibHeaderReader(start);
  return { header: { format, length: 0 }, read: (_input, at) => at };
}

// What follows the DEFLATE data: CRC-32 and ISIZE in gzip, Adler-32 in zlib, nothing in raw.

export const TRAILER_LENGTH: Readonly<Record<Format, number>> = { gzip: 8, zlib: 4, raw: 0 };

/** The two checksums, which an engine may compute faster. */
export interface Checksums {
  crc32(bytes: Uint8Array, previous: number): number;
  adler32(bytes: Uint8Array, previous: number): number;
}

export const PLAIN_CHECKSUMS: Checksums = { crc32: updateCrc32, adler32: updateAdler32 };

/** Sums up the uncompressed data of one stream, to write its trailer or to check it. */
export class Trailer {
  readonly format: Format;
  checksum: number;
  /** The true size, of which ISIZE keeps the low 32 bits. */
  size = 0;
  readonly #checksums: Checksums;

  constructor(format: Format, checksums: Checksums = PLAIN_CHECKSUMS) {
    this.format = format;
    this.checksum = format === "zlib" ? 1 : 0;
    this.#checksums = checksums;
  }

  update(data: Uint8Array): void {
    this.size += data.length;
    if (this.format === "gzip") this.checksum = this.#checksums.crc32(data, this.checksum);
    if (this.format === "zlib") this.checksum = this.#checksums.adler32(data, this.checksum);
  }

  clone(): Trailer {
    const { checksum, size } = this;
    return Object.assign(new Trailer(this.format, this.#checksums), { checksum, size });
  }

  write(): Uint8Array<ArrayBuffer> {
    if (this.format === "raw") return new Uint8Array(0);
    if (this.format === "zlib") return new Uint8Array(uint32BE(this.checksum));
    return new Uint8Array(uint32LE(this.checksum).concat(uint32LE(this.size)));
  }

  /**
   * Throws unless `stored`, found at `offset` of the input, is the trailer of the data. Of a cut
   * trailer, the fields that are whole are checked.
   */
  check(stored: Uint8Array, offset: number): void {
    if (stored.length < 4 || this.format === "raw") return;
    const isGzip = this.format === "gzip";
    const section = isGzip ? "RFC 1952 2.3.1" : "RFC 1950 2.3";
    const checksum = isGzip ? readUint32LE(stored, 0) : readUint32BE(stored, 0);
    if (checksum !== this.checksum) {
      throw new StreamFault(
        `${isGzip ? "CRC-32" : "Adler-32"} at byte ${offset} is ${hexNumber(checksum, 8)}, ` +
          `the data gives ${hexNumber(this.checksum, 8)}`,
        { code: "bad_checksum", offset, section },
      );
    }
    if (isGzip && stored.length >= 8 && readUint32LE(stored, 4) !== this.size >>> 0) {
      throw new StreamFault(
        `ISIZE at byte ${offset + 4} is ${readUint32LE(stored, 4)}, ` +
          `the data gives ${this.size >>> 0}`,
        { code: "bad_checksum", offset: offset + 4, section },
      );
    }
  }
}
