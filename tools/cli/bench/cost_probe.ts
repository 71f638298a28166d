// Run by measure_scaling.ts: prints the `Cost` of one workload, which only a fresh process can show.
import { resourceUsage } from "node:process";
import {
  bindCall,
  drive,
  isStreamApi,
  type Sample,
  STREAM_CHUNK_SIZE,
  streamOpener,
} from "../../../lib/conformance/throughput/bind_call.ts";
import { placeInput } from "../../../lib/conformance/throughput/samples.ts";
import { describeFailure, Stopwatch } from "../../../lib/conformance/throughput/stopwatch.ts";
import type { Workload } from "../../../lib/conformance/throughput/throughput_report.ts";
import type { Cost } from "./bench_report.ts";
import { loadTimed } from "./load_timed.ts";

/** Standard input holds the plain and the input bytes of a warm-up, then those of the workload. */
export interface CostRequest {
  target: string;
  workload: Workload;
  lengths: number[];
}

const WARM_UP_CALLS = 8;
const MAX_TIMINGS = 5;
const TIME_FOR_TIMINGS = 600;

async function measureCost({ target, workload, lengths }: CostRequest): Promise<Cost> {
  const implementation = await loadTimed(target);
  const call = bindCall(implementation, workload)!;
  const [warmUp, sample] = [0, 2].map((at): Sample => {
    const [plain, original] = lengths.slice(at, at + 2).map(readExactly);
    const target = workload.api === "into" ? new Uint8Array(plain) : undefined;
    return { plain, original, input: placeInput(original, workload.input), target };
  });
  for (let i = 0; i < WARM_UP_CALLS; i++) await call(warmUp);

  // A stream's pieces are dropped here, or they would count as its memory.
  const open = isStreamApi(workload.api) && streamOpener(implementation, workload);
  const before = resetPeakMemory();
  await (open
    ? drive(open(), { ...sample, chunkSize: STREAM_CHUNK_SIZE }, () => {})
    : call(sample));
  const memory = Math.max(0, peakMemory() - before);

  const stopwatch = new Stopwatch(call, { workload, samples: [sample] });
  const times = [];
  for (let spent = 0; spent < TIME_FOR_TIMINGS && times.length < MAX_TIMINGS;) {
    times.push(await stopwatch.time());
    spent += times.at(-1)!;
  }
  return { milliseconds: Math.min(...times), memory };
}

function readExactly(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length;) {
    const count = Deno.stdin.readSync(bytes.subarray(at));
    if (count === null) {
      throw new Error(`Cannot read the input: got ${at} bytes, expected ${length}`);
    }
    at += count;
  }
  return bytes;
}

/** Gives the resident memory, and where the system allows makes that the peak so far. */
function resetPeakMemory(): number {
  try {
    if (Deno.build.os === "linux") Deno.writeTextFileSync("/proc/self/clear_refs", "5");
  } catch {
    // The peak so far is near the present, since nothing large has been freed.
  }
  return Deno.memoryUsage().rss;
}

function peakMemory(): number {
  if (Deno.build.os !== "linux") return resourceUsage().maxRSS * 1024;
  // On Linux, maxRSS starts at that of the parent process.
  return Number(/VmHWM:\s*(\d+) kB/.exec(Deno.readTextFileSync("/proc/self/status"))![1]) * 1024;
}

export async function main(request: CostRequest): Promise<never> {
  const answer = await measureCost(request)
    .catch((thrown) => ({ error: describeFailure(thrown) }));
  console.log(`\n${JSON.stringify(answer)}`);
  Deno.exit();
}
