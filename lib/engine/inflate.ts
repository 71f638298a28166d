// Decoding raw DEFLATE: any number of streams, which take turns in one core. An engine lends its
// output: a returned array is a view of the core's memory, and is valid until the next step.
import { WINDOW_SIZE } from "../format/format.ts";
import { type Checksums, PLAIN_CHECKSUMS } from "../format/framing.ts";
import {
  checksumsOf,
  type CommonExports,
  type Constant,
  type EngineName,
  loadWasm,
  wantsPako,
} from "./engine.ts";
import {
  createPlainCore,
  DONE,
  FIRST_FAULT,
  INFLATE_FAULTS,
  type InflateCore,
  type InflateFault,
  MAX_STEP_OUTPUT,
  NEEDS_INPUT,
  PAUSED,
} from "./inflate_core.ts";
import { INFLATE_WASM } from "./wasm_binary.ts";

export { INFLATE_FAULTS, MAX_STEP_OUTPUT };

export interface InflateEngine extends Checksums {
  /**
   * `dictionary` is at most one window long, and must not change afterwards. `likelyLength` is a
   * guess at the length of the stream, which affects only the speed.
   */
  createInflater(dictionary: Uint8Array, likelyLength?: number): Inflater;
  /** The compiled core, for other threads. It is absent without Wasm. */
  module?: WebAssembly.Module;
}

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

let fastest: InflateEngine | undefined;
let plain: InflateEngine | undefined;

/**
 * The engine "pako" is the one without Wasm. It decodes with a core of our own, because a bundler
 * cannot take pako's decoder without 13 kB of its encoder.
 */
export function selectInflateEngine(name?: EngineName): InflateEngine {
  if (wantsPako(name)) return plain ??= engineOf(createPlainCore(), PLAIN_CHECKSUMS);
  return fastest ??= wasmEngine() ?? selectInflateEngine("pako");
}

/** The exports of assembly/inflate/index.ts. */
type InflateExports =
  & CommonExports
  & Pick<InflateCore, "startInflate" | "resumeInflate" | "reserveOutput" | "inflate">
  & Record<"CURSOR" | "INPUT" | "INPUT_SIZE" | "STATE" | "OUTPUT", Constant>;

function wasmEngine(): InflateEngine | undefined {
  const wasm = loadWasm<InflateExports>(INFLATE_WASM);
  if (!wasm) return undefined;
  const { exports, heap, module } = wasm;
  const core: InflateCore = {
    heap,
    cursor: new Uint32Array(heap.buffer, exports.CURSOR.value, 2),
    input: exports.INPUT.value,
    inputSize: exports.INPUT_SIZE.value,
    state: exports.STATE.value,
    output: exports.OUTPUT.value,
    startInflate: exports.startInflate,
    resumeInflate: exports.resumeInflate,
    reserveOutput: exports.reserveOutput,
    inflate: exports.inflate,
  };
  return { ...engineOf(core, checksumsOf(wasm)), module };
}

function engineOf(core: InflateCore, { crc32, adler32 }: Checksums): InflateEngine {
  const shared: SharedCore = { core, state: core.heap.subarray(core.state, core.output) };
  return {
    crc32,
    adler32,
    createInflater: (dictionary, length) => new Stream(shared, dictionary, length),
  };
}

interface SharedCore {
  readonly core: InflateCore;
  readonly state: Uint8Array;
  /** The stream whose state and window are in the core. */
  resident?: Stream;
}

const STATUSES = ["needs_input", "paused", "done"] as const;
/** A stream may be one of many small ones, so the first copy of its input is short. */
const FIRST_INPUT_SIZE = 2560;
/** A saved window may be this much too long, so that it seldom has to be cut back. */
const WINDOW_SLACK = 4096;

/**
 * A stream that is not resident lives in an ordinary array of its own, so any number can be open,
 * and the garbage collector frees one that is dropped. The array is an image of the core's memory:
 * the state, and then the window. Moving in is therefore one copy, of at most 37 KiB. Moving out
 * copies only the state and the output that is new, and a stream that has the core to itself pays
 * for neither.
 */
class Stream implements Inflater {
  readonly #shared: SharedCore;
  readonly #dictionary: Uint8Array;
  /** Absent until the stream first moves out. */
  #image: Uint8Array | undefined;
  #windowLength = 0;
  /** How many bytes at the end of the core's output are not in the image. */
  #unsaved = 0;
  #inputSize: number;

  constructor(shared: SharedCore, dictionary: Uint8Array, likelyLength = Infinity) {
    // With little input at hand, the core also builds its cheaper tables.
    this.#inputSize = Math.min(FIRST_INPUT_SIZE, 64 + 2 * likelyLength);
    this.#shared = shared;
    this.#dictionary = dictionary;
  }

  inflate(input: Uint8Array, at: number, room: number): InflateStep {
    const { core, resident } = this.#shared;
    const { heap, cursor } = core;
    if (resident !== this) this.#moveIn();
    const start = core.reserveOutput(Math.min(room, MAX_STEP_OUTPUT));
    let status: number;
    do {
      const length = Math.min(this.#inputSize, input.length - at);
      heap.set(length === input.length ? input : input.subarray(at, at + length), core.input);
      status = core.inflate(length);
      const used = cursor[0] - core.input;
      at += used;
      // What is copied and not used must be copied again, so the size follows the use.
      this.#inputSize = Math.min(FIRST_INPUT_SIZE + 2 * used, core.inputSize);
    } while (status === NEEDS_INPUT && at < input.length);

    const output = heap.subarray(start, cursor[1]);
    this.#unsaved += output.length;
    // A stream that has ended is not saved when the next moves in.
    if (status > PAUSED) this.#shared.resident = this.#image = undefined;
    if (status <= DONE) return { next: at, output, status: STATUSES[status] };
    const fault = Object.keys(INFLATE_FAULTS)[status - FIRST_FAULT] as InflateFault;
    return { next: at, output, status: "fault", fault };
  }

  clone(): Inflater {
    if (this.#shared.resident === this) this.#save();
    const copy = new Stream(this.#shared, this.#dictionary);
    copy.#image = this.#image?.slice();
    copy.#windowLength = this.#windowLength;
    return copy;
  }

  #moveIn(): void {
    const { core, resident } = this.#shared;
    if (resident) resident.#save();
    this.#shared.resident = this;
    if (this.#image) {
      core.heap.set(this.#image, core.state);
      core.resumeInflate(this.#windowLength);
    } else {
      this.#unsaved = this.#dictionary.length;
      if (this.#unsaved > 0) core.heap.set(this.#dictionary, core.output);
      core.startInflate(this.#unsaved);
    }
  }

  /** Brings the image up to date with the core. */
  #save(): void {
    const { core, state } = this.#shared;
    const end = core.cursor[1];
    let image = this.#image;
    if (!image || state.length + this.#windowLength + this.#unsaved > image.length) {
      // Start again from the core's window, in an array that doubles until it holds a whole one.
      this.#windowLength = 0;
      this.#unsaved = Math.min(end - core.output, WINDOW_SIZE);
      const size = state.length + Math.min(2 * this.#unsaved, WINDOW_SIZE + WINDOW_SLACK);
      if (image?.length !== size) image = this.#image = new Uint8Array(size);
    }
    image.set(state);
    image.set(core.heap.subarray(end - this.#unsaved, end), state.length + this.#windowLength);
    this.#windowLength += this.#unsaved;
    this.#unsaved = 0;
  }
}
