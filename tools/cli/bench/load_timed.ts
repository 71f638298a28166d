import type { TimedImplementation } from "../../../lib/conformance/throughput/timed_implementation.ts";
import { loadImplementation } from "../../targets/load_implementation.ts";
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
