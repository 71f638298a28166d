// The choice of an encoder of raw DEFLATE, and the host of the Wasm encoder. docs/engine.md explains
// segments, messages and slots.
import { ByteBuffer, NO_BYTES } from "../format/bytes.ts";
import { type Checksums, PLAIN_CHECKSUMS } from "../format/framing.ts";
import {
  type Deflater,
  type DeflateSettings,
  MAX_STORED_LENGTH,
  PakoDeflater,
  type SegmentEnd,
  type Slices,
  storedDeflater,
} from "./deflater.ts";
import {
  checksumsOf,
  type CommonExports,
  type Constant,
  type EngineName,
  loadWasm,
  wantsPako,
  type Wasm,
} from "./engine.ts";
import { DEFLATE_WASM } from "./wasm_binary.ts";

export interface DeflateEngine extends Checksums {
  createDeflater(settings: DeflateSettings): Deflater;
  /** What workers need. The pako engine has none. */
  wasm?: SegmentEncoder;
}

let fastest: DeflateEngine | undefined;

export function selectDeflateEngine(name?: EngineName): DeflateEngine {
  if (wantsPako(name)) return pakoEngine();
  return fastest ??= wasmEngine() ?? pakoEngine();
}

function wasmEngine(): DeflateEngine | undefined {
  const wasm = loadWasm<DeflateExports>(DEFLATE_WASM);
  if (!wasm) return undefined;
  const encoder = new SegmentEncoder(wasm);
  return {
    ...checksumsOf(wasm),
    createDeflater: (settings) =>
      settings.level === 0 ? storedDeflater : new WasmDeflater(settings, encoder),
    wasm: encoder,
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
  /** Where the segment lies in its stream. This saves time, and has no effect on the bytes. */
  place?: { lease: Lease; offset: number };
}

/** The slot that a stream used last, and how much of the stream the slot had then. */
interface Lease {
  slot: number;
  offset: number;
}

/** The history has this much room to grow, so that a short segment seldom moves the rest. */
const HISTORY_SLACK = 4096;

/** Turns a stream's segments into jobs. It keeps the last window of data, and nothing else. */
export class SegmentJobs {
  readonly #level: number;
  readonly #windowBits: number;
  readonly #lease: Lease = { slot: 0, offset: 0 };
  readonly #history: ByteBuffer;
  #offset = 0;

  constructor({ level, windowBits, dictionary }: DeflateSettings) {
    this.#level = level;
    this.#windowBits = windowBits;
    this.#history = new ByteBuffer(2 ** windowBits + HISTORY_SLACK);
    this.#remember(dictionary);
  }

  /** `start` must copy what it needs of the job before it returns. */
  run<Output>(segment: Uint8Array, end: SegmentEnd, start: (job: SegmentJob) => Output): Output {
    const windowBits = this.#windowBits;
    const output = start({
      history: segment.length > 0 ? this.#history.last(1 << windowBits) : NO_BYTES,
      segment,
      level: this.#level,
      windowBits,
      end,
      place: { lease: this.#lease, offset: this.#offset },
    });
    this.#offset += segment.length;
    if (end === "more" || end === "sync") this.#remember(segment);
    else this.#history.keepLast(0);
    return output;
  }

  #remember(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const windowSize = 1 << this.#windowBits;
    const recent = bytes.length > windowSize ? bytes.subarray(-windowSize) : bytes;
    if (this.#history.length + recent.length > windowSize + HISTORY_SLACK) {
      this.#history.keepLast(windowSize - recent.length);
    }
    this.#history.append(recent);
  }
}

class WasmDeflater implements Deflater {
  readonly segmentSize = SEGMENT_SIZE;
  readonly #jobs: SegmentJobs;
  readonly #encoder: SegmentEncoder;

  constructor(settings: DeflateSettings, encoder: SegmentEncoder) {
    this.#jobs = new SegmentJobs(settings);
    this.#encoder = encoder;
  }

  deflate(segment: Uint8Array, end: SegmentEnd): Uint8Array {
    return this.#jobs.run(segment, end, this.#encoder.encode);
  }

  *deflateInSlices(segment: Uint8Array, end: SegmentEnd): Slices {
    const encoder = this.#encoder;
    yield* encoder.awaitTurn(segment);
    return yield* this.#jobs.run(segment, end, (job) => encoder.startInSlices(job));
  }
}

/** The arguments that `startSegment` and `startMessage` share. */
type JobArguments = [history: number, length: number, level: number, bits: number, end: number];

/** The exports of assembly/deflate/index.ts, where each is described. */
interface DeflateExports extends CommonExports {
  startSegment(...job: JobArguments): void;
  startMessage(slot: number, isKept: boolean, ...job: JobArguments): void;
  step(): number;
  DEFLATE_INPUT: Constant;
  DEFLATE_OUTPUT: Constant;
  MAX_MESSAGE_LENGTH: Constant;
  SLOT_COUNT: Constant;
}

/** The values of `End` in the module's source. */
const END_CODES = { more: 0, sync: 1, full: 1, finish: 2 } as const;

export function deflateArguments(job: SegmentJob): JobArguments {
  return [job.history.length, job.segment.length, job.level, job.windowBits, END_CODES[job.end]];
}

/** A segment of at most this length is encoded in one slice, since one step would parse it all. */
const LONGEST_UNSLICED = 16 * 1024;

/** Encodes the segments of all streams on this thread. */
export class SegmentEncoder {
  readonly module: WebAssembly.Module;
  readonly #wasm: Wasm<DeflateExports>;
  readonly #input: number;
  readonly #output: number;
  readonly #maxMessageLength: number;
  readonly #slots: Slots;
  /** Work in slices has an instance of its own, since other calls come between two slices. */
  #slicing: Omit<Wasm<DeflateExports>, "module"> | undefined;
  /** The job that the instance for slices is working on. */
  #sliced: { output?: Uint8Array<ArrayBuffer> } | undefined;

  constructor(wasm: Wasm<DeflateExports>) {
    this.module = wasm.module;
    this.#wasm = wasm;
    this.#input = wasm.exports.DEFLATE_INPUT.value;
    this.#output = wasm.exports.DEFLATE_OUTPUT.value;
    this.#maxMessageLength = wasm.exports.MAX_MESSAGE_LENGTH.value;
    this.#slots = new Slots(wasm.exports.SLOT_COUNT.value);
  }

  /** Encodes a segment at once, and lends the output. */
  readonly encode = (job: SegmentJob): Uint8Array => {
    const { exports, heap } = this.#wasm;
    const { history, segment, level, windowBits, end } = job;
    if (history.length > 0 && segment.length <= this.#maxMessageLength) {
      const isKept = this.#slots.hasHistoryOf(job);
      this.#copyIn(heap, isKept ? NO_BYTES : history, segment);
      const slot = this.#slots.take(job);
      const [known, length] = [history.length, segment.length];
      exports.startMessage(slot, isKept, known, length, level, windowBits, END_CODES[end]);
    } else {
      this.#copyIn(heap, history, segment);
      exports.startSegment(history.length, segment.length, level, windowBits, END_CODES[end]);
    }
    let size = -1;
    while (size < 0) size = exports.step();
    return heap.subarray(this.#output, this.#output + size);
  };

  /**
   * Ends when `startInSlices` may be called for `segment`. Until then it works on the job of another
   * stream, so a stream that nobody reads any more holds up no other.
   */
  *awaitTurn(segment: Uint8Array): Generator<void, void> {
    while (this.#sliced && segment.length > LONGEST_UNSLICED) yield this.#step();
  }

  /** Copies the job's data at once, and encodes it in slices of a few milliseconds. */
  startInSlices(job: SegmentJob): Slices {
    if (job.segment.length <= LONGEST_UNSLICED) {
      return this.#finish({ output: this.encode(job).slice() });
    }
    if (!this.#slicing) {
      const exports = new WebAssembly.Instance(this.module).exports as unknown as DeflateExports;
      this.#slicing = { exports, heap: new Uint8Array(exports.memory.buffer) };
    }
    this.#copyIn(this.#slicing.heap, job.history, job.segment);
    this.#slicing.exports.startSegment(...deflateArguments(job));
    return this.#finish(this.#sliced = {});
  }

  *#finish(job: { output?: Uint8Array<ArrayBuffer> }): Slices {
    while (!job.output) yield this.#step();
    return job.output;
  }

  #step(): void {
    const { exports, heap } = this.#slicing!;
    const size = exports.step();
    if (size < 0) return;
    this.#sliced!.output = heap.slice(this.#output, this.#output + size);
    this.#sliced = undefined;
  }

  #copyIn(heap: Uint8Array, history: Uint8Array, segment: Uint8Array): void {
    if (history.length > 0) heap.set(history, this.#input - history.length);
    heap.set(segment, this.#input);
  }
}

/** Takes the messages of streams that have no slot of their own. */
const SPARE_SLOT = 0;
/** A stream may lose its slot when this many messages of others have come since its last. */
const IDLE_MESSAGES = 4096;

/**
 * Which stream's hash chains each slot has. A busy stream is never made to give up its slot. If it
 * were, more streams than slots that take turns would each lose theirs before their next turn.
 */
class Slots {
  readonly #owners: (Lease | undefined)[];
  readonly #lastUses: Float64Array;
  #clock = 0;

  constructor(count: number) {
    this.#owners = new Array(count).fill(undefined);
    this.#lastUses = new Float64Array(count).fill(-Infinity);
  }

  hasHistoryOf({ place }: SegmentJob): boolean {
    return !!place && this.#owners[place.lease.slot] === place.lease &&
      place.lease.offset === place.offset;
  }

  /** The slot for a message, which is then known to have it. */
  take(job: SegmentJob): number {
    const lease = job.place?.lease;
    const goesOn = lease && (job.end === "sync" || job.end === "more");
    let slot = lease && this.#owners[lease.slot] === lease ? lease.slot : SPARE_SLOT;
    if (goesOn && slot === SPARE_SLOT && !this.hasHistoryOf(job)) slot = this.#findIdle();
    this.#owners[slot] = goesOn ? lease : undefined;
    this.#lastUses[slot] = goesOn ? ++this.#clock : -Infinity;
    if (lease) {
      lease.slot = slot;
      lease.offset = job.place!.offset + job.segment.length;
    }
    return slot;
  }

  /** The first is taken, so that few slots ever get memory from the system. */
  #findIdle(): number {
    for (let slot = SPARE_SLOT + 1; slot < this.#lastUses.length; slot++) {
      if (this.#clock - this.#lastUses[slot] > IDLE_MESSAGES) return slot;
    }
    return SPARE_SLOT;
  }
}
