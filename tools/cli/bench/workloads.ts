// Telling workloads apart, in keys and in words.
import type { Workload } from "../../../lib/conformance/throughput/throughput_report.ts";
import { formatSize, plural } from "../../../lib/format/text.ts";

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

const API_NAMES = { call: "one call", into: "into a given array", stream: "64 KiB chunks" };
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
