import { ByteBuffer } from "../format/bytes.ts";

/** A final block is held back until it is known to be the last of all, unless it is this long. */
const LONGEST_HELD_BLOCK = 4 << 20;
const EMPTY_LEN_AND_NLEN = [0x00, 0x00, 0xff, 0xff];

/**
 * Makes one DEFLATE stream of several without decoding them again. Each final block but the last
 * loses its BFINAL bit. Where it ends inside a byte, an empty stored block follows it, so that the
 * next stream starts on a byte boundary as before, which its own stored blocks rely on.
 */
export class BlockJoiner {
  readonly #write: (bytes: Uint8Array) => void;
  /** The current final block, or only its last byte once it has proved too long. */
  readonly #held = new ByteBuffer();
  /** The input position of that block's BFINAL bit. */
  #finalBit: number | undefined;
  #isCleared = false;

  constructor(write: (bytes: Uint8Array) => void) {
    this.#write = write;
  }

  /** Call it before `add` is given the byte with that bit. */
  finalBlockStarts(bit: number): void {
    this.#finalBit = bit;
  }

  /** Takes DEFLATE data that is at `offset` of the input. */
  add(bytes: Uint8Array, offset: number): void {
    if (this.#finalBit === undefined) return this.#write(bytes);
    const before = Math.max(0, Math.floor(this.#finalBit / 8) - offset);
    if (before > 0) this.#write(bytes.subarray(0, before));
    this.#held.append(bytes.subarray(before));
    if (this.#held.length <= LONGEST_HELD_BLOCK) return;
    this.#clearFinalBit();
    this.#write(this.#held.bytes.subarray(0, -1));
    this.#held.keepLast(1);
  }

  /** Ends a stream whose final block ended at input position `endBit`. */
  endStream(endBit: number, { isLast }: { isLast: boolean }): void {
    const usedBits = endBit % 8;
    const staysFinal = isLast && !this.#isCleared;
    if (!staysFinal) {
      this.#clearFinalBit();
      if (usedBits > 0 || isLast) this.#appendEmptyBlock(usedBits, { final: isLast });
    }
    this.#write(this.#held.bytes);
    this.#held.keepLast(0);
    this.#finalBit = undefined;
    this.#isCleared = false;
  }

  #clearFinalBit(): void {
    if (!this.#isCleared) this.#held.bytes[0] &= ~(1 << (this.#finalBit! % 8));
    this.#isCleared = true;
  }

  /** The block's three header bits take the place of the padding, which may have been anything. */
  #appendEmptyBlock(usedBits: number, { final }: { final: boolean }): void {
    if (usedBits === 0) this.#held.append(Uint8Array.of(0));
    const { bytes } = this.#held;
    const last = bytes.length - 1;
    bytes[last] = (bytes[last] & ((1 << usedBits) - 1)) | (Number(final) << usedBits);
    const spill = usedBits + 3 > 8 ? [0] : [];
    this.#held.append(Uint8Array.of(...spill, ...EMPTY_LEN_AND_NLEN));
  }
}
