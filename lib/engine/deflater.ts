// What an encoder of raw DEFLATE is, and the two that need no Wasm: stored and pako. A deflater
// lends its output: a returned array is a view of a shared buffer, and is valid until the next call.
import { NO_BYTES, uint16LE } from "../format/bytes.ts";
import { DEFLATE_METHOD } from "../format/format.ts";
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
  deflateInSlices?(segment: Uint8Array, end: SegmentEnd): Slices;
}

/** Work that pauses every few milliseconds. Its result is the caller's to keep. */
export type Slices = Generator<void, Uint8Array<ArrayBuffer>>;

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
