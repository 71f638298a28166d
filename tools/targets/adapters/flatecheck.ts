// This project's codec. Its classes take all input and give all output, so its steps have no room.
import {
  compress,
  Compressor,
  CompressStream,
  decompress,
  Decompressor,
  DecompressStream,
  FlateError,
} from "../../../codec.ts";
import manifest from "../../../deno.json" with { type: "json" };
import type { Coder, HeaderFields } from "../../../lib/conformance/coder.ts";
import {
  type EncoderOptions,
  FEATURES,
  type Implementation,
  type StepDecoderOptions,
} from "../../../lib/conformance/implementation.ts";
import { concatBytes, NO_BYTES } from "../../../lib/format/bytes.ts";
import { FORMATS } from "../../../lib/format/format.ts";
import { decodeLatin1 } from "../../../lib/format/text.ts";

export const version = manifest.version;

export const implementation: Implementation = {
  name: "flatecheck",
  formats: FORMATS,
  supports: FEATURES,
  decompress,
  compress,
  decompressStream: (options) => new DecompressStream(options),
  compressStream: (options) => new CompressStream(options),
  decompressSteps: { supports: ["read", "errors", "readHeader"], open: openDecoder },
  compressSteps: { supports: ["fullFlush"], open: openEncoder },
};

function openDecoder({ format, dictionary }: StepDecoderOptions): Coder {
  let fields: HeaderFields | undefined;
  let given = 0;
  let isStarved = false;
  const decompressor = new Decompressor({
    ...{ format, dictionary, concatenated: false, trailing: "ignore" },
    onMember({ header }) {
      const [name, comment] = [header?.nameBytes, header?.commentBytes]
        .map((bytes) => bytes && decodeLatin1(bytes));
      fields = { ...header, name, comment };
    },
  });
  return {
    step(input, { flush }) {
      if (isStarved) return { read: 0, output: NO_BYTES, done: false };
      const output = concatBytes([...decompressor.push(input)]);
      try {
        if (flush === "finish" && !decompressor.done) decompressor.finish();
      } catch (error) {
        if (!(error instanceof FlateError && error.code === "truncated")) throw error;
        isStarved = true;
      }
      const { done } = decompressor;
      const read = done ? decompressor.read - given : input.length;
      given += read;
      return { read, output, done };
    },
    header: () => fields,
  };
}

function openEncoder(options: Omit<EncoderOptions, "flush">): Coder {
  const compressor = new Compressor(options);
  return {
    step(input, { flush }) {
      const pieces = [compressor.push(input)];
      if (flush) pieces.push(flush === "finish" ? compressor.finish() : compressor.flush(flush));
      return { read: input.length, output: concatBytes(pieces), done: flush === "finish" };
    },
  };
}
