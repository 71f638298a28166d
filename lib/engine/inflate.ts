// Decoding raw DEFLATE, in Wasm or in pako, behind one interface. An engine lends its output: a
// returned array is a view of a buffer that all streams share, and is valid until the next step.
import { NO_BYTES } from "../format/bytes.ts";
import { WINDOW_SIZE } from "../format/format.ts";
import { type Checksums, PLAIN_CHECKSUMS } from "../format/framing.ts";
import {
  checksumsOf,
  type CommonExports,
  type Constant,
  type EngineName,
  loadWasm,
  wantsPako,
  type Wasm,
} from "./engine.ts";
import * as pako from "./pako.ts";
import { INFLATE_WASM } from "./wasm_binary.ts";

export interface InflateEngine extends Checksums {
  /** `dictionary` is at most one window long, and must not change afterwards. */
  createInflater(dictionary: Uint8Array): Inflater;
  /** What workers need. The pako engine has none. */
  module?: WebAssembly.Module;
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

/** Every way in which DEFLATE data can be invalid. The Wasm module numbers them in this order. */
export const INFLATE_FAULTS = {
  blockType: "a block has the reserved type 3",
  storedLength: "a stored block's LEN and NLEN disagree",
  codeCount: "a block declares more than 286 literal/length codes or 30 distance codes",
  codeLengthCode: "a block's code-length code is over-subscribed or incomplete",
  codeLengthRun: "a run of code lengths has nothing to repeat or passes the last code",
  noEndOfBlock: "a block has no end-of-block code",
  literalCode: "a block's literal/length code is over-subscribed or incomplete",
  distanceCode: "a block's distance code is over-subscribed or incomplete",
  literalSymbol: "a literal/length code is unused or reserved",
  distanceSymbol: "a distance code is unused or reserved",
  distanceTooFar: "a match reaches back before the start of the data",
} as const;

export type InflateFault = keyof typeof INFLATE_FAULTS;

let fastest: InflateEngine | undefined;

export function selectInflateEngine(name?: EngineName): InflateEngine {
  if (wantsPako(name)) return pakoEngine();
  return fastest ??= wasmEngine() ?? pakoEngine();
}

// The Wasm engine

/** The exports of assembly/inflate/index.ts, where each is described. */
interface InflateExports extends CommonExports {
  startInflate(windowLength: number): void;
  resumeInflate(windowLength: number): void;
  reserveOutput(room: number): number;
  inflate(length: number, inputToCome: number): number;
  CURSOR: Constant;
  INPUT: Constant;
  INPUT_SIZE: Constant;
  OUTPUT: Constant;
  STATE: Constant;
  STATE_SIZE: Constant;
}

function wasmEngine(): InflateEngine | undefined {
  const wasm = loadWasm<InflateExports>(INFLATE_WASM);
  if (!wasm) return undefined;
  const machine = new InflateMachine(wasm);
  return {
    ...checksumsOf(wasm),
    module: wasm.module,
    createInflater: (window) => new WasmInflater(machine, { window }),
  };
}

const STATUSES = ["needs_input", "paused", "done"] as const;
const NEEDS_INPUT = 0;
const PAUSED = 1;
/** A stream may be one of many small ones, so the first copy of its input is short. */
const FIRST_INPUT_SIZE = 2048;

/** All that a stream needs to go on. It is never changed, so clones share it. */
interface Snapshot {
  window: Uint8Array;
  /** Absent before the first step. */
  state?: Uint8Array;
}

/**
 * The module's inflater, which serves one stream at a time. Every other stream is a snapshot in
 * ordinary memory, so that any number can be open, and the collector frees abandoned ones.
 */
class InflateMachine {
  readonly #exports: InflateExports;
  readonly #heap: Uint8Array;
  readonly #state: Uint8Array;
  readonly #cursor: Uint32Array;
  readonly #input: number;
  readonly #inputSize: number;
  readonly #output: number;
  #resident: WasmInflater | undefined;

  constructor({ exports, heap }: Wasm<InflateExports>) {
    this.#exports = exports;
    this.#heap = heap;
    const { STATE, STATE_SIZE, CURSOR } = exports;
    this.#state = new Uint8Array(heap.buffer, STATE.value, STATE_SIZE.value);
    this.#cursor = new Uint32Array(heap.buffer, CURSOR.value, 2);
    this.#input = exports.INPUT.value;
    this.#inputSize = exports.INPUT_SIZE.value;
    this.#output = exports.OUTPUT.value;
  }

