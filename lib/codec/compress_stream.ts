import type { ThreadedDeflater } from "../engine/deflater.ts";
import { type Bytes, concatBytes } from "../format/bytes.ts";
import { checkChoice, checkInteger } from "../format/validate.ts";
import { ChunkBytes } from "./compress.ts";
import {
  checkCompressOptions,
  type CompressOptions,
  type CompressSettings,
  Encoder,
  MAX_THREADS,
} from "./encoder.ts";
import { StreamPair, type Transformer } from "./stream_pair.ts";

type Piece = Uint8Array<ArrayBuffer>;

/** One segment that a thread works on, and one that waits for it. */
const SEGMENTS_A_THREAD = 2;

/** The encoder as a stream drives it, on one thread or several. */
export class ChunkEncoder implements Transformer<Bytes | string> {
  readonly readAhead: number;
  readonly #encoder: Encoder<Uint8Array | Promise<Piece>>;
  readonly #bytes = new ChunkBytes();
  readonly #threaded: ThreadedDeflater | undefined;
  readonly #flush: "sync" | "full" | undefined;

  constructor(
    settings: CompressSettings,
    { flush, threads }: { flush?: "sync" | "full"; threads: number },
  ) {
    const { engine, level } = settings;
    if (threads > 1 && level > 0) {
      this.#threaded = engine.createThreadedDeflater?.(settings, threads);
    }
    this.readAhead = this.#threaded ? SEGMENTS_A_THREAD * threads : 0;
    this.#encoder = new Encoder(settings, this.#threaded ?? engine.createDeflater(settings));
    this.#flush = flush;
  }

  get isDrained(): boolean {
    return this.#encoder.isDrained;
  }

  feed(chunk: Bytes | string): void {
    const bytes = this.#bytes.of(chunk);
    this.#encoder.feed(bytes, bytes.length > 0 ? this.#flush : "more");
  }

  end(): void {
    this.#encoder.feed(this.#bytes.rest(), "finish");
  }

  next(): Piece | Promise<Piece> | undefined {
    const parts = this.#encoder.next();
    if (parts.length === 0) return undefined;
    if (parts.every((part) => part instanceof Uint8Array)) return concatBytes(parts);
    // What stands beside a promise is a header or a trailer, and those are not lent.
    return parts.length === 1 ? parts[0] as Promise<Piece> : Promise.all(parts).then(concatBytes);
  }

  dispose(): void {
    this.#threaded?.dispose();
  }
}

/** How to compress a stream. */
export interface CompressStreamOptions extends CompressOptions {
  /** Flushes after each chunk, so that it can be decoded on arrival. */
  flush?: "sync" | "full";
  /**
   * How many workers share the work, 1 to 256. The output is the same for any number. With the
   * default, 1, with the pako engine, and where workers cannot start, the calling thread does all.
   */
  threads?: number;
}

/**
 * Compresses a web stream. Without `flush`, the output is the bytes that `compress` gives.
 *
 * @example
 * ```ts
 * import { compress, CompressStream } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const stream = new Blob(["foo"]).stream().pipeThrough(new CompressStream());
 * assertEquals(await new Response(stream).bytes(), compress("foo"));
 * ```
 */
export class CompressStream {
  /** The compressed data. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes bytes, or strings as UTF-8. A chunk may be reused once its write has resolved. */
  readonly writable: WritableStream<Bytes | string>;

  /** Starts a stream. */
  constructor(options: CompressStreamOptions = {}) {
    const settings = checkCompressOptions(options);
    const { flush, threads = 1 } = options;
    if (flush !== undefined) checkChoice("flush", flush, ["sync", "full"]);
    checkInteger("threads", threads, [1, MAX_THREADS]);
    const { readable, writable } = new StreamPair(new ChunkEncoder(settings, { flush, threads }));
    this.readable = readable;
    this.writable = writable;
  }
}
