// The likely causes of one target's failures, as text for a terminal.
import type { Result } from "../../../../lib/conformance/report.ts";
import { plural } from "../../../../lib/format/text.ts";
import type { Paint } from "../../common/output.ts";
import { failureLines, field, wrap } from "../../common/text_layout.ts";
import type { Cause } from "../../../../lib/conformance/causes/causes.ts";
import {
  countCases,
  exampleOf,
  explainResult,
  type GradedRun,
  type GradedTarget,
} from "./graded_run.ts";

/** How many causes a survey names, and how many of a named target's get an example. */
const OUTLINED_CAUSES = 3;
const EXPLAINED_CAUSES = 5;
const LISTED_IDS = 4;

interface Context {
  run: GradedRun;
  target: GradedTarget;
  paint: Paint;
}

/** One line for each of the first few causes. */
export function outlineCauses(causes: Cause[], { target }: Context): string[] {
  const lines = causes.slice(0, OUTLINED_CAUSES).map((cause) =>
    `likely ${cause.title}: ${countCases(cause, target)}`
  );
  const rest = causes.slice(OUTLINED_CAUSES);
  const count = plural(rest.flatMap(({ results }) => results).length, "case");
  if (rest.length > 0) lines.push(`and ${plural(rest.length, "more likely cause")}: ${count}`);
  return lines.flatMap((line) => wrap(line, "        "));
}

/** A paragraph for each cause, led by its smallest input. `inFull` shows every failure. */
export function explainCauses(causes: Cause[], context: Context & { inFull: boolean }): string[][] {
  const { target, paint, inFull } = context;
  const heading = (cause: Cause, index: number) =>
    wrap(`${cause.title}: ${countCases(cause, target)}`, `${index + 1}. `.padStart(5));
  const explained = inFull ? causes : causes.slice(0, EXPLAINED_CAUSES);
  const paragraphs = explained.flatMap((cause, index) => {
    const example = exampleOf(cause, target);
    const others = cause.results.filter((result) => result !== example);
    const first = [
      ...heading(cause, index).map((line) => paint("bold", line)),
      ...describeFailure(example, context),
    ];
    if (inFull) return [first, ...others.map((result) => describeFailure(result, context))];
    return [[...first, ...field("also", listIds(others))]];
  });
  const rest = causes.flatMap((cause, index) =>
    index < explained.length
      ? []
      : [...heading(cause, index), `     ${paint("red", exampleOf(cause, target).id)}`]
  );
  return rest.length > 0 ? [...paragraphs, rest] : paragraphs;
}

function describeFailure(result: Result, { run, target, paint }: Context): string[] {
  const excuse = target.excused.get(result.id);
  return [
    `     ${paint("red", result.id)}${excuse ? ` (excused: ${excuse})` : ""}`,
    ...failureLines(explainResult(run, target, result)),
  ];
}

function listIds(results: Result[]): string {
  const ids = results.slice(0, LISTED_IDS).map(({ id }) => id).join(", ");
  return results.length > LISTED_IDS ? `${ids} and ${results.length - LISTED_IDS} more` : ids;
}
