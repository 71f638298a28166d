import {
  bindCall,
  type TimedImplementation,
} from "../../../lib/conformance/throughput/bind_call.ts";
import {
  MAX_SIZE,
  planWorkloads,
  type ThroughputOptions,
} from "../../../lib/conformance/throughput/plan_workloads.ts";
import { repeatBytes } from "../../../lib/conformance/throughput/sample_data.ts";
import { encodeSlices } from "../../../lib/conformance/throughput/samples.ts";
import { isMessageApi } from "../../../lib/conformance/throughput/messages.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { formatSize, messageOf } from "../../../lib/format/text.ts";
import { denoLaunch } from "../../targets/process/launch.ts";
import { UsageError } from "../../targets/usage_error.ts";
import type { Cost, Scaling } from "./bench_report.ts";
import type { CostRequest } from "./cost_probe.ts";
import { runFresh } from "./fresh_process.ts";

export const GROWTH = 10;
const DEFAULT_SIZE = 4 * 2 ** 20;
const WARM_UP_SIZE = 256 * 2 ** 10;

/** Measures time and peak memory at each size and at ten times that, each in a fresh process. */
export async function measureScaling(
  targets: Map<string, TimedImplementation>,
  options: ThroughputOptions & { patience(size: number): number },
): Promise<{ scaling: Scaling[]; notes: string[] }> {
  const { data = ["source"], sizes = [DEFAULT_SIZE], encoder, onProgress } = options;
  if (sizes.some((size) => size * GROWTH > MAX_SIZE)) {
    const [found, most] = [Math.max(...sizes), MAX_SIZE / GROWTH].map(formatSize);
    throw new UsageError(`Cannot measure ten times ${found}: expected a size of ${most} at most`);
  }
  const apis = options.apis?.filter((api) => api !== "bgzf" && !isMessageApi(api));
  if (apis?.length === 0) {
    throw new UsageError(
      `Cannot measure the scaling of ${options.apis![0]}: expected call, into or stream`,
    );
  }
  const { groups, notes } = planWorkloads({ ...options, data, sizes, apis });
  const scaling: Scaling[] = [];
  for (const [done, { workloads, load }] of groups.entries()) {
    const { operation, format, size } = workloads[0];
    const plains = [WARM_UP_SIZE, size, GROWTH * size].map((length) => repeatBytes(load(), length));
    const inputs = operation === "decompress"
      ? await encodeSlices(plains, { format, encoder })
      : plains;
    for (const workload of workloads) {
      for (const [target, implementation] of targets) {
        if (!bindCall(implementation, workload)) continue;
        const row = { implementation: implementation.name, ...workload };
        onProgress?.({
          implementation: row.implementation,
          workload,
          fraction: done / groups.length,
        });
        const costAt = (step: number) =>
          probe({ target, workload }, {
            input: [plains[0], inputs[0], plains[step], inputs[step]],
            timeout: options.patience(plains[step].length),
          });
        try {
          scaling.push({ ...row, costs: [await costAt(1), await costAt(2)] });
        } catch (error) {
          scaling.push({ ...row, error: messageOf(error) });
        }
      }
    }
  }
  if (scaling.length === 0) {
    throw new UsageError("Cannot measure: no target offers these workloads");
  }
  return { scaling, notes };
}

async function probe(
  request: Omit<CostRequest, "lengths">,
  { input, timeout }: { input: Uint8Array[]; timeout: number },
): Promise<Cost> {
  const argument: CostRequest = { ...request, lengths: input.map(({ length }) => length) };
  const launch = denoLaunch(import.meta.resolve("./cost_probe.ts"), { argument });
  const { answer } = await runFresh<Cost | { error: string }>(launch, {
    input: concatBytes(input),
    timeout,
  });
  if ("error" in answer) throw new Error(answer.error);
  return answer;
}
