import { sectionUrl } from "../../../../lib/conformance/corpus/describe_case.ts";
import { textToBytes } from "../../../../lib/format/bytes.ts";
import { plural } from "../../../../lib/format/text.ts";
import { escapeMarkdown, markdownCode, markdownTable } from "../../common/markdown.ts";
import { explainResult } from "./explain_result.ts";
import { type Cause, causesOf, type GradedRun, type GradedTarget, tally } from "./graded_run.ts";
import {
  areasOf,
  failuresAt,
  formatScore,
  RANKING_RULE,
  rankTargets,
  remarksOn,
  resultsIn,
  type Standing,
} from "./ranking.ts";

/** GitHub drops a job summary of more than 1 MiB. The rest of that is for the tables. */
const BYTES_FOR_CAUSES = 800_000;
const MAX_OTHER_IDS = 8;
/** A longer list of causes is folded. */
const MAX_OPEN_CAUSES = 5;

/** A job summary: the ranking, failures by area, and one example of each cause. */
export function markdownReport(run: GradedRun): string {
  const standings = rankTargets(run);
  const blocks = [
    "## gzip, zlib and DEFLATE conformance",
    `${plural(run.cases.size, "case")} of flatecheck corpus ${run.corpusVersion}.` +
    (standings.length > 1 ? ` ${RANKING_RULE}` : ""),
    rankingTable(standings),
    areaTable(run, standings),
    ...standings.flatMap(({ target }) => findings(run, target)),
  ];
  return `${blocks.join("\n\n")}\n`;
}

function rankingTable(standings: Standing[]): string {
  const rows = standings.map((standing) => {
    const { rank, target, ran, fail, skip } = standing;
    const counts = [failuresAt(target, "must"), failuresAt(target, "should"), skip];
    return [
      String(rank),
      `**${escapeMarkdown(target.implementation)}**`,
      escapeMarkdown(target.version ?? ""),
      target.profile,
      formatScore(standing),
      `${ran - fail}/${ran}`,
      ...counts.map(String),
    ];
  });
  const labels = ["rank", "implementation", "version", "profile"];
  const figures = ["score", "passed", "failed must", "failed should", "skipped"];
  return markdownTable([[...labels, ...figures], ...rows], labels.length);
}

function areaTable(run: GradedRun, standings: Standing[]): string {
  const rows = areasOf(run).map((area) => [
    area,
    ...standings.map(({ target }) => {
      const { ran, fail } = tally(resultsIn(run, target, area));
      if (ran === 0) return "-";
      return fail === 0 ? `${ran}/${ran}` : `**✗ ${ran - fail}/${ran}**`;
    }),
  ]);
  const names = standings.map(({ target }) => escapeMarkdown(target.implementation));
  return markdownTable([["passed, by area", ...names], ...rows]);
}

function findings(run: GradedRun, target: GradedTarget): string[] {
  const causes = causesOf(run, target);
  const remarks = remarksOn(run, target).map(escapeMarkdown);
  if (causes.length === 0 && remarks.length === 0) return [];
  const failures = plural(tally(target.results).fail, "failure");
  const heading = `### ${escapeMarkdown(target.implementation)}: ${failures}`;
  if (causes.length === 0) return [heading, ...remarks];

  let room = BYTES_FOR_CAUSES / run.targets.length;
  const items = causes.map((cause) => causeItem(run, target, cause))
    .filter((item) => (room -= textToBytes(item).length) >= 0);
  const left = causes.length - items.length;
  if (left > 0) items.push(`- ${plural(left, "more cause")}: \`--report html\` has them all`);
  const list = items.join("\n");
  if (causes.length <= MAX_OPEN_CAUSES) return [heading, ...remarks, list];
  const summary = `<summary>${causes.length} causes, the most harmful first</summary>`;
  return [heading, ...remarks, `<details>${summary}`, list, "</details>"];
}

function causeItem(run: GradedRun, target: GradedTarget, { title, results }: Cause): string {
  // What fails the run matters more than what is excused.
  const example = results.find(({ id }) => !target.excused.has(id)) ?? results[0];
  const { purpose, expected, happened, section, rerun } = explainResult(run, target, example);
  const url = sectionUrl(section);
  const source = url ? `[${escapeMarkdown(section)}](${url})` : escapeMarkdown(section);
  const excuse = target.excused.get(example.id);
  const others = results.filter((result) => result !== example).map(({ id }) => markdownCode(id));
  const unnamed = others.splice(MAX_OTHER_IDS).length;
  return [
    `- **${escapeMarkdown(title)}** (${plural(results.length, "case")}${
      excuse ? `, ${excuse}` : ""
    })`,
    `  - ${markdownCode(example.id)}: ${escapeMarkdown(purpose)}`,
    `  - Expected: ${escapeMarkdown(expected)} (${source})`,
    `  - Happened: ${markdownCode(happened)}`,
    `  - Run it again: ${markdownCode(rerun)}`,
    ...others.length > 0
      ? [`  - Also: ${others.join(", ")}${unnamed > 0 ? ` and ${unnamed} more` : ""}`]
      : [],
  ].join("\n");
}
