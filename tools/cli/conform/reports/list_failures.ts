import {
  describeExpectation,
  sectionOf,
} from "../../../../lib/conformance/corpus/describe_case.ts";
import type { Reason, Result } from "../../../../lib/conformance/report.ts";
import { escapeControls, plural } from "../../../../lib/format/text.ts";
import type { Paint } from "../../common/paint.ts";
import { wrap } from "../../common/text_layout.ts";
import { causesOf, type GradedRun, type GradedTarget, rerunCommand } from "./graded_run.ts";

const HEADINGS: Record<Reason, string> = {
  wrong_output: "Wrong output, with no error",
  crash: "Crashes",
  timeout: "Hangs, or is too slow",
  rejected_valid: "Rejects valid data",
  accepted_invalid: "Accepts invalid data",
};

const OUTLINED_CAUSES = 5;

/** Which failures are shown in full: the first of each reason, of each cause, or every one. */
export type Depth = "reason" | "cause" | "case";

interface Context {
  run: GradedRun;
  target: GradedTarget;
  paint: Paint;
}

/** Paragraphs on `failures`, the most harmful first. */
export function listFailures(failures: Result[], context: Context & { depth: Depth }): string[][] {
  const { run, paint, depth } = context;
  const byReason = Map.groupBy(causesOf(run, { results: failures }), ({ reason }) => reason);
  return [...byReason].flatMap(([reason, causes]) => {
    const groups = causes.map(({ results }) => results);
    const all = groups.flat();
    const [first, ...rest] = depth === "reason"
      ? [[...describeFailure(all[0], context), ...outline(groups, context)]]
      : (depth === "case" ? all.map((result) => [result]) : groups).map(([example, ...others]) => [
        ...describeFailure(example, context),
        ...field("also", listIds(others, context)),
      ]);
    const heading = paint("bold", `  ${HEADINGS[reason]}: ${plural(all.length, "case")}`);
    return [[heading, ...first], ...rest];
  });
}

/** The largest causes beside the failure that is shown in full, each by one of its cases. */
function outline([[, ...siblings], ...others]: Result[][], { run }: Context): string[] {
  const groups = [siblings, ...others].filter(({ length }) => length > 0)
    .sort((a, b) => b.length - a.length);
  const rest = groups.slice(OUTLINED_CAUSES).flat();
  const lines = groups.slice(0, OUTLINED_CAUSES).map(([{ id }, ...more]) =>
    `${id}${more.length > 0 ? ` and ${more.length} more` : ""}: ${run.cases.get(id)!.purpose}`
  );
  if (rest.length > 0) lines.push(`${plural(rest.length, "case")} of other kinds`);
  return lines.flatMap((line) => wrap(line, "    + "));
}

function describeFailure(result: Result, { run, target, paint }: Context): string[] {
  const testCase = run.cases.get(result.id)!;
  const { profile, excused } = target;
  const aside = excused.has(result.id) ? ` (excused: ${excused.get(result.id)})` : "";
  return [
    `    ${paint("red", result.id)}${aside}`,
    ...field("case", testCase.purpose),
    ...field(
      "expected",
      `${describeExpectation(testCase, profile)} (${sectionOf(testCase, profile)})`,
    ),
    ...field("happened", result.detail ?? ""),
    // A command stays on one line, to be pasted.
    lead("run") + escapeControls(rerunCommand(target, testCase)),
  ];
}

function listIds(results: Result[], { target: { excused } }: Context): string {
  return results.map(({ id }) => excused.has(id) ? `${id} (excused)` : id).join(", ");
}

function field(name: string, text: string): string[] {
  return wrap(text, lead(name));
}

function lead(name: string): string {
  return `      ${name.padEnd(10)}`;
}
