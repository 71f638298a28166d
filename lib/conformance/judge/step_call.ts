// Plays one call of a case on a coder: its earlier streams, its chunks and events, and its finish.
import { describeValue, NO_BYTES } from "../../format/bytes.ts";
import { encodeLatin1, plural, toHex } from "../../format/text.ts";
import type { Coder, HeaderFields } from "../coder.ts";
import type { Recipe, StepPlan } from "../corpus/case.ts";
import { recipeBytes, recipeLength } from "../corpus/recipe.ts";
import type { Variant } from "../corpus/variants.ts";
import { hasFeature, HEADER_FIELDS, type Profile } from "../implementation.ts";
import { Breakdown, breakdownOf } from "./breakdown.ts";
import { Comparison } from "./examiner.ts";
import { type DriverOptions, StepDriver } from "./step_driver.ts";

/**
 * After a gzip member, the input is given in slices that start at this size and double. Otherwise
 * each of thousands of small members would be sent all the input that follows it.
 */
const FIRST_SLICE = 256;

export interface StepCall extends Pick<DriverOptions, "operation" | "onOutput" | "onCall"> {
  variant: Variant;
  profile: Profile;
  supports: readonly string[];
  open(): Coder | Promise<Coder>;
  /** The input, which is already cut at each event. */
  chunks: Iterable<Uint8Array<ArrayBuffer>>;
  /** Called once a chunk has been read. */
  afterChunk(chunk: Uint8Array): void | Promise<void>;
  /** Called once a flush is complete, with the bytes of input so far. */
  afterFlush(flush: "sync" | "full", written: number): void;
}

/** A decoder's way of rejecting input that ends too early. */
export class NeedsMoreInput extends Error {}

/**
 * Throws if the input is rejected. Otherwise it gives what is wrong beside the data, if anything,
 * as in `read 12 bytes, expected 11`.
 */
export function playSteps(call: StepCall): Promise<string | undefined> {
  return new Player(call).play();
}

class Player {
  readonly #call: StepCall;
  readonly #plan: StepPlan;
  readonly #driver: StepDriver;
  /** What the earlier streams wrote, or undefined once they are over. */
  #dropped: number | undefined = 0;
  #slice = Infinity;
  #read = 0;

