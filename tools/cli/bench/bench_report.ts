import type {
  Measurement,
  ThroughputReport,
  Workload,
} from "../../../lib/conformance/throughput/throughput_report.ts";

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
