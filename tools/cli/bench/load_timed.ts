// The targets of `bench`: those of `conform` that run in Deno, and some that are only timed.
import type { Coder } from "../../../lib/conformance/coder.ts";
import type { TimedImplementation } from "../../../lib/conformance/throughput/bind_call.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { FORMATS } from "../../../lib/format/format.ts";
import { checkDistinct } from "../../../lib/format/validate.ts";
import {
  DEFAULT_TARGETS,
  loadImplementation,
  versionOf,
} from "../../targets/module/load_implementation.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { LIBDEFLATE, loadLibdeflate } from "./libdeflate.ts";

type Calls = Partial<TimedImplementation>;

/**
 * What built-in targets offer beyond an `Implementation`. Their steps are the least code that a
 * WebSocket server would write: the adapters of `conform` do more, which must not be timed.
 */
const HOT_PATHS = new Map<string, () => Promise<Calls>>([
  ["flatecheck", flatecheckPaths],
  ["pako", pakoPaths],
  ["node:zlib", async () => ({ crc32: (await import("node:zlib")).crc32 })],
]);

/** The fastest codecs in WebAssembly that we found on npm. */
const WASM_PEERS = new Map<string, { version: string; load(): Promise<Calls> }>([
  ["libdeflate.js", { version: "0.1.0", load: loadLibdeflateJs }],
  ["foras", { version: "2.1.4", load: loadForas }],
]);

export const BENCH_TARGETS: string[] = [...DEFAULT_TARGETS, ...WASM_PEERS.keys()];

/** Loads targets into this thread, by the names that the user gave them. */
export async function loadTargets(
  names: readonly string[],
  onLoading?: (name: string) => void,
): Promise<{ targets: Map<string, TimedImplementation>; versions: Record<string, string> }> {
  // What a target logs must not land in the report.
  console.log = console.info = console.debug = console.error;
  const targets = new Map<string, TimedImplementation>();
  const versions: [string, string][] = [];
  for (const name of names) {
    onLoading?.(name);
    const implementation = await loadTimed(name);
    targets.set(name, implementation);
    const version = WASM_PEERS.get(name)?.version ?? await versionOf(name);
    if (version) versions.push([implementation.name, version]);
  }
  checkDistinct("targets", [...targets.values()].map(({ name }) => name));
  return { targets, versions: Object.fromEntries(versions) };
}

export async function loadTimed(name: string): Promise<TimedImplementation> {
  if (name === LIBDEFLATE) return loadLibdeflate() ?? refuseLibdeflate();
  const peer = WASM_PEERS.get(name);
  if (peer) return { name, formats: FORMATS, supports: ["level"], ...await peer.load() };
  const implementation = await loadImplementation(name);
  const hotPaths = await HOT_PATHS.get(name)?.();
  return hotPaths ? { ...implementation, ...hotPaths } : implementation;
}

function refuseLibdeflate(): never {
  throw new UsageError(
    "Cannot load libdeflate: it needs the shared library (Debian: libdeflate0) and --allow-ffi",
  );
}

/** Writes what the decoders read: the zlib algorithm, as most data in the world is written by. */
export function loadNeutralEncoder(): Promise<TimedImplementation> {
  return loadTimed("pako");
}

/** A coder that gives each input to `push`, with a flag for the last. */
function pushing(push: (input: Uint8Array, isLast: boolean) => Uint8Array[]): Coder {
  return {
    step(input, { flush }) {
      const done = flush === "finish";
      const pieces = push(input, done).filter(({ length }) => length > 0);
      const output = pieces.length === 1 ? pieces[0] : concatBytes(pieces);
      return { read: input.length, output, done };
    },
  };
}

async function flatecheckPaths(): Promise<Calls> {
  const codec = await import("../../../codec.ts");
  const { adler32, crc32, decompressInto } = codec;
  return {
    adler32,
    crc32,
    decompressInto,
    threadedCompressStream: (options) => new codec.CompressStream(options),
    threadedDecompressStream: (options) => new codec.DecompressStream(options),
    compressSteps: {
      open(options) {
        const coder = new codec.Compressor(options);
        return pushing((input, isLast) => [
          coder.push(input),
          isLast ? coder.finish() : coder.flush(),
        ]);
      },
    },
    decompressSteps: {
      open(options) {
        const coder = new codec.Decompressor(options);
        return pushing((input) => [...coder.push(input)]);
      },
    },
  };
}

async function pakoPaths(): Promise<Calls> {
  const pako = await import("npm:pako@3.0.3");
  function flushing(coder: InstanceType<typeof pako.Deflate | typeof pako.Inflate>): Coder {
    let pieces: Uint8Array[];
    coder.onData = (piece) => void pieces.push(piece);
    return pushing((input, isLast) => {
      pieces = [];
      coder.push(input, isLast ? pako.Z_FINISH : pako.Z_SYNC_FLUSH);
      return pieces;
    });
  }
  return {
    compressSteps: {
      open: ({ format, level }) =>
        flushing(new pako.Deflate({ level, gzip: format === "gzip", raw: format === "raw" })),
    },
    decompressSteps: {
      open: ({ format }) => flushing(new pako.Inflate({ raw: format === "raw" })),
    },
  };
}

/** libdeflate's encoder. It has no level 0. */
async function loadLibdeflateJs(): Promise<Calls> {
  const { gzip, zlib, deflate: raw } = await import("npm:libdeflate@0.1.0");
  const encode = { gzip, zlib, raw };
  return {
    levels: [1, 2, 3, 4, 5, 6, 7, 8, 9],
    compress: (data, { format, level }) => encode[format](data, level),
  };
}

/** Rust's flate2. */
async function loadForas(): Promise<Calls> {
  const foras = await import("npm:@hazae41/foras@2.1.4");
  await foras.initBundledOnce();
  const encode = { gzip: foras.gzip, zlib: foras.zlib, raw: foras.deflate };
  const decode = { gzip: foras.gunzip, zlib: foras.unzlib, raw: foras.inflate };
  return {
    compress(data, { format, level }) {
      using input = new foras.Memory(data);
      return encode[format](input, level).copyAndDispose();
    },
    decompress(data, { format }) {
      using input = new foras.Memory(data);
      return decode[format](input).copyAndDispose();
    },
  };
}
