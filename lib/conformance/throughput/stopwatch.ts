import { firstDifference } from "../../format/bytes.ts";
import { messageOf } from "../../format/text.ts";
import { defaultTimeout, type JudgeOptions } from "../corpus/suite_case.ts";
import { Breakdown, Watchdog } from "../judge/breakdown.ts";
import type { BoundCall, CallOptions, Sample } from "./bind_call.ts";
import { OutputChecker } from "./output_checker.ts";

interface StopwatchOptions extends JudgeOptions {
  workload: CallOptions;
  samples: Sample[];
  now?: () => number;
}

/** Times a call on one sample after another, and verifies all that it gave once the clock stops. */
export class Stopwatch {
  readonly #call: BoundCall;
  readonly #options: StopwatchOptions;
  readonly #checker: OutputChecker;
  #calls = 0;

  constructor(call: BoundCall, options: StopwatchOptions) {
    this.#call = call;
    this.#options = options;
    this.#checker = new OutputChecker(options.workload);
  }

  get sampleCount(): number {
    return this.#options.samples.length;
  }

  get hasSeenAll(): boolean {
    return this.#calls >= this.sampleCount;
  }

  get compressedSize(): number {
    return this.#checker.compressedSize;
  }

  /** The milliseconds that the next `count` samples take. `count` is `sampleCount` at most. */
  async time(count = this.sampleCount): Promise<number> {
    const { samples, workload, onActivity } = this.#options;
    const batch = Array.from({ length: count }, () => samples[this.#calls++ % samples.length]);
    if (workload.api === "into") batch.forEach(prepareTarget);
    const timeout = this.#options.timeout ?? defaultTimeout(batch[0].plain.length);
    onActivity?.({ timeout: timeout * count });
    const watchdog = new Watchdog(timeout);
    let intact;
    // The microtask keeps the setting of the watchdog's timer out of the timed part.
    const { elapsed, outputs } = await watchdog
      .guard(Promise.resolve().then(() => this.#run(batch, watchdog)))
      .finally(() => intact = batch.map(restoreInput).every(Boolean));
    if (!intact) throw new Breakdown("bad_result", "Changed its input");
    // A supervisor must not count the time that verifying takes against the implementation.
    onActivity?.({ timeout: defaultTimeout(batch[0].plain.length * count) });
    batch.forEach((sample, index) => this.#checker.check(outputs[index], sample));
    return elapsed;
  }

  async #run(
    batch: Sample[],
    watchdog: Watchdog,
  ): Promise<{ elapsed: number; outputs: unknown[] }> {
    const { now = () => performance.now() } = this.#options;
    const call = this.#call;
    const outputs = new Array<unknown>(batch.length);
    const start = now();
    for (let i = 0; i < batch.length; i++) {
      const output = outputs[i] = call(batch[i]);
      // Awaiting a plain value would charge a synchronous call for a microtask.
      if (typeof (output as PromiseLike<unknown> | undefined)?.then !== "function") continue;
      outputs[i] = await output;
      watchdog.restart();
    }
    return { elapsed: now() - start, outputs };
  }
}

/** Words what `Stopwatch.time` threw. */
export function describeFailure(thrown: unknown): string {
  return thrown instanceof Breakdown ? thrown.message : `Threw: ${messageOf(thrown)}`;
}

/** Also maps the target's pages, and leaves nothing of an earlier result in it. */
function prepareTarget(sample: Sample): void {
  if (sample.target?.length !== sample.plain.length) {
    sample.target = new Uint8Array(sample.plain.length);
  }
  sample.target.fill(~sample.plain[0]);
}

/** Says whether the input is as it was, and makes it so for whoever comes next. */
function restoreInput(sample: Sample): boolean {
  const { input, original } = sample;
  // A buffer that was transferred away has no length.
  if (input.length !== original.length) sample.input = new Uint8Array(original);
  else if (firstDifference(input, original) >= 0) input.set(original);
  else return true;
  return false;
}
