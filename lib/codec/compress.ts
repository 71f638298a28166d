import type { SegmentEnd } from "../engine/deflater.ts";
import { type Bytes, concatBytes, NO_BYTES, textToBytes } from "../format/bytes.ts";
import { checkChoice } from "../format/validate.ts";
import {
  checkCompressOptions,
  type CompressOptions,
  createEncoder,
  encodeChunk,
  type Encoder,
} from "./encoder.ts";

/**
 * Compresses data in one call. The default format is gzip.
 *
 * @param data Bytes, or a string, which is encoded as UTF-8.
 * @param options How to compress.
 * @returns The compressed bytes, in a buffer of their own.
 * @throws {TypeError | RangeError} If an argument is wrong.
 *
 * @example
 * ```ts
 * import { compress, decompressText } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(decompressText(compress("foo", { level: 9 })), "foo");
 * ```
 */
export function compress(data: Bytes | string, options?: CompressOptions): Uint8Array<ArrayBuffer> {
  const bytes = textToBytes(data);
  return encodeChunk(createEncoder(checkCompressOptions(options)), bytes, "finish");
}

/**
 * Compresses data that arrives in chunks. Joined, the results are the bytes that `compress` gives,
 * unless there was a flush.
 *
 * @example
 * ```ts
 * import { compress, Compressor } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const compressor = new Compressor();
 * const pieces = [compressor.push("foo"), compressor.push("bar"), compressor.finish()];
 * assertEquals(await new Blob(pieces).bytes(), compress("foobar"));
 * ```
 */
export class Compressor {
  readonly #bytes = new ChunkBytes();
  #encoder: Encoder | undefined;

  /**
   * Starts a stream.
   *
   * @param options How to compress.
   * @throws {TypeError | RangeError} If an option is wrong.
   */
  constructor(options?: CompressOptions) {
    this.#encoder = createEncoder(checkCompressOptions(options));
  }

  /**
   * Adds a chunk.
   *
   * @param chunk Bytes, or a string as UTF-8. The chunk may be reused at once.
   * @returns The output that is ready, which is often none.
   * @throws {TypeError} If the stream is finished.
   */
  push(chunk: Bytes | string): Uint8Array<ArrayBuffer> {
    return this.#encode(this.#bytes.of(chunk), "more");
  }

  /**
   * Makes all data so far decodable.
   *
   * @param mode After a `"full"` flush, what follows can be decoded without what came before.
   * @returns The output, which ends in `00 00 ff ff`. With `bgzf`, it ends with a whole block.
   * @throws {TypeError} If the stream is finished.
   */
  flush(mode: "sync" | "full" = "sync"): Uint8Array<ArrayBuffer> {
    return this.#encode(NO_BYTES, checkChoice("mode", mode, ["sync", "full"]));
  }

  /**
   * Ends the stream.
   *
   * @returns The rest of the output.
   * @throws {TypeError} If the stream is already finished.
   */
  finish(): Uint8Array<ArrayBuffer> {
    const output = this.#encode(this.#bytes.rest(), "finish");
    this.#encoder = undefined;
    return output;
  }

  #encode(chunk: Uint8Array, end: SegmentEnd): Uint8Array<ArrayBuffer> {
    if (!this.#encoder) throw new TypeError("Cannot compress: the stream is already finished");
    return encodeChunk(this.#encoder, chunk, end);
  }
}

const HIGH_SURROGATE = /[\ud800-\udbff]/;

/** Turns the chunks of one stream into bytes. A character may be split between two strings. */
export class ChunkBytes {
  #highSurrogate = "";

  of(chunk: Bytes | string): Uint8Array {
    if (typeof chunk !== "string") {
      const bytes = textToBytes(chunk, "chunk");
      return this.#highSurrogate && bytes.length > 0 ? concatBytes([this.rest(), bytes]) : bytes;
    }
    const text = this.#highSurrogate + chunk;
    this.#highSurrogate = HIGH_SURROGATE.test(text.slice(-1)) ? text.slice(-1) : "";
    return textToBytes(this.#highSurrogate ? text.slice(0, -1) : text);
  }

  /** What is still held at the end: half a character, which becomes U+FFFD. */
  rest(): Uint8Array {
    const held = this.#highSurrogate;
    this.#highSurrogate = "";
    return held ? textToBytes(held) : NO_BYTES;
  }
}
