// What an encoder of raw DEFLATE is, and the three that there are: stored, Wasm and pako. A deflater
// lends its output: a returned array is a view of a shared buffer, and is valid until the next call.
import { ByteBuffer, NO_BYTES, uint16LE } from "../format/bytes.ts";
import { DEFLATE_METHOD } from "../format/format.ts";
import type { CommonExports, Constant, Wasm } from "./engine.ts";
import * as pako from "./pako/pako.ts";

export interface DeflateSettings {
  level: number;
  windowBits: number;
  dictionary: Uint8Array;
}

/** What follows a segment: another, a flush of either kind, or the end of the stream. */
export type SegmentEnd = "more" | "sync" | "full" | "finish";

/**
 * Encodes one raw stream. It is fed segments of a fixed size, cut short only by a flush or the
 * end, so that its output cannot depend on how the caller's chunks fell.
 */
export interface Deflater<Output = Uint8Array> {
  readonly segmentSize: number;
  deflate(segment: Uint8Array, end: SegmentEnd): Output;
  /** The same in short steps. `segment` must not change until the iterator is done. */
  deflateInSlices?(segment: Uint8Array, end: SegmentEnd): Iterator<void, Uint8Array>;
  /** Frees the state of a stream that is not going to be finished. */
  release?(): void;
}

export const MAX_STORED_LENGTH = 0xffff;
const BLOCK_HEADER_LENGTH = 5;

let output: Uint8Array | undefined;

/** Level 0 for every engine: stored blocks of the greatest length (RFC 1951 section 3.2.4). */
export const storedDeflater: Deflater = {
  segmentSize: MAX_STORED_LENGTH,

  deflate(segment: Uint8Array, end: SegmentEnd): Uint8Array {
    output ??= new Uint8Array(MAX_STORED_LENGTH + 2 * BLOCK_HEADER_LENGTH);
    let length = 0;
    if (segment.length > 0 || end === "finish") {
      output.set(blockHeader(segment.length, end === "finish"));
      output.set(segment, BLOCK_HEADER_LENGTH);
      length = BLOCK_HEADER_LENGTH + segment.length;
    }
    // Protocols such as WebSocket rely on a flush ending in an empty block.
    if (end === "sync" || end === "full") {
      output.set(blockHeader(0, false), length);
      length += BLOCK_HEADER_LENGTH;
    }
    return output.subarray(0, length);
  },
};

function blockHeader(length: number, isFinal: boolean): number[] {
  return [Number(isFinal), ...uint16LE(length), ...uint16LE(~length)];
}

/** The exports of assembly/deflate/index.ts, where each is described. */
export interface DeflateExports extends CommonExports {
  deflate(historyLength: number, length: number, level: number, bits: number, end: number): number;
  DEFLATE_INPUT: Constant;
  DEFLATE_OUTPUT: Constant;
}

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

export function deflateArguments(job: SegmentJob): Parameters<DeflateExports["deflate"]> {
  return [job.history.length, job.segment.length, job.level, job.windowBits, END_CODES[job.end]];
}

/** Encodes a segment on this thread, and lends the output. */
export function deflateSegment(
  { exports, heap }: Wasm<DeflateExports>,
  job: SegmentJob,
): Uint8Array {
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

const STOCK_MEMORY_LEVEL = 8;
/** Only with its older hash does pako write the bytes of stock zlib. */
const LEGACY_HASH = true;
/** pako refuses 8. Its matches stop 262 bytes short of the window, so with 9 none passes 250. */
const LEAST_PAKO_WINDOW_BITS = 9;
/** A segment and one block held over from earlier ones stay far below this. */
const OUTPUT_SIZE = 512 * 1024;

let sharedOutput: Uint8Array<ArrayBuffer> | undefined;

export class PakoDeflater implements Deflater {
  /** A multiple of every window size, so that the window fills as it does in a single call. */
  readonly segmentSize = 64 * 1024;
  readonly #stream = new pako.ZStream();

  constructor({ level, windowBits, dictionary }: DeflateSettings) {
    pako.zlibDeflateInit2(
      this.#stream,
      level,
      DEFLATE_METHOD,
      -Math.max(windowBits, LEAST_PAKO_WINDOW_BITS),
      STOCK_MEMORY_LEVEL,
      pako.Z_DEFAULT_STRATEGY,
      LEGACY_HASH,
    );
    if (dictionary.length > 0) pako.zlibDeflateSetDictionary(this.#stream, dictionary);
  }

  deflate(segment: Uint8Array, end: SegmentEnd): Uint8Array {
    const stream = this.#stream;
    stream.input = segment;
    stream.next_in = stream.next_out = 0;
    stream.avail_in = segment.length;
    stream.output = sharedOutput ??= new Uint8Array(OUTPUT_SIZE);
    stream.avail_out = OUTPUT_SIZE;
    const flushModes = {
      more: pako.Z_NO_FLUSH,
      sync: pako.Z_SYNC_FLUSH,
      full: pako.Z_FULL_FLUSH,
      finish: pako.Z_FINISH,
    };
    pako.zlibDeflate(stream, flushModes[end]);
    stream.input = NO_BYTES;
    // Like zlib, pako ignores a flush that follows a flush. The output is on a byte's edge then.
    if (stream.next_out === 0 && end !== "more") return storedDeflater.deflate(NO_BYTES, end);
    return sharedOutput.subarray(0, stream.next_out);
  }
}
