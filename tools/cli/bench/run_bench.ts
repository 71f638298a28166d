import { cpus } from "node:os";
import { basename } from "node:path";
import type { TimedImplementation } from "../../../lib/conformance/throughput/bind_call.ts";
import {
  MAX_DEFAULT_SIZE,
  planWorkloads,
  type ThroughputOptions,
} from "../../../lib/conformance/throughput/plan_workloads.ts";
import {
  offeredGroups,
  runThroughput,
} from "../../../lib/conformance/throughput/run_throughput.ts";
import { detectFormat } from "../../../lib/format/framing.ts";
import { checkDistinct } from "../../../lib/format/validate.ts";
import { DEFAULT_TARGETS, versionOf } from "../../targets/module/load_implementation.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { inputName, readStart } from "../common/input.ts";
import { Progress } from "../common/progress.ts";
import { unusedName } from "../common/unused_name.ts";
import { BENCH_REPORT_VERSION, type BenchReport, describeWorkload } from "./bench_report.ts";
import { LIBDEFLATE, loadLibdeflate } from "./libdeflate.ts";
import { loadNeutralEncoder, loadTimed } from "./load_timed.ts";
import { measureScaling } from "./measure_scaling.ts";
import { measureStartup } from "./measure_startup.ts";

export interface BenchOptions extends ThroughputOptions {
  files?: string[];
  /** Whether to show native libdeflate where it is installed. The default is true. */
  ceiling?: boolean;
  /** These two are measured instead of throughput. */
  scaling?: boolean;
  startup?: boolean;
}

/** Measures `names`, or else the default targets. */
export async function runBench(names: string[], options: BenchOptions): Promise<BenchReport> {
  // Targets run in this process, and what they log must not land in the report.
  console.log = console.info = console.debug = console.error;
  const limit = options.sizes ? Math.max(MAX_DEFAULT_SIZE, ...options.sizes) : MAX_DEFAULT_SIZE;
  const own = await readData(options.files ?? [], limit);
  const data = [...options.data ?? [], ...own.data];
  const { targets, versions } = await loadTargets(names.length > 0 ? names : DEFAULT_TARGETS);
  const wantsCeiling = options.ceiling !== false && !options.startup && !options.scaling &&
    ![...targets.values()].some(({ name }) => name === LIBDEFLATE);
  const ceiling = wantsCeiling ? loadLibdeflate() : undefined;
  const implementations = [...targets.values(), ...ceiling ? [ceiling] : []];
  const report: BenchReport = {
    version: BENCH_REPORT_VERSION,
    machine: describeMachine(),
    implementations: implementations.map(({ name }) => name),
    versions,
    ceiling: ceiling?.name,
    notes: own.notes,
    measurements: [],
  };

  using progress = new Progress();
  const encoder = await loadNeutralEncoder();
  const settings: ThroughputOptions = {
    ...options,
    data: data.length > 0 ? data : undefined,
    encoder,
    onProgress: ({ implementation, workload, fraction }) =>
      progress.update(`${describeWorkload(workload)}: ${implementation}`, fraction),
  };
  if (options.startup) {
    const onRound = (fraction: number) => progress.update("from import to first result", fraction);
    report.startup = await measureStartup(targets, { encoder, rounds: options.rounds, onRound });
  }
  if (options.scaling) {
    const { scaling, notes } = await measureScaling(targets, settings);
    Object.assign(report, { scaling, notes: [...report.notes, ...notes] });
  }
  if (!options.startup && !options.scaling) {
    // The ceiling alone is no measurement of what was asked for.
    offeredGroups([...targets.values()], planWorkloads(settings));
    const { measurements, notes } = await runThroughput(implementations, settings);
    const absent = [...targets.values()]
      .filter(({ name }) => !measurements.some(({ implementation }) => implementation === name))
      .map(({ name }) => `${name} offers none of the calls that were measured.`);
    Object.assign(report, { measurements, notes: [...report.notes, ...notes, ...absent] });
  }
  return report;
}

async function loadTargets(
  names: string[],
): Promise<{ targets: Map<string, TimedImplementation>; versions: Record<string, string> }> {
  const targets = new Map<string, TimedImplementation>();
  const versions: [string, string][] = [];
  for (const name of new Set(names)) {
    const implementation = await loadTimed(name);
    targets.set(name, implementation);
    const version = await versionOf(name);
    if (version) versions.push([implementation.name, version]);
  }
  checkDistinct("targets", [...targets.values()].map(({ name }) => name));
  return { targets, versions: Object.fromEntries(versions) };
}

export function describeMachine(): BenchReport["machine"] {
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
