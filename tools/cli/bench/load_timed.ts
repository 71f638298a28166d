import type { TimedImplementation } from "../../../lib/conformance/throughput/bind_call.ts";
import { loadImplementation } from "../../targets/module/load_implementation.ts";
import type { Launch } from "../../targets/process/launch.ts";
import { runBriefly } from "../../targets/process/child.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { LIBDEFLATE, loadLibdeflate } from "./libdeflate.ts";

/** What built-in targets offer beyond an `Implementation`. */
const HOT_PATHS = new Map<string, () => Promise<Partial<TimedImplementation>>>([
  ["flatecheck", async () => {
    const { adler32, CompressStream, crc32, decompressInto } = await import("../../../codec.ts");
    const threadedCompressStream: TimedImplementation["threadedCompressStream"] = (options) =>
      new CompressStream(options);
    return { adler32, crc32, decompressInto, threadedCompressStream };
  }],
  ["node:zlib", async () => ({ crc32: (await import("node:zlib")).crc32 })],
]);

/** Loads a target of `bench` into this process. */
export async function loadTimed(target: string): Promise<TimedImplementation> {
  if (target === LIBDEFLATE) return loadLibdeflate() ?? refuseLibdeflate();
  const implementation = await loadImplementation(target);
  const hotPaths = await HOT_PATHS.get(target)?.();
  return hotPaths ? { ...implementation, ...hotPaths } : implementation;
}

function refuseLibdeflate(): never {
  throw new UsageError(
    "Cannot load libdeflate: it needs the shared library (Debian: libdeflate0) and --allow-ffi",
  );
}

/** Writes what the decoders read: the zlib algorithm, as most data in the world is written by. */
export function loadNeutralEncoder(): Promise<TimedImplementation> {
  return loadImplementation("pako");
}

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
