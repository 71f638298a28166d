import { firstDifference, NO_BYTES } from "../../format/bytes.ts";
import { formatSize, hexNumber, plural } from "../../format/text.ts";
import type { Behaviour, Case, Recipe } from "../corpus/case.ts";
import { recipeLength, recipePieces } from "../corpus/recipe.ts";
import type { Variant } from "../corpus/variants.ts";
import type { Verdict } from "../report.ts";

/** Reads the output of one call that did not reject, and decides on it. */
export interface Examiner {
  push(piece: Uint8Array): void;
  /** How many bytes of data the output has given so far. */
  readonly dataLength: number;
  /** A `detail` continues a sentence that begins with the name of the function. */
  finish(): Verdict;
}

export function wrongOutput(detail: string): Verdict {
  return { outcome: "fail", reason: "wrong_output", detail };
}

/** The output is valid and holds the right data, but is not as it was asked for. */
export function unwantedOutput(detail: string): Verdict {
  return { ...wrongOutput(detail), mild: true };
}

/** Holds bytes against a recipe as they come, in bounded memory. */
export class Comparison {
  readonly #expectedLength: number;
  readonly #pieces: Iterator<Uint8Array, void>;
  #ahead: Uint8Array = NO_BYTES;
  #length = 0;
  #wrongByte: string | undefined;

  constructor(expected: Recipe) {
    this.#expectedLength = recipeLength(expected);
    this.#pieces = recipePieces(expected);
  }

  /** How many bytes have come. */
  get length(): number {
    return this.#length;
  }

  push(piece: Uint8Array): void {
    for (let at = 0; at < piece.length && this.#wrongByte === undefined;) {
      if (this.#ahead.length === 0) {
        const next = this.#pieces.next();
        if (next.done) break;
        this.#ahead = next.value;
      }
      const count = Math.min(piece.length - at, this.#ahead.length);
      const index = firstDifference(piece.subarray(at, at + count), this.#ahead.subarray(0, count));
      if (index >= 0) {
        const [found, wanted] = [piece[at + index], this.#ahead[index]].map((b) => hexNumber(b, 2));
        this.#wrongByte = `byte ${this.#length + at + index} is ${found}, expected ${wanted}`;
      }
      this.#ahead = this.#ahead.subarray(count);
      at += count;
    }
    this.#length += piece.length;
  }

  /** How all that came differs, as in `5 bytes, expected 3`, or undefined if it does not. */
  get difference(): string | undefined {
    const size = plural(this.#length, "byte");
    if (this.#length === this.#expectedLength) {
      return this.#wrongByte && `${size} of which ${this.#wrongByte}`;
    }
    const expected = `${size}, expected ${plural(this.#expectedLength, "byte")}`;
    return this.#wrongByte ? `${expected}, and ${this.#wrongByte}` : expected;
  }
}

/** Holds what a decoder gave against each output that the case allows. */
export class DecoderExaminer implements Examiner {
  readonly #allowed: { comparison: Comparison; detail: string }[] = [];
  readonly #examine: Case["examine"];
  #largestPiece = 0;
  dataLength = 0;

  constructor(
    { output, stopOutput }: Variant,
    { allow, examine }: { allow: Behaviour[]; examine: Case["examine"] },
  ) {
    this.#examine = examine;
    if (allow.includes("stop")) {
      this.#allowed.push({ comparison: new Comparison(stopOutput!), detail: "stopped at the end" });
    }
    if (allow.includes("accept")) {
      const detail = allow.includes("stop") ? "decoded on" : "decoded it";
      this.#allowed.push({ comparison: new Comparison(output!), detail });
    }
  }

  push(piece: Uint8Array): void {
    this.dataLength += piece.length;
    this.#largestPiece = Math.max(this.#largestPiece, piece.length);
    for (const { comparison } of this.#allowed) comparison.push(piece);
  }

  finish(): Verdict {
    if (this.#allowed.length === 0) {
      const detail = `accepted it and gave ${plural(this.dataLength, "byte")}`;
      return { outcome: "fail", reason: "accepted_invalid", detail };
    }
    const seen = this.#allowed.find(({ comparison }) => comparison.difference === undefined);
    if (!seen) return wrongOutput(`gave ${this.#allowed[0].comparison.difference}`);
    if (this.#examine !== "piece-size") return { outcome: "pass", detail: seen.detail };
    // The exact size can depend on timing, as behind a pipe.
    const bound = 2 ** Math.max(20, Math.ceil(Math.log2(this.#largestPiece)));
    return { outcome: "pass", detail: `gave pieces of at most ${formatSize(bound)}` };
  }
}
