import { plural } from "../../../lib/format/text.ts";
import { TOLERATED_SHARE } from "./baseline.ts";
import { type BenchReport, describeWorkload, failuresOf, peersOf } from "./bench_report.ts";
import { bundleTables, scalingTables, startupName, startupTables } from "./fresh_tables.ts";
import { formatRatio, type Table } from "./table.ts";
import { throughputTables } from "./throughput_tables.ts";

export const NOTES = {
  scaling: "Linear time is a growth near 10x. Memory is the peak that one call adds to a fresh " +
    "process which holds the input. A stream's output is dropped as it comes, but counts " +
    "until it is collected.",
  startup: "import() is timed inside a fresh process. A static import is the time of the whole " +
    "process, less that of one which imports nothing. Deno's caches are warm.",
};

/** All that a report for people says, as plain text. */
interface Outline {
  /** The machine and the versions. */
  setting: string[];
  tables: Table[];
  /** How to read the tables, and what was left out. */
  notes: string[];
  /** Failures, and the comparison with a baseline. */
  findings: { title: string; items: string[] }[];
}

export function outline(report: BenchReport): Outline {
  return {
    setting: describeSetting(report),
    tables: [
      ...throughputTables(report),
      ...scalingTables(report.scaling ?? []),
      ...startupTables(report.startup ?? []),
      ...bundleTables(report.bundles ?? []),
    ],
    notes: [...legendOf(report), ...report.notes.map((note) => `${note}.`)],
    findings: [...describeFailures(report), ...describeBaseline(report)],
  };
}

export function describeSetting({ machine, versions }: BenchReport): string[] {
  const { runtime, cpu, cores, system } = machine;
  const libraries = Object.entries(versions).filter(([, version]) => version !== runtime);
  return [
    `${runtime} on ${cpu}, ${plural(cores, "core")}, ${system}`,
    libraries.map((library) => library.join(" ")).join(", "),
  ].filter(Boolean);
}

function legendOf(report: BenchReport): string[] {
  const { measurements, implementations: [subject], ceiling, scaling, startup } = report;
  const peers = peersOf(report);
  const timed = measurements.length > 0;
  return [
    timed && "MB/s is millions of uncompressed bytes a second: the median of interleaved rounds, " +
      "± half the range of their middle half. Every output was verified.",
    timed && peers.length > 0 &&
    `ratio is ${subject} over ${peers.length === 1 ? peers[0] : "the best peer in its row"}: ` +
      "above 1 is faster in a table of speeds, and larger in one of sizes.",
    measurements.some(({ implementation }) => implementation === ceiling) &&
    `${ceiling}* is native code, shown as a ceiling. It is not a peer.`,
    measurements.some(({ operation }) => operation === "decompress") &&
    "Every decoder read the same input, which pako wrote at level 6.",
    scaling && NOTES.scaling,
    startup && NOTES.startup,
  ].filter((note) => typeof note === "string");
}

function describeFailures(report: BenchReport): Outline["findings"] {
  const byImplementation = Map.groupBy(failuresOf(report), ({ implementation }) => implementation);
  return [...byImplementation].map(([name, failures]) => ({
    title: `${name} failed ${plural(failures.length, "workload")}`,
    items: [...Map.groupBy(failures, ({ error }) => error)].map(([error, [first, ...others]]) => {
      const where = "size" in first
        ? describeWorkload(first)
        : `${first.operation}, ${startupName(first)}`;
      return `${where}${others.length > 0 ? ` and ${others.length} more` : ""}: ${error}`;
    }),
  }));
}

function describeBaseline({ baseline }: BenchReport): Outline["findings"] {
  if (!baseline?.compared) return [];
  const { compared, regressions } = baseline;
  return [{
    title: `${regressions.length || "None"} of ${plural(compared, "ratio")} to a peer fell below ` +
      `${Math.round(100 * TOLERATED_SHARE)}% of the baseline`,
    items: regressions.map((one) =>
      `${describeWorkload(one)}: ${formatRatio(one.after)} ${one.peer}, was ${
        formatRatio(one.before)
      }`
    ),
  }];
}
