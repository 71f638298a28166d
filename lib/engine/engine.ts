// What the decoder, the encoder and the checksums share: loading Wasm, and the choice of engine.
// Each of the three has a Wasm module of its own, so that a bundle carries only those that it uses.
import { fromBase64 } from "../format/text.ts";
import { type Checksums, PLAIN_CHECKSUMS } from "../format/framing.ts";
import { checkChoice } from "../format/validate.ts";
import { CHECKSUMS_WASM } from "./wasm_binary.ts";

export type EngineName = "auto" | "pako";

/** Checks the option `engine`. */
export function wantsPako(name: EngineName = "auto"): boolean {
  return name !== "auto" && checkChoice("engine", name, ["auto", "pako"]) === "pako";
}

/** A constant that a Wasm module exports: an address or a size. */
export type Constant = { readonly value: number };

/** What every module exports. assembly/checksums.ts describes it. */
export interface CommonExports {
  memory: WebAssembly.Memory;
  crc32(data: number, length: number, previous: number): number;
  adler32(data: number, length: number, previous: number): number;
  CHECKSUM_INPUT: Constant;
  CHECKSUM_INPUT_SIZE: Constant;
}

/** The instance of a module that all streams of a thread share. Its memory never grows. */
export interface Wasm<Exports = CommonExports> {
  module: WebAssembly.Module;
  exports: Exports;
  heap: Uint8Array;
}

/** Compiles a module. Gives undefined where WebAssembly or its SIMD is missing or forbidden. */
export function loadWasm<Exports extends CommonExports>(base64: string): Wasm<Exports> | undefined {
  try {
    const module = new WebAssembly.Module(fromBase64(base64));
    const exports = new WebAssembly.Instance(module).exports as unknown as Exports;
    return { module, exports, heap: new Uint8Array(exports.memory.buffer) };
  } catch {
    return undefined;
  }
}

/** A module's checksums. Data that already lies in its memory is not copied. */
export function checksumsOf({ exports, heap }: Wasm): Checksums {
  const { buffer } = heap;
  const input = exports.CHECKSUM_INPUT.value;
  const inputSize = exports.CHECKSUM_INPUT_SIZE.value;
  const wrap = (update: CommonExports["crc32"]) => (bytes: Uint8Array, previous: number) => {
    if (bytes.buffer === buffer) return update(bytes.byteOffset, bytes.length, previous) >>> 0;
    let checksum = previous;
    for (let at = 0; at < bytes.length; at += inputSize) {
      const piece = bytes.length > inputSize ? bytes.subarray(at, at + inputSize) : bytes;
      heap.set(piece, input);
      checksum = update(input, piece.length, checksum);
    }
    return checksum >>> 0;
  };
  return { crc32: wrap(exports.crc32), adler32: wrap(exports.adler32) };
}

let fastestChecksums: Checksums | undefined;

/** The checksums for a caller that neither decodes nor encodes. */
export function selectChecksums(): Checksums {
  if (!fastestChecksums) {
    const wasm = loadWasm(CHECKSUMS_WASM);
    fastestChecksums = wasm ? checksumsOf(wasm) : PLAIN_CHECKSUMS;
  }
  return fastestChecksums;
}
