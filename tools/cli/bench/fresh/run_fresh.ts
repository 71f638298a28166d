import type { Launch } from "../../../targets/process/child.ts";
import { runBriefly } from "../../../targets/process/run_briefly.ts";

const TIMEOUT_MINUTES = 5;

/** Runs a script whose last line of output is JSON, and gives that and the milliseconds taken. */
export async function runFresh<Answer>(
  launch: Launch,
  input?: Uint8Array,
): Promise<{ answer: Answer; milliseconds: number }> {
  const start = performance.now();
  const ending = await runBriefly(launch, { input, timeout: TIMEOUT_MINUTES * 60_000 });
  const milliseconds = performance.now() - start;
  if (!ending) {
    throw new Error(`Printed without end, or gave no answer in ${TIMEOUT_MINUTES} minutes`);
  }
  if (ending.status !== 0) throw new Error(ending.complaint);
  return { answer: JSON.parse(ending.output.trim().split("\n").at(-1)!), milliseconds };
}
