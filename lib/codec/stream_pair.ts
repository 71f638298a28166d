// What both web streams and both async calls share: driving a transformer in short steps, with
// backpressure, and with pauses in which the event loop runs.
import { MAX_THREADS, TASKS_A_WORKER } from "../engine/worker_pool.ts";
import { describeValue, NO_BYTES } from "../format/bytes.ts";
import { checkInteger, checkOptions, type OptionNames } from "../format/validate.ts";

export type Piece = Uint8Array<ArrayBuffer>;

/** Turns chunks into pieces. No call may take more than a few milliseconds. */
export interface Transformer<Chunk> {
  /** Whether the last chunk is no longer needed. After `end`, whether nothing can fail any more. */
  readonly isDrained: boolean;
  /** Whether output is still to come although it is drained, as happens with threads. */
  readonly isBusy?: boolean;
  /** A failure that was met after the last piece. */
  readonly failure?: { reason: unknown };
  feed(chunk: Chunk): void;
  end(): void;
  /** The output of one step, which may be empty. Undefined means that no step can be made yet. */
  next(): Piece | undefined;
  /** Gives input to threads before its output is asked for, and says whether it did. */
  workAhead?(): boolean;
  /** `wake` is to be called whenever a step has become possible without new input. */
  start?(wake: () => void): void;
  /** Frees what the garbage collector would not. */
  dispose?(): void;
}

/** Yields what `Transformer.next` gives, and returns its last piece. */
export type Work = Generator<Piece | undefined, Piece>;

/** Work that may have begun on other threads, and whose output is given in order. */
export class WorkQueue {
  readonly #queue: (Work | Piece)[] = [];
  readonly #capacity: number;

  constructor(threads: number) {
    this.#capacity = TASKS_A_WORKER * threads;
  }

  get isEmpty(): boolean {
    return this.#queue.length === 0;
  }

  get hasRoom(): boolean {
    return this.#queue.length < this.#capacity;
  }

  add(work: Work | Piece): void {
    this.#queue.push(work);
  }

  next(): Piece | undefined {
    const first = this.#queue[0];
    const step = first instanceof Uint8Array ? { done: true, value: first } : first?.next();
    if (step?.done) this.#queue.shift();
    return step?.value;
  }
}

const THREAD_NAMES: OptionNames<{ threads?: number; signal?: AbortSignal }> = {
  names: ["threads", "signal"],
  lookAlikes: {
    threads: /^(n|num|max)(threads|workers)$|^(thread|worker)count$/,
    signal: /^abort(signal|controller)$/,
  },
};

export function checkThreads(options: { threads?: number }): number {
  const { threads = 1 } = checkOptions(options, THREAD_NAMES);
  return checkInteger("threads", threads, [1, MAX_THREADS]);
}

// Sharing the thread. Promises alone never let the event loop run, so a pipe whose ends are always
// ready would hold up timers and I/O until it ends. All streams therefore use up one time slice
// together, and each that finds it over pauses until the next turn of the loop.

const SLICE_MILLISECONDS = 12;
/**
 * The time between two steps counts too, since it goes to the code around the stream. But a long
 * gap is more likely idle time, so it counts for this much only.
 */
const LONGEST_GAP_MILLISECONDS = 6;

let sliceEnd = 0;
let lastStepTime = -Infinity;
let pausedCount = 0;

function enterSlice(): void {
  const now = performance.now();
  if (lastStepTime < 0) sliceEnd = now + SLICE_MILLISECONDS;
  else sliceEnd += Math.max(0, now - lastStepTime - LONGEST_GAP_MILLISECONDS);
  lastStepTime = now;
}

function isSliceOver(): boolean {
  lastStepTime = performance.now();
  return lastStepTime >= sliceEnd;
}

