import * as pako from "npm:pako@3.0.3";
import manifest from "npm:pako@3.0.3/package.json" with { type: "json" };
import {
  type DecoderOptions,
  type EncoderOptions,
  FEATURES,
  type Implementation,
} from "../../../lib/conformance/implementation.ts";
import { NO_BYTES } from "../../../lib/format/bytes.ts";
import { FORMATS } from "../../../lib/format/format.ts";

export const version = manifest.version;

export const implementation: Implementation = {
  name: "pako",
  formats: FORMATS,
  supports: FEATURES,
  decompress: (data, options) => pako.inflate(data, inflateOptions(options)),
  compress(data, options) {
    const deflator = createDeflator(options);
    push(deflator, data, pako.Z_FINISH);
    return deflator.result;
  },
  decompressStream: (options) => toStream(new pako.Inflate(inflateOptions(options))),
  compressStream: (options) =>
    toStream(createDeflator(options), options.flush ? pako.Z_SYNC_FLUSH : pako.Z_NO_FLUSH),
};

// Left alone, pako takes gzip and zlib alike. As in zlib, windowBits asks for one of them.
const WINDOW_BITS = { gzip: 16 + 15, zlib: 15, raw: -15 };

function inflateOptions({ format, dictionary = NO_BYTES }: DecoderOptions): pako.InflateOptions {
  return { windowBits: WINDOW_BITS[format], raw: format === "raw", dictionary };
}

function createDeflator(options: EncoderOptions): pako.Deflate {
  const { format, level = -1, windowBits = 15, dictionary = NO_BYTES, header } = options;
  const wrapper = { gzip: format === "gzip", raw: format === "raw" };
  const deflator = new pako.Deflate({ ...wrapper, level, windowBits, dictionary });
  if (header) {
    const { mtime: time = 0, headerCrc: hcrc = false, text, ...sameName } = header;
    const fields = Object.assign(new pako.GZheader(), sameName, { time, hcrc, text: text ? 1 : 0 });
    deflator.onStart = (stream) => pako.zlibDeflateSetHeader(stream, fields);
  }
  return deflator;
}

function push(coder: pako.Inflate | pako.Deflate, chunk: Uint8Array, mode: pako.Z_FlushMode): void {
  coder.push(chunk, mode);
  if (coder.err) throw new Error(coder.msg);
}

function toStream(
  coder: pako.Inflate | pako.Deflate,
  mode: pako.Z_FlushMode = pako.Z_NO_FLUSH,
): TransformStream<Uint8Array, Uint8Array> {
  return new TransformStream<Uint8Array, Uint8Array>({
    start(controller) {
      coder.onData = (chunk) => controller.enqueue(chunk);
    },
    transform: (chunk) => push(coder, chunk, mode),
    flush: () => push(coder, NO_BYTES, pako.Z_FINISH),
  });
}
