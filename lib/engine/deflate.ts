// The choice of an encoder of raw DEFLATE.
import { type Checksums, PLAIN_CHECKSUMS } from "../format/framing.ts";
import {
  type DeflateExports,
  type Deflater,
  deflateSegment,
  type DeflateSettings,
  PakoDeflater,
  type SegmentJob,
  storedDeflater,
  type ThreadedDeflater,
  WasmDeflater,
} from "./deflater.ts";
import { checksumsOf, type EngineName, loadWasm, wantsPako } from "./engine.ts";
import { SegmentPool } from "./segment_pool.ts";
import { DEFLATE_WASM } from "./wasm_binary.ts";

export interface DeflateEngine extends Checksums {
  createDeflater(settings: DeflateSettings): Deflater;
  /** For levels 1 to 9. It writes the same bytes as `createDeflater`'s. */
  createThreadedDeflater?(settings: DeflateSettings, threads: number): ThreadedDeflater;
}

let fastest: DeflateEngine | undefined;

export function selectDeflateEngine(name?: EngineName): DeflateEngine {
  if (wantsPako(name)) return pakoEngine();
  return fastest ??= wasmEngine() ?? pakoEngine();
}

function wasmEngine(): DeflateEngine | undefined {
  const wasm = loadWasm<DeflateExports>(DEFLATE_WASM);
  if (!wasm) return undefined;
  const runJob = (job: SegmentJob) => deflateSegment(wasm, job);
  return {
    ...checksumsOf(wasm),
    createDeflater: (settings) =>
      settings.level === 0 ? storedDeflater : new WasmDeflater(settings, runJob),
    createThreadedDeflater(settings, threads) {
      const pool = new SegmentPool(wasm, threads);
      const deflater = new WasmDeflater(settings, (job) => pool.run(job));
      return Object.assign(deflater, { dispose: () => pool.dispose() });
    },
  };
}

function pakoEngine(): DeflateEngine {
  const { crc32, adler32 } = PLAIN_CHECKSUMS;
  return {
    crc32,
    adler32,
    // pako's own level 0 depends on the sizes of its buffers.
    createDeflater: (settings) =>
      settings.level === 0 ? storedDeflater : new PakoDeflater(settings),
  };
}
