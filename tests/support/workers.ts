// Support for the tests that watch what the codec's threads do.
const RealWorker = Worker;

/** Runs `fn` with workers that are counted. `script` replaces what they run. */
export async function watchingWorkers(
  fn: (alive: Set<Worker>) => Promise<unknown>,
  script?: () => string,
) {
  const alive = new Set<Worker>();
  let started = 0;
  /** How many times a worker has sent output. */
  let replies = 0;
  globalThis.Worker = class extends RealWorker {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(script?.() ?? url, options);
      started++;
      alive.add(this);
      this.addEventListener("message", ({ data }) => replies += Number(data.outputs?.length > 0));
    }
    override terminate() {
      alive.delete(this);
      super.terminate();
    }
  };
  try {
    await fn(alive);
  } finally {
    globalThis.Worker = RealWorker;
  }
  return { started, alive: alive.size, replies };
}
