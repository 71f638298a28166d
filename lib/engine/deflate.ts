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
  WasmDeflater,
} from "./deflater.ts";
import { checksumsOf, type EngineName, loadWasm, wantsPako, type Wasm } from "./engine.ts";
import { DEFLATE_WASM } from "./wasm_binary.ts";

export interface DeflateEngine extends Checksums {
  createDeflater(settings: DeflateSettings): Deflater;
  /** What workers need. The pako engine has none. */
  wasm?: Wasm<DeflateExports>;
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
    wasm,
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
