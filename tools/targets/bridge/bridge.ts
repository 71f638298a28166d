import { Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import { NO_BYTES } from "../../../lib/format/bytes.ts";
import { messageOf } from "../../../lib/format/text.ts";
import { Child } from "../process/child.ts";
import type { Launch } from "../process/launch.ts";
import { encodeFrame, type Frame, Kind, readFrames } from "./frames.ts";

export interface Request {
  /** What the OPEN frame says. */
  fields: Record<string, string | number | undefined>;
  dictionary?: Uint8Array;
  /** Whether arrays are sent with all of their buffers. */
  views: boolean;
}

interface OpenCall {
  output: ReadableStreamDefaultController<Uint8Array>;
  settle(refusal?: Error): void;
}

/** The runner's end of one bridge process. It serves any number of calls, until it is killed. */
export class Bridge {
  readonly child: Child;
  /** The version of the runtime. It rejects if the bridge ends before it is ready. */
  readonly ready: Promise<string>;
  readonly #calls = new Map<number, OpenCall>();
  #lastCall = 0;
  #death: Breakdown | undefined;

  constructor(launch: Launch, memoryLimit?: number) {
    this.child = new Child(launch, memoryLimit);
    this.ready = new Promise((resolve, reject) => this.#listen(resolve).then(reject));
    this.ready.catch(() => {});
  }

  /** A bridge with an unanswered call may be stuck in it. */
  get isFit(): boolean {
    return this.#death === undefined && this.#calls.size === 0;
  }

  /** Begins a call. Writes do not wait for the bridge to take them up, only for room in the pipe. */
  open({ fields, dictionary, views }: Request): ReadableWritablePair<Uint8Array, Uint8Array> {
    if (this.#death) throw this.#death;
    const call = ++this.#lastCall;
    const send = async (kind: number, data: Uint8Array, whole = false) => {
      // END always goes out, since a bridge keeps a call until then.
      if (kind === Kind.DATA && !this.#calls.has(call)) return;
      await this.child.write(encodeFrame({ kind, call, data: data as Frame["data"] }, whole));
    };
    const { promise: settled, resolve: settle } = Promise.withResolvers<Error | undefined>();
    const readable = new ReadableStream<Uint8Array>({
      start: (output) => void this.#calls.set(call, { output, settle }),
      cancel: () => {
        if (this.#calls.delete(call)) this.#death ??= new Breakdown("crash", "It was stopped");
      },
    });
    const pairs = Object.entries(fields).filter(([, value]) => value !== undefined);
    if (dictionary) send(Kind.DICTIONARY, dictionary, views);
    send(Kind.OPEN, new TextEncoder().encode(pairs.map((pair) => pair.join("=")).join(" ")));
    const writable = new WritableStream<Uint8Array>({
      write: (chunk) => send(Kind.DATA, chunk, views),
      async close() {
        await send(Kind.END, NO_BYTES);
        const refusal = await settled;
        if (refusal) throw refusal;
      },
    });
    return { readable, writable };
  }

  /** Hands out frames until the bridge ends, and then says how it did. */
  async #listen(onReady: (version: string) => void): Promise<Breakdown> {
    try {
      for await (const frame of readFrames(this.child.output())) {
        if (frame.kind === Kind.READY) onReady(new TextDecoder().decode(frame.data));
        else this.#deliver(frame);
      }
    } catch (error) {
      this.child.transcript.add(`\n${messageOf(error)}`);
      this.child.kill();
    }
    const { description } = await this.child.ended;
    this.#death = new Breakdown("crash", this.child.transcript.explain(description));
    for (const { output, settle } of this.#calls.values()) {
      output.error(this.#death);
      settle(this.#death);
    }
    return this.#death;
  }

  #deliver({ kind, call, data }: Frame): void {
    const open = this.#calls.get(call);
    if (!open) return;
    if (kind === Kind.DATA) return open.output.enqueue(data);
    this.#calls.delete(call);
    const error = kind === Kind.DAMAGED
      ? new Breakdown("bad_result", "It changed an array that it was given")
      : new Error(new TextDecoder().decode(data));
    if (kind === Kind.END || kind === Kind.REFUSED) open.output.close();
    else open.output.error(error);
    open.settle(kind === Kind.END ? undefined : error);
  }
}
