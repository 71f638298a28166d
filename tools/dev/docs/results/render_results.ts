import { matchesFilter } from "../../../../lib/conformance/run/select_cases.ts";
import type { Result } from "../../../../lib/conformance/report.ts";
import { plural } from "../../../../lib/format/text.ts";
import { escapeMarkdown, markdownTable } from "../../../cli/common/markdown.ts";
import {
  causesOf,
  type GradedRun,
  type GradedTarget,
} from "../../../cli/conform/reports/graded_run.ts";
import { failuresAt, RANKING_RULE, rankTargets } from "../../../cli/conform/reports/ranking.ts";
import type { Finding } from "./findings.ts";

/** Marks a cause that no finding explains. */
export const UNCONFIRMED = "Not yet reproduced without the runner";

/** The words by which a page shows which corpus it is of. */
export function corpusLine({ corpusVersion, cases }: Omit<GradedRun, "targets">): string {
  return `The verdicts on ${plural(cases.size, "case")} of corpus ${corpusVersion}`;
}

/** docs/results.md, before it is formatted. */
export function renderResults(run: GradedRun, findings: Record<string, Finding[]>): string {
  const standings = rankTargets(run);
  const rows = standings.map(({ target, ran, fail, skip }) => [
    ...[target.implementation, target.version ?? "", target.profile].map(escapeMarkdown),
    `${ran - fail}/${ran}`,
    ...[
      failuresAt(target, "must"),
      failuresAt(target, "should"),
      target.results.filter(({ reason }) => reason === "wrong_output").length,
      skip,
    ].map(String),
  ]);
  const labels = ["target", "version", "rules"];
  const figures = ["passed", "failed must", "failed should", "wrong output", "skipped"];
  const blocks = [
    "# Results",
    `${corpusLine(run)}, from \`deno task conform --all\` and \`--libz\` on ${Deno.build.os} ` +
    `${Deno.build.arch}, without the huge and throughput cases. \`deno task build:results\` ` +
    "writes this page. [Grading](grading.md#built-in-targets) says how each target is called.",
    markdownTable([[...labels, ...figures], ...rows], labels.length),
    `${RANKING_RULE} "Wrong output" counts the failures, of either level, that gave a wrong ` +
    "result and no error.",
    "A count is not a measure of harm: one fault can fail dozens of cases, and most failures are " +
    "invalid input that is accepted. The `web` rules are stricter than the RFCs. flatecheck was " +
    "written against this corpus, and the others were not.",
    "## Faults",
    "Each was reproduced on a small input without the runner, unless its line says otherwise. To " +
    "see one, run `deno task conform TARGET --filter CASE --save-failures DIR`.",
    ...standings.filter(({ fail }) => fail > 0).flatMap(({ target }) => [
      `### ${escapeMarkdown(target.implementation)}`,
      faultLines(run, target, findings[target.implementation] ?? []).join("\n"),
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}

function faultLines(run: GradedRun, target: GradedTarget, findings: Finding[]): string[] {
  const { results } = target;
  const byFinding = Map.groupBy(
    results.filter(({ outcome }) => outcome === "fail"),
    (result) => findings.find((finding) => explains(finding, result)),
  );
  const isUnexplained = (result: Result) =>
    result.outcome !== "fail" || byFinding.get(undefined)?.includes(result);
  return [
    ...findings.filter((finding) => byFinding.has(finding))
      .map((finding) => faultLine(finding.text, byFinding.get(finding)!)),
    ...causesOf(run, { ...target, results: results.filter(isUnexplained) })
      .map(({ title, results }) => faultLine(`${UNCONFIRMED}: ${title}.`, results)),
  ];
}

function explains({ reason, cases }: Finding, result: Result): boolean {
  // A crash or a hang is always news.
  const isUsual = result.reason !== "crash" && result.reason !== "timeout";
  return (reason === "any" ? isUsual : reason === result.reason) && matchesFilter(result.id, cases);
}

function faultLine(text: string, [{ id }, ...others]: Result[]): string {
  return `- ${text} (\`${id}\`${others.length > 0 ? ` and ${others.length} more` : ""})`;
}
