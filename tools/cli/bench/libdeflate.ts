import type { TimedImplementation } from "../../../lib/conformance/throughput/bind_call.ts";
import { type Format, FORMATS } from "../../../lib/format/format.ts";
import { readUint32LE } from "../../../lib/format/bytes.ts";

export const LIBDEFLATE = "libdeflate";

const LIBRARY_NAMES: Record<string, string[]> = {
  darwin: ["libdeflate.0.dylib", "/opt/homebrew/lib/libdeflate.0.dylib"],
  windows: ["deflate.dll", "libdeflate.dll"],
};
const INSUFFICIENT_SPACE = 3;

const encoder = {
  parameters: ["pointer", "buffer", "usize", "buffer", "usize"],
  result: "usize",
} as const;
const decoder = { parameters: [...encoder.parameters, "buffer"], result: "i32" } as const;
const checksum = { parameters: ["u32", "buffer", "usize"], result: "u32" } as const;

const SYMBOLS = {
  allocateEncoder: { name: "libdeflate_alloc_compressor", parameters: ["i32"], result: "pointer" },
  allocateDecoder: { name: "libdeflate_alloc_decompressor", parameters: [], result: "pointer" },
  encodeGzip: { name: "libdeflate_gzip_compress", ...encoder },
  encodeZlib: { name: "libdeflate_zlib_compress", ...encoder },
  encodeRaw: { name: "libdeflate_deflate_compress", ...encoder },
  decodeGzip: { name: "libdeflate_gzip_decompress", ...decoder },
  decodeZlib: { name: "libdeflate_zlib_decompress", ...decoder },
  decodeRaw: { name: "libdeflate_deflate_decompress", ...decoder },
  crc32: { name: "libdeflate_crc32", ...checksum },
  adler32: { name: "libdeflate_adler32", ...checksum },
} as const;

/** The system's libdeflate, or undefined where it is not installed or FFI is not permitted. */
export function loadLibdeflate(): TimedImplementation | undefined {
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") return undefined;
  for (const name of LIBRARY_NAMES[Deno.build.os] ?? ["libdeflate.so.0"]) {
    try {
      return adapt(Deno.dlopen(name, SYMBOLS).symbols);
    } catch {
      // It may be installed under the next name.
    }
  }
}

/** For timing only: it reads one member, and trusts that member's ISIZE. */
function adapt(native: Deno.DynamicLibrary<typeof SYMBOLS>["symbols"]): TimedImplementation {
  const encode = { gzip: native.encodeGzip, zlib: native.encodeZlib, raw: native.encodeRaw };
  const decode = { gzip: native.decodeGzip, zlib: native.decodeZlib, raw: native.decodeRaw };
  const encoders: Deno.PointerValue[] = [];
  const decoder = native.allocateDecoder();
  const written = new BigUint64Array(new ArrayBuffer(8));
  let scratch = new Uint8Array(2 ** 16);

  /** The length of the data, or undefined if `target` is too small. */
  function decodeInto(
    data: Uint8Array<ArrayBuffer>,
    target: Uint8Array<ArrayBuffer>,
    format: Format,
  ): number | undefined {
    const status = decode[format](decoder, data, sizeOf(data), target, sizeOf(target), written);
    if (status === INSUFFICIENT_SPACE) return undefined;
    if (status !== 0) throw new Error(`Cannot decompress: libdeflate gave status ${status}`);
    return Number(written[0]);
  }

  return {
    name: LIBDEFLATE,
    formats: FORMATS,
    supports: ["level"],
    compress(data, { format, level = 6 }) {
      const encoder = encoders[level] ??= native.allocateEncoder(level);
      if (!encoder) throw new RangeError(`Cannot compress: this libdeflate has no level ${level}`);
      const output = new Uint8Array(data.length + (data.length >> 8) + 128);
      const length = encode[format](encoder, data, sizeOf(data), output, sizeOf(output));
      return output.subarray(0, Number(length));
    },
    decompress(data, { format }) {
      if (format === "gzip") {
        const output = new Uint8Array(readUint32LE(data, data.length - 4));
        return output.subarray(0, decodeInto(data, output, format));
      }
      for (;; scratch = new Uint8Array(2 * scratch.length)) {
        const length = decodeInto(data, scratch, format);
        if (length !== undefined) return scratch.slice(0, length);
      }
    },
    decompressInto: (data, target, { format }) => ({
      written: decodeInto(data, target, format) ?? 0,
    }),
    crc32: (data) => native.crc32(0, data, sizeOf(data)),
    adler32: (data) => native.adler32(1, data, sizeOf(data)),
  };
}

function sizeOf(bytes: Uint8Array): bigint {
  return BigInt(bytes.length);
}