/** Calls `resume` with a new slice, once the event loop has run. Returns a way to cancel that. */
function pause(resume: () => void): () => void {
  pausedCount++;
  const cancel = nextTurn(() => {
    lastStepTime = performance.now();
    // All paused streams resume in the same turn, so each gets a share.
    sliceEnd = lastStepTime + SLICE_MILLISECONDS / pausedCount--;
    resume();
  });
  return () => {
    pausedCount--;
    cancel();
  };
}

interface Immediates {
  setImmediate?(callback: () => void): unknown;
  clearImmediate(handle: unknown): void;
}

/** A timer would wait for 1 to 4 ms. A message does not, but in Bun it lets no timer fire. */
function nextTurn(callback: () => void): () => void {
  const { setImmediate, clearImmediate } = globalThis as unknown as Immediates;
  if (setImmediate) {
    const handle = setImmediate(callback);
    return () => clearImmediate(handle);
  }
  if (typeof MessageChannel === "undefined") {
    const timer = setTimeout(callback);
    return () => clearTimeout(timer);
  }
  const { port1, port2 } = new MessageChannel();
  const close = () => {
    port1.onmessage = null;
    port1.close();
  };
  port1.onmessage = () => {
    close();
    callback();
  };
  port2.postMessage(undefined);
  return close;
}

/** The end of the input gives at most this many pieces on one thread. */
const PIECES_AT_THE_END = 3;

/**
 * The two ends of a transformer. A TransformStream would not do: it makes all the output of a chunk
 * at once, and drops what is unread when it fails.
 */
export class StreamPair<Chunk> {
  readonly readable: ReadableStream<Piece>;
  readonly writable: WritableStream<Chunk>;
  readonly #transformer: Transformer<Chunk>;
  readonly #pieces: Piece[] = [];
  #output!: ReadableStreamDefaultController<Piece>;
  #input!: WritableStreamDefaultController;
  /** The write or close that the transformer is working on. */
  #operation: { resolve(): void; reject(reason: unknown): void } | undefined;
  #isWanted = false;
  #isClosing = false;
  #isAdvancing = false;
  #isOver = false;
  #cancelPause: (() => void) | undefined;
  #failure: { reason: unknown } | undefined;

