import { messageOf } from "../../format/text.ts";
import type { Result } from "../report.ts";

/**
 * Thrown where an implementation neither answered nor rejected the data. It always fails the case,
 * even one whose input is invalid. An adapter throws it to report a crash or a broken rule.
 *
 * @example
 * ```ts
 * import { Breakdown, runConformance } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const { results } = await runConformance({
 *   name: "overflows",
 *   formats: ["gzip"],
 *   decompress() {
 *     throw new Breakdown("broken_rule", "Wrote 2 bytes past the room");
 *   },
 * }, { filter: ["gzip/header/reserved-bit-5"] });
 * assertEquals(results[0].outcome, "fail");
 * ```
 */
export class Breakdown extends Error {
  /** Always `"Breakdown"`. */
  override readonly name = "Breakdown";
  /**
   * What went wrong. `"broken_rule"` is a rule of the library's own API, as with a write outside
   * the room. `"bad_result"` is an answer of the wrong shape.
   */
  readonly kind: "crash" | "timeout" | "endless_output" | "bad_result" | "broken_rule";

  /**
   * Makes the error.
   *
   * @param kind What went wrong.
   * @param message What happened, as in `Killed by SIGSEGV`.
   */
  constructor(kind: Breakdown["kind"], message: string) {
    super(message);
    this.kind = kind;
  }

  /** The result that it gives a case. */
  get verdict(): Omit<Result, "id" | "level"> {
    const reason = this.kind === "crash" || this.kind === "timeout" ? this.kind : "wrong_output";
    return { outcome: "fail", reason, detail: this.message };
  }
}

// How V8, JavaScriptCore and SpiderMonkey word a stack overflow or a failed allocation.
const EXHAUSTED = /call stack size|too much recursion|allocation failed|out of memory/i;

/** Returns the breakdown that `thrown` stands for, or undefined if it is an ordinary rejection. */
export function breakdownOf(thrown: unknown): Breakdown | undefined {
  // A stream wrapper may pass the real error on as a cause.
  for (let error = thrown, depth = 0; error instanceof Error && depth < 4; depth++) {
    if (error instanceof Breakdown) return error;
    // An adapter may have imported the class from another copy of this package.
    if (error.name === "Breakdown" && "kind" in error) {
      return new Breakdown(error.kind as Breakdown["kind"], error.message);
    }
    const trapped = typeof WebAssembly === "object" && error instanceof WebAssembly.RuntimeError;
    const fromRuntime = error instanceof RangeError || error.name === "InternalError";
    if (trapped || (fromRuntime && EXHAUSTED.test(messageOf(error)))) {
      return new Breakdown("crash", `Crashed with ${error.name}: ${messageOf(error)}`);
    }
    error = error.cause;
  }
}
