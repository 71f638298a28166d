// pako: its classes and one-shot calls, and as steps the functions of zlib that it exports.
import * as pako from "npm:pako@3.0.3";
import manifest from "npm:pako@3.0.3/package.json" with { type: "json" };
import type { Coder, Step, StepOptions } from "../../../lib/conformance/coder.ts";
import {
  type DecoderOptions,
  type EncoderOptions,
  FEATURES,
  type Implementation,
  type StepDecoderOptions,
} from "../../../lib/conformance/implementation.ts";
import { NO_BYTES } from "../../../lib/format/bytes.ts";
import { type Format, FORMATS } from "../../../lib/format/format.ts";

export const version = manifest.version;

export const implementation: Implementation = {
  name: "pako",
  formats: FORMATS,
  supports: [...FEATURES, "memLevel", "strategy"],
  decompress: (data, options) => pako.inflate(data, inflateOptions(options)),
  compress(data, options) {
    const deflator = createDeflator(options);
    push(deflator, data, pako.Z_FINISH);
    return deflator.result;
  },
  decompressStream,
  compressStream,
  decompressSteps: {
    supports: ["room", "read", "errors", "window", "reset", "readHeader"],
    open: openDecoder,
  },
  compressSteps: { supports: ["room", "reset", "fullFlush"], open: openEncoder },
};

const STRATEGY = { default: 0, filtered: 1, huffmanOnly: 2, rle: 3, fixed: 4 } as const;
const FLUSH = { none: 0, sync: 2, full: 3, finish: 4 } as const;
const Z_DEFLATED = 8;

/** Left alone, pako takes gzip and zlib alike. As in zlib, windowBits asks for one of them. */
function windowArgument(format: Format, windowBits = 15): number {
  return { gzip: 16 + windowBits, zlib: windowBits, raw: -windowBits }[format];
}

function inflateOptions({ format, dictionary = NO_BYTES }: DecoderOptions): pako.InflateOptions {
  return { windowBits: windowArgument(format), raw: format === "raw", dictionary };
}

function createDeflator(options: EncoderOptions): pako.Deflate {
  const { format, level = -1, windowBits = 15, memLevel = 8, dictionary = NO_BYTES, header } =
    options;
  const wrapper = { gzip: format === "gzip", raw: format === "raw" };
  const strategy = STRATEGY[options.strategy ?? "default"];
  const deflator = new pako.Deflate({
    ...wrapper,
    level,
    windowBits,
    memLevel,
    strategy,
    dictionary,
  });
  if (header) deflator.onStart = (stream) => pako.zlibDeflateSetHeader(stream, gzHeaderOf(header));
  return deflator;
}

function gzHeaderOf(header: NonNullable<EncoderOptions["header"]>): pako.GZheader {
  const { mtime: time = 0, headerCrc: hcrc = false, text, ...sameName } = header;
  return Object.assign(new pako.GZheader(), sameName, { time, hcrc, text: text ? 1 : 0 });
}

function push(coder: pako.Inflate | pako.Deflate, chunk: Uint8Array, mode: pako.Z_FlushMode): void {
  coder.push(chunk, mode);
  if (coder.err) throw new Error(coder.msg);
}

/**
 * pako's docs tell a caller to stop pushing once `ended` is set. That happens where a chunk ends
 * with a gzip member, so the next member needs an `Inflate` of its own.
 */
function decompressStream(options: DecoderOptions): TransformStream<Uint8Array, Uint8Array> {
  let inflator = new pako.Inflate(inflateOptions(options));
  return new TransformStream({
    start(controller) {
      inflator.onData = (piece) => controller.enqueue(piece);
    },
    transform(chunk) {
      if (inflator.ended && options.format === "gzip" && chunk.length > 0) {
        const { onData } = inflator;
        inflator = Object.assign(new pako.Inflate(inflateOptions(options)), { onData });
      }
      if (!inflator.ended) push(inflator, chunk, pako.Z_NO_FLUSH);
    },
    flush() {
      if (!inflator.ended) push(inflator, NO_BYTES, pako.Z_FINISH);
    },
  });
}

function compressStream(options: EncoderOptions): TransformStream<Uint8Array, Uint8Array> {
  const deflator = createDeflator(options);
  return new TransformStream({
    start(controller) {
      deflator.onData = (piece) => controller.enqueue(piece);
    },
    transform: (chunk) => push(deflator, chunk, FLUSH[options.flush ?? "none"]),
    flush: () => push(deflator, NO_BYTES, pako.Z_FINISH),
  });
}

function openDecoder({ format, windowBits, dictionary, readHeader }: StepDecoderOptions): Coder {
  const stream = new pako.ZStream();
  let header = new pako.GZheader();

  function start(status: number): void {
    check(stream, status);
    if (format === "raw" && dictionary) {
      check(stream, pako.zlibInflateSetDictionary(stream, dictionary));
    }
    if (readHeader) check(stream, pako.zlibInflateGetHeader(stream, header = new pako.GZheader()));
  }

  function inflate(_: pako.ZStream, flush: pako.Z_FlushMode): number {
    const status = pako.zlibInflate(stream, flush);
    if (status !== pako.Z_NEED_DICT || !dictionary) return status;
    check(stream, pako.zlibInflateSetDictionary(stream, dictionary));
    return pako.zlibInflate(stream, flush);
  }

  start(pako.zlibInflateInit2(stream, windowArgument(format, windowBits)));
  return {
    step: stepper(stream, inflate),
    reset: () => start(pako.zlibInflateReset(stream)),
    header: () => ({
      name: header.name ?? undefined,
      comment: header.comment ?? undefined,
      extra: header.extra ? Uint8Array.from(header.extra) : undefined,
      mtime: header.time,
      os: header.os,
      text: Boolean(header.text),
      headerCrc: Boolean(header.hcrc),
    }),
  };
}

function openEncoder(options: EncoderOptions): Coder {
  const { format, level = -1, windowBits, memLevel = 8, dictionary, header } = options;
  const stream = new pako.ZStream();

  function start(status: number): void {
    check(stream, status);
    if (dictionary) check(stream, pako.zlibDeflateSetDictionary(stream, dictionary));
    if (header) check(stream, pako.zlibDeflateSetHeader(stream, gzHeaderOf(header)));
  }

  const window = windowArgument(format, windowBits);
  const strategy = STRATEGY[options.strategy ?? "default"];
  start(pako.zlibDeflateInit2(stream, level, Z_DEFLATED, window, memLevel, strategy));
  return {
    step: stepper(stream, pako.zlibDeflate),
    reset: () => start(pako.zlibDeflateReset(stream)),
  };
}

function stepper(
  stream: pako.ZStream,
  work: (stream: pako.ZStream, flush: pako.Z_FlushMode) => number,
): (input: Uint8Array, options: StepOptions) => Step {
  let output = new Uint8Array();
  return (input, { room, flush }) => {
    if (output.length < room) output = new Uint8Array(room);
    Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    Object.assign(stream, { output, next_out: 0, avail_out: room });
    const status = work(stream, FLUSH[flush ?? "none"]);
    // Z_BUF_ERROR only asks for more input or more room.
    if (status !== pako.Z_STREAM_END && status !== pako.Z_BUF_ERROR) check(stream, status);
    return {
      read: input.length - stream.avail_in,
      output: output.subarray(0, room - stream.avail_out),
      done: status === pako.Z_STREAM_END,
    };
  };
}

function check(stream: pako.ZStream, status: number): void {
  if (status !== pako.Z_OK) throw new Error(stream.msg || `Status ${status}`);
}
