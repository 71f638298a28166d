// Stops both streams in each way, at each point of their life. It is plain JavaScript, for any
// runtime, since each has web streams of its own.

const REASON = new Error("stopped");
/** Only a promise that never settles waits for this long. */
const PATIENCE_MILLISECONDS = 20_000;

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

/** Each brings a stream to a point of its life. `start` keeps a promise that has to settle. */
const POINTS = {
  "before it has started": () => {},
  "while it is idle": nextTask,
  "while a read waits": async ({ reader, start }) => {
    start(reader.read());
    await nextTask();
  },
  "in the tick of a write": ({ writer, large, start }) => start(writer.write(large)),
  "while writes wait for a read": async ({ writer, large, start }) => {
    start(writer.write(large), writer.write(large), writer.ready);
    await nextTask();
  },
  "inside a chunk": async ({ reader, writer, large, start }) => {
    start(writer.write(large), writer.write(large));
    await reader.read();
    start(reader.read(), reader.read());
  },
  "while a close is queued": async ({ writer, large, start }) => {
    start(writer.write(large), writer.close());
    await nextTask();
  },
  "while it closes": async ({ reader, writer, small, start }) => {
    start(reader.read(), reader.read());
    await writer.write(small);
    start(writer.close());
  },
  "after its end": async ({ reader, writer, small, start }) => {
    start(writer.write(small), writer.close());
    while (!(await reader.read()).done);
  },
  "while an error waits for a read": async ({ writer, start }) => {
    start(writer.write(42));
    await nextTask();
  },
};

/** Each gives the promises that have to resolve. */
const STOPS = {
  "abort": ({ writer }) => [writer.abort(REASON)],
  "cancel": ({ reader }) => [reader.cancel(REASON)],
  "cancel and abort": ({ reader, writer }) => [reader.cancel(REASON), writer.abort(REASON)],
  "a wrong chunk": ({ writer, start }) => (start(writer.write(42)), []),
};

/** Gives a line for each thing that went wrong. */
export async function problemsOfStreams(library) {
  return [...await stopStreams(library), ...await starveTimers(library)];
}

export async function stopStreams({ compress, CompressStream, DecompressStream }) {
  const zeros = new Uint8Array(3 << 20);
  const plain = { large: zeros, small: "foo" };
  const packed = { large: compress(zeros, { bgzf: true }), small: compress("foo") };
  const kinds = {
    "CompressStream": [() => new CompressStream({ level: 1 }), plain],
    "CompressStream with threads": [() => new CompressStream({ level: 1, threads: 2 }), plain],
    "DecompressStream": [() => new DecompressStream(), packed],
    "DecompressStream with threads": [() => new DecompressStream({ threads: 2 }), packed],
  };
  const problems = [];
  const stopWatching = watchRejections((reason) => problems.push(`unhandled: ${reason}`));
  for (const [kind, [create, chunks]] of Object.entries(kinds)) {
    for (const [point, reach] of Object.entries(POINTS)) {
      for (const [way, stop] of Object.entries(STOPS)) {
        // Workers are slow to start, and the ways differ only before they do.
        if (kind.endsWith("threads") && way !== "abort") continue;
        // Node 20 fails an assertion of its own when any closed stream is written to.
        if (way === "a wrong chunk" && /close|end/.test(point)) continue;
        const problem = await withinPatience(live(create(), { chunks, reach, stop }));
        if (problem) problems.push(`${kind}, ${way} ${point}: ${problem}`);
      }
    }
  }
  await nextTask();
  stopWatching();
  return problems;
}

async function live({ readable, writable }, { chunks, reach, stop }) {
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const started = [];
  const start = (...promises) => void started.push(Promise.allSettled(promises));
  const stream = { reader, writer, start, ...chunks };
  start(reader.closed, writer.closed);
  await reach(stream);
  await Promise.all(stop(stream));
  try {
    while (!(await reader.read()).done);
  } catch (error) {
    if (error !== REASON && !(error instanceof TypeError)) throw error;
  }
  await Promise.all(started);
}

async function withinPatience(promise) {
  let timer;
  const late = new Promise((resolve) => {
    timer = setTimeout(resolve, PATIENCE_MILLISECONDS, "a promise never settled");
  });
  const problem = await Promise.race([promise.catch((error) => `rejected with ${error}`), late]);
  clearTimeout(timer);
  return problem;
}

/** Deno, Node and Bun end the process on an unhandled rejection. A page only tells of it. */
function watchRejections(report) {
  const listener = ({ reason }) => report(reason);
  globalThis.addEventListener?.("unhandledrejection", listener);
  return () => globalThis.removeEventListener?.("unhandledrejection", listener);
}

/** Gives the names of the calls during which no timer could fire. */
export async function starveTimers(library) {
  const { compress, compressAsync, CompressStream, decompressAsync, DecompressStream } = library;
  const zeros = new Uint8Array(1 << 20);
  const member = compress(zeros);
  // Each is far more work than one time slice, and is stopped as soon as a timer fires.
  const count = 1000;
  const bomb = new Uint8Array(await new Blob(Array(count).fill(member)).arrayBuffer());
  const through = (stream, chunks, signal) =>
    new ReadableStream({
      pull: (source) => chunks.length > 0 ? source.enqueue(chunks.pop()) : source.close(),
    }).pipeThrough(stream).pipeTo(new WritableStream(), { signal });
  const calls = {
    "CompressStream": (signal) => through(new CompressStream(), Array(count).fill(zeros), signal),
    "DecompressStream": (signal) =>
      through(new DecompressStream(), Array(count).fill(member), signal),
    "one large chunk": (signal) => through(new DecompressStream(), [bomb], signal),
    "compressAsync": (signal) => compressAsync(new Uint8Array(256 << 20), { signal }),
    "decompressAsync": (signal) => decompressAsync(bomb, { signal }),
  };
  const starved = [];
  for (const [name, call] of Object.entries(calls)) {
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(REASON), 1);
    if (await call(controller.signal).catch((reason) => reason) !== REASON) starved.push(name);
    clearTimeout(timer);
  }
  return starved;
}
