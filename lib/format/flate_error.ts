/** What is wrong with the data. */
export type FlateErrorCode =
  | "unknown_format"
  | "bad_header"
  | "bad_data"
  | "bad_checksum"
  | "truncated"
  | "trailing_data"
  | "needs_dictionary"
  | "limit_exceeded";

/**
 * Thrown for bad data. A caller's mistake is a `TypeError` or a `RangeError` instead.
 *
 * @example
 * ```ts
 * import { compress, decompress, FlateError } from "@flatecheck/flatecheck";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const error = assertThrows(() => decompress(compress("foo").subarray(0, 12)), FlateError);
 * assertEquals([error.code, error.offset], ["truncated", 12]);
 * ```
 */
export class FlateError extends Error {
  /** Always `"FlateError"`. */
  override readonly name = "FlateError";
  /** What is wrong with the data. */
  readonly code: FlateErrorCode;
  /** Where it was found, in bytes from the start of the input. */
  readonly offset: number;

  /** Makes an error with the given code and offset. */
  constructor(message: string, options: { code: FlateErrorCode; offset: number }) {
    super(message);
    this.code = options.code;
    this.offset = options.offset;
  }
}

/**
 * A fault in the data, as the code that found it sees it. Its message is a clause without the
 * failed action, which only the caller knows.
 */
export class StreamFault extends Error {
  readonly code: FlateErrorCode;
  readonly offset: number;
  /** The rule that is broken, such as "RFC 1952 2.3.1". */
  readonly section: string | undefined;

  constructor(clause: string, place: { code: FlateErrorCode; offset: number; section?: string }) {
    super(clause);
    this.code = place.code;
    this.offset = place.offset;
    this.section = place.section;
  }

  /** The error that users see. `action` reads like "decompress gzip member 2". */
  toFlateError(action: string): FlateError {
    return new FlateError(`Cannot ${action}: ${this.message}`, this);
  }
}

/** The input ended at `offset`, inside `part` of a stream. */
export function truncation(offset: number, part: string): StreamFault {
  const clause = offset === 0
    ? "the input is empty"
    : `the input ends at byte ${offset}, inside the ${part}`;
  return new StreamFault(clause, { code: "truncated", offset });
}
