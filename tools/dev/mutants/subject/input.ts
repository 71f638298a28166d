import { type Bits, check, type Count, type Reading } from "./given.ts";

export class Input {
  chunk: Uint8Array = new Uint8Array();
  at: Count = 0;
  held = 0;
  heldBits = 0;

  *hasMore(): Reading<boolean> {
    while (this.at >= this.chunk.length) {
      const chunk = yield;
      if (!chunk) return false;
      this.chunk = chunk;
      this.at = 0;
    }
    return true;
  }

  /** Up to `most` bytes, from a byte boundary. */
  *take(most: number): Reading<Uint8Array> {
    check(yield* this.hasMore());
    const bytes = this.chunk.subarray(this.at, this.at + most);
    this.at += bytes.length;
    return bytes;
  }

  *byte(): Reading<number> {
    if (this.at >= this.chunk.length) check(yield* this.hasMore());
    const byte: Bits<8> = this.chunk[this.at];
    this.at += 1;
    return byte;
  }

  *bits(count: number): Reading<number> {
    while (this.heldBits < count) {
      this.held |= (yield* this.byte()) << this.heldBits;
      this.heldBits += 8;
    }
    return this.heldValue(count);
  }

  heldValue(count: number): number {
    const value = this.held & ((1 << count) - 1);
    this.held >>= count;
    this.heldBits -= count;
    return value;
  }

  align(): void {
    this.held = 0;
    this.heldBits = 0;
  }
}
