import { MAX_STEP_OUTPUT } from "../../engine/inflate.ts";
import { ByteBuffer, NO_BYTES } from "../../format/bytes.ts";
import { Decoder } from "../decoder.ts";
import { explainFailure } from "../explain_failure.ts";
import type { DecompressSettings } from "../decompress_options.ts";
/** Bytes that can be read at any position. One call must end before the next begins. */
export interface Content {
  /** Some of the bytes from `position` on, or none at the end. They last until the next call. */
  at(position: number): Promise<Uint8Array>;
  size(): Promise<number>;
}

/** The values of `Deno.SeekMode`. */
export const SEEK_START = 0;
export const SEEK_CURRENT = 1;
export const SEEK_END = 2;

const BUFFER_SIZE = 256 * 1024;

/** As much of `Deno.FsFile` as reading needs. */
export interface Source {
  read(buffer: Uint8Array): Promise<number | null>;
  seek(offset: number, whence: number): Promise<number>;
  close(): void;
}

/** The bytes of a file as they are stored. A pipe can be read too, at positions that only rise. */
export class StoredContent implements Content {
  readonly isSeekable: boolean;
  readonly #source: Source;
  readonly #buffer = new Uint8Array(BUFFER_SIZE);
  /** The buffer holds the bytes from `#start` to `#end`, which is where the source stands. */
  #start = 0;
  #end = 0;

  constructor(source: Source, { isSeekable }: { isSeekable: boolean }) {
    this.#source = source;
    this.isSeekable = isSeekable;
  }

  /** The first bytes: at least `least`, unless there are fewer. Call it before anything else. */
  async head(least: number): Promise<Uint8Array> {
    while (this.#end < least) {
      const count = await this.#source.read(this.#buffer.subarray(this.#end));
      if (count === null) break;
      this.#end += count;
    }
    return this.#buffer.subarray(0, this.#end);
  }

  async at(position: number): Promise<Uint8Array> {
    if (position < this.#start || (position > this.#end && this.isSeekable)) {
      this.#start = this.#end = await this.#source.seek(position, SEEK_START);
    }
    while (position >= this.#end) {
      const count = await this.#source.read(this.#buffer);
      if (count === null) return NO_BYTES;
      this.#start = this.#end;
      this.#end += count;
    }
    return this.#buffer.subarray(position - this.#start, this.#end - this.#start);
  }

  async size(): Promise<number> {
    return this.#start = this.#end = await this.#source.seek(0, SEEK_END);
  }
}

/** The decoded bytes of compressed content. */
export class DecodedContent implements Content {
  readonly #stored: Content;
  readonly #settings: DecompressSettings;
  readonly #head: Uint8Array;
  readonly #checkpoints = new Checkpoints();
  /** The latest output, which ends at `#end`. */
  readonly #output = new ByteBuffer(MAX_STEP_OUTPUT);
  #end = 0;
  #decoder: Decoder;
  /** How much input the decoder has been given, and whether it was told that this is all. */
  #fed = 0;
  #isFedAll = false;
  #size: number | undefined;

  /** `head` is the start of `stored`, to explain a failure with. */
  constructor(
    stored: Content,
    { settings, head }: { settings: DecompressSettings; head: Uint8Array },
  ) {
    this.#stored = stored;
    this.#settings = settings;
    this.#head = head.slice();
    this.#decoder = new Decoder(settings);
  }

  async at(position: number): Promise<Uint8Array> {
    if (this.#size !== undefined && position >= this.#size) return NO_BYTES;
    if (position < this.#end - this.#output.length || position > this.#end) {
      this.#approach(position);
    }
    while (position >= this.#end) {
      if (this.#decodeMore()) continue;
      if (this.#isFedAll) {
        this.#size = this.#end;
        return NO_BYTES;
      }
      await this.#feed();
    }
    return this.#output.bytes.subarray(position - this.#end);
  }

  /** Only decoding tells: ISIZE wraps, and covers one member. */
  async size(): Promise<number> {
    await this.at(Infinity);
    return this.#size!;
  }

  /** Goes to the checkpoint before `position`, unless going on from here is shorter. */
  #approach(position: number): void {
    const checkpoint = this.#checkpoints.before(position);
    const start = checkpoint?.position ?? 0;
    if (start <= this.#end && this.#end <= position) return;
    this.#decoder = checkpoint?.decoder.fork() ?? new Decoder(this.#settings);
    this.#fed = this.#decoder.inputOffset;
    this.#isFedAll = false;
    this.#end = start;
    this.#output.keepLast(0);
  }

  /** Replaces the output with what the input at hand gives, and says whether that is anything. */
  #decodeMore(): boolean {
    let length = 0;
    try {
      while (length < MAX_STEP_OUTPUT) {
        const piece = this.#decoder.next(MAX_STEP_OUTPUT - length);
        if (!piece) break;
        if (length === 0) this.#output.keepLast(0);
        this.#output.append(piece);
        length += piece.length;
        this.#end += piece.length;
        this.#checkpoints.offer(this.#end, this.#decoder);
      }
    } catch (error) {
      // The decoder throws the same again, once the output before the fault has been read.
      if (length > 0) return true;
      const isWhole = this.#isFedAll && this.#fed === this.#head.length;
      throw explainFailure(error, { bytes: this.#head, isWhole, settings: this.#settings });
    }
    return length > 0;
  }

  async #feed(): Promise<void> {
    const chunk = await this.#stored.at(this.#fed);
    this.#fed += chunk.length;
    this.#isFedAll = chunk.length === 0;
    if (this.#isFedAll) this.#decoder.end();
    else this.#decoder.feed(chunk);
  }
}

/** Each holds a window of 32 KiB and the code tables of one block. */
export const MAX_CHECKPOINTS = 256;
const FIRST_SPACING = 1024 * 1024;

interface Checkpoint {
  /** How much output comes before it. */
  position: number;
  /** Is never stepped, only forked. */
  decoder: Decoder;
}

/** Evenly spaced places to resume decoding. When they get too many, every other one is dropped. */
export class Checkpoints {
  #all: Checkpoint[] = [];
  #spacing = FIRST_SPACING;

  /** Keeps a fork of `decoder`, which has just given the output up to `position`, if one is due. */
  offer(position: number, decoder: Pick<Decoder, "fork">): void {
    if (position < (this.#all.at(-1)?.position ?? 0) + this.#spacing) return;
    this.#all.push({ position, decoder: decoder.fork() });
    if (this.#all.length < MAX_CHECKPOINTS) return;
    this.#all = this.#all.filter((_, index) => index % 2 === 1);
    this.#spacing *= 2;
  }

  /** The last one that is not past `position`. */
  before(position: number): Checkpoint | undefined {
    return this.#all.findLast((checkpoint) => checkpoint.position <= position);
  }
}
