// Finds the next whole gzip member in damaged input, in bounded memory and linear time.
//
// Any `1f 8b 08` may open a member, and only decoding it to its checksum tells. A file can be full
// of false ones, each of which reads far ahead before it fails. So the cheap ways to read far, a
// long name and stored blocks, are checked without reading. Real decoding that fails is paid for
// from a credit that grows with the input. Without credit, the search goes on where that decoding
// stopped, and not at the next byte.
import { type InflateEngine, MAX_STEP_OUTPUT } from "../../../lib/engine/inflate.ts";
import {
  ByteBuffer,
  firstDifference,
  NO_BYTES,
  readUint16LE,
  readUint32LE,
} from "../../../lib/format/bytes.ts";
import type { FlateErrorCode } from "../../../lib/format/flate_error.ts";
import { Trailer } from "../../../lib/format/framing.ts";
import {
  FCOMMENT,
  FEXTRA,
  FHCRC,
  FIXED_HEADER_LENGTH,
  FNAME,
  ID1,
  opensMember,
} from "../../../lib/format/gzip.ts";

/** A member that is still valid after this much input is taken as real, and verified as it goes. */
const LOOK_AHEAD = 8 * 2 ** 20;
/** In bytes of input: at the start, and for each byte that the search has passed. */
const CREDIT = { first: 64 * 2 ** 20, perByte: 8 };
/** Decoding a byte of input costs about as much as writing this many of output. */
const OUTPUT_PER_INPUT = 8;
const STEP = 256 * 1024;
const FIRST_SLICE = 256;

/** The part of a stream of input that is still needed. Offsets count from the stream's start. */
export class InputWindow implements AsyncDisposable {
  hasEnded = false;
  /** The offset of the first byte that is held. */
  start = 0;
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #held = new ByteBuffer();

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  get end(): number {
    return this.start + this.#held.length;
  }

  /** A view that lasts until the next `reach` or `dropBefore`. */
  from(offset: number): Uint8Array {
    return this.#held.bytes.subarray(offset - this.start);
  }

  async reach(offset: number): Promise<void> {
    while (this.end < offset && !this.hasEnded) {
      const { value, done } = await this.#chunks.next();
      if (done) this.hasEnded = true;
      else this.#held.append(value);
    }
  }

  /** It waits until half can go, so that each byte is moved only once or twice. */
  dropBefore(offset: number): void {
    if (2 * (offset - this.start) < this.#held.length) return;
    this.#held.keepLast(this.end - offset);
    this.start = offset;
  }

  async skipToEnd(): Promise<number> {
    while (!this.hasEnded) {
      this.dropBefore(this.end);
      await this.reach(this.end + 1);
    }
    return this.end;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#chunks.return?.();
  }
}

/** Where a member that failed starts, and where its fault showed. */
export interface Damage {
  start: number;
  faultOffset: number;
}

export class MemberFinder {
  readonly #input: InputWindow;
  readonly #engine: InflateEngine;
  #spent = 0;
  /** The offsets from which DEFLATE data is known to lead nowhere. */
  #deadEnds = new Set<number>();
  /** Stretches without a zero byte that the last searches for one went over. */
  readonly #zeroFree = [FNAME, FCOMMENT].map(() => ({ start: 0, end: 0 }));

  constructor(input: InputWindow, engine: InflateEngine) {
    this.#input = input;
    this.#engine = engine;
  }