  constructor(call: StepCall) {
    this.#call = call;
    this.#plan = call.variant.steps ?? {};
    this.#driver = new StepDriver({
      ...call,
      limitsRoom: call.supports.includes("room"),
      rooms: this.#plan.rooms,
      onOutput: (piece) => this.#dropped === undefined ? call.onOutput(piece) : this.#drop(piece),
    });
  }

  async play(): Promise<string | undefined> {
    try {
      await this.#driver.open(this.#call.open);
      for (const stream of this.#plan.earlier ?? []) await this.#playEarlier(stream);
      this.#dropped = undefined;
      if (this.#call.operation === "decompress") return await this.#decode();
      return await (this.#plan.bound ? this.#encodeWithinBound() : this.#encode());
    } catch (thrown) {
      // Closing a coder that has broken down may fail too, and would hide the first cause.
      if (breakdownOf(thrown)) await this.#driver.close().catch(() => {});
      throw thrown;
    } finally {
      await this.#driver.close();
    }
  }

  async #playEarlier({ input, flush, room }: NonNullable<StepPlan["earlier"]>[0]): Promise<void> {
    const bytes = recipeBytes(input);
    try {
      if (room) await this.#driver.step(bytes, { room, flush });
      else await this.#driver.feed(bytes, { flush });
    } catch (thrown) {
      if (breakdownOf(thrown)) throw thrown;
    }
    await this.#driver.reset();
  }

  #drop(piece: Uint8Array): void {
    if ((this.#dropped! += piece.length) <= 2 ** 24) return;
    throw new Breakdown("endless_output", "Endless output in the stream before the reset");
  }

  async #encode(): Promise<undefined> {
    const { variant, chunks, afterChunk, afterFlush } = this.#call;
    const { hasty, finishWithData } = this.#plan;
    const events = [...this.#plan.events ?? []];
    const length = recipeLength(variant.input);
    let written = 0;
    const playEvents = async () => {
      while (events[0]?.at <= written) {
        const { flush, level, strategy } = events.shift()!;
        if (flush) {
          await this.#driver.feed(NO_BYTES, { flush });
          afterFlush(flush, written);
        }
        if (level !== undefined || strategy) await this.#driver.setParams({ level, strategy });
      }
    };

    await playEvents();
    for (const chunk of chunks) {
      written += chunk.length;
      const carried = events[0]?.withData && events[0].at === written ? events.shift() : undefined;
      const isLast = finishWithData && written === length && events.length === 0 && !carried;
      const flush = isLast ? "finish" : carried?.flush ?? variant.options?.flush;
      await this.#driver.feed(chunk, { flush, hasty });
      if (flush === "finish") return;
      if (flush) afterFlush(flush, written);
      await afterChunk(chunk);
      await playEvents();
    }
    await this.#driver.feed(NO_BYTES, { flush: "finish" });
  }

  async #encodeWithinBound(): Promise<string | undefined> {
    const driver = this.#driver;
    const input = recipeBytes(this.#call.variant.input);
    const bound = await driver.call("bound", () => driver.coder.bound!(input.length));
    if (!Number.isSafeInteger(bound) || bound < 0) {
      throw new Breakdown(
        "bad_result",
        `bound gave ${describeValue(bound)}, not a number of bytes`,
      );
    }
    // No encoder needs this much, and an adapter has to allocate the room.
    const room = Math.max(1, Math.min(bound, 2 * input.length + 2 ** 20));
    const length = await driver.step(input, { room, flush: "finish" });
    if (driver.done && length <= bound) return;
    return `did not finish within ${plural(bound, "byte")}, its bound for ${input.length} of input`;
  }

  async #decode(): Promise<string | undefined> {
    const { variant, chunks, afterChunk } = this.#call;
    const { finishWithData, finishEach, end } = this.#plan;
    const length = recipeLength(variant.input);
    let written = 0;
    for (const chunk of chunks) {
      written += chunk.length;
      const finishes = finishEach ?? (finishWithData === true && written === length);
      if (!await this.#decodeChunk(chunk, finishes)) break;
      await afterChunk(chunk);
    }
    if (!this.#driver.done) await this.#driver.feed(NO_BYTES, { flush: "finish" });
    if (!this.#driver.done) throw new NeedsMoreInput();
    if (end !== undefined && this.#read !== end) {
      return `read ${plural(this.#read, "byte")}, but the stream has ${end}`;
    }
    return this.#plan.header && await this.#checkHeader(this.#plan.header);
  }

  /** Says whether the decoder is to be given more. */
  async #decodeChunk(chunk: Uint8Array<ArrayBuffer>, finishes: boolean): Promise<boolean> {
    const driver = this.#driver;
    let rest = chunk;
    do {
      if (driver.done && rest.length === 0) break;
      if (driver.done && !await this.#startNextMember()) return false;
      const part = rest.length > this.#slice ? rest.subarray(0, this.#slice) : rest;
      const flush = finishes && part === rest ? "finish" : undefined;
      const read = await driver.feed(part, { flush, hasty: this.#plan.hasty });
      this.#read += read;
      if (read === this.#slice) this.#slice *= 2;
      rest = rest.subarray(read);
    } while (rest.length > 0);
    return true;
  }

  /** What follows a stream is the caller's business, so this does what the profile asks of one. */
  async #startNextMember(): Promise<boolean> {
    const { supports, profile, variant, open } = this.#call;
    if (!supports.includes("read") || this.#plan.end !== undefined) return false;
    if (profile === "web") throw new Error("Bytes follow the end of the stream");
    if (variant.format !== "gzip") return false;
    await (supports.includes("reset") ? this.#driver.reset() : this.#driver.open(open));
    this.#slice = FIRST_SLICE;
    return true;
  }

  async #checkHeader(wanted: NonNullable<StepPlan["header"]>): Promise<string | undefined> {
    const driver = this.#driver;
    const reported = await driver.call("header", () => driver.coder.header!());
    if (!reported) return "reported no header";
    for (const field of HEADER_FIELDS) {
      if (!hasFeature(this.#call.supports, `readHeader.${field}`)) continue;
      const difference = this.#fieldDifference(field, { reported, wanted });
      if (difference) return `reported the header's ${field} as ${difference}`;
    }
  }

  #fieldDifference(
    field: keyof HeaderFields,
    { reported, wanted }: { reported: HeaderFields; wanted: NonNullable<StepPlan["header"]> },
  ): string | undefined {
    const { headerRoom = Infinity } = this.#plan;
    if (field === "extra") {
      const extra = recipeBytes(wanted.extra ?? "", headerRoom);
      return bytesDifference(reported.extra ?? NO_BYTES, toHex(extra));
    }
    if (field === "name" || field === "comment") {
      const [found, text] = [String(reported[field] ?? ""), wanted[field] ?? ""];
      if (/[\u0100-\uffff]/.test(found)) return `${describeValue(found)}, which is not Latin-1`;
      // The last byte of a full buffer may hold a character or the closing zero.
      const cut = text.slice(0, found.length === headerRoom - 1 ? found.length : headerRoom);
      return bytesDifference(encodeLatin1(found), toHex(encodeLatin1(cut)));
    }
    const [found, value] = [Number(reported[field] ?? 0), Number(wanted[field] ?? 0)];
    return found === value ? undefined : `${found}, expected ${value}`;
  }
}

function bytesDifference(found: Uint8Array, wanted: Recipe): string | undefined {
  const comparison = new Comparison(wanted);
  comparison.push(found);
  return comparison.difference;
}
