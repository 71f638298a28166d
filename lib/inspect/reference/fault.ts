// The closed list of what can be wrong with a stream.
import { type FlateErrorCode, type Hint, StreamFault } from "../../format/flate_error.ts";

/** The ways in which a stream can be invalid, in the order in which a decoder meets them. */
export type FaultKind =
  | "unknown_format"
  | "gzip_header"
  | "header_text_limit"
  | "header_crc"
  | "zlib_header"
  | "dictionary"
  | "reserved_block_type"
  | "stored_length"
  | "too_many_length_codes"
  | "oversubscribed_code"
  | "repeat_without_previous"
  | "repeat_past_end"
  | "no_end_of_block"
  | "unassigned_code"
  | "reserved_length_symbol"
  | "reserved_distance_symbol"
  | "distance_before_start"
  | "crc32"
  | "isize"
  | "adler32"
  | "truncated"
  | "trailing_data";

/** Where a stream stops being valid, and why. */
export interface Fault {
  /** Which rule is broken. */
  kind: FaultKind;
  /** The code of the `FlateError` that stands for it. */
  code: FlateErrorCode;
  /** The byte of the input at which the wrong item begins. */
  offset: number;
  /** The bit of that byte, from 0 for the lowest. */
  bit: number;
  /** The member that it is in, counted from 1, unless it is outside all members. */
  member?: number;
  /** What was found, as a clause that names the place. */
  message: string;
  /** The rule, as a sentence. */
  rule: string;
  /** Where the rule is laid down, such as "RFC 1951 3.2.4". */
  section: string;
  /** What the input really is or what happened to it, and what to do, if there is evidence. */
  diagnosis?: string;
  /** The same as data. */
  hint?: Hint;
}

// deno-fmt-ignore
const RULES: Record<FaultKind, [code: FlateErrorCode, section: string, rule: string]> = {
  unknown_format: ["unknown_format", "RFC 1952 2.3.1, RFC 1950 2.2",
    "gzip starts with 1f 8b, and zlib with a method byte and a check byte."],
  gzip_header: ["bad_header", "RFC 1952 2.3.1.2",
    "The compression method is 8, and the reserved flags are zero."],
  header_text_limit: ["limit_exceeded", "RFC 1952 2.3.1",
    "A name or comment ends with a zero byte. The search for it stops after 1 MiB."],
  header_crc: ["bad_checksum", "RFC 1952 2.3.1",
    "The header CRC is the low half of the CRC-32 of the header before it."],
  zlib_header: ["bad_header", "RFC 1950 2.2",
    "The method is 8, the window at most 32 KiB, and the two header bytes a multiple of 31."],
  dictionary: ["needs_dictionary", "RFC 1950 2.3",
    "With FDICT set, a decoder needs the dictionary whose Adler-32 is DICTID."],
  reserved_block_type: ["bad_data", "RFC 1951 3.2.3",
    "A block has type 0 (stored), 1 (fixed codes) or 2 (dynamic codes)."],
  stored_length: ["bad_data", "RFC 1951 3.2.4",
    "In a stored block, NLEN is LEN with every bit inverted."],
  too_many_length_codes: ["bad_data", "RFC 1951 3.2.7",
    "A dynamic block has 257 to 286 literal/length codes."],
  oversubscribed_code: ["bad_data", "RFC 1951 3.2.2",
    "Code lengths must leave room for every code, so that none is the start of another."],
  repeat_without_previous: ["bad_data", "RFC 1951 3.2.7",
    "Code-length symbol 16 copies the previous length, so it cannot come first."],
  repeat_past_end: ["bad_data", "RFC 1951 3.2.7",
    "A dynamic block gives exactly HLIT + HDIST + 258 code lengths."],
  no_end_of_block: ["bad_data", "RFC 1951 3.2.7",
    "A block ends with symbol 256, so that symbol needs a code."],
  unassigned_code: ["bad_data", "RFC 1951 3.2.2",
    "Only the codes that the block's code lengths define may be used."],
  reserved_length_symbol: ["bad_data", "RFC 1951 3.2.6",
    "Literal/length symbols 286 and 287 never occur in the data."],
  reserved_distance_symbol: ["bad_data", "RFC 1951 3.2.6",
    "Distance symbols 30 and 31 never occur in the data."],
  distance_before_start: ["bad_data", "RFC 1951 3.2.3",
    "A match copies from earlier output of the same stream, or from its preset dictionary."],
  crc32: ["bad_checksum", "RFC 1952 2.3.1",
    "The trailer holds the CRC-32 of the member's uncompressed data."],
  isize: ["bad_checksum", "RFC 1952 2.3.1",
    "The trailer holds the size of the member's uncompressed data, modulo 2^32."],
  adler32: ["bad_checksum", "RFC 1950 2.2",
    "The trailer holds the Adler-32 of the uncompressed data."],
  truncated: ["truncated", "RFC 1951 3.2.3",
    "A stream goes on to the end of its final block, and then of its trailer if it has one."],
  trailing_data: ["trailing_data", "RFC 1952 2.2, RFC 1950 2.2",
    "Nothing may follow a gzip member but another, and nothing is defined after other streams."],
};

