import { messageOf } from "../../format/text.ts";
import { API, basisAt, CONTRACT } from "../corpus/basis.ts";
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
    const basis = basisAt(this.kind === "broken_rule" ? API.calls : CONTRACT.answers);
    return { outcome: "fail", reason, detail: this.message, basis };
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

/** A longer delay makes setTimeout fire at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Waits for `event`, but for no more than `milliseconds`, and says whether it came. */
export function arrivesWithin(event: Promise<unknown>, milliseconds: number): Promise<boolean> {
  let timer: ReturnType<typeof setTimeout>;
  const delay = Math.min(milliseconds, LONGEST_DELAY);
  const late = new Promise<boolean>((resolve) => timer = setTimeout(resolve, delay, false));
  return Promise.race([event.then(() => true), late]).finally(() => clearTimeout(timer));
}

/** Gives up on a call that takes too long. A timer cannot interrupt a synchronous loop. */
export class Watchdog {
  readonly #timeout: number;
  #since = performance.now();

  constructor(timeout: number) {
    this.#timeout = timeout;
  }

  /** Grants the whole timeout again. */
  restart(): void {
    this.#since = performance.now();
  }

  /** Settles as `work` does, or else rejects with a timeout. */
  async guard<T>(work: Promise<T>): Promise<T> {
    if (this.#timeout > LONGEST_DELAY) return work;
    let left = this.#timeout;
    while (!await arrivesWithin(work, left)) {
      left = this.#since + this.#timeout - performance.now();
      if (left <= 0) throw new Breakdown("timeout", `No answer within ${this.#timeout / 1000} s`);
    }
    return work;
  }
}

/** What an adapter that runs its implementation elsewhere needs to know about one call. */
export interface CallContext {
  /** More bytes of output than this are endless output. */
  outputLimit: number;
  /** Aborted when the judge has stopped waiting. */
  signal: AbortSignal;
}

// Kept beside the options and not in them, since adapters pass those on to their libraries.
const contexts = new WeakMap<object, CallContext>();

/** The context of the call that was given this very `options` object, if the judge made it. */
export function callContext(options: object): CallContext | undefined {
  return contexts.get(options);
}

export function setCallContext(options: object, context: CallContext): void {
  contexts.set(options, context);
}
