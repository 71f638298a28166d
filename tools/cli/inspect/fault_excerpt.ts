import { ByteBuffer } from "../../../lib/format/bytes.ts";
import { markedRow } from "./hex_view.ts";

/** A fault lies at most this far before the chunk that shows it, at a block's code lengths. */
const HISTORY = 1024;
const BYTES_AROUND = 8;

/** Keeps the bytes around the fault of an input that goes by only once. */
export class FaultExcerpt {
  readonly #kept = new ByteBuffer();
  /** The offset of `#kept` in the input. */
  #start = 0;

  /** Call it after the chunk is decoded, with the offset of the fault if one is known. */
  add(chunk: Uint8Array, faultOffset: number | undefined): void {
    const end = this.#start + this.#kept.length;
    if (faultOffset !== undefined && end > faultOffset + BYTES_AROUND) return;
    this.#kept.append(chunk);
    if (faultOffset !== undefined) return;
    this.#kept.keepLast(HISTORY);
    this.#start = end + chunk.length - this.#kept.length;
  }

  /** A row of hex with a mark at `offset`, if those bytes were kept. */
  lines(offset: number): string[] {
    if (offset < this.#start || this.#kept.length === 0) return [];
    const start = Math.max(this.#start, offset - BYTES_AROUND);
    const end = offset + BYTES_AROUND + 1;
    const bytes = this.#kept.bytes.subarray(start - this.#start, end - this.#start);
    return markedRow(bytes, { start, offset });
  }
}
