// JUnit XML, within the schema of the Jenkins xUnit plugin. A run holds no times, but some readers
// need the attribute, so each is 0.
import type { Result } from "../../../../lib/conformance/report.ts";
import { type Content, element, Markup, markup } from "../../common/markup.ts";
import { explainResult } from "./explain_result.ts";
import type { GradedRun, GradedTarget } from "./graded_run.ts";
import { describeStale } from "./ranking.ts";

interface TestCase {
  name: string;
  group: string;
  status: "passed" | "failed" | "skipped";
  body?: Content;
}

/** One suite for each target. A failure that is excused is skipped, and a stale entry fails. */
export function junitReport(run: GradedRun): string {
  const suites = run.targets.map((target) => ({ target, tests: testsOf(run, target) }));
  const { skipped: _notInTheSchema, ...totals } = countsOf(suites.flatMap(({ tests }) => tests));
  const root = element(
    "testsuites",
    { name: "flatecheck", ...totals },
    indented(0, suites.map(({ target, tests }) => suiteElement(target, tests))),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.source}\n`;
}

function testsOf(run: GradedRun, target: GradedTarget): TestCase[] {
  return [
    ...target.results.map((result) => ({
      name: result.id,
      group: run.cases.get(result.id)!.area,
      ...verdictOf(run, target, result),
    })),
    ...target.stale.map((stale): TestCase => {
      const message = describeStale(stale);
      const body = element("failure", { type: "stale_known_failure", message }, message);
      return { name: stale.entry, group: "known failures", status: "failed", body };
    }),
  ];
}

function verdictOf(
  run: GradedRun,
  target: GradedTarget,
  result: Result,
): Pick<TestCase, "status" | "body"> {
  const { id, outcome, detail, reason } = result;
  if (outcome === "pass") return { status: "passed" };
  if (outcome === "note") return { status: "passed", body: element("system-out", {}, detail) };
  if (outcome === "skip") {
    return { status: "skipped", body: element("skipped", { message: detail }) };
  }
  const explanation = explainResult(run, target, result);
  const lines = Object.entries(explanation).map(([label, text]) => markup`${label}: ${text}\n`);
  const excuse = target.excused.get(id);
  if (excuse) {
    const message = `Failed, but excused (${excuse}): ${explanation.happened}`;
    return { status: "skipped", body: element("skipped", { message }, lines) };
  }
  const body = element("failure", { type: reason, message: explanation.happened }, lines);
  return { status: "failed", body };
}

function suiteElement(target: GradedTarget, tests: TestCase[]): Markup {
  const { implementation, version, profile, corpusVersion } = target;
  const properties = Object.entries({ version, profile, corpusVersion })
    .map(([name, value]) => value !== undefined && element("property", { name, value }));
  const testElements = tests.map(({ name, group, body }) =>
    element("testcase", { classname: `${implementation}.${group}`, name, time: 0 }, body)
  );
  return element(
    "testsuite",
    { name: implementation, ...countsOf(tests) },
    indented(1, [element("properties", {}, properties), ...testElements]),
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
