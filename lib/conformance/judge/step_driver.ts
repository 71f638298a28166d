// Drives one coder as zlib.h tells a caller to, and checks each answer against the step contract.
import { ByteBuffer, describeValue, NO_BYTES } from "../../format/bytes.ts";
import { messageOf, plural } from "../../format/text.ts";
import type { Coder, Step, StepOptions, Strategy } from "../coder.ts";
import type { Operation } from "../implementation.ts";
import { Breakdown, breakdownOf } from "./breakdown.ts";

export const DEFAULT_ROOM = 64 * 1024;
/**
 * zlib starts a new flush marker whenever a flush fills its room, so in too little room a flush
 * never ends. zlib.h asks for more than six bytes.
 */
const LEAST_FLUSH_ROOM = 7;
/** So many steps in a row that neither read nor write count as no progress for ever. */
const MOST_IDLE_STEPS = 50;
/** A decoder with no input left needs more once it has been idle this often. */
const STARVED_STEPS = 2;
/** A batch starts with one step, and grows to these limits while the room is what stops it. */
const BATCH = { steps: 4096, room: 256 * 1024 };

export interface DriverOptions {
  operation: Operation;
  /** Whether the coder supports `"room"`. */
  limitsRoom: boolean;
  /** The room of each step, repeated. */
  rooms?: readonly number[];
  /** Gets all output, in arrays of its own. Small steps are joined. */
  onOutput(piece: Uint8Array): void;
  /** Called after each call into the coder. What it throws ends the work. */
  onCall?(): void;
}

/** Each method throws what the coder throws to reject data, or a `Breakdown`. */
export class StepDriver {
  #coder: Coder | undefined;
  readonly #options: DriverOptions;
  readonly #output = new ByteBuffer();
  #turn = 0;
  /** Whether a hasty `feed` may have left output waiting. */
  #isWaiting = false;
  /** Whether the coder has said that its stream has ended. */
  done = false;

  constructor(options: DriverOptions) {
    this.#options = options;
  }

  get coder(): Coder {
    return this.#coder!;
  }

  /** Starts a stream on the coder that `open` gives, and closes the one before. */
  async open(open: () => Coder | Promise<Coder>): Promise<void> {
    await this.close();
    const coder = await open();
    if (typeof coder?.step !== "function") {
      throw new Breakdown("bad_result", `open gave ${describeValue(coder)}, not a coder with step`);
    }
    this.#coder = coder;
    this.done = false;
  }

  /**
   * Makes steps until all of `input` is read, no output is waiting and `flush` is complete, or
   * until the stream ends. With `hasty`, output may be left waiting. Gives the bytes read.
   *
   * A decoder that is still not `done` after a finish needs more input.
   */
  async feed(
    input: Uint8Array<ArrayBuffer>,
    { flush, hasty }: { flush?: StepOptions["flush"]; hasty?: boolean } = {},
  ): Promise<number> {
    const { limitsRoom, operation } = this.#options;
    if (flush) await this.#drainEncoder();
    const mayLeaveOutput = hasty === true && !flush;
    const batches = limitsRoom && this.coder.steps !== undefined && !mayLeaveOutput;
    let rest = input;
    let idle = 0;
    for (let count = 1;;) {
      const rooms = this.#nextRooms(count, flush === "sync" || flush === "full");
      const steps = rooms.length > 1
        ? await this.coder.steps!(rest, { rooms, flush })
        : [await this.coder.step(rest, { room: rooms[0], flush })];
      checkBatch(steps, rooms);
      let filled = false;
      for (const [index, step] of steps.entries()) {
        this.#take(step, { offered: rest.length, room: rooms[index], flush });
        if (step.read > 0) rest = rest.subarray(step.read);
        filled = limitsRoom && step.output.length === rooms[index];
        idle = step.read > 0 || step.output.length > 0 ? 0 : idle + 1;
      }
      this.#options.onCall?.();
      this.#isWaiting = filled && mayLeaveOutput;
      if (this.done) break;
      if (rest.length === 0) {
        if (flush !== "finish" && (!filled || mayLeaveOutput)) break;
        if (operation === "decompress" && idle >= STARVED_STEPS) break;
      }
      if (idle >= MOST_IDLE_STEPS) throw noProgress(flush ?? "step", rest.length);
      if (batches && filled) count = Math.min(8 * count, BATCH.steps);
    }
    this.#deliver();
    return input.length - rest.length;
  }

  /** Makes exactly one step, and gives the number of bytes that it wrote. */
  async step(input: Uint8Array<ArrayBuffer>, options: StepOptions): Promise<number> {
    const step = await this.coder.step(input, options);
    this.#take(step, { ...options, offered: input.length });
    this.#deliver();
    return step.output.length;
  }

