import { MAX_STEP_OUTPUT } from "../../engine/inflate.ts";
import {
  BGZF_END_LENGTH,
  BGZF_HEADER_LENGTH,
  bgzfBlockSizeAt,
  MAX_BGZF_BLOCK_SIZE,
} from "../../format/bgzf.ts";
import { ByteBuffer, NO_BYTES, readUint32LE } from "../../format/bytes.ts";
import { Decoder } from "../decoder.ts";
import { explainFailure } from "../explain_failure.ts";
import type { DecompressSettings } from "../decompress_options.ts";

/** Bytes that can be read at any position. One call must end before the next begins. */
export interface Content {
  /** Some of the bytes from `position` on, or none at the end. They last until the next call. */
  at(position: number): Promise<Uint8Array>;
  size(): Promise<number>;
}

/** A copy of `length` bytes from `position` on, or of as many as there are. */
export async function readExactly(
  content: Content,
  position: number,
  length: number,
): Promise<Uint8Array> {
  const read = new ByteBuffer(length);
  while (read.length < length) {
    const bytes = await content.at(position + read.length);
    if (bytes.length === 0) break;
    read.append(bytes.subarray(0, length - read.length));
  }
  return read.bytes;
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
  /** Each decoder here is never stepped, only forked. */
  readonly #checkpoints = new Checkpoints<Decoder>();
  readonly #blocks: BgzfIndex | undefined;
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
    stored: StoredContent,
    { settings, head }: { settings: DecompressSettings; head: Uint8Array },
  ) {
    this.#stored = stored;
    this.#settings = settings;
    this.#head = head.slice();
    this.#decoder = new Decoder(settings);
    // Where a wrong length is tolerated, the lengths do not say where data lies.
    const trustsSizes = settings.formats.includes("gzip") && settings.concatenated !== false &&
      !settings.tolerate?.includes("bad_checksum");
    if (stored.isSeekable && trustsSizes && bgzfBlockSizeAt(head, 0)) {
      this.#blocks = new BgzfIndex(stored);
    }
  }

  async at(position: number): Promise<Uint8Array> {
    if (this.#size !== undefined && position >= this.#size) return NO_BYTES;
    if (position < this.#end - this.#output.length || position > this.#end) {
      await this.#approach(position);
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

  /** Outside BGZF only decoding tells: ISIZE wraps, and covers one member. */
  async size(): Promise<number> {
    await this.at(Infinity);
    return this.#size!;
  }

  /** Goes to the checkpoint or BGZF block before `position`, unless going on from here is shorter. */
  async #approach(position: number): Promise<void> {
    const checkpoint = this.#checkpoints.before(position);
    const block = await this.#blocks?.before(Math.min(position, this.#settings.maxOutputLength));
    const start = Math.max(checkpoint?.position ?? 0, block?.size ?? 0);
    if (start <= this.#end && this.#end <= position) return;
    this.#decoder = block && block.count > 0 && block.size === start
      ? Decoder.after(block, this.#settings)
      : checkpoint?.value.fork() ?? new Decoder(this.#settings);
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
        this.#checkpoints.offer(this.#end, () => this.#decoder.fork());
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
    // The index reads through the same buffer, perhaps before this chunk is used up.
    else this.#decoder.feed(this.#blocks ? chunk.slice() : chunk);
  }
}

/** The start of a BGZF block, with the number and the decoded size of all blocks before it. */
interface BlockStart {
  offset: number;
  count: number;
  size: number;
}

/** Finds a position in BGZF by the sizes that its blocks state, without decoding them. */
class BgzfIndex {
  readonly #stored: Content;
  readonly #checkpoints = new Checkpoints<BlockStart>();

  constructor(stored: Content) {
    this.#stored = stored;
  }

  /** The block that holds `position`, or the last one before it that can be reached by sizes. */
  async before(position: number): Promise<BlockStart> {
    let block = this.#checkpoints.before(position)?.value ?? { offset: 0, count: 0, size: 0 };
    let length = bgzfBlockSizeAt(
      await readExactly(this.#stored, block.offset, BGZF_HEADER_LENGTH),
      0,
    );
    while (length !== undefined && length >= BGZF_END_LENGTH) {
      // ISIZE, and the next header. A stated size counts only if another block starts there.
      const offset = block.offset + length;
      const bytes = await readExactly(this.#stored, offset - 4, 4 + BGZF_HEADER_LENGTH);
      const size = readUint32LE(bytes, 0);
      length = bgzfBlockSizeAt(bytes, 4);
      if (length === undefined || size > MAX_BGZF_BLOCK_SIZE || block.size + size > position) break;
      block = { offset, count: block.count + 1, size: block.size + size };
      this.#checkpoints.offer(block.size, () => block);
    }
    return block;
  }
}

/** One for a decoder holds a window of 32 KiB and the code tables of one block. */
export const MAX_CHECKPOINTS = 256;
const FIRST_SPACING = 1024 * 1024;

/** Evenly spaced places to resume from. When they get too many, every other one is dropped. */
export class Checkpoints<Value> {
  /** Each with the amount of output that comes before it. */
  #all: { position: number; value: Value }[] = [];
  #spacing = FIRST_SPACING;

  /** Keeps what `make` gives, if a checkpoint is due at `position`. */
  offer(position: number, make: () => Value): void {
    if (position < (this.#all.at(-1)?.position ?? 0) + this.#spacing) return;
    this.#all.push({ position, value: make() });
    if (this.#all.length < MAX_CHECKPOINTS) return;
    this.#all = this.#all.filter((_, index) => index % 2 === 1);
    this.#spacing *= 2;
  }

  /** The last one that is not past `position`. */
  before(position: number): { position: number; value: Value } | undefined {
    return this.#all.findLast((checkpoint) => checkpoint.position <= position);
  }
}
