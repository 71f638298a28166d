// Decoding that shares the thread: the web stream and the async call, with threads for BGZF.
import { SMALLEST_TASK, type TaskResult, WorkerPool } from "../engine/worker_pool.ts";
import { type BlockClaim, DECODE_BLOCKS } from "../engine/worker_tasks.ts";
import {
  BGZF_END_LENGTH,
  BGZF_HEADER_LENGTH,
  bgzfBlockSizeAt,
  MAX_BGZF_BLOCK_SIZE,
} from "../format/bgzf.ts";
import { ByteBuffer, type Bytes, NO_BYTES, readUint32LE, toBytes } from "../format/bytes.ts";
import { TRAILER_LENGTH } from "../format/framing.ts";
import type { DecompressOptions, DecompressorOptions } from "./decompress_options.ts";
import { ChunkDecoder } from "./decompressor.ts";
import {
  checkThreads,
  type Piece,
  StreamPair,
  transformAll,
  type Transformer,
  type Work,
  WorkQueue,
} from "./stream_pair.ts";

/** How to decompress a stream. */
export interface DecompressStreamOptions extends DecompressorOptions {
  /**
   * How many workers decode BGZF blocks side by side, 1 to 256. The output and the errors are the
   * same for any number. With the default, 1, for other input, with the pako engine, and where
   * workers cannot start, the calling thread does all.
   */
  threads?: number;
}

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

  /**
   * Starts a stream.
   *
   * @param options How to decompress.
   * @throws {TypeError | RangeError} If an option is wrong.
   */
  constructor(options: DecompressStreamOptions = {}) {
    const decoder = withThreads(new ChunkDecoder(options), checkThreads(options));
    const { readable, writable } = new StreamPair(decoder);
    this.readable = readable;
    this.writable = writable;
  }
}

/** How to decompress in an async call. */
export interface DecompressAsyncOptions extends DecompressOptions {
  /** How many workers decode BGZF, as in `DecompressStream`. The default, 1, starts none. */
  threads?: number;
  /** Stops the work, and rejects the call with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * Gives the bytes that `decompress` gives, and lets the event loop run while it works.
 *
 * @param data The compressed bytes, which must not change until the call has settled.
 * @param options How to decompress.
 * @returns The decoded bytes.
 * @throws {FlateError} As a rejection, if the data is bad or its output passes the limit.
 * @throws {TypeError | RangeError} As a rejection, if an argument is wrong.
 *
 * @example
 * ```ts
 * import { compress, decompressAsync } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const data = new Uint8Array([1, 2, 3]);
 * assertEquals(await decompressAsync(compress(data, { bgzf: true }), { threads: 2 }), data);
 * ```
 */
export async function decompressAsync(
  data: Bytes,
  options: DecompressAsyncOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = toBytes(data);
  const transformer = withThreads(new ChunkDecoder(options, bytes), checkThreads(options));
  return await transformAll<Uint8Array>(bytes, { transformer, signal: options.signal });
}

function withThreads(decoder: ChunkDecoder, threads: number): Transformer<Bytes> {
  const { module } = decoder.settings.engine;
  return module && threads > 1 ? new BgzfDecoder(decoder, { module, threads }) : decoder;
}

/** The most input and the most output of a batch of blocks, which is one task for a worker. */
const MAX_BATCH_SIZE = 1024 * 1024;
const MAX_BATCH_BLOCKS = 256;
/** When input stops coming for this long, what is held is decoded without waiting for more. */
const HOLD_MILLISECONDS = 10;

/**
 * Decodes BGZF blocks side by side.
 *
 * Block sizes are only claims, and gzip does not check them. So the ordinary decoder stays in
 * charge, and threads offer it a shortcut. The input is cut into batches where the sizes say. A
 * worker answers only if each block of its batch is exactly one valid member. The decoder then
 * skips those blocks, provided that it stands between two members and its limit allows their data.
 * All other input is fed to it as usual, so every error is found by the code that finds it on one
 * thread. From the first header that is not BGZF's, no more batches are made.
 */
class BgzfDecoder implements Transformer<Bytes> {
  readonly #decoder: ChunkDecoder;
  readonly #pool: WorkerPool;
  readonly #queue: WorkQueue;
  /** What has not been taken from the last chunk. */
  #rest: Uint8Array = NO_BYTES;
  /** The next batch: the whole blocks in `#blocks`, and the start of another. */
  readonly #held = new ByteBuffer(MAX_BATCH_SIZE);
  #blocks: BlockClaim[] = [];
  /** The sum of the sizes in `#blocks`. */
  #size = 0;
  /** How much of the start of `#held` has already gone to the decoder. */
  #released = 0;
  #isFirstBatch = true;
  #makesBatches = true;
  #holdTimer: ReturnType<typeof setTimeout> | undefined;
  #wake!: () => void;

  constructor(
    decoder: ChunkDecoder,
    { module, threads }: { module: WebAssembly.Module; threads: number },
  ) {
    this.#decoder = decoder;
    this.#pool = new WorkerPool(
      { module, script: DECODE_BLOCKS, maxInput: MAX_BATCH_SIZE },
      threads,
    );
    // One more than the workers can hold, for the batch that the reader is being given.
    this.#queue = new WorkQueue(threads + 1);
  }

  get isDrained(): boolean {
    // Without batches, the decoder reads the chunk itself.
    return this.#makesBatches ? this.#rest.length === 0 : this.#queue.isEmpty;
  }

