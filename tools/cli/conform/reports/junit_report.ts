// JUnit XML, within the schema of the Jenkins xUnit plugin. A run holds no times, but some readers
// need the attribute, so each is 0.
import type { Result } from "../../../../lib/conformance/report.ts";
import { type Content, element, Markup, markup } from "../../common/markup.ts";
import {
  excuseOf,
  explainResult,
  type GradedRun,
  type GradedTarget,
  isUngraded,
  problemOf,
} from "./graded_run.ts";
import { describeStale, UNGRADED } from "./ranking.ts";
import { summarizeSkips } from "./skips.ts";

interface TestCase {
  name: string;
  group: string;
  status: "passed" | "failed" | "skipped";
  body?: Content;
}

interface Suite {
  name: string;
  properties: Record<string, string | undefined>;
  tests: TestCase[];
}

/**
 * One suite for each target. It has a failure exactly if the run fails: so a failure that is excused
 * is skipped, and whatever else fails the run is a failed test.
 */
export function junitReport(run: GradedRun): string {
  const suites = run.targets.map((target): Suite => {
    const { implementation: name, version, profile, corpusVersion } = target;
    return { name, properties: { version, profile, corpusVersion }, tests: testsOf(run, target) };
  });
  const problem = problemOf(run);
  if (problem) {
    const type = run.interruption ? "partial_run" : "nothing_graded";
    const test = { name: "the run", group: "gate", ...failure(type, problem) };
    suites.push({ name: "run", properties: { corpusVersion: run.corpusVersion }, tests: [test] });
  }
  const { skipped: _notInTheSchema, ...totals } = countsOf(suites.flatMap(({ tests }) => tests));
  const root = element(
    "testsuites",
    { name: "flatecheck", ...totals },
    indented(0, suites.map(suiteElement)),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.source}\n`;
}

type Verdict = Pick<TestCase, "status" | "body">;

function failure(type: string, message: string, text: Content = message): Verdict {
  return { status: "failed", body: element("failure", { type, message }, text) };
}

function skip(message?: string, text?: Content): Verdict {
  return { status: "skipped", body: element("skipped", { message }, text) };
}

function testsOf(run: GradedRun, target: GradedTarget): TestCase[] {
  const tests = [
    ...target.results.map((result) => ({
      name: result.id,
      group: run.cases.get(result.id)!.area,
      ...verdictOf(run, target, result),
    })),
    ...target.stale.map((stale) => ({
      name: stale.entry,
      group: "known failures",
      ...stale.excused
        ? skip(describeStale(stale))
        : failure("stale_known_failure", describeStale(stale)),
    })),
  ];
  if (!isUngraded(target)) return tests;
  const why = failure("nothing_graded", UNGRADED, summarizeSkips(target).join(". "));
  return [...tests, { name: "some case is graded", group: "gate", ...why }];
}

function verdictOf(run: GradedRun, target: GradedTarget, result: Result): Verdict {
  const { id, outcome, detail, reason } = result;
  if (outcome === "pass") return { status: "passed" };
  if (outcome === "note") return { status: "passed", body: element("system-out", {}, detail) };
  if (outcome === "skip") return skip(detail);
  const explanation = explainResult(run, target, result);
  const lines = Object.entries(explanation).map(([label, text]) =>
    text !== undefined && markup`${label}: ${text}\n`
  );
  const excuse = excuseOf(target, id);
  return excuse
    ? skip(`Failed, but excused (${excuse}): ${explanation.happened}`, lines)
    : failure(reason!, explanation.happened, lines);
}

function suiteElement({ name: suite, properties, tests }: Suite): Markup {
  const propertyElements = Object.entries(properties)
    .map(([name, value]) => value !== undefined && element("property", { name, value }));
  const testElements = tests.map(({ name, group, body }) =>
    element("testcase", { classname: `${suite}.${group}`, name, time: 0 }, body)
  );
  return element(
    "testsuite",
    { name: suite, ...countsOf(tests) },
    indented(1, [element("properties", {}, propertyElements), ...testElements]),
  );
}

function countsOf(tests: TestCase[]): Record<string, number> {
  const count = (status: TestCase["status"]) => tests.filter((one) => one.status === status).length;
  return {
    tests: tests.length,
    failures: count("failed"),
    errors: 0,
    skipped: count("skipped"),
    time: 0,
  };
}

/** Gives each child of an element at `depth` a line of its own. */
function indented(depth: number, children: Markup[]): Content {
  const newLine = (depth: number) => new Markup(`\n${"  ".repeat(depth)}`);
  return [children.map((child) => [newLine(depth + 1), child]), newLine(depth)];
}