  /** The offset of the first member that starts after the start of `damage`, if there is one. */
  async findAfter(
    damage: Damage,
    code: FlateErrorCode,
  ): Promise<number | undefined> {
    const input = this.#input;
    const { start, faultOffset } = damage;
    await input.reach(faultOffset + 12);
    // A member whose only fault is its trailer ends there, even if its data holds other members.
    for (const end of code === "bad_checksum" ? [faultOffset + 4, faultOffset + 8] : []) {
      const isAtEnd = input.hasEnded && end === input.end;
      if (isAtEnd || opensMember(input.from(end), 0)) return isAtEnd ? undefined : end;
    }
    const from = Math.max(start + 1, input.start);
    for (let at = this.#charge(from, { stop: faultOffset, work: faultOffset - from });;) {
      input.dropBefore(Math.min(at, input.end));
      await input.reach(at + STEP + LOOK_AHEAD);
      if (at >= input.end) return undefined;
      const [bytes, base] = [input.from(input.start), input.start];
      for (const limit = Math.min(input.end, at + STEP); at < limit; at++) {
        if (bytes[at - base] !== ID1 || !opensMember(bytes, at - base)) continue;
        const next = this.#try(bytes, { at, base });
        if (next === undefined) return at;
        at = next - 1;
      }
      if (this.#deadEnds.size > LOOK_AHEAD / 8) this.#deadEnds = new Set();
    }
  }

  /** Where to search on after failed work that went from `from` to `stop`. */
  #charge(from: number, { stop, work }: { stop: number; work: number }): number {
    if (this.#spent + work > CREDIT.first + CREDIT.perByte * from) return Math.max(from, stop);
    this.#spent += Math.max(0, work);
    return from;
  }

  /** Undefined if a member starts at `at`, and else where to search on. `bytes` starts at `base`. */
  #try(bytes: Uint8Array, { at, base }: { at: number; base: number }): number | undefined {
    const body = this.#skipHeader(bytes, { at, base });
    if (body >= base + bytes.length || !this.#mayBeData(bytes, { at: body, base })) return at + 1;
    const inflater = this.#engine.createInflater(NO_BYTES);
    const trailer = new Trailer("gzip", this.#engine);
    let next = body - base;
    // Most false starts fail within a few bytes, so the engine is not handed much at first.
    for (let slice = FIRST_SLICE, status = "needs_input";; slice = Math.min(2 * slice, STEP)) {
      if (status === "needs_input" && next === bytes.length) {
        if (!this.#input.hasEnded) return undefined;
        break;
      }
      const step = inflater.inflate(bytes.subarray(0, next + slice), next, MAX_STEP_OUTPUT);
      trailer.update(step.output);
      [next, status] = [step.next, step.status];
      if (status === "fault") break;
      if (status !== "done") continue;
      if (firstDifference(bytes.subarray(next, next + 8), trailer.write()) < 0) return undefined;
      if (next + 8 > bytes.length && !this.#input.hasEnded) return undefined;
      break;
    }
    this.#deadEnds.add(body);
    const work = base + next - body + trailer.size / OUTPUT_PER_INPUT;
    return this.#charge(at + 1, { stop: base + next, work });
  }

  /** The offset after the header at `at`. Its CRC is left to the decoder. */
  #skipHeader(bytes: Uint8Array, { at, base }: { at: number; base: number }): number {
    const flags = bytes[at - base + 3];
    at += FIXED_HEADER_LENGTH;
    if (flags & FEXTRA) at += 2 + readUint16LE(bytes, at - base);
    for (const [index, flag] of [FNAME, FCOMMENT].entries()) {
      if (!(flags & flag)) continue;
      const known = this.#zeroFree[index];
      if (at > known.end) known.start = known.end = at;
      // An earlier start only has to be joined up with what is known.
      let end = at;
      while (end < known.start && bytes[end - base] !== 0) end++;
      if (end >= known.start) {
        known.start = Math.min(known.start, at);
        while (known.end < base + bytes.length && bytes[known.end - base] !== 0) known.end++;
        end = known.end;
      }
      at = end + 1;
    }
    return flags & FHCRC ? at + 2 : at;
  }

  /** Steps over stored blocks from `at`, and says false if they cannot be a member's data. */
  #mayBeData(bytes: Uint8Array, { at, base }: { at: number; base: number }): boolean {
    const passed: number[] = [];
    for (let size = 0; !this.#deadEnds.has(at);) {
      const index = at - base;
      if (index + 5 > bytes.length && !this.#input.hasEnded) return true;
      const type = index < bytes.length ? bytes[index] >> 1 & 3 : 3;
      if (type === 1 || type === 2) return true;
      const length = readUint16LE(bytes, index + 1);
      if (type === 3 || length + readUint16LE(bytes, index + 3) !== 0xffff) break;
      passed.push(at);
      [at, size] = [at + 5 + length, size + length];
      if (!(bytes[index] & 1)) continue;
      if (at + 8 > base + bytes.length && !this.#input.hasEnded) return true;
      if (readUint32LE(bytes, at - base + 4) === size) return true;
      break;
    }
    for (const offset of passed) this.#deadEnds.add(offset);
    return false;
  }
}
