import { checkDistinct, checkInteger, checkList, checkObject } from "../../format/validate.ts";
import { Breakdown } from "../judge/breakdown.ts";
import { validateImplementation } from "../validate_implementation.ts";
import { bindCall, type Sample, type TimedImplementation } from "./bind_call.ts";
import { isMessageApi } from "./messages.ts";
import { type Group, planWorkloads, type ThroughputOptions } from "./plan_workloads.ts";
import { makeSample, type Original, prepareInputs, sliceData } from "./samples.ts";
import { describeFailure, Stopwatch } from "./stopwatch.ts";
import {
  MAX_ROUNDS,
  type Measurement,
  median,
  type ThroughputReport,
} from "./throughput_report.ts";

type Plan = ReturnType<typeof planWorkloads>;

/** For a caller that watches from another thread, since a synchronous loop stops every timer. */
interface Supervision {
  /** Called around each batch of calls. */
  onActivity?(): void;
  /** The errors of the implementations that must not be called, by their names. */
  barred?: ReadonlyMap<string, string>;
}

/** The body of `measureThroughput`. */
export async function runThroughput(
  given: readonly TimedImplementation[],
  options: ThroughputOptions,
  supervision: Supervision = {},
): Promise<ThroughputReport> {
  const implementations = checkList("implementations", given, (_, implementation) => {
    validateImplementation(implementation);
    return implementation;
  });
  const names = implementations.map(({ name }) => name);
  checkDistinct("implementations", names);
  const { rounds, roundTime, encoder, onProgress } = checkObject("options", options);
  if (rounds !== undefined) checkInteger("rounds", rounds, [1, MAX_ROUNDS]);
  if (roundTime !== undefined) checkInteger("roundTime", roundTime, [0, 10_000]);
  if (encoder !== undefined) validateImplementation(encoder);

  const plan = planWorkloads(options);
  const groups = offeredGroups(implementations, plan);
  const warm = new Set<string>();
  const measurements: Measurement[] = [];
  for (const [done, group] of groups.entries()) {
    measurements.push(
      ...await measureGroup(group, implementations, {
        ...options,
        warm,
        supervision,
        onProgress: (progress) =>
          onProgress?.({ ...progress, fraction: (done + progress.fraction) / groups.length }),
      }),
    );
  }
  return { version: 1, implementations: names, measurements, notes: plan.notes };
}

/** The groups of `plan` that some implementation has a call for. There must be one. */
export function offeredGroups(
  implementations: readonly TimedImplementation[],
  plan: Plan,
): Plan["groups"] {
  const groups = plan.groups.filter(({ workloads }) =>
    workloads.some((workload) => implementations.some((one) => bindCall(one, workload)))
  );
  if (groups.length > 0) return groups;
  const { operation, format, api } = plan.groups[0].workloads[0];
  const names = implementations.map(({ name }) => name).join(" or ");
  throw new RangeError(
    `Cannot measure ${operation} (${format}, ${api}): it is not offered by ${names}`,
  );
}

const DEFAULT_ROUNDS = 7;
const MIN_ROUNDS = 3;
const DEFAULT_ROUND_TIME = 15;
/** The milliseconds for each contender after which no more than the fewest rounds are run. */
const TIME_FOR_ROUNDS = 400;
/** Warm-up, in rounds: long while code may still be compiled, short for a change of data. */
const COLD_WARM_UP = 12;
const WARM_UP = 1;
/** Ends a round even where calls take no time that the clock can see. */
const MAX_CALLS = 50_000;

type GroupOptions = ThroughputOptions & { warm: Set<string>; supervision: Supervision };

interface Contender {
  measurement: Measurement;
  stopwatch: Stopwatch;
}

