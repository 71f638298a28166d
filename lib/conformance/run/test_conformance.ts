import { describeValue } from "../../format/bytes.ts";
import { escapeControls } from "../../format/text.ts";
import { basisOf, ruleOf } from "../corpus/basis.ts";
import { describeExpectation } from "../corpus/describe_case.ts";
import type { SuiteCase } from "../corpus/suite_case.ts";
import { type Implementation, type Profile, profileOf } from "../implementation.ts";
import type { Result } from "../report.ts";
import { validateImplementation } from "../validate_implementation.ts";
import {
  checkKnownFailures,
  excuseFor,
  explainStale,
  parseKnownFailures,
} from "./known_failures.ts";
import { type ConformanceOptions, runCases, validateOptions } from "./run_conformance.ts";
import { allCases, selectCases } from "./select_cases.ts";

/** Options for `testConformance`. */
export interface TestConformanceOptions extends ConformanceOptions {
  /**
   * The ids or globs of cases that are known to fail, or the text or bytes of a file that lists
   * them. They do not fail the test, but an entry that now passes or matches no case does.
   */
  knownFailures?: readonly string[] | string | Uint8Array;
  /** A failed `should` case does not fail the test, unless it is a crash, a hang or wrong data. */
  mustOnly?: boolean;
}

/**
 * Registers a `Deno.test` with one step for each case. Skipped cases and excused failures show as
 * ignored steps. The test fails if it grades no case at all.
 *
 * @param implementation The codec to grade.
 * @param options Which cases to run, and which failures to excuse.
 * @throws {TypeError} If the implementation or an option has the wrong shape, or outside Deno.
 * @throws {SyntaxError} If a line of `knownFailures` is no id or glob.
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
  const isExcused = (result: Result) => excuseFor(result, { entries, mustOnly }) !== undefined;
  const profile = profileOf(implementation);

  async function step(testCase: SuiteCase): Promise<Result> {
    const result = await judgeCase(testCase, implementation, { timeout });
    const failed = result.outcome === "fail";
    await context.step({
      name: failed && isExcused(result) ? `${result.id} (fails, excused)` : result.id,
      ignore: result.outcome === "skip" || (failed && isExcused(result)),
      fn() {
        if (failed) throw new Error(explain(testCase, result, profile));
      },
    });
    return result;
  }

  const cases = await selectCases(options);
  const results = await runCases(cases, step, {
    stopAfter: (result) => failFast === true && result.outcome === "fail" && !isExcused(result),
    onResult,
  });
  if (results.every(({ outcome }) => outcome === "skip")) {
    const needs = [...new Set(results.map(({ detail }) => detail))].join(". ");
    const why = results.length === 0 ? "the shard has no case" : `every case is skipped. ${needs}`;
    throw new Error(`Cannot grade ${implementation.name}: ${why}`);
  }
  const { stale } = checkKnownFailures(entries, results, (await allCases()).map(({ id }) => id));
  const problems = explainStale(stale, { cases, profile }).filter(({ excused }) => !excused)
    .map(({ entry, problem }) => `${entry} ${problem}`);
  if (problems.length > 0) {
    throw new Error(`Cannot keep these known failures: ${problems.join(", ")}`);
  }
}

function explain(testCase: SuiteCase, result: Result, profile: Profile): string {
  const { section } = basisOf(testCase, profile, result);
  return [
    `${result.id}: ${result.reason}`,
    `  purpose:  ${testCase.purpose}`,
    `  expected: ${describeExpectation(testCase, profile)}`,
    `  basis:    ${[section, ruleOf(section)].filter(Boolean).join(". ")}`,
    `  happened: ${escapeControls(result.detail ?? "")}`,
  ].join("\n");
}
