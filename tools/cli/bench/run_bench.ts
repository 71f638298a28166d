import { cpus } from "node:os";
import { basename } from "node:path";
import { defaultTimeout } from "../../../lib/conformance/corpus/suite_case.ts";
import {
  MAX_DEFAULT_SIZE,
  planWorkloads,
} from "../../../lib/conformance/throughput/plan_workloads.ts";
import { detectFormat } from "../../../lib/format/framing.ts";
import { messageOf } from "../../../lib/format/text.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { inputName, readStart } from "../common/input.ts";
import { Progress } from "../common/progress.ts";
import { unusedName } from "../common/target_flags.ts";
import { BENCH_REPORT_VERSION, type BenchReport, describeWorkload } from "./bench_report.ts";
import { measureBundles } from "./fresh_process.ts";
import { BENCH_TARGETS, loadNeutralEncoder, loadTargets } from "./load_timed.ts";
import { measureScaling } from "./measure_scaling.ts";
import { measureStartup } from "./measure_startup.ts";
import type { Series } from "./timing_process.ts";
import { watchTiming } from "./watch_timing.ts";

export interface BenchOptions extends Omit<Series, "only"> {
  files?: string[];
  /** Whether to show native libdeflate where it is installed. The default is true. */
  ceiling?: boolean;
  /** In seconds. */
  timeout?: number;
  /** These three are measured instead of throughput. */
  scaling?: boolean;
  startup?: boolean;
  bundle?: boolean;
}

const MiB = 2 ** 20;

/** What a run with no target and no choice adds, each against the peer that users would pick. */
const OTHER_WORKLOADS: Series[] = [
  {
    only: ["flatecheck", "node:zlib"],
    data: ["sparse"],
    sizes: [32 * MiB],
    operations: ["compress"],
  },
  { only: ["flatecheck", "pako"], data: ["json"], sizes: [MiB], apis: ["messages", "connections"] },
  { only: ["flatecheck"], data: ["source"], sizes: [32 * MiB], threads: [1, 2] },
  { only: ["flatecheck"], data: ["source"], sizes: [32 * MiB], threads: [1, 2], apis: ["bgzf"] },
];
/** So few rounds keep that run under a minute. */
const TOUR_ROUNDS = 3;

/** Measures `names`, or else the default targets. */
export async function runBench(names: string[], options: BenchOptions): Promise<BenchReport> {
  const { files = [], ceiling, timeout, scaling, startup, bundle, rounds, ...choices } = options;
  const limit = Math.max(MAX_DEFAULT_SIZE, ...choices.sizes ?? []);
  const own = await readData(files, limit);
  const data = [...choices.data ?? [], ...own.data];
  const chosen: Series = { ...choices, rounds, data: data.length > 0 ? data : undefined };
  const isFresh = scaling || startup || bundle;
  // The default run is a tour of every kind of workload.
  const isTour = !isFresh && names.length + files.length === 0 &&
    Object.values(choices).every((choice) => choice === undefined);
  const tour = [chosen, ...OTHER_WORKLOADS].map((one) => ({
    ...one,
    rounds: rounds ?? TOUR_ROUNDS,
  }));
  const series = isFresh ? [] : isTour ? tour : [chosen];
  const targets = names.length > 0 ? [...new Set(names)] : BENCH_TARGETS;

  // Twice what the stopwatch allows a promise, so that the stopwatch speaks first where it can.
  const patience = (size: number) => timeout ? 1000 * timeout : 2 * defaultTimeout(size);
  const sizes = series.flatMap((one) => planWorkloads(one).groups)
    .map(({ workloads }) => workloads[0].size);
  using progress = new Progress();
  // With nothing to time, this still shows that the targets can be loaded without hanging.
  const timings = await watchTiming(
    { names: targets, series, ceiling: ceiling !== false && !isFresh },
    { timeout: patience(Math.max(0, ...sizes)), progress },
  );
  const report: BenchReport = {
    version: BENCH_REPORT_VERSION,
    machine: describeMachine(),
    ...timings,
    notes: [...own.notes, ...timings.notes],
  };

  const sources = isTour ? ["flatecheck", "pako"] : targets;
  if (startup || isTour) {
    report.startup = await measureStartup((await loadTargets(sources)).targets, {
      encoder: await loadNeutralEncoder(),
      rounds: rounds ?? (isTour ? TOUR_ROUNDS : undefined),
      timeout: patience(0),
      onRound: (fraction) => progress.update("from import to first result", fraction),
    });
  }
  if (bundle) report.bundles = await measureBundles(sources);
  if (isTour) {
    // esbuild has to be downloaded once, and the rest of the run is worth showing without it.
    report.bundles = await measureBundles(sources)
      .catch((error) => void report.notes.push(messageOf(error)));
  }
  if (scaling) {
    const measured = await measureScaling((await loadTargets(sources)).targets, {
      ...chosen,
      patience,
      encoder: await loadNeutralEncoder(),
      onProgress: ({ implementation, workload, fraction }) =>
        progress.update(`${describeWorkload(workload)}: ${implementation}`, fraction),
    });
    report.scaling = measured.scaling;
    report.notes.push(...measured.notes);
  }
  return report;
}

function describeMachine(): BenchReport["machine"] {
  const permitted = Deno.permissions.querySync({ name: "sys", kind: "cpus" }).state === "granted";
  return {
    cpu: (permitted && cpus()[0]?.model.trim()) || "unknown CPU",
    cores: navigator.hardwareConcurrency,
    system: `${Deno.build.os} ${Deno.build.arch}`,
    runtime: `Deno ${Deno.version.deno}`,
  };
}

export interface OwnData {
  name: string;
  bytes: Uint8Array;
}

/**
 * Reads the files to measure, each no further than just past `limit`. They are named without their
 * folders, so that a report can be published and a baseline used elsewhere.
 */
export async function readData(
  paths: string[],
  limit: number,
): Promise<{ data: OwnData[]; notes: string[] }> {
  const data: OwnData[] = [];
  const notes: string[] = [];
  for (const path of new Set(paths)) {
    const bytes = await readStart(path, limit);
    if (bytes.length === 0) {
      throw new UsageError(`Cannot measure ${inputName(path)}: it is empty, expected some data`);
    }
    const name = unusedName(basename(inputName(path)), data.map((other) => other.name));
    data.push({ name, bytes });
    if (detectFormat(bytes) === "gzip") {
      notes.push(
        `${name} is gzip already and will hardly compress: decompress it to measure its content`,
      );
    }
  }
  return { data, notes };
}
