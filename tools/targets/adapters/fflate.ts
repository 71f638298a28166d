import * as fflate from "npm:fflate@^0.8.4";
import manifest from "npm:fflate@^0.8.4/package.json" with { type: "json" };
import type { Coder } from "../../../lib/conformance/coder.ts";
import type { EncoderOptions, Implementation } from "../../../lib/conformance/implementation.ts";
import { concatBytes, NO_BYTES } from "../../../lib/format/bytes.ts";
import { FORMATS } from "../../../lib/format/format.ts";

const DECODE = { gzip: fflate.gunzipSync, zlib: fflate.unzlibSync, raw: fflate.inflateSync };
const ENCODE = { gzip: fflate.gzipSync, zlib: fflate.zlibSync, raw: fflate.deflateSync };
const DECODERS = { gzip: fflate.Gunzip, zlib: fflate.Unzlib, raw: fflate.Inflate };
const ENCODERS = { gzip: fflate.Gzip, zlib: fflate.Zlib, raw: fflate.Deflate };

export const version = manifest.version;

export const implementation: Implementation = {
  name: "fflate",
  formats: FORMATS,
  supports: ["level", "memLevel", "dictionary", "flush", "header.name", "header.mtime"],
  decompress: (data, { format, dictionary }) => DECODE[format](data, { dictionary }),
  compress: (data, options) => ENCODE[options.format](data, deflateOptions(options)),
  decompressStream: ({ format, dictionary }) => toStream(new DECODERS[format]({ dictionary })),
  compressStream(options) {
    const encoder = new ENCODERS[options.format](deflateOptions(options));
    return toStream(encoder, options.flush && (() => encoder.flush(true)));
  },
  decompressSteps: {
    open: ({ format, dictionary }) => toCoder(new DECODERS[format]({ dictionary })),
  },
  compressSteps: {
    open(options) {
      const encoder = new ENCODERS[options.format](deflateOptions(options));
      return toCoder(encoder, () => encoder.flush(true));
    },
  },
};

function deflateOptions(
  { level, memLevel, dictionary, header }: EncoderOptions,
): fflate.GzipOptions {
  return {
    level: level as fflate.DeflateOptions["level"],
    mem: memLevel as fflate.DeflateOptions["mem"],
    dictionary,
    filename: header?.name,
    // A number is a time in milliseconds, as for a Date.
    mtime: header?.mtime && 1000 * header.mtime,
  };
}

/** Its classes take all input, and say neither where a stream ends nor what its header holds. */
function toCoder(coder: Pick<fflate.Inflate, "ondata" | "push">, syncFlush?: () => void): Coder {
  const pieces: Uint8Array[] = [];
  coder.ondata = (piece) => pieces.push(piece);
  return {
    step(input, { flush }) {
      coder.push(input, flush === "finish");
      if (flush === "sync") syncFlush!();
      return {
        read: input.length,
        output: concatBytes(pieces.splice(0)),
        done: flush === "finish",
      };
    },
  };
}

function toStream(
  coder: Pick<fflate.Inflate, "ondata" | "push">,
  afterChunk?: () => void,
): TransformStream<Uint8Array, Uint8Array> {
  return new TransformStream<Uint8Array, Uint8Array>({
    start(controller) {
      coder.ondata = (chunk) => controller.enqueue(chunk);
    },
    transform(chunk) {
      coder.push(chunk);
      afterChunk?.();
    },
    flush: () => coder.push(NO_BYTES, true),
  });
}