  async setParams(params: { level?: number; strategy?: Strategy }): Promise<void> {
    await this.#drainEncoder();
    for (let idle = 0; idle < MOST_IDLE_STEPS;) {
      const [room] = this.#nextRooms(1, true);
      const answer = await this.call("setParams", () => this.coder.setParams!({ ...params, room }));
      this.#take({ ...answer, read: 0, done: false }, { offered: 0, room });
      this.#options.onCall?.();
      if (answer.done) return this.#deliver();
      idle = answer.output.length > 0 ? 0 : idle + 1;
    }
    throw noProgress("change of parameters", 0);
  }

  async reset(): Promise<void> {
    this.#output.keepLast(0);
    await this.call("reset", () => this.coder.reset!());
    this.done = false;
  }

  /** Calls a method that is given no data, and so has nothing to reject. */
  async call<T>(method: keyof Coder, call: () => T | Promise<T>): Promise<T> {
    if (typeof this.coder[method] !== "function") {
      throw new Breakdown("bad_result", `The coder has no ${method}, though supports promises it`);
    }
    try {
      return await call();
    } catch (thrown) {
      throw breakdownOf(thrown) ??
        new Breakdown("broken_rule", `${method} threw: ${messageOf(thrown)}`);
    }
  }

  /** A coder may complain that it is closed early, so only a `Breakdown` counts. */
  async close(): Promise<void> {
    const coder = this.#coder;
    this.#coder = undefined;
    try {
      await coder?.close?.();
    } catch (thrown) {
      if (breakdownOf(thrown)) throw thrown;
    }
  }

  /** zlib.h: a call of `deflate` that fills its room is repeated with the same flush mode. */
  async #drainEncoder(): Promise<void> {
    if (this.#isWaiting && this.#options.operation === "compress") await this.feed(NO_BYTES);
  }

  #nextRooms(count: number, flushes: boolean): number[] {
    const { rooms = [DEFAULT_ROOM] } = this.#options;
    const next: number[] = [];
    for (let total = 0; next.length < count && total < BATCH.room; total += next.at(-1)!) {
      const room = rooms[(this.#turn + next.length) % rooms.length];
      next.push(flushes ? Math.max(room, LEAST_FLUSH_ROOM) : room);
    }
    return next;
  }

  #take(step: Step, { offered, room, flush }: StepOptions & { offered: number }): void {
    const { read, output, done } = step ?? {};
    if (!Number.isInteger(read) || !isBytes(output) || typeof done !== "boolean") {
      const [a, b, c] = [read, output, done].map(describeValue);
      const found = `read ${a}, output ${b} and done ${c}`;
      throw new Breakdown("bad_result", `A step gave ${found}, not a number, bytes and a boolean`);
    }
    if (read < 0 || read > offered) {
      throw new Breakdown("broken_rule", `A step read ${read} of ${plural(offered, "byte")}`);
    }
    if (this.#options.limitsRoom && output.length > room) {
      throw new Breakdown(
        "broken_rule",
        `A step wrote ${output.length} bytes in a room of ${room}`,
      );
    }
    if (done && this.#options.operation === "compress" && (flush !== "finish" || read < offered)) {
      const early = flush === "finish" ? "with input left unread" : "without a finish";
      throw new Breakdown("broken_rule", `The encoder ended its stream ${early}`);
    }
    this.#turn++;
    this.done = done;
    this.#output.append(output);
    if (this.#output.length >= DEFAULT_ROOM) this.#deliver();
  }

  #deliver(): void {
    if (this.#output.length > 0) this.#options.onOutput(this.#output.bytes.slice());
    this.#output.keepLast(0);
  }
}

function isBytes(value: unknown): boolean {
  return value instanceof Uint8Array ||
    Object.prototype.toString.call(value) === "[object Uint8Array]";
}

function checkBatch(steps: Step[], rooms: number[]): void {
  if (Array.isArray(steps) && steps.length > 0 && steps.length <= rooms.length) return;
  const wanted = `1 to ${rooms.length} steps`;
  throw new Breakdown("bad_result", `steps gave ${describeValue(steps)}, not ${wanted}`);
}

function noProgress(what: string, left: number): Breakdown {
  const name = what === "sync" || what === "full" ? `${what} flush` : what;
  return new Breakdown(
    "timeout",
    `No progress: a ${name} was repeated ${MOST_IDLE_STEPS} times with room and ${
      plural(left, "byte")
    } of input, and neither read nor wrote`,
  );
}
