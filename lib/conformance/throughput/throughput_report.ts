import type { Format } from "../../format/format.ts";

/** One thing to time. */
export interface Workload {
  /** What is computed. */
  operation: "compress" | "decompress" | "crc32" | "adler32";
  /** The name of the data. */
  data: string;
  /** The uncompressed bytes of one call. */
  size: number;
  /** The format that is written or read. */
  format: Format;
  /** The level, for `compress`. An encoder that takes no level is timed under 6. */
  level?: number;
  /**
   * How it is called.
   *
   * - `"call"`: one call. `"into"`: `decompressInto`.
   * - `"stream"`: a stream that is fed 64 KiB chunks. `"bgzf"`: the same, decoding BGZF.
   * - `"messages"`: steps of 150 bytes, each flushed. `"connections"`: the same on 50 streams in
   *   turn.
   */
  api: "call" | "into" | "stream" | "bgzf" | "messages" | "connections";
  /** What holds the input: its own buffer, an odd offset in a larger one, or a shared buffer. */
  input: "plain" | "unaligned" | "shared";
  /** The threads that a stream may use, if it compresses or decodes BGZF. */
  threads: number;
}

export const OPERATIONS = ["compress", "decompress", "crc32", "adler32"] as const;
export const APIS = ["call", "into", "stream", "bgzf", "messages", "connections"] as const;
export const INPUTS = ["plain", "unaligned", "shared"] as const;
export const DEFAULT_LEVEL = 6;
export const MAX_ROUNDS = 1000;
export const MAX_THREADS = 64;

/**
 * How fast one implementation was at one workload. Speeds are in MB/s: millions of uncompressed
 * bytes a second.
 */
export interface Measurement extends Workload {
  /** The name of the implementation. */
  implementation: string;
  /** The median of `speeds`. It is absent where there is an `error`. */
  speed?: number;
  /** The speed in each round. */
  speeds: number[];
  /** The mean bytes of one call's output, for `compress`. */
  compressedSize?: number;
  /** How the implementation failed: a wrong result, an exception or no answer. */
  error?: string;
}

/** What `measureThroughput` found. */
export interface ThroughputReport {
  /** The version of this format. */
  version: 1;
  /** The names of the implementations, in the order given. */
  implementations: string[];
  /** One for each workload and each implementation that offers it. */
  measurements: Measurement[];
  /** What was left out or cut short, and why. */
  notes: string[];
}

/** The value that `share` of `values` lie below, interpolated. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = [...values].sort((a, b) => a - b);
  const position = (sorted.length - 1) * share;
  const below = Math.floor(position);
  return sorted[below] + (sorted[Math.ceil(position)] - sorted[below]) * (position - below);
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** Half the range of the middle half of `values`, as a share of their median. */
export function spread(values: readonly number[]): number {
  return (quantile(values, 0.75) - quantile(values, 0.25)) / 2 / median(values);
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
