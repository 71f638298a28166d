// Times targets in another process, so that one which loops for ever or crashes can be left out.
import { pathToFileURL } from "node:url";
import { serialize } from "node:v8";
import { arrivesWithin, Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import { readMessages } from "../../targets/module/open_module.ts";
import { Child } from "../../targets/process/child.ts";
import { denoLaunch } from "../../targets/process/launch.ts";
import { START_MILLISECONDS } from "../../targets/target.ts";
import { UsageError } from "../../targets/usage_error.ts";
import type { Progress } from "../common/progress.ts";
import { time, type TimingMessage, type TimingRequest, type Timings } from "./timing_process.ts";

interface Watch {
  /** The milliseconds after which a silent process counts as hung. */
  timeout: number;
  progress: Progress;
}

interface Fault {
  implementation: string;
  error: string;
}

/** Gives an error to each target that hangs or ends the process, and measures the others again. */
export async function watchTiming(
  request: Omit<TimingRequest, "barred">,
  watch: Watch,
): Promise<Timings> {
  const barred = new Map<string, string>();
  // `bench` needs no permission. Without these, nothing can end a target that loops for ever.
  const mayWatch = (["run", "read", "env"] as const).every((name) =>
    Deno.permissions.querySync({ name }).state === "granted"
  );
  if (!mayWatch) {
    return await time({ ...request, barred }, (message) => {
      if (!("calling" in message)) return;
      watch.progress.update(`${message.workload}: ${message.calling}`, message.fraction);
    });
  }
  for (;;) {
    const outcome = await runProcess({ ...request, barred }, watch);
    if (!("error" in outcome)) return outcome;
    if (barred.has(outcome.implementation)) throw new Error(`Cannot measure: ${outcome.error}`);
    barred.set(outcome.implementation, `${outcome.error}, so none of its calls is timed`);
  }
}

async function runProcess(
  request: TimingRequest,
  { timeout, progress }: Watch,
): Promise<Timings | Fault> {
  const marker = crypto.randomUUID();
  const entry = import.meta.resolve("./timing_process.ts");
  // Run by URL, Deno has taken its import map from the working folder. So does the new process.
  const module = entry.startsWith("file:") ? undefined : pathToFileURL("module");
  const child = new Child(denoLaunch(entry, { argument: marker, module }));
  child.write(serialize(request));
  child.closeInput();
  const messages = readMessages<TimingMessage>(child, marker);
  let state = { loading: request.names[0], calling: "", workload: "", fraction: 0 };
  try {
    for (let limit = START_MILLISECONDS;; limit = timeout) {
      const next = messages.next();
      if (!await arrivesWithin(next, limit)) {
        throw new Breakdown("timeout", `No answer within ${limit / 1000} s`);
      }
      const { value: message } = await next;
      if ("timings" in message) return message.timings;
      if ("error" in message) throw new UsageError(message.error);
      state = { ...state, ...message };
      if (state.calling) progress.update(`${state.workload}: ${state.calling}`, state.fraction);
    }
  } catch (error) {
    if (!(error instanceof Breakdown)) throw error;
    if (!state.calling) throw new UsageError(`Cannot load ${state.loading}: ${error.message}`);
    return { implementation: state.calling, error: `${error.message} (${state.workload})` };
  } finally {
    child.kill();
    await child.ended;
  }
}
