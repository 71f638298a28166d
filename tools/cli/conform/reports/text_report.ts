import { escapeControls, plural } from "../../../../lib/format/text.ts";
import { type Paint, painter, type Style } from "../../common/paint.ts";
import { wrap } from "../../common/text_layout.ts";
import type { TextOptions } from "../../common/write_report.ts";
import { failsRun, type GradedRun, type GradedTarget, tally } from "./graded_run.ts";
import { type Depth, listFailures } from "./list_failures.ts";
import { excusedAs } from "./ranking.ts";
import { LEGEND, scoreboard } from "./scoreboard.ts";

/** So few failures, or so few cases, are each shown in full. */
const FEW = 10;

/** The scoreboard, what each implementation got wrong, and the verdict. */
export function textReport(run: GradedRun, { color = false, verbose }: TextOptions = {}): string {
  const paint = painter(color);
  const title = `gzip, zlib and raw DEFLATE conformance: ${plural(run.cases.size, "case")}`;
  const paragraphs = [
    [`${paint("bold", title)} of corpus ${run.corpusVersion}`],
    scoreboard(run, paint),
    [paint("dim", LEGEND)],
    ...run.targets.flatMap((target) => findings(target, { run, paint, verbose })),
    verdict(run, paint),
  ];
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function findings(
  target: GradedTarget,
  { run, paint, verbose }: { run: GradedRun; paint: Paint; verbose?: boolean },
): string[][] {
  const { implementation, results, excused, stale } = target;
  const inFull = verbose || (target.decides !== false && run.cases.size <= FEW);
  const failures = results.filter(({ id, outcome }) =>
    outcome === "fail" && (inFull || excused.get(id) !== "known failure")
  );
  const usual: Depth = target.decides === false
    ? "reason"
    : failures.length > FEW
    ? "cause"
    : "case";
  const list = (heading: string, items: string[]) =>
    items.length === 0
      ? []
      : [[paint("bold", `  ${heading}`), ...items.flatMap((item) => wrap(item, "    "))]];
  const detailsOf = (wanted: string) =>
    results.filter(({ outcome }) => inFull && outcome === wanted)
      .map(({ id, detail }) => `${id}: ${detail}`);
  const paragraphs = [
    ...listFailures(failures, { run, target, paint, depth: inFull ? "case" : usual }),
    ...list("Known failures to remove", stale.map(({ entry, problem }) => `${entry} ${problem}`)),
    ...list("Notes, where several behaviours are allowed", detailsOf("note")),
    ...list("Skipped", detailsOf("skip")),
  ];
  if (paragraphs.length === 0) return [];
  const [first, ...rest] = paragraphs;
  return [[...wrap(implementation).map((line) => paint("bold", line)), ...first], ...rest];
}

/** The last lines, which are those that stay on the screen. */
function verdict(run: GradedRun, paint: Paint): string[] {
  const lines = run.targets.flatMap((target) => {
    const [word, style] = wordFor(target);
    const [first, ...rest] = wrap(`${target.implementation} ${summarize(target, run)}`, "      ");
    return [paint(style, word) + first.slice(word.length), ...rest];
  });
  const peers = run.targets.filter(({ decides, results }) =>
    decides === false && tally(results).fail > 0
  );
  if (peers.length === 0) return lines;
  const hint = "Failures of a peer do not fail this run. Name it to see them all, as in:";
  return [...lines, "", hint, `  ${escapeControls(peers[0].command)}`];
}

function wordFor(target: GradedTarget): [word: string, style: Style] {
  const { ran, fail } = tally(target.results);
  if (failsRun(target)) return ["FAIL", "red"];
  if (fail > target.excused.size) return ["fail", "red"];
  return ran === 0 ? ["none", "dim"] : ["ok", "green"];
}

function summarize(target: GradedTarget, { cases }: GradedRun): string {
  const { results, excused, stale } = target;
  const { ran, fail, skip } = tally(results);
  const known = excusedAs(target, "known failure");
  const silent = results.filter(({ reason }) => reason === "wrong_output").length;
  const passing = ran === 0
    ? "ran no case"
    : `passes ${ran > 1 ? "all " : ""}${plural(ran, "case")}`;
  return [
    fail === 0 ? passing : `fails ${fail} of ${plural(ran, "case")}`,
    silent > 0 && `${silent} with wrong output`,
    known > 0 && `${known} known`,
    excused.size > known && `${excused.size - known} excused by --must-only`,
    skip > 0 && `skips ${skip}`,
    stale.length > 0 && `has ${plural(stale.length, "known failure")} to remove`,
    results.length < cases.size && `stopped with ${cases.size - results.length} to go`,
  ].filter(Boolean).join(", ");
}
