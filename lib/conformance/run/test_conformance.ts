import { describeValue } from "../../format/bytes.ts";
import { escapeControls } from "../../format/text.ts";
import { describeExpectation, sectionOf } from "../corpus/describe_case.ts";
import type { SuiteCase } from "../corpus/suite_case.ts";
import { type Implementation, type Profile, profileOf } from "../implementation.ts";
import type { Result } from "../report.ts";
import { validateImplementation } from "../validate_implementation.ts";
import { checkKnownFailures, isKnownFailure, parseKnownFailures } from "./known_failures.ts";
import { type ConformanceOptions, runCases, validateOptions } from "./run_conformance.ts";
import { allCases, selectCases } from "./select_cases.ts";

/** Options for `testConformance`. */
export interface TestConformanceOptions extends ConformanceOptions {
  /**
   * The ids or globs of cases that are known to fail, or the text or bytes of a file that lists
   * them. They do not fail the test, but an entry that now passes or matches no case does.
   */
  knownFailures?: readonly string[] | string | Uint8Array;
  /** Lets `should` cases fail without failing the test. */
  mustOnly?: boolean;
}

/**
 * Registers a `Deno.test` with one step for each case. Skipped cases and excused failures show as
 * ignored steps.
 *
 * @example
 * ```ts
 * import { decompress, testConformance } from "@flatecheck/flatecheck";
 *
 * // Call this at the top level of a test file.
 * const register = () =>
 *   testConformance({ name: "mine", formats: ["gzip", "zlib", "raw"], decompress });
 * ```
 */
export function testConformance(
  implementation: Implementation,
  options: TestConformanceOptions = {},
): void {
  validateImplementation(implementation);
  validateOptions(options);
  const entries = entriesOf(options.knownFailures ?? []);
  if (typeof Deno === "undefined") {
    throw new TypeError("Cannot register tests: Deno.test is missing, call runConformance instead");
  }
  Deno.test({
    name: `${implementation.name} conformance`,
    // What an implementation leaves pending after a timeout is no second failure.
    sanitizeOps: false,
    sanitizeResources: false,
    fn: (context) => runSteps(context, implementation, { ...options, entries }),
  });
}

function entriesOf(list: NonNullable<TestConformanceOptions["knownFailures"]>): string[] {
  if (typeof list === "string" || list instanceof Uint8Array) return parseKnownFailures(list);
  if (Array.isArray(list) && list.every((line) => typeof line === "string")) {
    return parseKnownFailures(list.join("\n"));
  }
  throw new TypeError(
    `Cannot use knownFailures: got ${describeValue(list)}, expected ids or the contents of a file`,
  );
}

async function runSteps(
  context: Deno.TestContext,
  implementation: Implementation,
  options: TestConformanceOptions & { entries: string[] },
): Promise<void> {
  const { entries, timeout, mustOnly, failFast, onResult } = options;
  const { judgeCase } = await import("../judge/judge_case.ts");
  const isExcused = ({ id, level }: Result) =>
    isKnownFailure(entries, id) || (mustOnly && level === "should");

  async function step(testCase: SuiteCase): Promise<Result> {
    const result = await judgeCase(testCase, implementation, { timeout });
    const failed = result.outcome === "fail";
    await context.step({
      name: failed && isExcused(result) ? `${result.id} (fails, excused)` : result.id,
      ignore: result.outcome === "skip" || (failed && isExcused(result)),
      fn() {
        if (failed) throw new Error(explain(testCase, result, profileOf(implementation)));
      },
    });
    return result;
  }

  const results = await runCases(await selectCases(options), step, {
    stopAfter: (result) => failFast === true && result.outcome === "fail" && !isExcused(result),
    onResult,
  });
  const { stale } = checkKnownFailures(entries, results, (await allCases()).map(({ id }) => id));
  if (stale.length === 0) return;
  const problems = stale.map(({ entry, problem }) => `${entry} ${problem}`);
  throw new Error(`Cannot keep these known failures: ${problems.join(", ")}`);
}

function explain(testCase: SuiteCase, result: Result, profile: Profile): string {
  return [
    `${result.id}: ${result.reason}`,
    `  purpose:  ${testCase.purpose}`,
    `  expected: ${describeExpectation(testCase, profile)} (${sectionOf(testCase, profile)})`,
    `  happened: ${escapeControls(result.detail ?? "")}`,
  ].join("\n");
}
