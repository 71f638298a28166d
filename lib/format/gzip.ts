// The gzip header (RFC 1952 section 2.3.1): its fields, how to read it and how to write it.
import {
  ByteBuffer,
  concatBytes,
  readUint16LE,
  readUint32LE,
  toBytes,
  uint16LE,
  uint32LE,
} from "./bytes.ts";
import { updateCrc32 } from "./checksums.ts";
import { type FlateErrorCode, StreamFault } from "./flate_error.ts";
import { DEFLATE_METHOD, type GzipHeader, type Header, type HeaderReader } from "./format.ts";
import { decodeLatin1, encodeLatin1, hexNumber } from "./text.ts";
import {
  checkBoolean,
  checkInteger,
  checkOptions,
  checkString,
  type OptionNames,
} from "./validate.ts";

export const ID1 = 0x1f;
export const ID2 = 0x8b;
export const FIXED_HEADER_LENGTH = 10;

export const FTEXT = 1;
export const FHCRC = 2;
export const FEXTRA = 4;
export const FNAME = 8;
export const FCOMMENT = 16;
const RESERVED_FLAGS = 0xe0;

/** Whether the four bytes at `at` could be the start of a member. */
export function opensMember(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === ID1 && bytes[at + 1] === ID2 && bytes[at + 2] === DEFLATE_METHOD &&
    (bytes[at + 3] & RESERVED_FLAGS) === 0;
}

/** The RFC sets no limit on a name or comment. This one bounds what a stream has to hold. */
export const MAX_TEXT_LENGTH = 1 << 20;

/** The RFC prescribes Latin-1, but gzip stores a file name as it is, which today means UTF-8. */
export function decodeHeaderText(bytes: Uint8Array): string {
  if (bytes.some((byte) => byte >= 0x80)) {
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      // Not UTF-8.
    }
  }
  return decodeLatin1(bytes);
}

/**
 * Latin-1 where that reads back as `text`, and else UTF-8. The Latin-1 bytes of "É©" do not read
 * back: they are also the UTF-8 of "ɩ".
 */
export function encodeHeaderText(text: string): Uint8Array {
  const latin1 = encodeLatin1(text);
  return decodeHeaderText(latin1) === text ? latin1 : new TextEncoder().encode(text);
}

type Field = "fixed" | "extraLength" | "extra" | "name" | "comment" | "crc";

/** The optional fields in their order, each with the flag that announces it. */
const OPTIONAL_FIELDS: readonly [Field, number][] = [
  ["extraLength", FEXTRA],
  ["extra", FEXTRA],
  ["name", FNAME],
  ["comment", FCOMMENT],
  ["crc", FHCRC],
];

/** Reads a gzip member's header (RFC 1952 section 2.3). */
export class GzipHeaderReader implements HeaderReader {
  header: Header | undefined;
  readonly #start: number;
  readonly #onBadChecksum: ((fault: StreamFault) => void) | undefined;
  readonly #fields: Header = { format: "gzip", length: 0 };
  #field: Field = "fixed";
  #nextOptional = 0;
  #flags = 0;
  #extraLength = 0;
  #crc = 0;
  /** The start of a field that the last chunk cut. */
  #partial: ByteBuffer | undefined;

  /** `start` is the header's offset in the whole input, for the offsets of faults. */
  constructor(start = 0, onBadChecksum?: (fault: StreamFault) => void) {
    this.#start = start;
    this.#onBadChecksum = onBadChecksum;
  }

