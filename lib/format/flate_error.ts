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

/** What an input really is or what happened to it, and what to do about it. */
export interface Hint {
  /** A sentence without its period, such as `This is zlib data`. */
  cause: string;
  /** What to do, such as `decode it`. */
  advice: string;
  /** The options to do that with, such as `{ format: "zlib" }`. */
  options?: Readonly<Record<string, string | true | readonly string[]>>;
}

/** How a caller sets an option. A program and a command line do that in different words. */
export type OptionWords = (name: string, value: NonNullable<Hint["options"]>[string]) => string;

export function wordHint(
  { cause, advice, options = {} }: Hint,
  words: OptionWords = (name, value) => `${name} ${JSON.stringify(value)}`,
): string {
  const settings = Object.entries(options).map(([name, value]) => words(name, value));
  return `${cause}: ${advice}${settings.length > 0 ? ` with ${settings.join(" and ")}` : ""}`;
}

/** `problem`, followed by its hint if it has one. */
export function withHint(problem: string, hint?: Hint, words?: OptionWords): string {
  return hint ? `${problem}. ${wordHint(hint, words)}` : problem;
}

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
  /** The message without the words of `hint`. */
  readonly problem: string;
  /** The likely cause, where the input shows one. The message ends with it. */
  declare readonly hint?: Hint;

  /**
   * Makes an error.
   *
   * @param message What failed, and why.
   * @param options Its code and its offset.
   */
  constructor(message: string, options: { code: FlateErrorCode; offset: number }) {
    super(message);
    this.code = options.code;
    this.offset = options.offset;
    this.problem = message;
  }
}

export function hintedError(
  problem: string,
  fault: { code: FlateErrorCode; offset: number; hint?: Hint },
): FlateError {
  const { hint } = fault;
  return Object.assign(new FlateError(withHint(problem, hint), fault), hint && { problem, hint });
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
  hint: Hint | undefined;

  constructor(clause: string, place: { code: FlateErrorCode; offset: number; section?: string }) {
    super(clause);
    this.code = place.code;
    this.offset = place.offset;
    this.section = place.section;
  }

  /** The error that users see. `action` reads like "decompress gzip member 2". */
  toFlateError(action: string): FlateError {
    return hintedError(`Cannot ${action}: ${this.message}`, this);
  }
}

/** The input ended at `offset`, inside `part` of a stream. */
export function truncation(offset: number, part: string): StreamFault {
  const clause = offset === 0
    ? "the input is empty"
    : `the input ends at byte ${offset}, inside the ${part}`;
  return new StreamFault(clause, { code: "truncated", offset });
}
