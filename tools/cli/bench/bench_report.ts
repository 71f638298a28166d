// What a run of `bench` found, how its workloads are told apart, and the ratios between them.
import { CONNECTIONS, MESSAGE_SIZE } from "../../../lib/conformance/throughput/messages.ts";
import {
  geometricMean,
  type Measurement,
  type ThroughputReport,
  type Workload,
} from "../../../lib/conformance/throughput/throughput_report.ts";
import { formatSize, plural } from "../../../lib/format/text.ts";

export const BENCH_REPORT_VERSION = 1;

/** What `bench --report json` writes. The first implementation is the one that is compared. */
export interface BenchReport extends ThroughputReport {
  machine: { cpu: string; cores: number; system: string; runtime: string };
  /** By the names of implementations, where known. */
  versions: Record<string, string>;
  /** The name of the native library that is shown, but is no peer. */
  ceiling?: string;
  scaling?: Scaling[];
  startup?: Startup[];
  bundles?: Bundle[];
  /** With `--baseline`: how many ratios both runs have, and those that fell. */
  baseline?: { compared: number; regressions: Regression[] };
}

/** One workload at its size and at ten times that. */
export interface Scaling extends Workload {
  implementation: string;
  costs?: [Cost, Cost];
  error?: string;
}

export interface Cost {
  milliseconds: number;
  /** How many bytes the peak of resident memory rose above what the input and the runtime held. */
  memory: number;
}

/** From an import to the first result, in milliseconds, for each of several fresh processes. */
export interface Startup {
  implementation: string;
  /** The module, where an implementation has several. */
  entry?: string;
  operation: "compress" | "decompress";
  /** Timed inside the process, from just before `import()`. */
  inside: number[];
  /** The whole process with a static import, less the median of one that does nothing. */
  whole: number[];
  error?: string;
}

/** A program that imports one thing from a library, as esbuild bundles it for a browser. */
export interface Bundle {
  implementation: string;
  imports: "decompress" | "compress" | "crc32" | "everything";
  /** In bytes. */
  minified: number;
  gzipped: number;
}

export interface Regression extends Workload {
  peer: string;
  /** The speed of the first implementation over the peer's: in the baseline, and now. */
  before: number;
  after: number;
}

/** Whatever gave a wrong result, threw or hung. */
export function failuresOf(report: BenchReport): (Measurement | Scaling | Startup)[] {
  const { measurements, scaling = [], startup = [] } = report;
  return [...measurements, ...scaling, ...startup].filter(({ error }) => error !== undefined);
}

/** The implementations that the first one is compared with. */
export function peersOf({ implementations, ceiling }: BenchReport): string[] {
  return implementations.slice(1).filter((name) => name !== ceiling);
}

export type Dimension = keyof Workload;

const DIMENSIONS: Dimension[] = [
  "operation",
  "format",
  "api",
  "level",
  "input",
  "threads",
  "size",
  "data",
];

export const API_NAMES = {
  call: "one call",
  into: "into a given array",
  stream: "64 KiB chunks",
  bgzf: "BGZF in 64 KiB chunks",
  messages: `messages of ${MESSAGE_SIZE} B`,
  connections: `messages of ${MESSAGE_SIZE} B on ${CONNECTIONS} streams`,
};
const INPUT_NAMES = { plain: "plain array", unaligned: "unaligned view", shared: "shared buffer" };

/** Equal for workloads that differ in nothing but the `ignored` dimensions. */
export function keyOf(workload: Workload, ignored: Dimension[] = []): string {
  return JSON.stringify(DIMENSIONS.map((name) => ignored.includes(name) ? null : workload[name]));
}

/** Gathers the items that differ in nothing but the `ignored` dimensions, in the order found. */
export function gather<T extends Workload>(items: readonly T[], ignored: Dimension[] = []): T[][] {
  return [...Map.groupBy(items, (item) => keyOf(item, ignored)).values()];
}

/** What a mean runs over: the data, and its size too where each has its own, as whole files do. */
export function dataDimensions(items: readonly Workload[]): Dimension[] {
  const byData = [...Map.groupBy(items, ({ data }) => data).values()];
  const oneSizeEach = byData.every((ofData) => distinct(ofData, "size").length === 1);
  return oneSizeEach && distinct(items, "size").length > 1 ? ["data", "size"] : ["data"];
}

export function distinct<T, K extends keyof T>(items: readonly T[], key: K): T[K][] {
  return [...new Set(items.map((item) => item[key]))];
}

/** The value of one dimension, as in a table's cell. */
export function labelOf(workload: Workload, dimension: Dimension): string {
  return dimension === "size" ? formatSize(workload.size) : String(workload[dimension]);
}

/** As in `compress gzip, one call, level 6, 1 KiB, json`, less what is `omitted` or usual. */
export function describeWorkload(workload: Workload, omitted: Dimension[] = []): string {
  const { operation, format, api, level, input, threads, size, data } = workload;
  const codec = operation === "compress" || operation === "decompress";
  const words: Partial<Record<Dimension, string | false>> = {
    operation: codec ? `${operation} ${format}` : operation,
    api: codec && API_NAMES[api],
    level: level !== undefined && `level ${level}`,
    input: input !== "plain" && INPUT_NAMES[input],
    threads: threads > 1 && plural(threads, "thread"),
    size: formatSize(size),
    data,
  };
  return DIMENSIONS.filter((name) => !omitted.includes(name)).map((name) => words[name])
    .filter(Boolean).join(", ");
}

/** A measurement that has a speed. */
export type Timed = Measurement & { speed: number };

export function timedOf(measurements: readonly Measurement[], names: readonly string[]): Timed[] {
  return measurements.filter((one): one is Timed =>
    one.speed !== undefined && names.includes(one.implementation)
  );
}

export interface Sides {
  subject: string;
  peers: readonly string[];
}

/** In one workload's measurements: the subject's speed over that of the fastest peer. */
export function speedRatio(row: readonly Measurement[], sides: Sides): number | undefined {
  return compare(row, sides, (own, peers) => own.speed / Math.max(...peers.map((p) => p.speed)));
}

/** In one workload's measurements: the size of the subject's output over the smallest of a peer. */
export function sizeRatio(row: readonly Measurement[], sides: Sides): number | undefined {
  return compare(
    row,
    sides,
    (own, peers) => own.compressedSize! / Math.min(...peers.map((peer) => peer.compressedSize!)),
  );
}

function compare(
  row: readonly Measurement[],
  { subject, peers }: Sides,
  ratio: (own: Timed, peers: Timed[]) => number,
): number | undefined {
  const [own] = timedOf(row, [subject]);
  const others = timedOf(row, peers);
  return own && others.length > 0 ? ratio(own, others) : undefined;
}

/** The fastest of the subject's `levels` whose output is no larger than that of `rival`. */
export function fastestAsSmall(levels: readonly Timed[], rival: Timed): Timed | undefined {
  return levels.filter(({ compressedSize }) => compressedSize! <= rival.compressedSize!)
    .sort((a, b) => b.speed - a.speed)[0];
}

/** The geometric mean, unless a value is missing: a mean of the rest would not compare. */
export function meanOfAll(values: readonly (number | undefined)[]): number | undefined {
  const complete = values.length > 0 && !values.includes(undefined);
  return complete ? geometricMean(values as number[]) : undefined;
}