/** Times a group's workloads on every implementation, in turns. `warm` outlives the group. */
async function measureGroup(
  group: Group,
  implementations: TimedImplementation[],
  options: GroupOptions,
): Promise<Measurement[]> {
  const { rounds = DEFAULT_ROUNDS, roundTime = DEFAULT_ROUND_TIME, warm } = options;
  const contenders = await prepareContenders(group, implementations, options);
  let spent = 0;
  // Round 0 is the warm-up.
  for (let round = 0; round <= rounds; round++) {
    const slow = spent > TIME_FOR_ROUNDS * contenders.length;
    if (round > MIN_ROUNDS && slow && options.rounds === undefined) break;
    for (const [turn, contender] of inTurn(contenders, round).entries()) {
      const { measurement, stopwatch } = contender;
      const { implementation, speeds, error, ...workload } = measurement;
      if (error !== undefined) continue;
      const fraction = (round + turn / contenders.length) / (rounds + 1);
      options.onProgress?.({ implementation, workload, fraction });
      try {
        if (round === 0) {
          await warmUp(contender, { roundTime, warm });
          continue;
        }
        const { calls, time } = await timeFor(stopwatch, roundTime);
        speeds.push(Number((calls * workload.size / time / 1000).toPrecision(5)));
        spent += time;
      } catch (thrown) {
        measurement.error = describeFailure(thrown);
      }
    }
    // Lets timers and finalizers run, which a run of synchronous calls never would.
    await new Promise((resolve) => setTimeout(resolve));
  }
  return contenders.map(conclude);
}

async function prepareContenders(
  { workloads, load }: Group,
  implementations: TimedImplementation[],
  { encoder, now, supervision: { onActivity, barred } }: GroupOptions,
): Promise<Contender[]> {
  const slices = sliceData(load(), workloads[0].size);
  // All contenders read the same memory, so that none is favoured by where its input lies.
  const originals = new Map<string, Original[]>();
  const samples = new Map<string, Sample[]>();
  const contenders: Contender[] = [];
  for (const workload of workloads) {
    const { api, input } = workload;
    const shape = isMessageApi(api) || api === "bgzf" ? api : "whole";
    const key = `${shape} ${input}`;
    for (const implementation of implementations) {
      const { name } = implementation;
      const call = bindCall(implementation, workload);
      if (!call) continue;
      if (!originals.has(shape)) {
        originals.set(shape, await prepareInputs(slices, { ...workload, encoder }));
      }
      if (!samples.has(key)) {
        samples.set(key, originals.get(shape)!.map((one, i) => makeSample(slices[i], one, input)));
      }
      const error = barred?.get(name);
      contenders.push({
        measurement: { implementation: name, ...workload, speeds: [], ...error && { error } },
        stopwatch: new Stopwatch(call, {
          workload,
          samples: samples.get(key)!,
          now,
          onActivity,
        }),
      });
    }
  }
  return contenders;
}

/** Changes who follows whom, since each inherits the garbage and the caches of the one before. */
function inTurn(contenders: Contender[], round: number): Contender[] {
  const first = round % (contenders.length || 1);
  const order = [...contenders.slice(first), ...contenders.slice(0, first)];
  return round % 2 === 0 ? order : order.reverse();
}

async function warmUp(
  { measurement: { implementation, operation, api }, stopwatch }: Contender,
  { roundTime, warm }: { roundTime: number; warm: Set<string> },
): Promise<void> {
  const path = `${operation} ${api} ${implementation}`;
  await timeFor(stopwatch, roundTime * (warm.has(path) ? WARM_UP : COLD_WARM_UP));
  warm.add(path);
  while (!stopwatch.hasSeenAll) await timeFor(stopwatch, roundTime);
}

/** Times growing batches of calls until they add up to `duration` milliseconds. */
async function timeFor(
  stopwatch: Stopwatch,
  duration: number,
): Promise<{ calls: number; time: number }> {
  let calls = 0;
  let time = 0;
  do {
    const missing = time > 0 ? Math.ceil(calls * (duration - time) / time) : Infinity;
    const batch = Math.max(1, Math.min(missing, 4 * calls, stopwatch.sampleCount));
    time += await stopwatch.time(batch);
    calls += batch;
  } while ((time < duration || time === 0) && calls < MAX_CALLS);
  if (time > 0) return { calls, time };
  throw new Breakdown("bad_result", "Took no time that the clock could see");
}

function conclude({ measurement, stopwatch }: Contender): Measurement {
  if (measurement.error !== undefined) return { ...measurement, speeds: [] };
  const timed = { ...measurement, speed: median(measurement.speeds) };
  return measurement.operation === "compress"
    ? { ...timed, compressedSize: stopwatch.compressedSize }
    : timed;
}
