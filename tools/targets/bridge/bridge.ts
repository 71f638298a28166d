import { Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { Child } from "../process/child.ts";
import type { Launch } from "../process/launch.ts";
import {
  encodeRequest,
  type Greeting,
  ProtocolError,
  readGreeting,
  type Reply,
  ReplyReader,
  type Request,
  strayLine,
} from "./protocol.ts";

/** The bytes that may wait for the pipe before `send` makes its caller wait. */
const MOST_QUEUED = 2 ** 18;
/** How long a bridge may be silent once it seems to have sent less than it announced. */
const SHORT_MILLISECONDS = 1000;

/** Takes the answer to one request. Either function may throw, which ends the bridge. */
export interface Listener {
  /** The number by which a `call` line picks it. */
  call?: number;
  /** Says whether `reply` was the last of the answer. */
  onReply(reply: Reply): boolean;
  onBreakdown(breakdown: Breakdown): void;
}

/** The runner's end of one bridge process. It serves any number of calls, until it breaks down. */
export class Bridge {
  readonly child: Child;
  /** It rejects if the bridge breaks down before it is ready. */
  readonly greeting: Promise<Greeting>;
  /** Settles once the process has ended. */
  readonly ended: Promise<void>;
  /** Why it is of no more use. */
  breakdown: Breakdown | undefined;
  /** What it sent against the protocol, if that is the reason. */
  violation: ProtocolError | undefined;
  readonly #reader = new ReplyReader();
  /** Replies go to the first of these. */
  #listeners: Listener[] = [];
  #queue: Uint8Array[] = [];
  #queued = 0;
  #writing: Promise<void> | undefined;

  constructor(launch: Launch, memoryLimit?: number) {
    this.child = new Child(launch, memoryLimit);
    this.greeting = new Promise((resolve, reject) => {
      const reading = readGreeting();
      reading.next();
      this.listen({
        onReply(reply) {
          const { done = false, value } = reading.next(reply);
          if (value) resolve(value);
          return done;
        },
        onBreakdown: reject,
      });
    });
    this.greeting.catch(() => {});
    this.ended = this.#read();
  }

  /** A bridge with an unanswered request may be stuck in it. */
  get isFit(): boolean {
    return this.breakdown === undefined && this.#listeners.length === 0;
  }

  /** What the bridge has left half sent, if anything. It explains a timeout. */
  get unfinished(): ProtocolError | undefined {
    return this.#reader.unfinished;
  }

  /** Announces the request that is sent next as one that has an answer. */
  listen(listener: Listener): void {
    if (this.breakdown) throw this.breakdown;
    this.#listeners.push(listener);
  }

  /**
   * Sends a copy of `request`. Small requests share a write while an earlier one is under way, so
   * that a stream of one-byte chunks does not cost a system call for each.
   */
  send(request: Request): Promise<void> | undefined {
    const bytes = concatBytes(encodeRequest(request));
    this.#queue.push(bytes);
    this.#queued += bytes.length;
    this.#writing ??= this.#write();
    return this.#queued > MOST_QUEUED ? this.#writing : undefined;
  }

  /** Ends the process, and fails all that waits for it. */
  stop(breakdown = new Breakdown("crash", "It was stopped")): void {
    this.breakdown ??= breakdown;
    this.child.kill();
    for (const listener of this.#listeners.splice(0)) listener.onBreakdown(this.breakdown);
  }

  async #write(): Promise<void> {
    while (this.#queue.length > 0) {
      const queue = this.#queue.splice(0);
      const bytes = queue.length === 1 ? queue[0] : concatBytes(queue);
      await this.child.write(bytes);
      this.#queued -= bytes.length;
    }
    this.#writing = undefined;
  }

  async #read(): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      for await (const chunk of this.child.output()) {
        clearTimeout(timer);
        if (this.breakdown) break;
        for (const reply of this.#reader.push(chunk)) this.#deliver(reply);
        if (!this.#reader.seemsShort) continue;
        timer = setTimeout(() => this.#refuse(this.unfinished!), SHORT_MILLISECONDS);
      }
    } catch (error) {
      if (error instanceof ProtocolError) this.#refuse(error);
      else if (error instanceof Breakdown) this.stop(error);
      else throw error;
    }
    clearTimeout(timer);
    const { description } = await this.child.ended;
    this.stop(new Breakdown("crash", this.child.transcript.explain(description)));
  }

  #refuse(violation: ProtocolError): void {
    if (!this.breakdown) this.violation = violation;
    this.stop(new Breakdown("crash", `The bridge ${violation.message}`));
  }

  #deliver(reply: Reply): void {
    const listeners = this.#listeners;
    if (listeners.length === 0) throw strayLine(reply, "nothing until the next request");
    if (reply.word === "call") {
      const index = listeners.findIndex(({ call }) => `${call}` === reply.text);
      if (index < 0) throw strayLine(reply, "the number of a call that waits for an answer");
      listeners.unshift(...listeners.splice(index, 1));
    } else if (listeners[0].onReply(reply)) listeners.shift();
  }
}
