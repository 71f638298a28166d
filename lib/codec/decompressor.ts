import { MAX_STEP_OUTPUT } from "../engine/inflate.ts";
import { ByteBuffer, type Bytes, OutputCollector, toBytes } from "../format/bytes.ts";
import { LEAST_EVIDENCE } from "../format/diagnosis/diagnose.ts";
import { FlateError } from "../format/flate_error.ts";
import { Decoder, explainFailure } from "./decoder.ts";
import {
  checkDecompressOptions,
  type DecompressOptions,
  type DecompressSettings,
} from "./decompress_options.ts";

/** How much of the start of the input is kept, to explain a failure with. */
const EVIDENCE_LENGTH = 64 * 1024;

/** What `Decompressor` and `DecompressStream` add to the core: pieces that the caller may keep. */
export class ChunkDecoder {
  /** Whether all output of the chunks so far has been taken. */
  isDrained = true;
  /** Set as soon as it is found, and thrown by `next` after the output that precedes it. */
  failure: unknown;
  readonly #settings: DecompressSettings;
  readonly #decoder: Decoder;
  readonly #evidence = new ByteBuffer(EVIDENCE_LENGTH);
  #inputLength = 0;
  #ended = false;

  constructor(options?: DecompressOptions) {
    this.#settings = checkDecompressOptions(options);
    this.#decoder = new Decoder(this.#settings);
  }

  /** The chunk is read until `isDrained`. */
  feed(data: Bytes): void {
    const chunk = toBytes(data, "chunk");
    const room = EVIDENCE_LENGTH - this.#evidence.length;
    if (room > 0) this.#evidence.append(chunk.length > room ? chunk.subarray(0, room) : chunk);
    this.#inputLength += chunk.length;
    this.#decoder.feed(chunk);
    this.isDrained = false;
  }

  end(): void {
    this.#ended = true;
    this.#decoder.end();
    this.isDrained = false;
  }

  /** The next piece, or undefined once drained. Small members are gathered into one piece. */
  next(): Uint8Array<ArrayBuffer> | undefined {
    const output = new OutputCollector();
    while (!this.isDrained && !this.failure && output.length < MAX_STEP_OUTPUT) {
      try {
        const piece = this.#decoder.next(MAX_STEP_OUTPUT - output.length);
        if (piece) output.append(piece);
        else this.isDrained = true;
      } catch (error) {
        // The decoder throws the same again with the next chunk, or at the end.
        if (this.#isTooEarlyToExplain(error)) {
          this.isDrained = true;
          break;
        }
        const isWhole = this.#ended && this.#inputLength <= EVIDENCE_LENGTH;
        const context = { bytes: this.#evidence.bytes, isWhole, settings: this.#settings };
        this.failure = explainFailure(error, context);
      }
    }
    if (output.length > 0) return output.take();
    if (this.failure) throw this.failure;
    return undefined;
  }

  #isTooEarlyToExplain(error: unknown): boolean {
    return !this.#ended && this.#inputLength < LEAST_EVIDENCE && error instanceof FlateError &&
      error.code === "unknown_format";
  }
}

/**
 * Decompresses data that arrives in chunks. Only `finish` can tell that the data was complete.
 *
 * @example
 * ```ts
 * import { compress, Decompressor } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const gzipped = compress("foo");
 * const decompressor = new Decompressor();
 * const pieces = [
 *   ...decompressor.push(gzipped.subarray(0, 12)),
 *   ...decompressor.push(gzipped.subarray(12)),
 * ];
 * decompressor.finish();
 * assertEquals(await new Blob(pieces).text(), "foo");
 * ```
 */
export class Decompressor {
  readonly #decoder: ChunkDecoder;
  /** Chunks that no iteration has reached, from `#nextChunk` on. */
  readonly #chunks: Uint8Array[] = [];
  #nextChunk = 0;
  /** A piece that `finish` came upon. */
  #unread: Uint8Array<ArrayBuffer> | undefined;
  #finished = false;

  /** Starts a stream. */
  constructor(options?: DecompressOptions) {
    this.#decoder = new ChunkDecoder(options);
  }

  /**
   * Adds a chunk, which may be reused at once. The output is made as it is iterated, in pieces of
   * at most 1 MiB, and what is left unread comes first from the next `push`. Bad data throws a
   * `FlateError` from the iteration, after the output that precedes it.
   */
  push(chunk: Bytes): Iterable<Uint8Array<ArrayBuffer>> {
    if (this.#decoder.failure) throw this.#decoder.failure;
    if (this.#finished) throw new TypeError("Cannot decompress: the stream is already finished");
    this.#chunks.push(toBytes(chunk, "chunk").slice());
    return this.#pieces();
  }

  /** Ends the input. Throws a `FlateError` if the data is cut short or was bad. */
  finish(): void {
    this.#unread = this.#next();
    if (!this.#unread) {
      this.#finished = true;
      this.#decoder.end();
      this.#unread = this.#next();
    }
    if (this.#unread) {
      throw new TypeError("Cannot finish: there is unread output, iterate over what push returns");
    }
  }

  *#pieces(): Generator<Uint8Array<ArrayBuffer>> {
    for (let piece = this.#next(); piece; piece = this.#next()) yield piece;
  }

  #next(): Uint8Array<ArrayBuffer> | undefined {
    let piece = this.#unread ?? this.#decoder.next();
    this.#unread = undefined;
    while (!piece && this.#nextChunk < this.#chunks.length) {
      this.#decoder.feed(this.#chunks[this.#nextChunk++]);
      if (this.#nextChunk === this.#chunks.length) this.#chunks.length = this.#nextChunk = 0;
      piece = this.#decoder.next();
    }
    return piece;
  }
}
