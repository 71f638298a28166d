import { plural } from "../../../lib/format/text.ts";
import { UsageError } from "../../targets/usage_error.ts";
import {
  checkOutput,
  type ReportFlags,
  type TextOptions,
  writeReport,
} from "../common/write_report.ts";
import { escapeMarkdown, markdownCode } from "../common/markdown.ts";
import { EXIT_FAILURE, painter } from "../common/output.ts";
import { wrap } from "../common/text_layout.ts";
import { readReport, type SavedReport, type SavedRun } from "./read_report.ts";

/** Without --verbose, a list of cases that are no cause for worry ends after so many. */
const LONGEST_QUIET_LIST = 20;

/** In the order in which they are shown. */
const CHANGES = {
  fails: "Newly failing",
  passes: "Newly passing",
  skipped: "Newly skipped",
  newFails: "New, and failing",
  new: "New, and passing or skipped",
  gone: "Only in the old report",
};

type Change = keyof typeof CHANGES;
type SavedResult = SavedReport["results"][number];

interface Comparison {
  /** What a reader has to know about the two files, as sentences. */
  remarks: string[];
  targets: { title: string; changes: Map<Change | undefined, SavedResult[]> }[];
}

/** The work of the `compare` command. */
export async function compare(
  paths: [string, string],
  flags: ReportFlags & { verbose?: boolean },
): Promise<void> {
  if (paths.every((path) => path === "-")) {
    throw new UsageError("Cannot compare standard input with itself: expected at least one file");
  }
  await checkOutput(flags.output, paths);
  const comparison = compareRuns(await readReport(paths[0]), await readReport(paths[1]));
  if (countOf(comparison, "fails") > 0) Deno.exitCode = EXIT_FAILURE;
  await writeReport(comparison, { text: asText, markdown: asMarkdown }, flags);
}

function compareRuns(older: SavedRun, newer: SavedRun): Comparison {
  const pairs = pairUp(older.reports, newer.reports);
  if (pairs.length === 0) {
    const [before, after] = [older, newer].map(({ name, reports }) =>
      `${name} has ${reports.map((one) => one.implementation).join(", ") || "none"}`
    );
    throw new UsageError(`Cannot compare: no target is in both reports. ${before}, and ${after}`);
  }
  const paired = new Set(pairs.flat());
  const remarks = [older, newer].flatMap(({ name, partial, reports }) => [
    ...partial ? [`${name} is partial: its run was interrupted.`] : [],
    ...reports.filter((report) => !paired.has(report))
      .map(({ implementation }) => `${implementation} is only in ${name}.`),
  ]);
  const targets = pairs.map(([before, after]) => ({
    title: titleOf(before, after),
    changes: changesOf(before, after),
  }));
  return { remarks, targets };
}

/** Targets are paired by name. A single one on each side may differ in name, as two builds do. */
function pairUp(older: SavedReport[], newer: SavedReport[]): [SavedReport, SavedReport][] {
  if (older.length === 1 && newer.length === 1) return [[older[0], newer[0]]];
  const byName = new Map(older.map((report) => [report.implementation, report]));
  return newer.flatMap((after) => {
    const before = byName.get(after.implementation);
    return before ? [[before, after]] : [];
  });
}

function titleOf(before: SavedReport, after: SavedReport): string {
  const both = (key: "implementation" | "corpusVersion" | "profile") =>
    before[key] === after[key] ? `${after[key]}` : `${before[key]} → ${after[key]}`;
  const rules = before.profile === after.profile ? "" : `, ${both("profile")} rules`;
  return `${both("implementation")} (corpus ${both("corpusVersion")}${rules})`;
}

function changesOf(
  before: SavedReport,
  after: SavedReport,
): Comparison["targets"][number]["changes"] {
  const earlier = new Map(before.results.map(({ id, outcome }) => [id, outcome]));
  const changes = Map.groupBy(
    after.results,
    ({ id, outcome }) => changeOf(earlier.get(id), outcome),
  );
  const later = new Set(after.results.map(({ id }) => id));
  return changes.set("gone", before.results.filter(({ id }) => !later.has(id)));
}