/** Carries a fault from where it is found out to the decoder's top level. */
export class FaultFound extends Error {
  readonly fault: Fault;

  /** `position` is in bits from the start of the input. */
  constructor(kind: FaultKind, { position, message }: { position: number; message: string }) {
    super(message);
    const [code, section, rule] = RULES[kind];
    const offset = Math.floor(position / 8);
    this.fault = { kind, code, offset, bit: position % 8, message, rule, section };
  }
}

/** Writes a bit position as `byte 12 bit 3`. */
export function describePosition(position: number): string {
  return `byte ${Math.floor(position / 8)} bit ${position % 8}`;
}

/** Runs a step of the shared framing code, and files what it throws under the kind that fits. */
export function classifying<T>(step: () => T, kindOf: (fault: StreamFault) => FaultKind): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof StreamFault)) throw error;
    throw new FaultFound(kindOf(error), { position: 8 * error.offset, message: error.message });
  }
}

// What the RFCs neither plainly allow nor forbid. The reference decoder takes it, and says so.

/** The kinds of stream that a correct decoder may take or refuse. */
export type OddityKind =
  | "incomplete_code"
  | "reserved_distance_codes"
  | "length_258_as_284"
  | "distance_past_window";

/** Something that decodes here, but that other correct decoders may refuse. */
export interface Oddity {
  /** What is odd. */
  kind: OddityKind;
  /** The byte of the input at which it is first found. */
  offset: number;
  /** The bit of that byte, from 0 for the lowest. */
  bit: number;
  /** How often it occurs. */
  count: number;
  /** What is odd, as a clause. */
  message: string;
  /** The section that leaves it open. */
  section: string;
}

const DESCRIPTIONS: Record<OddityKind, [section: string, message: string]> = {
  incomplete_code: ["RFC 1951 3.2.2", "a set of code lengths leaves codes unused"],
  reserved_distance_codes: ["RFC 1951 3.2.7", "a block declares 31 or 32 distance codes"],
  length_258_as_284: ["RFC 1951 3.2.5", "length 258 is written with symbol 284 instead of 285"],
  distance_past_window: ["RFC 1950 2.2", "a match reaches past the window of the zlib header"],
};

/** Counts an oddity at bit `position`. The list keeps one entry for each kind. */
export function noteOddity(oddities: Oddity[], kind: OddityKind, position: number): void {
  const known = oddities.find((oddity) => oddity.kind === kind);
  if (known) return void known.count++;
  const [section, message] = DESCRIPTIONS[kind];
  const offset = Math.floor(position / 8);
  oddities.push({ kind, offset, bit: position % 8, count: 1, message, section });
}
