import { describeValue } from "../../format/bytes.ts";
import { checkBoolean, checkOptions } from "../../format/validate.ts";
import { corpusVersionOf } from "../corpus/load_corpus.ts";
import type { SuiteCase } from "../corpus/suite_case.ts";
import { type Implementation, profileOf } from "../implementation.ts";
import type { Report, Result } from "../report.ts";
import { validateImplementation } from "../validate_implementation.ts";
import { selectCases, type Selection } from "./select_cases.ts";

/** Options for `runConformance`. */
export interface ConformanceOptions extends Selection {
  /** Ends the run at the first failure. */
  failFast?: boolean;
  /**
   * The milliseconds that one call may take: by default 10,000, and 1,000 more for each MiB. Only
   * the `conform` command can interrupt a synchronous loop.
   */
  timeout?: number;
  /** Called with each result, in order. */
  onResult?(result: Result): void;
}

/**
 * Grades an implementation against the corpus. A case runs through both the one-shot function and
 * the stream where both are offered, and is skipped only if it needs something that is not.
 *
 * @param implementation The codec to grade.
 * @param options Which cases to run, and how.
 * @returns One result for each case. A failed case does not throw.
 * @throws {TypeError} If the implementation or an option has the wrong shape.
 * @throws {RangeError} If a filter matches no case, or the corpus version is unknown.
 *
 * @example
 * ```ts
 * import { decompress, runConformance } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const report = await runConformance(
 *   { name: "mine", formats: ["gzip"], decompress },
 *   { filter: ["gzip/header"] },
 * );
 * assertEquals(report.results.filter(({ outcome }) => outcome === "fail"), []);
 * ```
 */
export async function runConformance(
  implementation: Implementation,
  options: ConformanceOptions = {},
): Promise<Report> {
  validateImplementation(implementation);
  validateOptions(options);
  const { failFast, timeout, onResult } = options;
  const cases = await selectCases(options);
  const { judgeCase } = await import("../judge/judge_case.ts");
  const results = await runCases(cases, (next) => judgeCase(next, implementation, { timeout }), {
    stopAfter: ({ outcome }) => failFast === true && outcome === "fail",
    onResult,
  });
  return {
    implementation: implementation.name,
    corpusVersion: corpusVersionOf(options.corpusVersion),
    profile: profileOf(implementation),
    results,
  };
}

export function validateOptions(options: ConformanceOptions): void {
  const { timeout, onResult } = checkOptions(options, {
    names: [
      "filter",
      "huge",
      "throughput",
      "corpusVersion",
      "shard",
      "failFast",
      "timeout",
      "onResult",
    ],
  });
  for (const name of ["huge", "throughput", "failFast"] as const) {
    if (options[name] !== undefined) checkBoolean(name, options[name]);
  }
  if (timeout !== undefined && !(typeof timeout === "number" && timeout > 0)) {
    const message = `Cannot use timeout: got ${
      describeValue(timeout)
    }, expected milliseconds above 0`;
    throw typeof timeout === "number" ? new RangeError(message) : new TypeError(message);
  }
  if (onResult !== undefined && typeof onResult !== "function") {
    throw new TypeError(`Cannot use onResult: got ${describeValue(onResult)}, expected a function`);
  }
}

interface RunCasesOptions {
  /** How many cases run at once. The default is 1. */
  jobs?: number;
  /** The run ends with the first result, in order, for which this is true. */
  stopAfter?(result: Result): boolean;
  /** Called with each result, in order. */
  onResult?(result: Result): void;
}

/**
 * Runs `execute` on each case. `job` is below `jobs`, and no two running cases share one. The
 * results are the same, and in the same order, for any number of jobs.
 */
export async function runCases(
  cases: readonly SuiteCase[],
  execute: (testCase: SuiteCase, job: number) => Promise<Result>,
  { jobs = 1, stopAfter, onResult }: RunCasesOptions = {},
): Promise<Result[]> {
  const results: Result[] = [];
  let started = 0;
  let reported = 0;
  let end = cases.length;

  async function work(job: number, limit: number) {
    try {
      while (started < Math.min(limit, end)) {
        const index = started++;
        results[index] = await execute(cases[index], job);
        if (stopAfter?.(results[index])) end = Math.min(end, index + 1);
        while (reported < end && results[reported]) {
          const result = results[reported++];
          onResult?.(result);
        }
      }
    } catch (error) {
      end = 0;
      throw error;
    }
  }

  // Measured cases come last and run alone, since a neighbour would disturb their timing.
  const shared = cases.filter(({ operation }) => operation !== "measure").length;
  const workers = Array.from({ length: Math.min(jobs, shared) }, (_, job) => work(job, shared));
  await Promise.allSettled(workers);
  await Promise.all(workers);
  await work(0, cases.length);
  return results.slice(0, end);
}
