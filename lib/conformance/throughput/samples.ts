// The inputs that are timed: slices of the data, encoded for the decoders as each workload needs.
import { concatBytes, uint16LE, uint32LE } from "../../format/bytes.ts";
import { updateCrc32 } from "../../format/checksums.ts";
import type { Format } from "../../format/format.ts";
import { messageOf } from "../../format/text.ts";
import type { Implementation } from "../implementation.ts";
import { bindCall, type Sample } from "./bind_call.ts";
import { cut, isMessageApi, MESSAGE_SIZE, shareOut, type Transcript } from "./messages.ts";
import { repeatBytes } from "./sample_data.ts";
import { DEFAULT_LEVEL, type Workload } from "./throughput_report.ts";

// On one small input over and over, the CPU learns every branch and a codec runs far too fast.
const MAX_SLICES = 512;
const MAX_SLICED_BYTES = 2 ** 20;
const UNALIGNED_OFFSET = 3;

/** Cuts slices of `size` bytes from all over `data`: many small ones, or a single large one. */
export function sliceData(data: Uint8Array, size: number): Uint8Array[] {
  if (size > data.length) return [repeatBytes(data, size)];
  const fitting = Math.floor(Math.min(data.length, MAX_SLICED_BYTES) / size);
  const count = Math.max(1, Math.min(fitting, MAX_SLICES));
  const stride = Math.floor(data.length / count);
  return Array.from({ length: count }, (_, i) => data.subarray(i * stride, i * stride + size));
}

/** Copies `bytes` into an array of the given kind. */
export function placeInput(bytes: Uint8Array, kind: Workload["input"]): Uint8Array<ArrayBuffer> {
  const offset = kind === "unaligned" ? UNALIGNED_OFFSET : 0;
  const buffer = new (kind === "shared" ? SharedArrayBuffer : ArrayBuffer)(
    bytes.length + 2 * offset,
  );
  const input = new Uint8Array(buffer as ArrayBuffer, offset, bytes.length);
  input.set(bytes);
  return input;
}

const WEB_FORMATS = { gzip: "gzip", zlib: "deflate", raw: "deflate-raw" } as const;

const RUNTIME_ENCODER: Implementation = {
  name: "CompressionStream",
  formats: ["gzip", "zlib", "raw"],
  compressStream: ({ format }) => new CompressionStream(WEB_FORMATS[format]),
};

/** The input of a call, before it is placed in memory. */
export interface Original {
  bytes: Uint8Array;
  /** For the workloads of messages: the lengths of those of each stream. */
  lengths?: number[][];
}

/** What a workload takes as input for each of `slices`. `encoder` writes that of a decoder. */
export async function prepareInputs(
  slices: Uint8Array[],
  { operation, format, api, encoder }: Pick<Workload, "operation" | "format" | "api"> & {
    encoder?: Implementation;
  },
): Promise<Original[]> {
  if (isMessageApi(api)) {
    const plains = slices.map((bytes) => ({
      bytes,
      lengths: shareOut(bytes, api).map((part) => cut(part, MESSAGE_SIZE).map((m) => m.length)),
    }));
    if (operation === "compress") return plains;
    const samples = plains.map((plain) => makeSample(plain.bytes, plain, "plain"));
    const outputs = await encodeSamples(samples, { format, api, encoder }) as Transcript[][];
    return outputs.map((transcripts) => ({
      bytes: concatBytes(transcripts.map(({ output }) => output.bytes)),
      lengths: transcripts.map(({ ends }) => ends.map((end, at) => end - (ends[at - 1] ?? 0))),
    }));
  }
  if (operation !== "decompress") return slices.map((bytes) => ({ bytes }));
  if (api !== "bgzf") {
    return (await encodeSlices(slices, { format, encoder })).map((bytes) => ({ bytes }));
  }
  const files = [];
  for (const slice of slices) files.push({ bytes: await encodeBgzf(slice, encoder) });
  return files;
}

export function makeSample(
  plain: Uint8Array,
  { bytes, lengths }: Original,
  kind: Workload["input"],
): Sample {
  const input = placeInput(bytes, kind);
  let at = 0;
  const conversation = lengths?.map((ofStream) =>
    ofStream.map((length) => input.subarray(at, at += length))
  );
  return { plain, original: bytes, input, conversation };
}

/** Compresses each of `slices` at the default level, for all decoders alike. */
export async function encodeSlices(
  slices: Uint8Array[],
  options: { format: Format; encoder?: Implementation },
): Promise<Uint8Array[]> {
  const samples = slices.map((bytes) => makeSample(bytes, { bytes }, "plain"));
  return await encodeSamples(samples, { ...options, api: "call" }) as Uint8Array[];
}

async function encodeSamples(
  samples: Sample[],
  { format, api, encoder = RUNTIME_ENCODER }: Pick<Workload, "format" | "api"> & {
    encoder?: Implementation;
  },
): Promise<unknown[]> {
  const refusal = `Cannot write the decoders' input with ${encoder.name}`;
  const level = DEFAULT_LEVEL;
  const encode = bindCall(encoder, { operation: "compress", format, level, api, threads: 1 });
  if (!encode) {
    const how = isMessageApi(api) ? " in flushed steps" : "";
    throw new TypeError(`${refusal}: it does not compress ${format}${how}`);
  }
  const encoded = [];
  try {
    for (const sample of samples) {
      const output = await encode(sample);
      // An encoder may reuse the array that it returned.
      encoded.push(output instanceof Uint8Array ? new Uint8Array(output) : output);
    }
  } catch (cause) {
    throw new Error(`${refusal}: ${messageOf(cause)}`, { cause });
  }
  return encoded;
}

/** As bgzip cuts its input. */
const BGZF_BLOCK_SIZE = 0xff00;
/** A gzip header with the extra subfield "BC", less its value: the member's length minus 1. */
const BGZF_HEADER = [0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 6, 0, 0x42, 0x43, 2, 0];

async function encodeBgzf(data: Uint8Array, encoder?: Implementation): Promise<Uint8Array> {
  // An empty block ends the file.
  const blocks = [...cut(data, BGZF_BLOCK_SIZE), data.subarray(0, 0)];
  const bodies = await encodeSlices(blocks, { format: "raw", encoder });
  return concatBytes(blocks.flatMap((block, index) => {
    const trailer = [...uint32LE(updateCrc32(block)), ...uint32LE(block.length)];
    const length = BGZF_HEADER.length + 2 + bodies[index].length + trailer.length;
    const header = [...BGZF_HEADER, ...uint16LE(length - 1)];
    return [Uint8Array.from(header), bodies[index], Uint8Array.from(trailer)];
  }));
}
