import { MAX_STEP_OUTPUT } from "../engine/inflate.ts";
import { ByteBuffer, type Bytes, NO_BYTES, OutputCollector, toBytes } from "../format/bytes.ts";
import { LEAST_EVIDENCE } from "../format/diagnosis/diagnose.ts";
import { FlateError } from "../format/flate_error.ts";
import { GzipHeaderReader } from "../format/gzip.ts";
import { checkCallback } from "../format/validate.ts";
import { Decoder } from "./decoder.ts";
import { explainFailure } from "./explain_failure.ts";
import {
  checkDecompressOptions,
  type DecompressorOptions,
  type DecompressSettings,
  DEFAULT_MEMORY_LIMIT,
  type MemberInfo,
} from "./decompress_options.ts";

/** How much of the start of the input is kept, to explain a failure with. */
const EVIDENCE_LENGTH = 64 * 1024;

/** Input may give little or no output, so these two also bound the time of one step. */
const MAX_STEP_INPUT = 128 * 1024;
const MAX_STEP_MEMBERS = 256;

/**
 * What `Decompressor` and `DecompressStream` add to the core: short steps, pieces that the caller
 * may keep, `onMember`, and the cause of a failure.
 */
export class ChunkDecoder {
  /** Whether all output of the chunks so far has been taken. */
  isDrained = true;
  /** Set as soon as it is found, and thrown by `next` after the output that precedes it. */
  failure: { reason: unknown } | undefined;
  readonly settings: DecompressSettings;
  readonly #onMember: DecompressorOptions["onMember"];
  readonly #decoder: Decoder;
  readonly #evidence = new ByteBuffer(EVIDENCE_LENGTH);
  readonly #whole: Uint8Array | undefined;
  /** What the decoder has not yet been given of the last chunk. */
  #rest: Uint8Array = NO_BYTES;
  #inputLength = 0;
  #ended = false;

  /** `whole` is all the input, where that is at hand and the result is kept in memory. */
  constructor(options?: DecompressorOptions, whole?: Uint8Array) {
    this.settings = checkDecompressOptions(options, whole && DEFAULT_MEMORY_LIMIT);
    this.#onMember = checkCallback("onMember", options?.onMember);
    this.#decoder = new Decoder(this.settings);
    this.#whole = whole;
  }

  get done(): boolean {
    return this.#decoder.done;
  }

  get read(): number {
    return this.#decoder.read;
  }

  /** The chunk is read until `isDrained`. */
  feed(data: Bytes): void {
    this.#rest = toBytes(data, "chunk");
    this.#note(this.#rest);
    this.#feedSome();
    this.isDrained = false;
  }

  end(): void {
    this.#ended = true;
    this.#decoder.end();
    this.isDrained = false;
  }

