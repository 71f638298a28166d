import { escapeControls, formatSize } from "../../../../lib/format/text.ts";
import { describeWorkload, distinct, type Scaling } from "../../../cli/bench/bench_report.ts";
import { levelCharts, sizeCharts } from "../../../cli/bench/choose_charts.ts";
import { bundleTables, scalingTables, startupTables } from "../../../cli/bench/fresh_tables.ts";
import { describeSetting, NOTES } from "../../../cli/bench/outline.ts";
import { tableBody } from "../../../cli/bench/reports.ts";
import type { Table } from "../../../cli/bench/table.ts";
import { frontierTables } from "../../../cli/bench/throughput_tables.ts";
import { escapeMarkdown, markdownCode } from "../../../cli/common/markdown.ts";
import { goalsTable } from "./goals_table.ts";
import { type Figures, THINNED_BLOCK, THINNING } from "./measure_figures.ts";
import { lossTable, speedTable } from "./summary_tables.ts";

const START = "<!-- From here, `deno task build:performance` writes the page. -->";
const END = "<!-- The end of what it writes. -->";

export function replaceFigures(page: string, figures: string): string {
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) {
    throw new Error(`Cannot place the figures: expected ${START} ${END}`);
  }
  return `${page.slice(0, start)}${START}\n\n${figures}\n\n${page.slice(end)}`;
}

/** The SVG files that the figures show, by name. */
export function renderCharts({ calls, levels }: Figures): Record<string, string> {
  const [compress, decompress] = sizeCharts(calls);
  return {
    "speed-by-level.svg": `${levelCharts(levels)[0].source}\n`,
    "speed-of-compress.svg": `${compress.source}\n`,
    "speed-of-decompress.svg": `${decompress.source}\n`,
  };
}

/** `about` says what the files hold. */
export function renderFigures(figures: Figures, about: string): string {
  const { calls, random, sparse, messages, levels, streams, threads, paths, scaling, startup } =
    figures;
  const files = distinct(calls.measurements, "data").map(escapeControls);
  const againstZlib = { ...levels, implementations: ["flatecheck", "node:zlib"] };
  return [
    "## Goals",
    `Measured with ${escapeMarkdown(describeSetting(calls).join("; "))}, by`,
    `\`\`\`sh\ndeno task build:performance ${files.join(" ")} --about TEXT\n\`\`\``,
    `${escapeMarkdown(about)} Each figure is a geometric mean over these files, of 8 MiB each. ` +
    "It is of the public gzip calls, with copies and checksums, at level 6 unless it says otherwise.",
    tableBody(goalsTable(figures)),

    "## Where flatecheck loses",
    "Each input on which a peer was faster or wrote less, with our speed or size over that of the " +
    "best peer. `random` is seeded data that does not compress. fflate verifies no checksum. " +
    "A speed within a few percent of 1x is a tie. The tables further down also show losses: at " +
    "other [levels](#levels), in [import time](#size-and-import-time), and to native libdeflate.",
    tableBody(lossTable([calls, random, sparse, messages, streams, paths])),

    "## One call",
    "![Speed of decompress against the size of the data](speed-of-decompress.svg)",
    "![Speed of compress against the size of the data](speed-of-compress.svg)",
    tableBody(speedTable(calls, ["api", "level"])),

    "## Levels",
    `These are measured on one block of ${formatSize(THINNED_BLOCK)} in ${THINNING} of each file.`,
    "![Speed against compressed size, by level](speed-by-level.svg)",
    ...frontierTables(againstZlib, levels.measurements).flatMap((table) => [
      table.caption,
      tableBody(table),
    ]),

    "## Streams, messages and threads",
    tableBody(speedTable(streams, ["level"])),
    "Messages are cut from the same blocks as the levels are measured on, and each is flushed.",
    tableBody(speedTable(messages, ["level", "size"])),
    "For threads, each file is repeated to fill the size.",
    tableBody(speedTable(threads, ["level"])),

    "## Views, decompressInto and checksums",
    tableBody(speedTable(paths, ["size"])),

    "## Time and memory at ten times the size",
    `This is ${markdownCode(files[0])} alone. ${NOTES.scaling}`,
    tableBody(scalingTable(scaling.scaling!)),

    "## Size and import time",
    ...bundleTables(figures.bundles.bundles!).flatMap((
      table,
    ) => [`The size of ${table.title}:`, tableBody(table)]),
    NOTES.startup,
    ...startupTables(startup.startup!).flatMap((table) => [`${table.title}:`, tableBody(table)]),
  ].join("\n\n");
}

/** There is one implementation, so each workload takes a row instead of a table. */
function scalingTable(scaling: Scaling[]): Table {
  const tables = scalingTables(scaling);
  return {
    ...tables[0],
    header: tables[0].header.with(0, "workload"),
    rows: tables.map(({ rows: [{ cells }] }, index) => ({
      cells: cells.with(0, describeWorkload(scaling[index], ["level", "size", "data"])),
    })),
  };
}