function changeOf(
  before: SavedResult["outcome"] | undefined,
  after: SavedResult["outcome"],
): Change | undefined {
  if (before === undefined) return after === "fail" ? "newFails" : "new";
  if (after === before) return undefined;
  if (after === "fail") return "fails";
  if (after === "skip") return "skipped";
  // A note is a pass of a case that allows several behaviours.
  return before === "fail" || before === "skip" ? "passes" : undefined;
}

function countOf({ targets }: Comparison, ...wanted: Change[]): number {
  return targets.flatMap(({ changes }) => wanted.flatMap((one) => changes.get(one) ?? [])).length;
}

interface Section {
  heading: string;
  items: { id: string; detail?: string }[];
  /** A sentence on the items that are not shown. */
  more?: string;
}

function sectionsOf({ changes }: Comparison["targets"][number], verbose?: boolean): Section[] {
  return (Object.keys(CHANGES) as Change[]).flatMap((change) => {
    const results = changes.get(change) ?? [];
    if (results.length === 0) return [];
    const isQuiet = change === "new" || change === "gone";
    const explains = !isQuiet && change !== "passes";
    const items = results.slice(0, isQuiet && !verbose ? LONGEST_QUIET_LIST : undefined)
      .map(({ id, detail }) => ({ id, detail: explains && detail ? `${detail}` : undefined }));
    const left = results.length - items.length;
    return {
      heading: `${CHANGES[change]}: ${plural(results.length, "case")}`,
      items,
      more: left > 0 ? `and ${left} more, which --verbose lists` : undefined,
    };
  });
}

function summaryOf(comparison: Comparison): string {
  const count = (...changes: Change[]) => countOf(comparison, ...changes);
  const failing = count("newFails") > 0 ? ` (${count("newFails")} failing)` : "";
  return `${count("fails")} newly failing, ${count("passes")} newly passing, ` +
    `${count("skipped")} newly skipped, ${count("new", "newFails")} new${failing}`;
}

function asText(comparison: Comparison, { color = false, verbose }: TextOptions): string {
  const paint = painter(color);
  const paragraphs = comparison.targets.map((target) => {
    const lines = sectionsOf(target, verbose).flatMap(({ heading, items, more = "" }) => [
      `  ${heading}`,
      ...items.flatMap(({ id, detail = "" }) => [...wrap(id, "    "), ...wrap(detail, "      ")]),
      ...wrap(more, "    "),
    ]);
    const title = wrap(target.title).map((line) => paint("bold", line));
    return [...title, ...lines.length > 0 ? lines : ["  No verdict changed"]];
  });
  const word = countOf(comparison, "fails") > 0
    ? paint("red", "FAIL")
    : `${paint("green", "ok")}  `;
  const remarks = comparison.remarks.flatMap((remark) => wrap(remark));
  paragraphs.push([...remarks, `${word}  ${summaryOf(comparison)}`]);
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function asMarkdown(comparison: Comparison, { verbose }: TextOptions): string {
  const blocks = comparison.targets.flatMap((target) => {
    const lists = sectionsOf(target, verbose).flatMap(({ heading, items, more }) => [
      `**${heading}**`,
      [
        ...items.map(({ id, detail }) =>
          `- ${markdownCode(id)}${detail ? `: ${markdownCode(detail)}` : ""}`
        ),
        ...more ? [`- ${more}`] : [],
      ].join("\n"),
    ]);
    return [
      `### ${escapeMarkdown(target.title)}`,
      ...lists.length > 0 ? lists : ["No verdict changed."],
    ];
  });
  const head = ["## Changes in conformance", `${summaryOf(comparison)}.`];
  return `${[...head, ...comparison.remarks.map(escapeMarkdown), ...blocks].join("\n\n")}\n`;
}