  constructor(transformer: Transformer<Chunk>) {
    this.#transformer = transformer;
    this.readable = new ReadableStream<Piece>({
      start: (controller) => void (this.#output = controller),
      pull: () => {
        this.#isWanted = true;
        this.#advance();
      },
      cancel: (reason) => {
        // A close that rejects would make an abort beside it reject too.
        if (this.#isClosing) this.#settle();
        this.#stop(reason);
      },
    }, { highWaterMark: 0 });
    this.writable = new WritableStream<Chunk>({
      start: (controller) => {
        this.#input = controller;
        controller.signal?.addEventListener("abort", () => this.#interrupt(controller.signal));
      },
      write: (chunk) => this.#perform(() => transformer.feed(chunk)),
      close: () => {
        this.#isClosing = true;
        return this.#perform(() => transformer.end());
      },
      abort: (reason) => {
        this.#stop(reason);
        this.#output.error(reason);
      },
    });
    transformer.start?.(() => this.#advance());
  }

  /**
   * The sink's `abort` is called only after the operation under way, which may be waiting for a
   * read. So a write is rejected here. A close is resolved: as in the runtime's own streams, it
   * wins over a later abort, and the reader still gets the rest or the error.
   */
  #interrupt({ reason }: AbortSignal): void {
    if (this.#isClosing) this.#settle();
    else if (this.#operation) this.#stop(reason);
  }

  #perform(begin: () => void): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#operation = { resolve, reject };
      try {
        begin();
      } catch (reason) {
        this.#fail(reason);
      }
      this.#advance();
    });
  }

  #advance(): void {
    if (this.#isAdvancing || this.#cancelPause) return;
    this.#isAdvancing = true;
    enterSlice();
    while (!this.#isOver) {
      const hasWorked = !this.#failure && this.#produce();
      if (!this.#deliver() && !hasWorked) break;
      if (!isSliceOver() || this.#isOver) continue;
      this.#cancelPause = pause(() => {
        this.#cancelPause = undefined;
        this.#advance();
      });
      break;
    }
    this.#isAdvancing = false;
  }

  /** Makes one step, and says whether there was one to make. */
  #produce(): boolean {
    const transformer = this.#transformer;
    // Closing need not wait for a reader.
    const wanted = this.#isClosing ? PIECES_AT_THE_END : Number(this.#isWanted);
    let hasWorked = false;
    try {
      hasWorked = transformer.workAhead?.() ?? false;
      const piece = !hasWorked && this.#pieces.length < wanted ? transformer.next() : undefined;
      if (piece) hasWorked = true;
      if (piece?.length) this.#pieces.push(piece);
      if (transformer.failure) throw transformer.failure.reason;
    } catch (reason) {
      this.#fail(reason);
    }
    return (transformer.isDrained && this.#settle()) || hasWorked;
  }

  #settle(): boolean {
    const operation = this.#operation;
    this.#operation = undefined;
    operation?.resolve();
    return operation !== undefined;
  }

  /** Hands a piece, the error or the end to the reader, and says whether it was a piece. */
  #deliver(): boolean {
    if (this.#isOver) return false;
    if (this.#pieces.length > 0) {
      if (!this.#isWanted) return false;
      this.#isWanted = false;
      this.#output.enqueue(this.#pieces.shift()!);
      return true;
    }
    if (this.#failure) {
      // An error would discard what is queued, so it waits until the reader has had everything.
      if (!this.#isWanted) return false;
      this.#stop(this.#failure.reason);
      this.#output.error(this.#failure.reason);
    } else if (this.#isClosing && this.#transformer.isDrained && !this.#transformer.isBusy) {
      this.#stop(undefined);
      this.#output.close();
    }
    return false;
  }

  /** Errors the writable end. */
  #fail(reason: unknown): void {
    if (this.#failure) return;
    this.#failure = { reason };
    this.#transformer.dispose?.();
    // Calling `error` during a write would make an abort that comes beside it reject.
    if (this.#operation) this.#operation.reject(reason);
    else if (!this.#isClosing) this.#input.error(reason);
    this.#operation = undefined;
  }

  #stop(reason: unknown): void {
    this.#isOver = true;
    this.#pieces.length = 0;
    this.#cancelPause?.();
    this.#cancelPause = undefined;
    this.#fail(reason);
  }
}

/** Puts all of `data` through a transformer, and joins the output. */
export async function transformAll<Data extends Uint8Array | string>(
  data: Data,
  { transformer, signal }: { transformer: Transformer<Data>; signal?: AbortSignal },
): Promise<Piece> {
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw new TypeError(`Cannot use signal: got ${describeValue(signal)}, expected an AbortSignal`);
  }
  if (signal?.aborted) throw signal.reason;
  const { length } = data;
  const { readable, writable } = new StreamPair(transformer);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const ignore = () => {};
  const cancel = () => reader.cancel().catch(ignore);
  signal?.addEventListener("abort", cancel);
  const pieces: Piece[] = [];
  try {
    // A failure reaches the caller through the reader.
    writer.write(data).then(() => writer.close()).catch(ignore);
    for (let read; !(read = await reader.read()).done;) pieces.push(read.value);
  } finally {
    signal?.removeEventListener("abort", cancel);
  }
  if (signal?.aborted) throw signal.reason;
  if (data.length < length) {
    throw new TypeError("Cannot read data: its buffer was detached or shrunk during the call");
  }
  return pieces.length === 1 ? pieces[0] : await joinInSlices(pieces, signal);
}

async function joinInSlices(pieces: Piece[], signal?: AbortSignal): Promise<Piece> {
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const [index, piece] of pieces.entries()) {
    joined.set(piece, at);
    at += piece.length;
    pieces[index] = NO_BYTES;
    if (isSliceOver()) await new Promise<void>(pause);
    if (signal?.aborted) throw signal.reason;
  }
  return joined;
}
