import type { Bytes } from "../format/bytes.ts";
import { ChunkDecoder } from "./decompressor.ts";
import type { DecompressOptions } from "./decompress_options.ts";
import { StreamPair } from "./stream_pair.ts";

/**
 * Decompresses a web stream. Output comes in pieces of at most 1 MiB, each made when it is read.
 * Bad data errors both ends with a `FlateError`, after the output that precedes it.
 *
 * @example
 * ```ts
 * import { compress, DecompressStream } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const stream = new Blob([compress("foo")]).stream().pipeThrough(new DecompressStream());
 * assertEquals(await new Response(stream).text(), "foo");
 * ```
 */
export class DecompressStream {
  /** The decompressed data. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the compressed data. A chunk may be reused once its write has resolved. */
  readonly writable: WritableStream<Bytes>;

  /** Starts a stream. */
  constructor(options?: DecompressOptions) {
    const { readable, writable } = new StreamPair<Bytes>(new ChunkDecoder(options));
    this.readable = readable;
    this.writable = writable;
  }
}
