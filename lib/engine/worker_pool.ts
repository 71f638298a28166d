// The worker threads of one stream. Each runs one kind of task on its own instance of a Wasm
// module. The script of a worker is text, so it needs no file, no permission and no bundler.

/** The most workers that a stream may ask for. */
export const MAX_THREADS = 256;
/** With a second task at hand, a worker need not wait for this thread between two. */
export const TASKS_A_WORKER = 2;
/** A task with less data is done sooner than it is sent. */
export const SMALLEST_TASK = 128 * 1024;
/** Idle workers stop after this long, so that an abandoned stream cannot keep a program running. */
const IDLE_MILLISECONDS = 1000;

type Output = Uint8Array<ArrayBuffer>;

/** What the workers of a pool do. */
export interface TaskKind {
  module: WebAssembly.Module;
  /** The source of a function `(exports, heap, input, args)` that returns a list of new arrays. */
  script: string;
  /** The most input that one task has. */
  maxInput: number;
}

export interface TaskResult {
  /** The copy of the input. Give it to `recycle` after use. */
  input: Output;
  /** Absent where no worker could start. The caller then does the work. */
  outputs?: Output[];
}

interface Task {
  buffer: ArrayBuffer;
  length: number;
  args: unknown;
  result?: TaskResult | "lost";
}

interface Thread {
  worker: TaskWorker;
  isReady: boolean;
  tasks: Task[];
}

/** Workers start when there is work for them, and stop when there is none. */
export class WorkerPool {
  /** Called when a task has ended. */
  onResult: (() => void) | undefined;
  readonly #kind: TaskKind;
  #maxThreads: number;
  readonly #threads = new Set<Thread>();
  readonly #waiting: Task[] = [];
  /** Buffers are used again, since the first write to each page of a new one is slow. */
  readonly #spareBuffers: ArrayBuffer[] = [];
  #openTasks = 0;
  #isClosed = false;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(kind: TaskKind, maxThreads: number) {
    this.#kind = kind;
    this.#maxThreads = maxThreads;
  }

  get isRunning(): boolean {
    return this.#threads.size > 0;
  }

  /**
   * Starts a task on a copy of `parts`, joined. The generator yields undefined for as long as the
   * task is open. With `isLocal`, the task goes to no worker and comes straight back.
   */
  run(
    parts: readonly Uint8Array[],
    { args, isLocal }: { args: unknown; isLocal: boolean },
  ): Generator<undefined, TaskResult> {
    const buffer = this.#spareBuffers.pop() ?? new ArrayBuffer(this.#kind.maxInput);
    const task: Task = { buffer, length: 0, args };
    for (const part of parts) {
      new Uint8Array(buffer).set(part, task.length);
      task.length += part.length;
    }
    if (isLocal) {
      task.result = { input: new Uint8Array(buffer, 0, task.length) };
    } else {
      clearTimeout(this.#idleTimer);
      this.#waiting.push(task);
      if (this.#threads.size < Math.min(++this.#openTasks, this.#maxThreads)) this.#startThread();
      this.#dispatch();
    }
    return resultOf(task);
  }

  recycle(input: Output): void {
    if (!this.#isClosed) this.#spareBuffers.push(input.buffer);
  }

  /** Says that no task follows, so the workers stop as soon as the open ones are done. */
  close(): void {
    this.#isClosed = true;
    if (this.#openTasks === 0) this.dispose();
  }

  /** Stops the workers. Tasks that are still open then never end. */
  dispose(): void {
    clearTimeout(this.#idleTimer);
    for (const { worker } of this.#threads) worker.terminate();
    this.#threads.clear();
    this.#waiting.length = 0;
    this.#spareBuffers.length = 0;
  }

  #startThread(): void {
    try {
      const worker = startWorker(this.#kind, (reply) => this.#receive(thread, reply));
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
      for (const task of thread.tasks) task.result = "lost";
      this.#openTasks -= thread.tasks.length;
    } else {
      this.#finish(thread.tasks.shift()!, reply);
    }
    this.#dispatch();
    if (reply !== "ready") this.onResult?.();
  }

  #dispatch(): void {
    if (this.#maxThreads === 0) {
      for (const task of this.#waiting.splice(0)) this.#finish(task, task);
    }
    for (let load = 0; load < TASKS_A_WORKER; load++) {
      for (const { worker, isReady, tasks } of this.#threads) {
        const task = isReady && tasks.length === load && this.#waiting.shift();
        if (!task) continue;
        tasks.push(task);
        worker.postMessage({ buffer: task.buffer, args: task.args }, [task.buffer]);
      }
    }
  }

  #finish(task: Task, { buffer, outputs }: { buffer: ArrayBuffer; outputs?: Output[] }): void {
    task.result = { input: new Uint8Array(buffer, 0, task.length), outputs };
    if (--this.#openTasks > 0 || !this.isRunning) return;
    if (this.#isClosed) this.dispose();
    else this.#idleTimer = setTimeout(() => this.dispose(), IDLE_MILLISECONDS);
  }
}

function* resultOf(task: Task): Generator<undefined, TaskResult> {
  while (!task.result) yield;
  if (task.result === "lost") throw new Error("Cannot go on: a worker thread failed");
  return task.result;
}

// One worker, in each runtime

type Reply = "ready" | "failed" | { buffer: ArrayBuffer; outputs: Output[] };

interface TaskWorker {
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  terminate(): unknown;
}

interface NodeWorker extends TaskWorker {
  on(event: "message" | "error", listener: (reply: Reply) => void): void;
}

interface NodeRuntime {
  process: {
    getBuiltinModule(name: string): { Worker: new (code: string, options: object) => NodeWorker };
  };
}

/** The first message is the module. Every later one is a task, whose buffer is sent back. */
const SERVE = `(port, task) => {
  let exports;
  port.onmessageerror = () => port.postMessage("failed");
  port.onmessage = ({ data }) => {
    if (!exports) {
      exports = new WebAssembly.Instance(data).exports;
      return port.postMessage("ready");
    }
    const { buffer, args } = data;
    const heap = new Uint8Array(exports.memory.buffer);
    const outputs = task(exports, heap, new Uint8Array(buffer), args);
    port.postMessage({ buffer, outputs }, [buffer, ...outputs.map((output) => output.buffer)]);
  };
}`;

/** Throws where the runtime has no workers. Its first reply says whether it is ready. */
function startWorker({ module, script }: TaskKind, onReply: (reply: Reply) => void): TaskWorker {
  const worker = (typeof Worker === "undefined" ? startInNode : startOnTheWeb)(script, onReply);
  try {
    worker.postMessage(module, []);
  } catch (error) {
    worker.terminate();
    throw error;
  }
  return worker;
}

function startOnTheWeb(script: string, onReply: (reply: Reply) => void): TaskWorker {
  const url = `data:text/javascript,${encodeURIComponent(`(${SERVE})(self, ${script})`)}`;
  const worker = new Worker(url, { type: "module" });
  worker.onmessage = (event) => onReply(event.data);
  worker.onerror = (event) => {
    event.preventDefault();
    onReply("failed");
  };
  return worker;
}

function startInNode(script: string, onReply: (reply: Reply) => void): TaskWorker {
  const { Worker } = (globalThis as unknown as NodeRuntime).process
    .getBuiltinModule("node:worker_threads");
  const port = `process.getBuiltinModule("node:worker_threads").parentPort`;
  const worker = new Worker(`(${SERVE})(${port}, ${script})`, { eval: true });
  worker.on("message", onReply);
  worker.on("error", () => onReply("failed"));
  return worker;
}
