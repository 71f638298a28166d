// The step contract on zlib's C API. This module is loaded only in the process that is graded.
import { basename } from "node:path";
import type {
  Coder,
  HeaderFields,
  Step,
  StepOptions,
  Strategy,
} from "../../../lib/conformance/coder.ts";
import type {
  EncoderOptions,
  Feature,
  Implementation,
  StepDecoderOptions,
  StepFeature,
} from "../../../lib/conformance/implementation.ts";
import { concatBytes, NO_BYTES } from "../../../lib/format/bytes.ts";
import { type Format, FORMATS } from "../../../lib/format/format.ts";
import { encodeHeaderText } from "../../../lib/format/gzip.ts";
import { decodeLatin1 } from "../../../lib/format/text.ts";
import type { Loaded } from "../module/load_module.ts";
import { type FunctionName, type Library, openLibrary } from "./library.ts";
import { brokenRule, type GuardedBuffer, HEADER } from "./memory.ts";
import { Z_BUF_ERROR, Z_DATA_ERROR, Z_NEED_DICT, Z_OK, Z_STREAM_END, ZStream } from "./z_stream.ts";

const FLUSH = { none: 0, sync: 2, full: 3, finish: 4 };
const STRATEGY = { default: 0, filtered: 1, huffmanOnly: 2, rle: 3, fixed: 4 };
const Z_DEFLATED = 8;
const DEFAULT_LEVEL = -1;
const DEFAULT_MEM_LEVEL = 8;
const UNKNOWN_OS = 255;
/** The fixed part of a gzip header, and XLEN. */
const HEADER_START = 12;
const FLAGS = { extra: 4, name: 8, comment: 16 };
/** Holds the longest field of a case, 70,000 bytes, and its zero byte. */
const DEFAULT_HEADER_ROOM = 70_001;

/** Z_BUF_ERROR is not fatal: it asks for more input or more room. */
const DEFLATE_RESULTS = [Z_OK, Z_STREAM_END, Z_BUF_ERROR];
const INFLATE_RESULTS = [...DEFLATE_RESULTS, Z_NEED_DICT, Z_DATA_ERROR];

type Offers = { [name in FunctionName]?: (Feature | StepFeature)[] };

/** What each function adds. Where a library lacks one, the cases that need it are skipped. */
const DECODER_OFFERS: Offers = {
  inflate: ["room", "read", "errors", "resume", "window"],
  inflateReset: ["reset"],
  inflateSetDictionary: ["dictionary"],
  inflateGetHeader: ["readHeader", "headerRoom"],
};
const ENCODER_OFFERS: Offers = {
  deflate: ["room", "level", "windowBits", "memLevel", "strategy", "flush", "fullFlush"],
  deflateReset: ["reset"],
  deflateSetDictionary: ["dictionary"],
  deflateSetHeader: ["header"],
  deflateParams: ["setLevel", "setStrategy"],
  deflateBound: ["bound"],
};

/** Loads the shared library `file`, which the user called `target`. */
export function load(target: string, file: string): Loaded {
  const library = openLibrary(file, target);
  const { functions, version } = library;
  const offered = (offers: Offers) =>
    Object.entries(offers).flatMap(([name, features]) => name in functions ? features : []);
  const implementation: Implementation = {
    name: basename(target),
    formats: FORMATS,
    decompressSteps: functions.inflate && {
      supports: offered(DECODER_OFFERS),
      open: (options) => new Inflater(library, options),
    },
    compressSteps: functions.deflate && {
      supports: offered(ENCODER_OFFERS),
      open: (options) => new Deflater(library, options),
    },
  };
  return { implementation, version };
}

/** zlib.h picks the format through the argument `windowBits`. */
function windowArgument(format: Format, windowBits = 15): number {
  return { gzip: 16 + windowBits, zlib: windowBits, raw: -windowBits }[format];
}

function dictionaryArguments(stream: ZStream, dictionary: Uint8Array): unknown[] {
  return [stream.attach("the dictionary").load(dictionary).pointer, dictionary.length];
}

function attachHeader(stream: ZStream): GuardedBuffer {
  const struct = stream.attach("the gz_header").clear(HEADER.size);
  struct.bytes().fill(0);
  return struct;
}

