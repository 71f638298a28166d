// The process in which `bench` calls its targets. watch_timing.ts starts it, and ends it if it hangs.
import { deserialize } from "node:v8";
import {
  planWorkloads,
  type ThroughputOptions,
} from "../../../lib/conformance/throughput/plan_workloads.ts";
import {
  offeredGroups,
  runThroughput,
} from "../../../lib/conformance/throughput/run_throughput.ts";
import { messageOf } from "../../../lib/format/text.ts";
import { print } from "../../targets/process/child.ts";
import { type BenchReport, describeWorkload } from "./bench_report.ts";
import { LIBDEFLATE, loadLibdeflate } from "./libdeflate.ts";
import { loadNeutralEncoder, loadTargets } from "./load_timed.ts";

/** How often a process that is busy with one target says that it is alive. */
const PULSE_MILLISECONDS = 250;

/** One call of `measureThroughput`. */
export interface Series extends Omit<ThroughputOptions, "encoder" | "now" | "onProgress"> {
  /** The implementations that take part. The default is all of them. */
  only?: string[];
}

export interface TimingRequest {
  names: readonly string[];
  /** Whether to add native libdeflate where it is installed. */
  ceiling: boolean;
  series: Series[];
  /** The errors of the implementations that ended an earlier process. */
  barred: Map<string, string>;
}

export type Timings = Pick<
  BenchReport,
  "implementations" | "versions" | "ceiling" | "measurements" | "notes"
>;

export type TimingMessage =
  | { loading: string }
  | { calling: string; workload: string; fraction: number }
  | { alive: true }
  | { timings: Timings }
  | { error: string };

/** Reads a request from standard input, and prints messages that start with `marker`. */
export async function main(marker: string): Promise<never> {
  const send = (message: TimingMessage) => print(`\n${marker}${JSON.stringify(message)}\n`);
  const request = deserialize(await new Response(Deno.stdin.readable).bytes());
  send(
    await time(request, send).then(
      (timings) => ({ timings }),
      (error) => ({ error: messageOf(error) }),
    ),
  );
  Deno.exit();
}

export async function time(
  { names, series, barred, ...wants }: TimingRequest,
  send: (message: TimingMessage) => void,
): Promise<Timings> {
  let lastPulse = 0;
  function onActivity(): void {
    if (performance.now() - lastPulse < PULSE_MILLISECONDS) return;
    send({ alive: true });
    lastPulse = performance.now();
  }

  const { targets, versions } = await loadTargets(names, (loading) => send({ loading }));
  const own = [...targets.values()];
  const ceiling = wants.ceiling && !names.includes(LIBDEFLATE) ? loadLibdeflate() : undefined;
  const all = ceiling ? [...own, ceiling] : own;
  const encoder = await loadNeutralEncoder();
  const timings: Timings = {
    implementations: all.map(({ name }) => name),
    versions,
    ceiling: ceiling?.name,
    measurements: [],
    notes: [],
  };
  for (const [done, { only, ...options }] of series.entries()) {
    // The ceiling alone is no measurement of what was asked for.
    offeredGroups(own, planWorkloads(options));
    const { measurements, notes } = await runThroughput(
      all.filter(({ name }) => only?.includes(name) ?? true),
      {
        ...options,
        encoder,
        onProgress: ({ implementation, workload, fraction }) =>
          send({
            calling: implementation,
            workload: describeWorkload(workload),
            fraction: (done + fraction) / series.length,
          }),
      },
      { barred, onActivity },
    );
    timings.measurements.push(...measurements);
    timings.notes.push(...notes);
  }
  for (const { name } of series.length > 0 ? own : []) {
    if (timings.measurements.some(({ implementation }) => implementation === name)) continue;
    timings.notes.push(`${name} offers none of the calls that were measured`);
  }
  return timings;
}