  read(input: Uint8Array, at: number): number {
    while (!this.header) {
      const end = this.#endOfField(input, at);
      let bytes = input.subarray(at, end);
      if (this.#partial || end > input.length) {
        (this.#partial ??= new ByteBuffer()).append(bytes);
        bytes = this.#partial.bytes;
      }
      if (this.#field === "fixed") this.#checkFixedFields(bytes);
      if (end > input.length) return input.length;
      this.#partial = undefined;
      this.#accept(bytes);
      at = end;
    }
    return at;
  }

  /** Where the current field ends, which is past the end of `input` if it is cut. */
  #endOfField(input: Uint8Array, at: number): number {
    const held = this.#partial?.length ?? 0;
    if (this.#field === "fixed") return at + FIXED_HEADER_LENGTH - held;
    if (this.#field === "extra") return at + this.#extraLength - held;
    if (this.#field === "extraLength" || this.#field === "crc") return at + 2 - held;
    const room = MAX_TEXT_LENGTH + 1 - held;
    const terminator = input.subarray(at, at + room).indexOf(0);
    if (terminator >= 0) return at + terminator + 1;
    if (input.length - at < room) return Infinity;
    const offset = this.#start + this.#fields.length;
    throw new StreamFault(`the ${this.#field} at byte ${offset} is over the limit of 1 MiB`, {
      code: "limit_exceeded",
      offset,
    });
  }

  /** Checks as many of the first four bytes as have arrived. */
  #checkFixedFields(bytes: Uint8Array): void {
    const wrong = (at: number, name: string, wanted: string, code: FlateErrorCode): StreamFault => {
      const offset = this.#start + at;
      const clause = `${name} at byte ${offset} is ${hexNumber(bytes[at], 2)}, expected ${wanted}`;
      return new StreamFault(clause, { code, offset, section: "RFC 1952 2.3.1.2" });
    };
    const { length } = bytes;
    if (length > 0 && bytes[0] !== ID1) throw wrong(0, "ID1", "0x1f", "unknown_format");
    if (length > 1 && bytes[1] !== ID2) throw wrong(1, "ID2", "0x8b", "unknown_format");
    if (length > 2 && bytes[2] !== DEFLATE_METHOD) {
      throw wrong(2, "the compression method", "0x08 (DEFLATE)", "bad_header");
    }
    if (length > 3 && bytes[3] & RESERVED_FLAGS) {
      throw wrong(3, "FLG", "the reserved bits 5 to 7 to be zero", "bad_header");
    }
  }

  #accept(bytes: Uint8Array): void {
    const fields = this.#fields;
    switch (this.#field) {
      case "fixed":
        this.#flags = bytes[3];
        fields.mtime = readUint32LE(bytes, 4);
        fields.xfl = bytes[8];
        fields.os = bytes[9];
        fields.text = (this.#flags & FTEXT) !== 0;
        fields.headerCrc = (this.#flags & FHCRC) !== 0;
        break;
      case "extraLength":
        this.#extraLength = readUint16LE(bytes, 0);
        break;
      case "extra":
        // Section 2.3.1.2 asks only that it be skipped, so its subfields are not checked.
        fields.extra = bytes.slice();
        break;
      case "name":
        fields.name = decodeHeaderText(fields.nameBytes = bytes.slice(0, -1));
        break;
      case "comment":
        fields.comment = decodeHeaderText(fields.commentBytes = bytes.slice(0, -1));
        break;
      case "crc":
        this.#checkCrc(readUint16LE(bytes, 0));
    }
    if (fields.headerCrc) this.#crc = updateCrc32(bytes, this.#crc);
    fields.length += bytes.length;
    this.#moveToNextField();
  }

  #checkCrc(stored: number): void {
    const computed = this.#crc & 0xffff;
    if (stored === computed) return;
    const offset = this.#start + this.#fields.length;
    const fault = new StreamFault(
      `the header CRC at byte ${offset} is ${hexNumber(stored, 4)}, ` +
        `the header gives ${hexNumber(computed, 4)}`,
      { code: "bad_checksum", offset, section: "RFC 1952 2.3.1" },
    );
    if (!this.#onBadChecksum) throw fault;
    this.#onBadChecksum(fault);
  }

  #moveToNextField(): void {
    while (this.#nextOptional < OPTIONAL_FIELDS.length) {
      const [field, flag] = OPTIONAL_FIELDS[this.#nextOptional++];
      this.#field = field;
      if (this.#flags & flag) return;
    }
    this.header = this.#fields;
  }
}

const UNKNOWN_OS = 255;
const MAX_EXTRA_LENGTH = 0xffff;

const HEADER_NAMES: OptionNames<GzipHeader> = {
  names: [
    "name",
    "nameBytes",
    "comment",
    "commentBytes",
    "mtime",
    "os",
    "xfl",
    "extra",
    "text",
    "headerCrc",
  ],
  lookAlikes: {
    name: /^(f|file|original)name$/,
    mtime: /^(mod|modification|modified)(time|at)?$|^(lastmodified|timestamp)$/,
    xfl: /^(x|extra)flags$/,
    extra: /^extra(field|data)$/,
    headerCrc: /^f?hcrc$/,
  },
};

/** Checks a caller's header and writes it (RFC 1952 section 2.3). `level` decides XFL. */
export function writeGzipHeader(header: GzipHeader, level = 6): Uint8Array<ArrayBuffer> {
  const {
    mtime = 0,
    os = UNKNOWN_OS,
    xfl = level === 9 ? 2 : level < 2 ? 4 : 0,
    text = false,
    headerCrc = false,
  } = checkOptions(header, HEADER_NAMES, "header.");
  const extra = header.extra === undefined ? undefined : toBytes(header.extra, "header.extra");
  const name = textField("name", header);
  const comment = textField("comment", header);
  const flags = (checkBoolean("header.text", text) ? FTEXT : 0) |
    (checkBoolean("header.headerCrc", headerCrc) ? FHCRC : 0) |
    (extra ? FEXTRA : 0) | (name ? FNAME : 0) | (comment ? FCOMMENT : 0);

  const fixed = new Uint8Array(FIXED_HEADER_LENGTH);
  fixed.set([ID1, ID2, DEFLATE_METHOD, flags]);
  fixed.set(uint32LE(checkInteger("header.mtime", mtime, [0, 0xffffffff])), 4);
  fixed[8] = checkInteger("header.xfl", xfl, [0, 255]);
  fixed[9] = checkInteger("header.os", os, [0, 255]);
  if (flags === 0) return fixed;

  const parts: Uint8Array[] = [fixed];
  if (extra) {
    checkInteger("the length of header.extra", extra.length, [0, MAX_EXTRA_LENGTH]);
    parts.push(new Uint8Array(uint16LE(extra.length)), extra);
  }
  if (name) parts.push(name, Uint8Array.of(0));
  if (comment) parts.push(comment, Uint8Array.of(0));
  if (headerCrc) parts.push(new Uint8Array(uint16LE(updateCrc32(concatBytes(parts)))));
  return concatBytes(parts);
}

function textField(field: "name" | "comment", header: GzipHeader): Uint8Array | undefined {
  const text = header[field];
  // `{ ...header, name: undefined }` is how a name is removed, so its bytes must go with it.
  if (text === undefined && field in header) return undefined;
  const exact = field === "name" ? header.nameBytes : header.commentBytes;
  let bytes = exact === undefined ? undefined : toBytes(exact, `header.${field}Bytes`);
  if (text !== undefined && (!bytes || decodeHeaderText(bytes) !== text)) {
    if (/\p{Surrogate}/u.test(checkString(`header.${field}`, text))) {
      throw new RangeError(
        `Cannot use header.${field}: it holds half of a surrogate pair, which cannot be encoded`,
      );
    }
    bytes = encodeHeaderText(text);
  }
  if (!bytes) return undefined;
  checkInteger(`the length of header.${field}`, bytes.length, [0, MAX_TEXT_LENGTH]);
  if (bytes.includes(0)) {
    throw new RangeError(`Cannot use header.${field}: it holds a zero byte, which would end it`);
  }
  return bytes;
}