/** Decodes one stream or gzip member. The judge calls `reset` for the next, as zlib.h demands. */
class Inflater implements Coder {
  readonly #stream: ZStream;
  readonly #options: StepDecoderOptions;
  /** The first bytes of the stream, to hold the header against. */
  #start: number[] = [];
  #steps = 0;
  /** Whether the first step was a finish that filled its room, and did not end the stream. */
  #wasShortOfRoom = false;
  #header: Record<"struct" | "name" | "comment" | "extra", GuardedBuffer> | undefined;

  constructor(library: Library, options: StepDecoderOptions) {
    const args = [windowArgument(options.format, options.windowBits)];
    this.#stream = new ZStream(library, { direction: "inflate", args });
    this.#options = options;
    this.#prepare();
  }

  step(input: Uint8Array, { room, flush }: StepOptions): Step {
    const call = { room, args: [FLUSH[flush ?? "none"]], allowed: INFLATE_RESULTS };
    let { status, read, output } = this.#stream.exchange("inflate", { input, ...call });
    if (status === Z_NEED_DICT) {
      this.#answerRequestForDictionary();
      const rest = this.#stream.exchange("inflate", { input: input.subarray(read), ...call });
      [status, read, output] = [rest.status, read + rest.read, rest.output];
    }
    if (status === Z_NEED_DICT) throw brokenRule("inflate asked for the dictionary a second time");
    if (status === Z_DATA_ERROR) throw new Error(this.#stream.message ?? "Z_DATA_ERROR");
    this.#start.push(...input.subarray(0, Math.min(read, HEADER_START - this.#start.length)));
    const done = status === Z_STREAM_END;
    // Callers loop for as long as they get Z_OK.
    if (status === Z_OK && read === 0 && output.length === 0) {
      throw brokenRule("inflate returned Z_OK without progress, expected Z_BUF_ERROR");
    }
    if (this.#wasShortOfRoom && done && output.length === 0) {
      throw brokenRule("inflate with Z_FINISH did not end in one call, though all the data fitted");
    }
    this.#wasShortOfRoom = this.#steps++ === 0 && flush === "finish" && output.length === room;
    return { read, output, done };
  }

  header(): HeaderFields | undefined {
    this.#stream.checkAttached("inflate");
    if (this.#header?.struct.get(HEADER.done) !== 1) return undefined;
    const { struct, ...buffers } = this.#header;
    this.#checkRestOfHeader(struct);
    // The library sets the pointer of an absent field to null.
    const bytesOf = (field: keyof typeof buffers) =>
      struct.get(HEADER[field]) === 0 ? undefined : buffers[field].bytes();
    // A text that does not fit is cut, and has no zero byte.
    const textOf = (bytes?: Uint8Array) =>
      bytes && decodeLatin1(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);
    return {
      name: textOf(bytesOf("name")),
      comment: textOf(bytesOf("comment")),
      extra: bytesOf("extra")?.slice(0, struct.get(HEADER.extra_len)),
      mtime: struct.get(HEADER.time),
      os: struct.get(HEADER.os),
      text: struct.get(HEADER.text) !== 0,
      headerCrc: struct.get(HEADER.hcrc) !== 0,
    };
  }

  reset(): void {
    this.#stream.reset();
    this.#prepare();
  }

  close(): void {
    this.#stream.close();
  }

  /** Checks what a gz_header has beyond `HeaderFields`: XFL, XLEN and which fields are absent. */
  #checkRestOfHeader(struct: GuardedBuffer): void {
    const { 3: flags, 8: xfl, 10: low, 11: high } = this.#start;
    const expect = (field: "xflags" | "extra_len", wanted: number) => {
      const found = struct.get(HEADER[field]);
      if (found !== wanted) {
        throw brokenRule(`inflate set ${field} to ${found}, expected ${wanted}`);
      }
    };
    expect("xflags", xfl);
    if (flags & FLAGS.extra) expect("extra_len", low + 256 * high);
    for (const field of ["name", "comment", "extra"] as const) {
      if (flags & FLAGS[field] || struct.get(HEADER[field]) === 0) continue;
      throw brokenRule(`inflate left ${field} set for a header without one, expected Z_NULL`);
    }
  }

  /** A reset forgets both the dictionary and the request for the header. */
  #prepare(): void {
    [this.#start, this.#steps, this.#wasShortOfRoom] = [[], 0, false];
    const { format, dictionary, readHeader, headerRoom = DEFAULT_HEADER_ROOM } = this.#options;
    const stream = this.#stream;
    if (format === "raw" && dictionary) {
      stream.call("inflateSetDictionary", { args: dictionaryArguments(stream, dictionary) });
    }
    if (format !== "gzip" || !readHeader) return;
    const struct = attachHeader(stream);
    const offer = (field: "name" | "comment" | "extra") => {
      const buffer = stream.attach(`the buffer for the header's ${field}`).clear(headerRoom);
      struct.set(HEADER[field], buffer.address);
      struct.set(HEADER[field === "comment" ? "comm_max" : `${field}_max` as const], headerRoom);
      return buffer;
    };
    this.#header = {
      struct,
      name: offer("name"),
      comment: offer("comment"),
      extra: offer("extra"),
    };
    stream.call("inflateGetHeader", { args: [struct.pointer] });
  }

