// Encoding that shares the thread: the web stream and the async call, on one thread or several.
import { SEGMENT_SIZE, SegmentJobs } from "../engine/deflate.ts";
import type { Deflater, SegmentEnd, Slices } from "../engine/deflater.ts";
import { SegmentWorkers } from "../engine/worker_tasks.ts";
import { BGZF_DATA_SIZE } from "../format/bgzf.ts";
import { type Bytes, concatBytes, NO_BYTES, toBytes } from "../format/bytes.ts";
import { checkChoice } from "../format/validate.ts";
import { ChunkBytes } from "./compress.ts";
import {
  checkCompressOptions,
  type CompressOptions,
  type CompressSettings,
  createDeflater,
  Encoder,
  writeBgzfBlocks,
} from "./encoder.ts";
import {
  checkThreads,
  type Piece,
  StreamPair,
  transformAll,
  type Transformer,
  type Work,
  WorkQueue,
} from "./stream_pair.ts";

/** How to compress a stream. */
export interface CompressStreamOptions extends CompressOptions {
  /** Flushes after each chunk, also an empty one, so that it can be decoded on arrival. */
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

  /**
   * Starts a stream.
   *
   * @param options How to compress.
   * @throws {TypeError | RangeError} If an option is wrong.
   */
  constructor(options: CompressStreamOptions = {}) {
    const settings = checkCompressOptions(options);
    const { flush } = options;
    if (flush !== undefined) checkChoice("flush", flush, ["sync", "full"]);
    const encoder = new ChunkEncoder(settings, { flush, threads: checkThreads(options) });
    const { readable, writable } = new StreamPair(encoder);
    this.readable = readable;
    this.writable = writable;
  }
}

/** How to compress in an async call. */
export interface CompressAsyncOptions extends CompressOptions {
  /** How many workers share the work, as in `CompressStream`. The default, 1, starts none. */
  threads?: number;
  /** Stops the work, and rejects the call with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * Gives the bytes that `compress` gives, and lets the event loop run while it works.
 *
 * @param data Bytes, or a string as UTF-8. The bytes must not change until the call has settled.
 * @param options How to compress.
 * @returns The compressed bytes.
 * @throws {TypeError | RangeError} As a rejection, if an argument is wrong.
 *
 * @example
 * ```ts
 * import { compress, compressAsync } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const { signal } = new AbortController();
 * assertEquals(await compressAsync("foo", { threads: 2, signal }), compress("foo"));
 * ```
 */
export async function compressAsync(
  data: Bytes | string,
  options: CompressAsyncOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const input = typeof data === "string" ? data : toBytes(data);
  const settings = checkCompressOptions(options);
  const transformer = new ChunkEncoder(settings, { threads: checkThreads(options) });
  return await transformAll<Uint8Array | string>(input, { transformer, signal: options.signal });
}

/** A long string is turned into bytes this many characters at a time. */
const TEXT_STEP = 256 * 1024;
/** A shorter segment is encoded in one step. */
const SHORTEST_SLICED = 16 * 1024;
/** As many as fit in the input of one task. */
const BGZF_BLOCKS_A_TASK = 16;

/** The encoder as a stream drives it. */
class ChunkEncoder implements Transformer<Bytes | string> {
  readonly #encoder: Encoder<Uint8Array | Work>;
  readonly #deflater: Deflater<Uint8Array | Work>;
  readonly #workers: SegmentWorkers | undefined;
  readonly #queue: WorkQueue;
  readonly #flush: SegmentEnd;
  readonly #bytes = new ChunkBytes();
  /** What the encoder has not yet been given of a string. */
  #text = "";
  #hasEnded = false;

  constructor(
    settings: CompressSettings,
    { flush, threads }: { flush?: "sync" | "full"; threads: number },
  ) {
    const { wasm } = settings.engine;
    if (wasm && threads > 1 && settings.level > 0) {
      this.#workers = new SegmentWorkers(wasm, threads);
      this.#deflater = (settings.bgzf ? bgzfOnWorkers : segmentsOnWorkers)(settings, this.#workers);
    } else {
      this.#deflater = inSlices(createDeflater(settings));
    }
    this.#encoder = new Encoder(settings, this.#deflater);
    this.#queue = new WorkQueue(threads);
    this.#flush = flush ?? "more";
  }