  /**
   * The next piece, or undefined once drained. Small members are gathered into one piece. An empty
   * piece is a step that gave no output.
   */
  next(): Uint8Array<ArrayBuffer> | undefined {
    const output = new OutputCollector();
    try {
      if (!this.isDrained && !this.failure) this.#step(output);
    } catch (error) {
      // The decoder throws the same again with the next chunk, or at the end.
      if (this.#isTooEarlyToExplain(error)) this.isDrained = true;
      else this.failure = { reason: this.#explain(error) };
    }
    if (output.length > 0) return output.take();
    if (this.failure) throw this.failure.reason;
    return this.isDrained ? undefined : NO_BYTES;
  }

  /**
   * Takes a whole gzip member that was verified elsewhere to give `size` bytes, while drained.
   * Returns false, and does nothing, where feeding it would have had another result.
   */
  skip(member: Uint8Array, size: number): boolean {
    if (this.failure || !this.#decoder.canSkip(size)) return false;
    const start = this.#inputLength;
    this.#note(member);
    this.#decoder.skip(member.length, size);
    if (!this.#onMember) return true;
    const reader = new GzipHeaderReader(start);
    reader.read(member, 0);
    this.#report({ header: reader.header!, start, end: this.#inputLength, size });
    return true;
  }

  #note(input: Uint8Array): void {
    const room = this.#whole ? 0 : EVIDENCE_LENGTH - this.#evidence.length;
    if (room > 0) this.#evidence.append(input.length > room ? input.subarray(0, room) : input);
    this.#inputLength += input.length;
  }

  #feedSome(): void {
    const rest = this.#rest;
    const isLast = rest.length <= MAX_STEP_INPUT;
    this.#decoder.feed(isLast ? rest : rest.subarray(0, MAX_STEP_INPUT));
    this.#rest = isLast ? NO_BYTES : rest.subarray(MAX_STEP_INPUT);
  }

  #step(output: OutputCollector): void {
    let members = 0;
    while (output.length < MAX_STEP_OUTPUT && members < MAX_STEP_MEMBERS && !this.failure) {
      const event = this.#decoder.nextEvent(MAX_STEP_OUTPUT - output.length);
      if (event === undefined) {
        if (this.#rest.length > 0) this.#feedSome();
        else this.isDrained = true;
        return;
      }
      if (event instanceof Uint8Array) {
        output.append(event);
      } else if (!event.isCut) {
        members++;
        this.#report(event);
      }
    }
  }

  #report(member: MemberInfo): void {
    try {
      this.#onMember?.call(undefined, member);
    } catch (reason) {
      this.failure = { reason };
    }
  }

  #explain(error: unknown): unknown {
    const bytes = this.#whole ?? this.#evidence.bytes;
    const isWhole = !!this.#whole || (this.#ended && this.#inputLength <= EVIDENCE_LENGTH);
    return explainFailure(error, { bytes, isWhole, settings: this.settings });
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

  /**
   * Starts a stream.
   *
   * @param options How to decompress.
   * @throws {TypeError | RangeError} If an option is wrong.
   */
  constructor(options?: DecompressorOptions) {
    this.#decoder = new ChunkDecoder(options);
  }

  /**
   * Whether the compressed data has ended. It changes as the output is iterated. While another
   * member may follow, as in gzip by default, it stays false until other bytes or `finish` come.
   *
   * @returns True once the last trailer is checked.
   */
  get done(): boolean {
    return this.#decoder.done;
  }

  /**
   * How much of the input belongs to the compressed data. Once `done`, it is the offset at which
   * other data starts.
   *
   * @returns A number of bytes, counted over all chunks.
   */
  get read(): number {
    return this.#decoder.read;
  }

  /**
   * Adds a chunk. The output is made as it is iterated, and what is left unread comes first from
   * the next `push`.
   *
   * @param chunk The next bytes of the input. They are copied, so the chunk may be reused at once.
   * @returns The output, in pieces of at most 1 MiB.
   * @throws {FlateError} From the iteration, if the data is bad. The output before it comes first.
   * @throws {TypeError} If the stream is finished.
   */
  push(chunk: Bytes): Iterable<Uint8Array<ArrayBuffer>> {
    if (this.#decoder.failure) throw this.#decoder.failure.reason;
    if (this.#finished) throw new TypeError("Cannot decompress: the stream is already finished");
    this.#chunks.push(toBytes(chunk, "chunk").slice());
    return this.#pieces();
  }

  /**
   * Ends the input.
   *
   * @throws {FlateError} If the data is cut short or was bad.
   * @throws {TypeError} If there is output that has not been iterated.
   */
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
    while (!piece?.length) {
      if (!piece) {
        if (this.#nextChunk === this.#chunks.length) return undefined;
        this.#decoder.feed(this.#chunks[this.#nextChunk++]);
        if (this.#nextChunk === this.#chunks.length) this.#chunks.length = this.#nextChunk = 0;
      }
      piece = this.#decoder.next();
    }
    return piece;
  }
}