  snapshotOf(stream: WasmInflater): Snapshot {
    if (stream !== this.#resident) return stream.snapshot;
    const end = this.#cursor[1];
    const window = this.#heap.slice(Math.max(this.#output, end - WINDOW_SIZE), end);
    return { window, state: this.#state.slice() };
  }

  inflate(stream: WasmInflater, input: Uint8Array, at: number, room: number): InflateStep {
    let size = stream.snapshot.state || stream === this.#resident ? Infinity : FIRST_INPUT_SIZE;
    if (stream !== this.#resident) this.#moveIn(stream);
    const start = this.#exports.reserveOutput(Math.min(room, MAX_STEP_OUTPUT));
    let status: number;
    do {
      const length = Math.min(size, this.#inputSize, input.length - at);
      this.#heap.set(input.subarray(at, at + length), this.#input);
      status = this.#exports.inflate(length, Math.min(input.length - at - length, this.#inputSize));
      at += this.#cursor[0] - this.#input;
      size *= 4;
    } while (status === NEEDS_INPUT && at < input.length);

    const output = this.#heap.subarray(start, this.#cursor[1]);
    // A stream that has ended needs no snapshot when the next moves in.
    if (status > PAUSED) this.#resident = undefined;
    if (status < STATUSES.length) return { next: at, output, status: STATUSES[status] };
    const fault = Object.keys(INFLATE_FAULTS)[status - STATUSES.length] as InflateFault;
    return { next: at, output, status: "fault", fault };
  }

  #moveIn(stream: WasmInflater): void {
    if (this.#resident) this.#resident.snapshot = this.snapshotOf(this.#resident);
    this.#resident = stream;
    const { window, state } = stream.snapshot;
    if (window.length > 0) this.#heap.set(window, this.#output);
    if (!state) return this.#exports.startInflate(window.length);
    this.#state.set(state);
    this.#exports.resumeInflate(window.length);
  }
}

class WasmInflater implements Inflater {
  /** Out of date while the stream is resident in the machine. */
  snapshot: Snapshot;
  readonly #machine: InflateMachine;

  constructor(machine: InflateMachine, snapshot: Snapshot) {
    this.#machine = machine;
    this.snapshot = snapshot;
  }

  inflate(input: Uint8Array, at: number, room: number): InflateStep {
    return this.#machine.inflate(this, input, at, room);
  }

  clone(): Inflater {
    return new WasmInflater(this.#machine, this.#machine.snapshotOf(this));
  }
}

// The pako engine

function pakoEngine(): InflateEngine {
  const { crc32, adler32 } = PLAIN_CHECKSUMS;
  return { crc32, adler32, createInflater: (dictionary) => new PakoInflater(dictionary) };
}

/** A negative window size selects raw DEFLATE. */
const RAW_WINDOW_BITS = -15;
/** pako's offsets must fit in 31 bits. */
const MAX_STEP_INPUT = 1 << 30;

const FAULTS: Readonly<Record<string, InflateFault>> = {
  "invalid block type": "blockType",
  "invalid stored block lengths": "storedLength",
  "too many length or distance symbols": "codeCount",
  "invalid code lengths set": "codeLengthCode",
  "invalid bit length repeat": "codeLengthRun",
  "invalid code -- missing end-of-block": "noEndOfBlock",
  "invalid literal/lengths set": "literalCode",
  "invalid distances set": "distanceCode",
  "invalid literal/length code": "literalSymbol",
  "invalid distance code": "distanceSymbol",
  "invalid distance too far back": "distanceTooFar",
};

let sharedOutput: Uint8Array<ArrayBuffer> | undefined;

class PakoInflater implements Inflater {
  readonly #stream = new pako.ZStream();

  constructor(dictionary: Uint8Array) {
    pako.zlibInflateInit2(this.#stream, RAW_WINDOW_BITS);
    if (dictionary.length > 0) pako.zlibInflateSetDictionary(this.#stream, dictionary);
  }

  inflate(input: Uint8Array, at: number, room: number): InflateStep {
    const stream = this.#stream;
    stream.input = input.subarray(at, at + MAX_STEP_INPUT);
    stream.next_in = stream.next_out = 0;
    stream.avail_in = stream.input.length;
    stream.output = sharedOutput ??= new Uint8Array(MAX_STEP_OUTPUT);
    stream.avail_out = Math.min(room, MAX_STEP_OUTPUT);
    const result = pako.zlibInflate(stream, pako.Z_NO_FLUSH);
    stream.input = NO_BYTES;

    const next = at + stream.next_in;
    const output = sharedOutput.subarray(0, stream.next_out);
    if (result === pako.Z_STREAM_END) return { next, output, status: "done" };
    if (result !== pako.Z_OK && result !== pako.Z_BUF_ERROR) {
      return { next, output, status: "fault", fault: FAULTS[stream.msg] };
    }
    const starved = next === input.length && stream.avail_out > 0;
    return { next, output, status: starved ? "needs_input" : "paused" };
  }

  clone(): Inflater {
    const copy = new PakoInflater(NO_BYTES);
    // pako has no inflateCopy. Its state is plain data, but for the link back to the stream.
    const state = structuredClone({ ...this.#stream.state, strm: null });
    Object.assign(copy.#stream.state, state, { strm: copy.#stream });
    return copy;
  }
}