  /** In the zlib format, the dictionary may be set only when the library has asked for it. */
  #answerRequestForDictionary(): void {
    const { dictionary } = this.#options;
    if (!dictionary) throw new Error("Z_NEED_DICT");
    const status = this.#stream.call("inflateSetDictionary", {
      args: dictionaryArguments(this.#stream, dictionary),
      allowed: [Z_OK, Z_DATA_ERROR],
    });
    if (status === Z_DATA_ERROR) throw new Error("Z_DATA_ERROR from inflateSetDictionary");
  }
}

class Deflater implements Coder {
  readonly #stream: ZStream;
  readonly #options: EncoderOptions;
  /** The level and the strategy that it was opened with. */
  readonly #firstParams: [number, number];
  #params: [number, number];

  constructor(library: Library, options: EncoderOptions) {
    const { format, level = DEFAULT_LEVEL, memLevel = DEFAULT_MEM_LEVEL } = options;
    const strategy = STRATEGY[options.strategy ?? "default"];
    const window = windowArgument(format, options.windowBits);
    const args = [level, Z_DEFLATED, window, memLevel, strategy];
    this.#stream = new ZStream(library, { direction: "deflate", args });
    this.#options = options;
    this.#firstParams = this.#params = [level, strategy];
    this.#prepare();
  }

  step(input: Uint8Array, { room, flush }: StepOptions): Step {
    const call = { input, room, args: [FLUSH[flush ?? "none"]], allowed: DEFLATE_RESULTS };
    const { status, read, output } = this.#stream.exchange("deflate", call);
    return { read, output, done: status === Z_STREAM_END };
  }

  setParams(
    { level, strategy, room }: { level?: number; strategy?: Strategy; room: number },
  ): Omit<Step, "read"> {
    const [oldLevel, oldStrategy] = this.#params;
    return this.#change([level ?? oldLevel, strategy ? STRATEGY[strategy] : oldStrategy], room);
  }

  bound(length: number): number {
    return this.#stream.deflateBound(length);
  }

  reset(): void {
    this.#stream.reset();
    // deflateReset keeps what deflateParams has set. A new stream has nothing to write first.
    if (this.#params !== this.#firstParams) this.#change(this.#firstParams, 0);
    this.#prepare();
  }

  close(): void {
    this.#stream.close();
  }

  /** Z_BUF_ERROR says that the earlier input did not fit the room, and that nothing was changed. */
  #change(params: [number, number], room: number): Omit<Step, "read"> {
    const call = { input: NO_BYTES, room, args: params, allowed: [Z_OK, Z_BUF_ERROR] };
    const { status, output } = this.#stream.exchange("deflateParams", call);
    if (status === Z_OK) this.#params = params;
    return { output, done: status === Z_OK };
  }

  /** A reset forgets both the dictionary and the header. */
  #prepare(): void {
    const { dictionary, header } = this.#options;
    const stream = this.#stream;
    if (dictionary) {
      stream.call("deflateSetDictionary", { args: dictionaryArguments(stream, dictionary) });
    }
    if (!header) return;
    const struct = attachHeader(stream);
    for (const field of ["name", "comment", "extra"] as const) {
      const value = header[field];
      if (value === undefined) continue;
      const bytes = typeof value === "string"
        ? concatBytes([encodeHeaderText(value), Uint8Array.of(0)])
        : value;
      struct.set(HEADER[field], stream.attach(`the header's ${field}`).load(bytes).address);
    }
    struct.set(HEADER.extra_len, header.extra?.length ?? 0);
    struct.set(HEADER.time, header.mtime ?? 0);
    struct.set(HEADER.os, header.os ?? UNKNOWN_OS);
    struct.set(HEADER.text, header.text ? 1 : 0);
    struct.set(HEADER.hcrc, header.headerCrc ? 1 : 0);
    stream.call("deflateSetHeader", { args: [struct.pointer] });
  }
}
