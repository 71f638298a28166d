// The input as bits, and the Huffman codes that are read from them.

const CAPACITY = 32768;
/** Room for the zeros that a look past the end sees: a whole match takes at most 48 bits. */
const PADDING = 16;

/**
 * The input that has arrived and is not yet decoded, read from the lowest bit of each byte up
 * (RFC 1951 section 3.1.1). Reading past its end gives zeros and sets `overrun`, so a caller can
 * read a whole item, and `rewind` if part of it was missing.
 */
export class BitReader {
  readonly #bytes = new Uint8Array(CAPACITY + PADDING);
  readonly #words = new DataView(this.#bytes.buffer);
  /** How many bytes of the input came before `#bytes`. */
  #dropped = 0;
  #cursor = 0;
  #limit = 0;

  /** Bits read since the start of the input. */
  get position(): number {
    return this.positionOf(this.#cursor);
  }

  /** Whole bytes read since the start of the input. */
  get offset(): number {
    return this.#dropped + (this.#cursor >>> 3);
  }

  /** Bits that have arrived and are not yet read. */
  get available(): number {
    return this.#limit - this.#cursor;
  }

  get overrun(): boolean {
    return this.#cursor > this.#limit;
  }

  /** Takes as much of `chunk` as fits, and returns how much that is. It drops what was read. */
  append(chunk: Uint8Array): number {
    const read = this.#cursor >>> 3;
    const kept = (this.#limit >>> 3) - read;
    const count = Math.min(chunk.length, CAPACITY - kept);
    this.#bytes.copyWithin(0, read, read + kept);
    this.#bytes.set(chunk.subarray(0, count), kept);
    this.#bytes.fill(0, kept + count, kept + count + PADDING);
    this.#dropped += read;
    this.#cursor &= 7;
    this.#limit = 8 * (kept + count);
    return count;
  }

  /** The next 25 bits, the first of them lowest. */
  peek(): number {
    return (this.#words.getInt32(this.#cursor >>> 3, true) >> (this.#cursor & 7)) & 0x1ffffff;
  }

  skip(count: number): void {
    this.#cursor += count;
  }

  /** Reads a number of `count` bits. */
  read(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.#cursor += count;
    return value;
  }

  /** The current place, good until the next `append`. It is cheaper than `position`. */
  mark(): number {
    return this.#cursor;
  }

  rewind(mark: number): void {
    this.#cursor = mark;
  }

  positionOf(mark: number): number {
    return 8 * this.#dropped + mark;
  }

  alignToByte(): void {
    this.#cursor = (this.#cursor + 7) & ~7;
  }

  /** A view of the unread bytes, from a byte boundary. */
  unread(): Uint8Array {
    return this.#bytes.subarray(this.#cursor >>> 3, this.#limit >>> 3);
  }

  /** A view of the whole bytes read from `offset` on, if no `append` has come in between. */
  readSince(offset: number): Uint8Array {
    return this.#bytes.subarray(offset - this.#dropped, this.#cursor >>> 3);
  }
}

/** Codes up to this length are found by one look-up, and the rare longer ones bit by bit. */
const TABLE_BITS = 10;

/** What `read` gives for bits that are the code of no symbol. */
export const NO_SYMBOL = -1;

/**
 * A prefix code, defined by the code length of each symbol, zero for a symbol that has no code
 * (RFC 1951 section 3.2.2). Shorter codes come first, and codes of one length are consecutive
 * numbers in the order of their symbols.
 */
export class HuffmanCode {
  readonly lengths: readonly number[];
  /** The share of all bit strings that the codes take: 1 if complete, over 1 if impossible. */
  readonly coverage: number = 0;
  /** For each length, the symbols that have it. */
  readonly #symbols: number[][] = [];
  /** For each length, the code of its first symbol. */
  readonly #firstCodes: number[] = [0];
  /** By the next bits of input: `symbol * 16 + length`, or 0 where no short code begins them. */
  readonly #table: number[];

  constructor(lengths: readonly number[]) {
    this.lengths = lengths;
    const longest = Math.max(...lengths);
    for (let length = 0; length <= longest; length++) this.#symbols.push([]);
    lengths.forEach((length, symbol) => length > 0 && this.#symbols[length].push(symbol));

    this.#table = new Array(1 << Math.min(longest, TABLE_BITS)).fill(0);
    for (let length = 1, code = 0; length <= longest; length++, code <<= 1) {
      this.#firstCodes.push(code);
      this.coverage += this.#symbols[length].length / (1 << length);
      for (const symbol of this.#symbols[length]) this.#enter(symbol, code++, length);
    }
  }

  /** How many symbols have a code. */
  get size(): number {
    return this.#symbols.reduce((sum, symbols) => sum + symbols.length, 0);
  }

  /** The code of `symbol` as ones and zeros, in the order in which they are read. */
  codeOf(symbol: number): string {
    const length = this.lengths[symbol];
    const code = this.#firstCodes[length] + this.#symbols[length].indexOf(symbol);
    return code.toString(2).padStart(length, "0");
  }

  /**
   * Reads one symbol. `NO_SYMBOL` takes no bits, and more input could not change it: the unused
   * codes are the highest, and the zeros past the end of the input make the lowest continuation.
   */
  read(bits: BitReader): number {
    const entry = this.#table[bits.peek() & (this.#table.length - 1)];
    if (entry === 0) return this.#readBitByBit(bits);
    bits.skip(entry & 15);
    return entry >> 4;
  }

  #readBitByBit(bits: BitReader): number {
    let ahead = bits.peek();
    for (let length = 1, code = 0; length < this.#symbols.length; length++, ahead >>= 1) {
      code = (code << 1) | (ahead & 1);
      const rank = code - this.#firstCodes[length];
      if (rank < this.#symbols[length].length) {
        bits.skip(length);
        return this.#symbols[length][rank];
      }
    }
    return NO_SYMBOL;
  }

  #enter(symbol: number, code: number, length: number): void {
    if (length > TABLE_BITS) return;
    // Codes are packed from their highest bit down, so the reader sees them reversed.
    let reversed = 0;
    for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
    for (let index = reversed; index < this.#table.length; index += 1 << length) {
      this.#table[index] = symbol * 16 + length;
    }
  }
}