  get isDrained(): boolean {
    // Work for threads holds a copy of its input. Other work reads the chunk itself.
    return !this.#hasInput && (this.#workers !== undefined || this.#queue.isEmpty);
  }

  get isBusy(): boolean {
    return !this.#queue.isEmpty;
  }

  start(wake: () => void): void {
    if (this.#workers) this.#workers.onResult = wake;
  }

  feed(chunk: Bytes | string): void {
    const isLong = typeof chunk === "string" && chunk.length > TEXT_STEP;
    this.#text = isLong ? chunk.slice(TEXT_STEP) : "";
    const bytes = this.#bytes.of(isLong ? chunk.slice(0, TEXT_STEP) : chunk);
    this.#encoder.feed(bytes, isLong ? "more" : this.#flush);
  }

  end(): void {
    this.#hasEnded = true;
    this.#encoder.feed(this.#bytes.rest(), "finish");
  }

  workAhead(): boolean {
    return this.#workers !== undefined && (this.#queue.hasRoom || this.#hasEnded) && this.#takeIn();
  }

  next(): Piece | undefined {
    if (!this.#queue.isEmpty) return this.#queue.next();
    return this.#takeIn() ? this.#queue.next() ?? NO_BYTES : undefined;
  }

  dispose(): void {
    this.#workers?.dispose();
  }

  get #hasInput(): boolean {
    return !this.#encoder.isDrained || this.#text !== "";
  }

  /** Takes in at most one segment, and says whether there was input. */
  #takeIn(): boolean {
    if (!this.#hasInput) return false;
    if (this.#encoder.isDrained) this.feed(this.#text);
    const parts = this.#encoder.next();
    if (!parts.every((part) => part instanceof Uint8Array)) this.#queue.add(joinParts(parts));
    else if (parts.length > 0) this.#queue.add(concatBytes(parts));
    if (this.#hasEnded && this.#encoder.isDrained) this.#workers?.close();
    return true;
  }
}

/** What stands beside work is a header or a trailer, and those are not lent. */
function* joinParts(parts: (Uint8Array | Work)[]): Work {
  const done: Uint8Array[] = [];
  for (const part of parts) done.push(part instanceof Uint8Array ? part : yield* part);
  return done.length === 1 ? done[0] as Piece : concatBytes(done);
}

/** Turns steps that give no output into work. A step is undefined if it waited for a worker. */
function* asWork<Result>(
  steps: Iterator<true | undefined, Result>,
  finish: (result: Result) => Piece,
): Work {
  for (;;) {
    const step = steps.next();
    if (step.done) return finish(step.value);
    yield step.value && NO_BYTES;
  }
}

function inSlices(deflater: Deflater): Deflater<Uint8Array | Work> {
  function* work(steps: Slices): Work {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      yield NO_BYTES;
    }
  }
  return {
    segmentSize: deflater.segmentSize,
    deflate: (segment, end) =>
      deflater.deflateInSlices && segment.length >= SHORTEST_SLICED
        ? work(deflater.deflateInSlices(segment, end))
        : deflater.deflate(segment, end),
  };
}

function segmentsOnWorkers(
  settings: CompressSettings,
  workers: SegmentWorkers,
): Deflater<Uint8Array | Work> {
  const jobs = new SegmentJobs(settings);
  return {
    segmentSize: SEGMENT_SIZE,
    deflate: (segment, end) =>
      jobs.run(
        segment,
        end,
        (job) => asWork(workers.encode([job], end === "finish"), ([{ output }]) => output),
      ),
  };
}

function bgzfOnWorkers(settings: CompressSettings, workers: SegmentWorkers): Deflater<Work> {
  const { level, windowBits } = settings;
  return {
    segmentSize: BGZF_BLOCKS_A_TASK * BGZF_DATA_SIZE,
    deflate(data, end) {
      const jobs = Array.from({ length: Math.ceil(data.length / BGZF_DATA_SIZE) }, (_, index) => {
        const segment = data.subarray(index * BGZF_DATA_SIZE, (index + 1) * BGZF_DATA_SIZE);
        return { history: NO_BYTES, segment, level, windowBits, end: "finish" as const };
      });
      return asWork(workers.encode(jobs, end === "finish"), (encoded) => {
        const blocks = encoded.map(({ job, output }) => ({ data: job.segment, deflated: output }));
        return writeBgzfBlocks(blocks, { settings, end });
      });
    },
  };
}
