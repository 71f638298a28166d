// What workers do: encode segments, and decode BGZF blocks. Each script drives a Wasm module in
// the same way as the code for the calling thread in deflate.ts and inflate.ts.
import { WINDOW_SIZE } from "../format/format.ts";
import { deflateArguments, SEGMENT_SIZE, type SegmentEncoder, type SegmentJob } from "./deflate.ts";
import { SMALLEST_TASK, WorkerPool } from "./worker_pool.ts";

/**
 * The input is the history and the segment of each job, one after the other. No job is a message,
 * since a task with a history is one segment of at least SMALLEST_TASK bytes.
 */
const ENCODE_SEGMENTS = `(wasm, heap, input, jobs) => {
  let at = 0;
  return jobs.map((job) => {
    const [historyLength, length] = job;
    const bytes = input.subarray(at, at += historyLength + length);
    heap.set(bytes, wasm.DEFLATE_INPUT.value - historyLength);
    wasm.startSegment(...job);
    let size = -1;
    while (size < 0) size = wasm.step();
    return heap.slice(wasm.DEFLATE_OUTPUT.value, wasm.DEFLATE_OUTPUT.value + size);
  });
}`;

/** A job with its output. The job's data is a copy that lasts until the next task is started. */
export interface EncodedSegment {
  job: SegmentJob;
  output: Uint8Array<ArrayBuffer>;
}

/** Encodes segments on workers, and on the calling thread where that is better or necessary. */
export class SegmentWorkers extends WorkerPool {
  readonly #wasm: SegmentEncoder;

  constructor(wasm: SegmentEncoder, threads: number) {
    const maxInput = WINDOW_SIZE + SEGMENT_SIZE;
    super({ module: wasm.module, script: ENCODE_SEGMENTS, maxInput }, threads);
    this.#wasm = wasm;
  }

  /**
   * Starts on `jobs`, which together are at most one segment long. The generator yields true after
   * a step of work on this thread, and undefined while it waits for a worker. No worker is started
   * for the last task of a stream, since there is nothing to do beside it.
   */
  encode(jobs: SegmentJob[], isLast: boolean): Generator<true | undefined, EncodedSegment[]> {
    const length = jobs.reduce((sum, { segment }) => sum + segment.length, 0);
    const task = this.run(jobs.flatMap(({ history, segment }) => [history, segment]), {
      args: jobs.map(deflateArguments),
      isLocal: length < SMALLEST_TASK || (isLast && !this.isRunning),
    });
    // The caller may detach its buffers, so the lengths are taken at once.
    const lengths = jobs.map(({ history, segment }) => [history.length, segment.length]);
    return this.#finish(task, { jobs, lengths });
  }

  *#finish(
    task: ReturnType<WorkerPool["run"]>,
    { jobs, lengths }: { jobs: SegmentJob[]; lengths: number[][] },
  ): Generator<true | undefined, EncodedSegment[]> {
    const { input, outputs } = yield* task;
    const encoded: EncodedSegment[] = [];
    let at = 0;
    for (const [index, [historyLength, length]] of lengths.entries()) {
      const history = input.subarray(at, at += historyLength);
      const job = { ...jobs[index], history, segment: input.subarray(at, at += length) };
      encoded.push({ job, output: outputs?.[index] ?? (yield* this.#encodeHere(job)) });
    }
    this.recycle(input);
    return encoded;
  }

  *#encodeHere(job: SegmentJob): Generator<true, Uint8Array<ArrayBuffer>> {
    for (const _ of this.#wasm.awaitTurn(job.segment)) yield true;
    for (const slices = this.#wasm.startInSlices(job);; yield true) {
      const { done, value } = slices.next();
      if (done) return value;
    }
  }
}

/** Where the DEFLATE data of a gzip member lies in a task's input, and what its trailer says. */
export interface BlockClaim {
  start: number;
  end: number;
  crc: number;
  size: number;
}

/**
 * The arguments are a `BlockClaim` for each block. The result is one array with the data of all,
 * or none if any claim is false. Status 0 asks for more input, and status 2 is the end. The room is
 * one byte more than the claim, so that a block with more data shows.
 */
export const DECODE_BLOCKS = `(wasm, heap, input, blocks) => {
  const output = new Uint8Array(blocks.reduce((sum, { size }) => sum + size, 0));
  const cursor = new Uint32Array(heap.buffer, wasm.CURSOR.value, 2);
  const [inputAt, inputSize] = [wasm.INPUT.value, wasm.INPUT_SIZE.value];
  let written = 0;
  for (const { start, end, crc, size } of blocks) {
    wasm.startInflate(0);
    const outputAt = wasm.reserveOutput(size + 1);
    let at = start;
    let status = 0;
    while (status === 0 && at < end) {
      const length = Math.min(inputSize, end - at);
      heap.set(input.subarray(at, at + length), inputAt);
      status = wasm.inflate(length);
      at += cursor[0] - inputAt;
    }
    if (status !== 2 || at !== end || cursor[1] !== outputAt + size) return [];
    if (wasm.crc32(outputAt, size, 0) >>> 0 !== crc) return [];
    output.set(heap.subarray(outputAt, outputAt + size), written);
    written += size;
  }
  return [output];
}`;
