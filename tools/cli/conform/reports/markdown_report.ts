import { sectionUrl } from "../../../../lib/conformance/corpus/basis.ts";
import { textToBytes } from "../../../../lib/format/bytes.ts";
import { plural } from "../../../../lib/format/text.ts";
import { escapeMarkdown, markdownCode, markdownTable } from "../../common/markdown.ts";
import type { Cause } from "../../../../lib/conformance/causes/causes.ts";
import {
  causesOf,
  countCases,
  exampleOf,
  explainResult,
  failsRun,
  type GradedRun,
  type GradedTarget,
  problemOf,
  runFails,
  tally,
  unexcusedFailures,
} from "./graded_run.ts";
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
import { summarizeSkips } from "./skips.ts";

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
    verdictLine(run),
    `${plural(run.cases.size, "case")} of flatecheck corpus ${run.corpusVersion}.` +
    (standings.length > 1 ? ` ${RANKING_RULE}` : ""),
    rankingTable(standings),
    areaTable(run, standings),
    ...standings.flatMap(({ target }) => findings(run, target)),
  ];
  return `${blocks.join("\n\n")}\n`;
}

function verdictLine(run: GradedRun): string {
  const counts = run.targets.map((target) => {
    const failed = unexcusedFailures(target).length;
    return { failed, excused: tally(target.results).fail - failed };
  });
  const sum = (key: "failed" | "excused") => counts.reduce((sum, one) => sum + one[key], 0);
  const culprits = run.targets.filter(failsRun).map((one) => escapeMarkdown(one.implementation));
  return [
    runFails(run) ? "**The run fails.**" : "**The run passes.**",
    problemOf(run),
    culprits.length > 0 && run.targets.length > 1 && `That is because of ${culprits.join(", ")}.`,
    `Failed cases that count: ${sum("failed")}. Excused: ${sum("excused")}.`,
  ].filter(Boolean).join(" ");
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
  const skips = target.named === false ? [] : summarizeSkips(target);
  const blocks = [
    ...remarksOn(run, target).map(escapeMarkdown),
    ...causeList(run, target, causes),
    ...skips.length > 0
      ? ["Skipped:", skips.map((line) => `- ${escapeMarkdown(line)}`).join("\n")]
      : [],
  ];
  const failures = plural(tally(target.results).fail, "failure");
  const heading = `### ${escapeMarkdown(target.implementation)}: ${failures}`;
  return blocks.length > 0 ? [heading, ...blocks] : [];
}

function causeList(run: GradedRun, target: GradedTarget, causes: Cause[]): string[] {
  if (causes.length === 0) return [];
  let room = BYTES_FOR_CAUSES / run.targets.length;
  const items = causes.map((cause) => causeItem(run, target, cause))
    .filter((item) => (room -= textToBytes(item).length) >= 0);
  const left = causes.length - items.length;
  if (left > 0) items.push(`- ${plural(left, "more cause")}: \`--report html\` has them all`);
  const [count, list] = [plural(causes.length, "likely cause"), items.join("\n")];
  if (causes.length <= MAX_OPEN_CAUSES) return [`${count}:`, list];
  return [`<details><summary>${count}, the most harmful first</summary>`, list, "</details>"];
}

function causeItem(run: GradedRun, target: GradedTarget, cause: Cause): string {
  const example = exampleOf(cause, target);
  const { purpose, input, call, expected, happened, section, rule, rerun } = explainResult(
    run,
    target,
    example,
  );
  const url = sectionUrl(section);
  const source = url ? `[${escapeMarkdown(section)}](${url})` : escapeMarkdown(section);
  const nameOf = (id: string) =>
    markdownCode(id) + (target.excused.has(id) ? ` (excused: ${target.excused.get(id)})` : "");
  const others = cause.results.filter((result) => result !== example).map(({ id }) => nameOf(id));
  const unnamed = others.splice(MAX_OTHER_IDS).length;
  return [
    `- **${escapeMarkdown(cause.title)}** (${countCases(cause, target)})`,
    `  - ${nameOf(example.id)}: ${escapeMarkdown(purpose)}`,
    input && `  - Input: ${input}`,
    call && `  - Call: ${markdownCode(call)}`,
    `  - Expected: ${escapeMarkdown(expected)} (${source}${rule ? `. ${rule}` : ""})`,
    `  - Happened: ${markdownCode(happened)}`,
    `  - Run it again: ${markdownCode(rerun)}`,
    others.length > 0 &&
    `  - Also: ${others.join(", ")}${unnamed > 0 ? ` and ${unnamed} more` : ""}`,
  ].filter(Boolean).join("\n");
}
