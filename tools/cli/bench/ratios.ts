import { geometricMean } from "../../../lib/conformance/throughput/statistics.ts";
import type { Measurement } from "../../../lib/conformance/throughput/throughput_report.ts";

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
