import {
  type Measurement,
  median,
  quantile,
} from "../../../lib/conformance/throughput/throughput_report.ts";
import { UsageError } from "../../targets/usage_error.ts";
import {
  BENCH_REPORT_VERSION,
  type BenchReport,
  gather,
  keyOf,
  peersOf,
  type Regression,
  timedOf,
} from "./bench_report.ts";

/** A ratio has fallen when it is below this share of the saved one, even allowing for the spread. */
export const TOLERATED_SHARE = 0.7;

/** Reads the measurements of a saved `--report json`. `name` is what errors call it. */
export function parseBaseline(text: string, name: string): Measurement[] {
  const refuse = (found: string, wanted = "the output of bench --report json"): never => {
    throw new UsageError(`Cannot use the baseline ${name}: ${found}, expected ${wanted}`);
  };
  let saved;
  try {
    saved = JSON.parse(text);
  } catch {
    refuse(text.trim() === "" ? "it is empty" : "it is not JSON");
  }
  const { version, measurements } = saved ?? {};
  if (version > BENCH_REPORT_VERSION) {
    refuse(`it has version ${version}, from a newer flatecheck`, `version ${BENCH_REPORT_VERSION}`);
  }
  if (version !== BENCH_REPORT_VERSION) refuse("it has no version");
  if (!Array.isArray(measurements) || measurements.length === 0) refuse("it has no measurements");
  const damaged = measurements.findIndex((one: unknown) => !isMeasurement(one));
  if (damaged >= 0) refuse(`measurements[${damaged}] is damaged`);
  return measurements;
}

function isMeasurement(value: unknown): boolean {
  const { implementation, speed, speeds, error } = (value ?? {}) as Partial<Measurement>;
  if (typeof implementation !== "string" || !Array.isArray(speeds)) return false;
  if (speed === undefined) return typeof error === "string";
  return speeds.length > 0 && [speed, ...speeds].every((one) => Number.isFinite(one) && one > 0);
}

/** Holds ratios to peers against saved ones. Unlike speeds, they carry over between machines. */
export function compareWithBaseline(
  report: BenchReport,
  baseline: readonly Measurement[],
): NonNullable<BenchReport["baseline"]> {
  const [subject] = report.implementations;
  const savedRows = new Map(gather(baseline).map((row) => [keyOf(row[0]), row]));
  const regressions: Regression[] = [];
  let compared = 0;
  for (const row of gather(report.measurements)) {
    for (const peer of peersOf(report)) {
      const before = ratioRange(savedRows.get(keyOf(row[0])) ?? [], [subject, peer]);
      const after = ratioRange(row, [subject, peer]);
      if (!before || !after) continue;
      compared++;
      if (after.high >= TOLERATED_SHARE * before.low) continue;
      const { operation, format, level, api, threads, input, data, size } = row[0];
      const workload = { operation, format, level, api, threads, input, data, size };
      regressions.push({ ...workload, peer, before: before.middle, after: after.middle });
    }
  }
  return { compared, regressions };
}

function ratioRange(
  row: readonly Measurement[],
  names: [string, string],
): { low: number; middle: number; high: number } | undefined {
  const [own, other] = names.map((name) => timedOf(row, [name])[0]?.speeds);
  if (!own || !other) return undefined;
  return {
    low: quantile(own, 0.25) / quantile(other, 0.75),
    middle: median(own) / median(other),
    high: quantile(own, 0.75) / quantile(other, 0.25),
  };
}
