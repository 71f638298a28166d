// Threads that encode segments. A worker's script is text, so it needs no file and no permission.
import { WINDOW_SIZE } from "../format/format.ts";
import {
  deflateArguments,
  type DeflateExports,
  deflateSegment,
  SEGMENT_SIZE,
  type SegmentJob,
} from "./deflater.ts";
import type { Wasm } from "./engine.ts";

/** A shorter segment is done sooner than it is sent. */
const SHORTEST_SENT = 128 * 1024;
/** With a second task at hand, a worker need not wait for this thread between two. */
const TASKS_A_WORKER = 2;
/** Idle workers stop after this long, so that an abandoned stream cannot keep a program running. */
const IDLE_MILLISECONDS = 1000;

interface Task {
  /** Its history and segment lie in `buffer`. */
  job: SegmentJob;
  buffer: ArrayBuffer;
  resolve(output: Uint8Array<ArrayBuffer>): void;
  reject(reason: Error): void;
}

interface Thread {
  worker: SegmentWorker;
  isReady: boolean;
  tasks: Task[];
}

/** The workers of one stream. They start when there is work, and this thread is the fallback. */
export class SegmentPool {
  readonly #wasm: Wasm<DeflateExports>;
  #maxThreads: number;
  readonly #threads = new Set<Thread>();
  readonly #waiting: Task[] = [];
  readonly #spareBuffers: ArrayBuffer[] = [];
  #openTasks = 0;
  #hasEnded = false;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(wasm: Wasm<DeflateExports>, maxThreads: number) {
    this.#wasm = wasm;
    this.#maxThreads = maxThreads;
  }

  run(job: SegmentJob): Uint8Array | Promise<Uint8Array<ArrayBuffer>> {
    if (job.end === "finish") {
      this.#hasEnded = true;
      if (this.#openTasks === 0) this.dispose();
    }
    if (this.#hasEnded || job.segment.length < SHORTEST_SENT || this.#maxThreads === 0) {
      return deflateSegment(this.#wasm, job);
    }
    return new Promise((resolve, reject) => {
      clearTimeout(this.#idleTimer);
      this.#openTasks++;
      this.#waiting.push({ ...this.#copy(job), resolve, reject });
      if (this.#threads.size < Math.min(this.#openTasks, this.#maxThreads)) this.#startThread();
      this.#dispatch();
    });
  }

  dispose(): void {
    clearTimeout(this.#idleTimer);
    for (const { worker } of this.#threads) worker.terminate();
    this.#threads.clear();
    this.#waiting.length = 0;
    this.#spareBuffers.length = 0;
  }

  #copy(job: SegmentJob): Pick<Task, "job" | "buffer"> {
    // The output passes the segment's size by far less than a window.
    const buffer = this.#spareBuffers.pop() ?? new ArrayBuffer(WINDOW_SIZE + SEGMENT_SIZE);
    const history = new Uint8Array(buffer, 0, job.history.length);
    const segment = new Uint8Array(buffer, history.length, job.segment.length);
    history.set(job.history);
    segment.set(job.segment);
    return { job: { ...job, history, segment }, buffer };
  }

  #startThread(): void {
    try {
      const worker = startSegmentWorker(this.#wasm.module, (reply) => this.#receive(thread, reply));
      const thread: Thread = { worker, isReady: false, tasks: [] };
      this.#threads.add(thread);
    } catch {
      this.#maxThreads = this.#threads.size;
    }
  }

  #receive(thread: Thread, reply: Reply): void {
    if (!this.#threads.has(thread)) return;
    if (reply === "ready") {
      thread.isReady = true;
    } else if (reply === "failed") {
      thread.worker.terminate();
      this.#threads.delete(thread);
      this.#maxThreads = this.#threads.size;
      // A worker gets no task before it is ready, so one that cannot start loses nothing.
      for (const task of thread.tasks) task.reject(new Error("Cannot compress: a worker failed"));
    } else {
      this.#finish(thread.tasks.shift()!, new Uint8Array(reply.buffer, 0, reply.length));
      if (this.#threads.size > 0) this.#spareBuffers.push(reply.buffer);
    }
    this.#dispatch();
  }

  #dispatch(): void {
    if (this.#maxThreads === 0) {
      for (const task of this.#waiting.splice(0)) {
        this.#finish(task, deflateSegment(this.#wasm, task.job));
      }
    }
    for (let load = 0; load < TASKS_A_WORKER; load++) {
      for (const { worker, isReady, tasks } of this.#threads) {
        const task = isReady && tasks.length === load && this.#waiting.shift();
        if (!task) continue;
        tasks.push(task);
        const { buffer, job } = task;
        worker.postMessage({ buffer, deflateArguments: deflateArguments(job) }, [buffer]);
      }
    }
  }

  #finish(task: Task, output: Uint8Array): void {
    task.resolve(output.slice());
    if (--this.#openTasks > 0) return;
    if (this.#hasEnded || this.#threads.size === 0) this.dispose();
    else this.#idleTimer = setTimeout(() => this.dispose(), IDLE_MILLISECONDS);
  }
}

/** The buffer holds the history and the segment. It comes back with the output at its start. */
interface Request {
  buffer: ArrayBuffer;
  deflateArguments: Parameters<DeflateExports["deflate"]>;
}

type Reply = "ready" | "failed" | { buffer: ArrayBuffer; length: number };

interface SegmentWorker {
  postMessage(message: Request | WebAssembly.Module, transfer: ArrayBuffer[]): void;
  terminate(): unknown;
}

interface NodeWorker extends SegmentWorker {
  on(event: "message" | "error", listener: (reply: Reply) => void): void;
}

interface NodeRuntime {
  process: {
    getBuiltinModule(name: string): { Worker: new (code: string, options: object) => NodeWorker };
  };
}

const SERVE = `(port) => {
  let engine;
  port.onmessageerror = () => port.postMessage("failed");
  port.onmessage = ({ data }) => {
    if (!engine) {
      engine = new WebAssembly.Instance(data).exports;
      return port.postMessage("ready");
    }
    const { buffer, deflateArguments } = data;
    const [historyLength, segmentLength] = deflateArguments;
    const heap = new Uint8Array(engine.memory.buffer);
    const input = new Uint8Array(buffer, 0, historyLength + segmentLength);
    heap.set(input, engine.DEFLATE_INPUT.value - historyLength);
    const length = engine.deflate(...deflateArguments);
    const output = engine.DEFLATE_OUTPUT.value;
    new Uint8Array(buffer).set(heap.subarray(output, output + length));
    port.postMessage({ buffer, length }, [buffer]);
  };
}`;

/** Throws where the runtime has no workers. Its first reply says whether it is ready. */
function startSegmentWorker(
  module: WebAssembly.Module,
  onReply: (reply: Reply) => void,
): SegmentWorker {
  const worker = typeof Worker === "undefined" ? startInNode(onReply) : startOnTheWeb(onReply);
  try {
    worker.postMessage(module, []);
  } catch (error) {
    worker.terminate();
    throw error;
  }
  return worker;
}

function startOnTheWeb(onReply: (reply: Reply) => void): SegmentWorker {
  const url = `data:text/javascript,${encodeURIComponent(`(${SERVE})(self)`)}`;
  const worker = new Worker(url, { type: "module" });
  worker.onmessage = (event) => onReply(event.data);
  worker.onerror = (event) => {
    event.preventDefault();
    onReply("failed");
  };
  return worker;
}

function startInNode(onReply: (reply: Reply) => void): SegmentWorker {
  const { Worker } = (globalThis as unknown as NodeRuntime).process
    .getBuiltinModule("node:worker_threads");
  const code = `(${SERVE})(process.getBuiltinModule("node:worker_threads").parentPort)`;
  const worker = new Worker(code, { eval: true });
  worker.on("message", onReply);
  worker.on("error", () => onReply("failed"));
  return worker;
}