  get failure(): { reason: unknown } | undefined {
    return this.#decoder.failure;
  }

  start(wake: () => void): void {
    this.#pool.onResult = this.#wake = wake;
  }

  feed(chunk: Bytes): void {
    if (!this.#makesBatches) return this.#feedDirectly(chunk);
    try {
      this.#rest = toBytes(chunk);
    } catch {
      // The decoder refuses it too, after the output of the chunks before it.
      this.#feedDirectly(chunk);
    }
  }

  end(): void {
    this.#stopBatches();
    this.#queue.add(this.#decode(() => this.#decoder.end()));
  }

  workAhead(): boolean {
    if (this.#rest.length === 0 || !this.#queue.hasRoom) return false;
    while (this.#rest.length > 0 && this.#takeBlock()) {
      const largest = Math.max(this.#size, this.#held.length) + MAX_BGZF_BLOCK_SIZE;
      if (largest <= MAX_BATCH_SIZE && this.#blocks.length < MAX_BATCH_BLOCKS) continue;
      this.#release();
      break;
    }
    return true;
  }

  next(): Piece | undefined {
    if (!this.#queue.isEmpty) return this.#queue.next();
    if (this.#held.length > this.#released) {
      this.#holdTimer ??= setTimeout(() => {
        this.#release();
        this.#wake();
      }, HOLD_MILLISECONDS);
    }
    return undefined;
  }

  dispose(): void {
    clearTimeout(this.#holdTimer);
    this.#pool.dispose();
  }

  /** Moves input to `#held` up to the end of the next block, and says whether it got there. */
  #takeBlock(): boolean {
    const start = this.#wholeLength;
    if (!this.#fillTo(start + BGZF_HEADER_LENGTH)) return false;
    const length = bgzfBlockSizeAt(this.#held.bytes, start) ?? 0;
    if (length >= BGZF_END_LENGTH) {
      if (!this.#fillTo(start + length)) return false;
      const end = start + length - TRAILER_LENGTH.gzip;
      const { bytes } = this.#held;
      const size = readUint32LE(bytes, end + 4);
      if (size <= MAX_BGZF_BLOCK_SIZE) {
        const crc = readUint32LE(bytes, end);
        this.#blocks.push({ start: start + BGZF_HEADER_LENGTH, end, crc, size });
        this.#size += size;
        return true;
      }
    }
    this.#feedDirectly(this.#rest);
    return false;
  }

  get #wholeLength(): number {
    return this.#blocks.length > 0 ? this.#blocks.at(-1)!.end + TRAILER_LENGTH.gzip : 0;
  }

  #fillTo(length: number): boolean {
    const missing = length - this.#held.length;
    if (missing <= 0) return true;
    this.#held.append(this.#rest.subarray(0, missing));
    this.#rest = missing < this.#rest.length ? this.#rest.subarray(missing) : NO_BYTES;
    return this.#held.length === length;
  }

  /** Queues all that is held. The start of a block also stays here, to find where that ends. */
  #release(): void {
    clearTimeout(this.#holdTimer);
    this.#holdTimer = undefined;
    const [blocks, from, held] = [this.#blocks, this.#released, this.#held];
    if (held.length === from) return;
    // Doing the first batch here saves a small input the start of a worker.
    const isLocal = this.#isFirstBatch || this.#size < SMALLEST_TASK;
    const task = this.#pool.run([held.bytes], { args: blocks, isLocal });
    this.#queue.add(this.#finishBatch(task, { blocks, from }));
    held.keepLast(held.length - this.#wholeLength);
    this.#released = held.length;
    this.#blocks = [];
    this.#size = 0;
    this.#isFirstBatch = false;
  }

  #stopBatches(): void {
    if (!this.#makesBatches) return;
    this.#release();
    this.#pool.close();
    this.#makesBatches = false;
    this.#rest = NO_BYTES;
  }

  #feedDirectly(chunk: Bytes): void {
    this.#stopBatches();
    this.#queue.add(this.#decode(() => this.#decoder.feed(chunk)));
  }

  /** `from` is how much of the batch the decoder has had before. */
  *#finishBatch(
    task: Generator<undefined, TaskResult>,
    { blocks, from }: { blocks: BlockClaim[]; from: number },
  ): Work {
    const { input, outputs: [output] = [] } = yield* task;
    let written = 0;
    let skipped = 0;
    for (const { start, end, size } of output ? blocks : []) {
      const block = input.subarray(from, end + TRAILER_LENGTH.gzip);
      if (from + BGZF_HEADER_LENGTH === start && this.#decoder.skip(block, size)) {
        skipped += size;
      } else if (start === BGZF_HEADER_LENGTH) {
        // The decoder may be inside the first block, and ready for the shortcut after it.
        yield yield* this.#decode(() => this.#decoder.feed(block));
        written = size;
      } else {
        break;
      }
      from += block.length;
    }
    let piece = NO_BYTES;
    if (skipped > 0) {
      piece = skipped === output.length ? output : output.slice(written, written + skipped);
    }
    if (from < input.length) {
      yield piece;
      piece = yield* this.#decode(() => this.#decoder.feed(input.subarray(from)));
    }
    this.#pool.recycle(input);
    return piece;
  }

  /** Once it is this work's turn, calls `give` and takes all the output that follows from it. */
  *#decode(give: () => void): Work {
    give();
    for (;;) {
      const piece = this.#decoder.next() ?? NO_BYTES;
      if (this.#decoder.isDrained) return piece;
      yield piece;
    }
  }
}
