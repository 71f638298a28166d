// What decoding works with: its input, the window of its output, and its pauses.
import { WINDOW_SIZE } from "../../format/format.ts";
import { BitReader } from "./bits.ts";
import type { Oddity } from "./fault.ts";
import type { DecoderListener } from "./structure.ts";

/** The reason for a pause when there is output to hand over. */
export const HAND_OVER = "hand over";

/**
 * Why decoding pauses: to hand over output, or for want of input inside the part that is named.
 * The decoder is a nest of generators, so that it reads in the order of the format and can still
 * stop at any bit.
 */
export type Pause =
  | typeof HAND_OVER
  | "header"
  | "header of a block"
  | "code lengths of a block"
  | "data of a block"
  | "trailer";

export type Steps<Result = void> = Generator<Pause, Result, void>;

/** What all steps of one decoder share. */
export class DecoderState {
  readonly bits = new BitReader();
  readonly window = new OutputWindow();
  readonly oddities: Oddity[] = [];
  readonly listener: DecoderListener;
  /** Whether the input is known to have no more bytes. */
  inputEnded = false;

  constructor(listener: DecoderListener) {
    this.listener = listener;
  }
}

export const LONGEST_MATCH = 258;
const WINDOW_CAPACITY = 4 * WINDOW_SIZE;

/** The latest output: what is not yet handed over, and the 32 KiB that a match may copy from. */
class OutputWindow {
  readonly #bytes = new Uint8Array(WINDOW_CAPACITY);
  readonly #words = new DataView(this.#bytes.buffer);
  #taken = 0;
  #end = 0;
  #takenInAll = 0;

  /** Bytes written since the start of the input. */
  get length(): number {
    return this.#takenInAll + this.#end - this.#taken;
  }

  /** How far back a match may reach. */
  get reach(): number {
    return this.#end;
  }

  /** Whether the next symbol might not fit until `take` and `makeRoom` are called. */
  get full(): boolean {
    return this.#end > WINDOW_CAPACITY - 2 * LONGEST_MATCH;
  }

  /** Forgets the history, but for a preset dictionary. All output must have been taken. */
  restart(dictionary?: Uint8Array): void {
    const preset = dictionary?.subarray(-WINDOW_SIZE);
    if (preset) this.#bytes.set(preset);
    this.#taken = this.#end = preset?.length ?? 0;
  }

  writeByte(byte: number): void {
    this.#bytes[this.#end++] = byte;
  }

  /** Writes as much of `bytes` as fits, and returns how much that is. */
  write(bytes: Uint8Array): number {
    const count = Math.min(bytes.length, WINDOW_CAPACITY - this.#end);
    this.#bytes.set(bytes.subarray(0, count), this.#end);
    this.#end += count;
    return count;
  }

  /** Copies forwards, so a match longer than its distance repeats what it has just written. */
  copy(length: number, distance: number): void {
    const start = this.#end;
    const end = this.#end = start + length;
    if (distance >= 4) {
      // Four bytes at a time. What spills past the end is overwritten by the next symbol.
      const words = this.#words;
      for (let at = start; at < end; at += 4) {
        words.setInt32(at, words.getInt32(at - distance, true), true);
      }
    } else if (distance === 1) {
      this.#bytes.fill(this.#bytes[start - 1], start, end);
    } else {
      const bytes = this.#bytes;
      for (let at = start; at < end; at++) bytes[at] = bytes[at - distance];
    }
  }

  /** A view of the last `count` bytes written. */
  latest(count: number): Uint8Array {
    return this.#bytes.subarray(this.#end - count, this.#end);
  }

  /** A view of what was written since the last call, good until `makeRoom` or `restart`. */
  take(): Uint8Array {
    const piece = this.latest(this.#end - this.#taken);
    this.#taken = this.#end;
    this.#takenInAll += piece.length;
    return piece;
  }

  /** If the window is full, drops all that is out of reach. All output must have been taken. */
  makeRoom(): void {
    if (!this.full) return;
    this.#bytes.copyWithin(0, this.#end - WINDOW_SIZE, this.#end);
    this.#taken = this.#end = WINDOW_SIZE;
  }
}
