import { arrivesWithin } from "../../../lib/conformance/judge/breakdown.ts";
import { NO_BYTES, textToBytes } from "../../../lib/format/bytes.ts";
import { formatSize } from "../../../lib/format/text.ts";
import { findExecutable, type Launch } from "./launch.ts";
import { killFamily, mayShareSignal, release, watch } from "./supervisor.ts";

/** How long a pipe may stay silent, twice over, after its process has ended. */
const LINGER_MILLISECONDS = 50;
/** How much later than a child we may hear of a signal that was sent to both. */
const SIGNAL_DELAY_MILLISECONDS = 100;
const LONGEST_OUTPUT = 65536;

interface Ending {
  /** Absent if it was killed. */
  status?: number;
  /** As in `Exited with status 1` or `Killed by SIGSEGV`. */
  description: string;
}

let setsid: string[] | undefined;

/** A process in a session of its own, so that all that it starts can be ended with it. */
export class Child {
  /** Receives its standard error. */
  readonly transcript = new Transcript();
  /** Settles once it has ended and all its standard error is in the transcript. */
  readonly ended: Promise<Ending>;
  readonly #process: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #readers: ReadableStreamDefaultReader[] = [];
  #exhaustion: string | undefined;

  constructor({ argv, cwd, env }: Launch, memoryLimit = Infinity) {
    // `detached` copies our page tables, which takes longer than a small command runs.
    setsid ??= [findExecutable("setsid") ?? []].flat();
    const [program, ...args] = [...setsid, ...argv];
    const variables = Object.entries({ ...Deno.env.toObject(), ...env });
    this.#process = new Deno.Command(program, {
      args,
      cwd,
      clearEnv: true,
      env: Object.fromEntries(variables.filter(([, value]) => value !== undefined)) as never,
      detached: setsid.length === 0 && Deno.build.os !== "windows",
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    this.#input = this.#process.stdin.getWriter();
    watch(this.#process.pid, (resident) => {
      if (resident <= memoryLimit) return;
      this.#exhaustion = `Used more than ${formatSize(memoryLimit)} of memory`;
      this.kill();
    });
    this.ended = Promise.all([this.#wait(), this.#transcribe()]).then(([ending]) => ending);
  }

  /** Says whether it took the bytes. It may well have ended, or closed its input. */
  write(bytes: Uint8Array): Promise<boolean> {
    return this.#input.write(bytes).then(() => true, () => false);
  }

  closeInput(): void {
    this.#input.close().catch(() => {});
  }

  /** Its standard output, which has to be read, once. */
  output(): AsyncGenerator<Uint8Array> {
    return this.#read(this.#process.stdout);
  }

  /** Ends it with all that it started, and drops the output that has not been read. */
  kill(): void {
    killFamily(this.#process.pid);
    for (const reader of this.#readers) reader.cancel().catch(() => {});
  }

  async #wait(): Promise<Ending> {
    const status = await this.#process.status;
    const { code, signal } = status;
    release(this.#process.pid);
    this.closeInput();
    if (mayShareSignal(status)) {
      await new Promise((go) => setTimeout(go, SIGNAL_DELAY_MILLISECONDS));
    }
    if (this.#exhaustion) return { description: this.#exhaustion };
    if (signal) return { description: `Killed by ${signal}` };
    return { status: code, description: `Exited with status ${code}` };
  }

  async #transcribe(): Promise<void> {
    const decoder = new TextDecoder();
    for await (const bytes of this.#read(this.#process.stderr)) {
      this.transcript.add(decoder.decode(bytes, { stream: true }));
    }
  }

  /** A daemon that has left the session can hold a pipe open, so its end is not waited for. */
  async *#read(pipe: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
    const reader = pipe.getReader();
    this.#readers.push(reader);
    let next = reader.read();
    (async () => {
      await this.#process.status;
      for (let silences = 0; silences < 2;) {
        const pending = next;
        if (await arrivesWithin(reader.closed.catch(() => {}), LINGER_MILLISECONDS)) return;
        silences = await arrivesWithin(pending.catch(() => {}), 0) ? 0 : silences + 1;
      }
      await reader.cancel();
    })();
    for (let read; !(read = await next).done; next = reader.read()) yield read.value;
  }
}

/** Writes all of `data` to standard output. A closed pipe throws. */
export function print(data: string | Uint8Array): void {
  const bytes = textToBytes(data);
  for (let at = 0; at < bytes.length;) at += Deno.stdout.writeSync(bytes.subarray(at));
}

/**
 * Runs a program that should have little to say. `complaint` is its standard error, or else how it
 * ended. Gives undefined if it hangs or floods its output.
 */
export async function runBriefly(
  launch: Launch,
  { input = NO_BYTES, timeout = 30_000, memoryLimit }: {
    input?: Uint8Array;
    timeout?: number;
    memoryLimit?: number;
  } = {},
): Promise<{ status?: number; output: string; complaint: string } | undefined> {
  const child = new Child(launch, memoryLimit);
  child.write(input);
  child.closeInput();
  const decoder = new TextDecoder();
  let output = "";
  const finishing = (async () => {
    for await (const bytes of child.output()) {
      output += decoder.decode(bytes, { stream: true });
      if (output.length > LONGEST_OUTPUT) return;
    }
    await child.ended;
  })();
  const finished = await arrivesWithin(finishing, timeout) && output.length <= LONGEST_OUTPUT;
  child.kill();
  const { status, description } = await child.ended;
  if (finished) return { status, output, complaint: child.transcript.excerpt || description };
}

const KEPT_CHARACTERS = 8192;
const EXCERPT_LINES = 3;
const EXCERPT_CHARACTERS = 300;
/** Stack frames, quoted source and the like say little in one line. */
const NOISE = /^(\s|$|Traceback \(|Node\.js v\d|Bun v\d)/;

/** The end of what a target has printed, however much that is. */
export class Transcript {
  #text = "";

  add(text: string): void {
    this.#text = (this.#text + text).slice(-KEPT_CHARACTERS);
  }

  clear(): void {
    this.#text = "";
  }

  /** Its last telling lines, as one short line. */
  get excerpt(): string {
    const lines = this.#text.split(/\r?\n/);
    const telling = lines.filter((line) => !NOISE.test(line));
    const text = (telling.length > 0 ? telling : lines).slice(-EXCERPT_LINES).join(" ").trim();
    return text.length > EXCERPT_CHARACTERS ? `${text.slice(0, EXCERPT_CHARACTERS)}...` : text;
  }

  /** `message`, followed by the excerpt if there is one. */
  explain(message: string): string {
    const { excerpt } = this;
    return excerpt ? `${message}: ${excerpt}` : message;
  }
}
