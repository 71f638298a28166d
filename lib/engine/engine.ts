// Raw DEFLATE behind one interface. An engine lends its output: a returned array is a view of a
// buffer that all streams share, and is valid until the next inflate or deflate call.
import type { Checksums } from "../format/framing.ts";
import type { InflateFault } from "./inflate_fault.ts";

export interface Engine extends Checksums {
  /** `dictionary` is at most one window long, and must not change afterwards. */
  createInflater(dictionary: Uint8Array): Inflater;
  createDeflater(settings: DeflateSettings): Deflater;
  /** For levels 1 to 9. It writes the same bytes as `createDeflater`'s. */
  createThreadedDeflater?(settings: DeflateSettings, threads: number): ThreadedDeflater;
}

/** The most output that one inflate step gives. */
export const MAX_STEP_OUTPUT = 512 * 1024;

/** Decodes one raw stream, and can stop and resume at any byte of input or output. */
export interface Inflater {
  /** Decodes from offset `at` of `input`, giving at most `room` bytes. */
  inflate(input: Uint8Array, at: number, room: number): InflateStep;
  /** An independent inflater in the same state. */
  clone(): Inflater;
}

export interface InflateStep {
  /** The offset of the first byte of the input that was not used. Nothing is read ahead. */
  next: number;
  output: Uint8Array;
  /** After "needs_input" all input is used and all output given. After "paused", step again. */
  status: "needs_input" | "paused" | "done" | "fault";
  /** What is wrong, in or just before the last byte used. `output` is what preceded it. */
  fault?: InflateFault;
}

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
}

/** Hands segments to other threads. Output that comes as a promise is not lent, but the caller's. */
export interface ThreadedDeflater extends Deflater<Uint8Array | Promise<Uint8Array<ArrayBuffer>>> {
  /** Stops the threads. Promises that are still open then never settle. */
  dispose(): void;
}
