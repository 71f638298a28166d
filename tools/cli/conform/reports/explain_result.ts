import {
  describeExpectation,
  sectionOf,
} from "../../../../lib/conformance/corpus/describe_case.ts";
import type { Result } from "../../../../lib/conformance/report.ts";
import { type GradedRun, type GradedTarget, rerunCommand } from "./graded_run.ts";

/** All that it takes to understand a failure and to see it again, as plain text. */
export function explainResult(
  { cases }: GradedRun,
  target: GradedTarget,
  result: Result,
): Record<"purpose" | "expected" | "happened" | "section" | "rerun", string> {
  const testCase = cases.get(result.id)!;
  return {
    purpose: testCase.purpose,
    expected: describeExpectation(testCase, target.profile),
    happened: result.detail ?? result.reason ?? "It did so",
    section: sectionOf(testCase, target.profile),
    rerun: rerunCommand(target, testCase),
  };
}
