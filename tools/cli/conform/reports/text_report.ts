import { escapeControls, plural } from "../../../../lib/format/text.ts";
import { type Paint, painter, type Style } from "../../common/output.ts";
import { wrap } from "../../common/text_layout.ts";
import type { TextOptions } from "../../common/write_report.ts";
import type { Cause } from "../../../../lib/conformance/causes/causes.ts";
import {
  causesOf,
  failsRun,
  type GradedRun,
  type GradedTarget,
  problemOf,
  tally,
} from "./graded_run.ts";
import { explainCauses, outlineCauses } from "./list_causes.ts";
import { describeStale, excusedAs, UNPROVEN } from "./ranking.ts";
import { LEGEND, scoreboard } from "./scoreboard.ts";
import { summarizeSkips } from "./skips.ts";

/** In a run of so few cases, each is shown in full. */
const FEW = 10;

interface Context {
  run: GradedRun;
  paint: Paint;
  verbose: boolean;
}

/** The scoreboard, what each named target got wrong, and the verdict with an outline of the rest. */
export function textReport(run: GradedRun, options: TextOptions = {}): string {
  const paint = painter(options.color ?? false);
  const context = { run, paint, verbose: options.verbose ?? false };
  const title = `gzip, zlib and raw DEFLATE conformance: ${plural(run.cases.size, "case")}`;
  const hasResults = run.targets.some(({ results }) => results.length > 0);
  const paragraphs = [
    [`${paint("bold", title)} of corpus ${run.corpusVersion}`],
    hasResults ? [...scoreboard(run, paint), paint("dim", LEGEND)] : [],
    ...run.targets.flatMap((target) => findings(target, context)),
    verdict(context),
    hints(context),
  ].filter((lines) => lines.length > 0);
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** A survey gives a target only a few lines, so that the scoreboard stays on the screen. */
function isOutlined(target: GradedTarget, { verbose }: Context): boolean {
  return target.named === false && !verbose && !failsRun(target);
}

function isInFull({ named }: GradedTarget, { run, verbose }: Context): boolean {
  return verbose || (named !== false && run.cases.size <= FEW);
}

/** A cause of which every failure is known is no news. */
function causesToShow(target: GradedTarget, context: Context): Cause[] {
  return causesOf(context.run, target).filter(({ results }) =>
    isInFull(target, context) ||
    results.some(({ id }) => target.excused.get(id) !== "known failure")
  );
}

function findings(target: GradedTarget, context: Context): string[][] {
  if (isOutlined(target, context)) return [];
  const { run, paint } = context;
  const { implementation, results, stale } = target;
  const inFull = isInFull(target, context);
  const causes = causesToShow(target, context);
  const list = (heading: string, items: string[]) =>
    items.length === 0
      ? []
      : [[paint("bold", `  ${heading}`), ...items.flatMap((item) => wrap(item, "     "))]];
  const detailsOf = (wanted: string) =>
    results.filter(({ outcome }) => inFull && outcome === wanted)
      .map(({ id, detail }) => `${id}: ${detail}`);
  const paragraphs = [
    ...explainCauses(causes, { run, target, paint, inFull }),
    ...list("Known failures to remove", stale.map((entry) => `${describeStale(entry)}.`)),
    ...list("Notes, where several behaviours are allowed", detailsOf("note")),
    ...list("Skipped", summarizeSkips(target)),
    ...list("Each skipped case", detailsOf("skip")),
  ];
  if (paragraphs.length === 0) return [];
  const count = causes.length > 0 ? `: ${plural(causes.length, "likely cause")}` : "";
  const [first, ...rest] = paragraphs;
  return [[...wrap(implementation + count).map((line) => paint("bold", line)), ...first], ...rest];
}

/** The last lines, which are those that stay on the screen. */
function verdict(context: Context): string[] {
  const { run, paint } = context;
  const line = ([word, style]: [string, Style], text: string) => {
    const [first, ...rest] = wrap(text, "      ");
    return [paint(style, word) + first.slice(word.length), ...rest];
  };
  const problem = problemOf(run);
  return [
    ...run.targets.filter(({ results, stale }) => results.length + stale.length > 0)
      .flatMap((target) => [
        ...line(wordFor(target, run), `${target.implementation} ${summarize(target, run)}`),
        ...target.results.some(({ unproven }) => unproven) ? wrap(UNPROVEN, "      ") : [],
        ...isOutlined(target, context)
          ? outlineCauses(causesToShow(target, context), { run, target, paint })
          : [],
      ]),
    ...problem ? line(["FAIL", "red"], problem) : [],
  ];
}

function hints(context: Context): string[] {
  const failing = context.run.targets.filter((target) => causesToShow(target, context).length > 0);
  const peer = failing.find((target) => isOutlined(target, context));
  if (peer) {
    const hint = "Failures of a peer do not fail this run. Name one to see its inputs and skips:";
    return [hint, `  ${escapeControls(peer.command)}`];
  }
  return failing.some((target) => !isInFull(target, context))
    ? ["Add --verbose to see every failure, or --save-failures DIR to get the inputs as files."]
    : [];
}

function wordFor(target: GradedTarget, { cases }: GradedRun): [word: string, style: Style] {
  const { ran, fail } = tally(target.results);
  if (failsRun(target)) return ["FAIL", "red"];
  if (fail > target.excused.size) return ["fail", "red"];
  if (target.results.length < cases.size) return ["part", "dim"];
  return ran === 0 ? ["none", "dim"] : ["ok", "green"];
}

function summarize(target: GradedTarget, { cases }: GradedRun): string {
  const { results, excused, stale } = target;
  const { ran, fail, skip } = tally(results);
  const known = excusedAs(target, "known failure");
  const silent = results.filter(({ reason, mild }) => reason === "wrong_output" && !mild).length;
  const passing = ran === 0
    ? "was graded on nothing"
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
