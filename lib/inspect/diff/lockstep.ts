import { firstDifference } from "../../format/bytes.ts";
import type { Side } from "./difference.ts";

/**
 * Compares two byte streams that arrive in pieces. It holds only what one side is ahead by, so its
 * memory is bounded as long as the side that is `behind` is fed next.
 */
export class Lockstep {
  /** How many bytes are the same in both. */
  matched = 0;
  /** The bytes at `matched` once they are known to differ. A side that has ended has none. */
  parting: { a?: number; b?: number } | undefined;
  readonly #ended = { a: false, b: false };
  #lead = new Queue<Uint8Array>();
  #leader: Side = "a";
  /** How much of the first piece of the lead has been matched. */
  #used = 0;

  /** The side that has to catch up, if the comparison is still open and one does. */
  get behind(): Side | undefined {
    if (this.parting || !this.#lead.first) return undefined;
    return this.#leader === "a" ? "b" : "a";
  }

  add(side: Side, bytes: Uint8Array): void {
    while (this.behind === side && bytes.length > 0) {
      const ahead = this.#lead.first!.subarray(this.#used, this.#used + bytes.length);
      const at = firstDifference(ahead, bytes.subarray(0, ahead.length));
      this.matched += at < 0 ? ahead.length : at;
      if (at >= 0) return this.#part({ [this.#leader]: ahead[at], [side]: bytes[at] });
      bytes = bytes.subarray(ahead.length);
      this.#used += ahead.length;
      if (this.#used < this.#lead.first!.length) continue;
      this.#lead.shift();
      this.#used = 0;
    }
    if (this.parting || bytes.length === 0) return;
    this.#leader = side;
    this.#lead.push(bytes.slice());
    this.#partIfOneHasEnded();
  }

  end(side: Side): void {
    this.#ended[side] = true;
    this.#partIfOneHasEnded();
  }

  #partIfOneHasEnded(): void {
    const { behind } = this;
    if (behind && this.#ended[behind]) {
      this.#part({ [this.#leader]: this.#lead.first![this.#used] });
    }
  }

  #part(bytes: { a?: number; b?: number }): void {
    this.parting = bytes;
    this.#lead = new Queue();
  }
}

/** First in, first out, in constant time an item, which a long array's `shift` does not give. */
export class Queue<T> {
  #items: T[] = [];
  #head = 0;

  get first(): T | undefined {
    return this.#items[this.#head];
  }

  get second(): T | undefined {
    return this.#items[this.#head + 1];
  }

  push(item: T): void {
    this.#items.push(item);
  }

  shift(): void {
    if (2 * ++this.#head < this.#items.length) return;
    this.#items = this.#items.slice(this.#head);
    this.#head = 0;
  }
}
