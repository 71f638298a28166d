import { assertEquals, assertThrows } from "@std/assert";
import type { Measurement } from "../../../../mod.ts";
import type { BenchReport, Startup } from "../../../../tools/cli/bench/bench_report.ts";
import { goalsTable } from "../../../../tools/dev/docs/performance/goals_table.ts";
import { LARGE, SMALL } from "../../../../tools/dev/docs/performance/measure_figures.ts";
import { replaceFigures } from "../../../../tools/dev/docs/performance/render_figures.ts";
import { lossTable } from "../../../../tools/dev/docs/performance/summary_tables.ts";
import { MACHINE } from "../../cli/bench/sample_report.ts";

const [OURS, ZLIB, WEB] = ["flatecheck", "node:zlib", "CompressionStream"];
const DECODE = { operation: "decompress", level: undefined, compressedSize: undefined } as const;

/** One measurement for each of `speeds`, on the data "a", "b" and so on. */
function timed(implementation: string, speeds: number[], rest: Partial<Measurement> = {}) {
  return speeds.map((speed, index): Measurement => ({
    operation: "compress",
    format: "gzip",
    api: "call",
    input: "plain",
    threads: 1,
    level: 6,
    size: LARGE,
    compressedSize: 100,
    data: "ab"[index],
    implementation,
    speed,
    speeds: [speed],
    ...rest,
  }));
}

function report(...lists: Measurement[][]): BenchReport {
  const measurements = lists.flat();
  const implementations = [...new Set(measurements.map(({ implementation }) => implementation))];
  return { version: 1, machine: MACHINE, versions: {}, notes: [], implementations, measurements };
}

function started(implementation: string, times: number[], entry?: string): Startup[] {
  return (["compress", "decompress"] as const).map((operation, index) => (
    { implementation, entry, operation, inside: [times[index]], whole: [] }
  ));
}

Deno.test("each goal is judged by its own ratio", () => {
  const runs = {
    calls: report(
      timed(OURS, [20, 80], DECODE),
      timed(ZLIB, [10, 10], DECODE),
      timed(OURS, [12], { compressedSize: 101 }),
      timed(ZLIB, [10]),
      timed("faster", [99]),
      timed(OURS, [9], { ...DECODE, size: SMALL }),
      timed(ZLIB, [10], { ...DECODE, size: SMALL }),
      timed(OURS, [10], { size: SMALL }),
      timed(ZLIB, [10], { size: SMALL }),
    ),
    levels: report(
      timed(OURS, [90], { level: 1, compressedSize: 130 }),
      timed(OURS, [40]),
      timed(ZLIB, [50], { level: 1, compressedSize: 120 }),
      timed(ZLIB, [10]),
    ),
    streams: report(
      timed(OURS, [15], DECODE),
      timed(WEB, [10], DECODE),
      timed(OURS, [11]),
      timed(WEB, [10]),
    ),
    sparse: report(timed(OURS, [9]), timed(ZLIB, [10])),
    messages: report(
      timed(OURS, [14], { api: "messages" }),
      timed("pako", [10], { api: "messages" }),
      timed(OURS, [12], { api: "connections" }),
      timed("pako", [10], { api: "connections" }),
      timed(OURS, [7], { ...DECODE, api: "connections" }),
      timed("pako", [10], { ...DECODE, api: "connections" }),
    ),
    threads: report(
      timed(OURS, [10, 20]),
      timed(OURS, [16, 32], { threads: 2 }),
      timed(OURS, [10], { ...DECODE, api: "bgzf" }),
      timed(OURS, [15], { ...DECODE, api: "bgzf", threads: 2 }),
    ),
    bundles: {
      ...report(),
      bundles: [
        { implementation: "pako", imports: "decompress", minified: 1, gzipped: 1 } as const,
        { implementation: OURS, imports: "decompress", minified: 55_100, gzipped: 1 } as const,
        { implementation: OURS, imports: "crc32", minified: 9000, gzipped: 1 } as const,
      ],
    },
    startup: {
      ...report(),
      startup: [
        ...started(OURS, [15, 12], "codec.ts"),
        ...started(OURS, [15, 21], "mod.ts"),
        ...started("pako", [12, 10]),
      ],
    },
  };
  const verdicts = () => goalsTable(runs).rows.map(({ cells }) => cells.slice(3).join(" "));
  assertEquals(verdicts(), [
    "4.00x yes",
    "1.20x no",
    "1.010x no",
    "0.90x no",
    "1.00x yes",
    "0.90x no",
    "0.80x no",
    "1.40x no",
    "1.20x yes",
    "0.70x no",
    "1.50x yes",
    "1.10x no",
    "1.60x no",
    "1.50x yes",
    "+3.0 ms yes",
    "55.1 kB no",
    "9.0 kB yes",
  ]);
  runs.levels.measurements.push(...timed(ZLIB, [1], { level: 9, compressedSize: 99 }));
  assertEquals(verdicts()[6], "not reached no");
});

Deno.test("a loss on one input is listed, though the mean wins", () => {
  const { rows } = lossTable([report(
    timed(OURS, [100, 8], { compressedSize: 102 }),
    timed("small", [9, 9]),
    timed("fast", [10, 10], { compressedSize: 150 }),
    timed(OURS, [11], DECODE),
    timed("fast", [10], DECODE),
  )]);
  assertEquals(rows.map(({ cells }) => cells), [
    ["compress gzip, one call, level 6, 8 MiB", "b 0.80x fast", "a 1.020x small, b 1.020x small"],
  ]);
});

Deno.test("new figures replace the old, and the manual around them stays", () => {
  const page = (figures: string) =>
    "before\n<!-- From here, `deno task build:performance` writes the page. -->\n\n" +
    `${figures}\n\n<!-- The end of what it writes. -->\nafter\n`;
  assertEquals(replaceFigures(page("old"), "new $&"), page("new $&"));
  assertThrows(() => replaceFigures("no markers", "new"), Error, "Cannot place the figures");
});
