import { ByteBuffer, NO_BYTES } from "../../format/bytes.ts";
import type { Deflater, DeflateSettings, SegmentEnd } from "../engine.ts";
import { MAX_STORED_LENGTH } from "../stored_deflater.ts";
import type { Wasm, WasmExports } from "./wasm_module.ts";

/** Just under 1 MiB: a whole number of stored blocks, so incompressible data needs no more. */
export const SEGMENT_SIZE = 16 * MAX_STORED_LENGTH;

/** All that the bytes of one segment depend on, so that any thread can make them. */
export interface SegmentJob {
  /** The window before the segment. */
  history: Uint8Array;
  segment: Uint8Array;
  level: number;
  windowBits: number;
  end: SegmentEnd;
}

/** The values of `End` in the module's source. */
const END_CODES = { more: 0, sync: 1, full: 1, finish: 2 } as const;

export function deflateArguments(job: SegmentJob): Parameters<WasmExports["deflate"]> {
  return [job.history.length, job.segment.length, job.level, job.windowBits, END_CODES[job.end]];
}

/** Encodes a segment on this thread, and lends the output. */
export function deflateSegment({ exports, heap }: Wasm, job: SegmentJob): Uint8Array {
  const input = exports.DEFLATE_INPUT.value;
  const output = exports.DEFLATE_OUTPUT.value;
  if (job.history.length > 0) heap.set(job.history, input - job.history.length);
  heap.set(job.segment, input);
  return heap.subarray(output, output + exports.deflate(...deflateArguments(job)));
}

/** Turns a stream's segments into jobs. Its only state is the last window of data. */
export class WasmDeflater<Output> implements Deflater<Output> {
  readonly segmentSize = SEGMENT_SIZE;
  readonly #level: number;
  readonly #windowBits: number;
  readonly #run: (job: SegmentJob) => Output;
  #history: ByteBuffer | undefined;

  /** `run` must copy what it needs of the job before it returns. */
  constructor(
    { level, windowBits, dictionary }: DeflateSettings,
    run: (job: SegmentJob) => Output,
  ) {
    this.#level = level;
    this.#windowBits = windowBits;
    this.#run = run;
    if (dictionary.length > 0) this.#remember(dictionary);
  }

  deflate(segment: Uint8Array, end: SegmentEnd): Output {
    const history = this.#history?.bytes ?? NO_BYTES;
    const output = this.#run({
      history,
      segment,
      level: this.#level,
      windowBits: this.#windowBits,
      end,
    });
    if (end === "more" || end === "sync") this.#remember(segment);
    else this.#history = undefined;
    return output;
  }

  #remember(bytes: Uint8Array): void {
    const windowSize = 2 ** this.#windowBits;
    const recent = bytes.subarray(-windowSize);
    this.#history ??= new ByteBuffer(windowSize);
    this.#history.keepLast(windowSize - recent.length);
    this.#history.append(recent);
  }
}
