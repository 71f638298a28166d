import type { Format } from "../../format/format.ts";
import { messageOf } from "../../format/text.ts";
import type { Implementation } from "../implementation.ts";
import { bindCall } from "./bind_call.ts";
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

/** Compresses each of `slices` at the default level, for all decoders alike. */
export async function encodeSlices(
  slices: Uint8Array[],
  { format, encoder = RUNTIME_ENCODER }: { format: Format; encoder?: Implementation },
): Promise<Uint8Array[]> {
  const refusal = `Cannot write the decoders' input with ${encoder.name}`;
  const encode = bindCall(encoder, {
    operation: "compress",
    format,
    level: DEFAULT_LEVEL,
    api: "call",
    threads: 1,
  });
  if (!encode) throw new TypeError(`${refusal}: it does not compress ${format}`);
  const encoded = [];
  try {
    for (const plain of slices) {
      const output = await encode({ plain, original: plain, input: new Uint8Array(plain) });
      encoded.push(new Uint8Array(output as Uint8Array));
    }
  } catch (cause) {
    throw new Error(`${refusal}: ${messageOf(cause)}`, { cause });
  }
  return encoded;
}
