/**
 * The gzip, zlib and raw DEFLATE codec alone, for programs that do not need the suite.
 *
 * @example
 * ```ts
 * import { compress, decompressText } from "@flatecheck/flatecheck/codec";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(decompressText(compress("foo")), "foo");
 * ```
 *
 * @module
 */
export { adler32, crc32 } from "./lib/codec/checksums.ts";
export { compress, Compressor } from "./lib/codec/compress.ts";
export {
  compressAsync,
  type CompressAsyncOptions,
  CompressStream,
  type CompressStreamOptions,
} from "./lib/codec/compress_stream.ts";
export {
  decompress,
  decompressInto,
  decompressText,
  type Member,
  members,
  readHeader,
} from "./lib/codec/decompress.ts";
export {
  type DecompressOptions,
  type DecompressorOptions,
  type MemberInfo,
} from "./lib/codec/decompress_options.ts";
export {
  decompressAsync,
  type DecompressAsyncOptions,
  DecompressStream,
  type DecompressStreamOptions,
} from "./lib/codec/decompress_stream.ts";
export { Decompressor } from "./lib/codec/decompressor.ts";
export { type CompressOptions } from "./lib/codec/encoder.ts";
export { type DecodedFile, openFile } from "./lib/codec/files/open_file.ts";
export { readFile } from "./lib/codec/files/read_file.ts";
export { writeFile, type WriteFileOptions } from "./lib/codec/files/write_file.ts";
export { type Bytes } from "./lib/format/bytes.ts";
export { FlateError, type FlateErrorCode, type Hint } from "./lib/format/flate_error.ts";
export { type Format, type GzipHeader, type Header } from "./lib/format/format.ts";
export { detectFormat, type FramingOptions } from "./lib/format/framing.ts";
