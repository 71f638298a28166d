// Bits, and the prefix codes that are written in them. A code is given as the code length of each
// symbol (RFC 1951 section 3.2.2).
import { ByteBuffer } from "../format/bytes.ts";
import { range } from "./stream.ts";

/** Packs bits from the lowest of each byte up (RFC 1951 section 3.1.1). */
export class BitWriter {
  readonly #bytes = new ByteBuffer();
  #recent: number[] = [];
  #partial = 0;
  #partialBits = 0;

  /** Writes a number, lowest bit first. */
  number(value: number, width: number): void {
    if (!(value >= 0 && value < 2 ** width)) {
      throw new RangeError(`Cannot write ${value}: it does not fit in ${width} bits`);
    }
    for (let bit = 0; bit < width; bit++) this.#bit((value >> bit) & 1);
  }

  /** Writes a Huffman code, highest bit first. */
  code(value: number, width: number): void {
    for (let bit = width - 1; bit >= 0; bit--) this.#bit((value >> bit) & 1);
  }

  /** Fills the current byte with `padding` bits. */
  align(padding: 0 | 1 = 0): void {
    while (this.#partialBits > 0) this.#bit(padding);
  }

  /** Writes whole bytes, from a byte boundary. */
  bytes(bytes: Uint8Array): void {
    this.#bytes.append(Uint8Array.from(this.#recent));
    this.#recent = [];
    this.#bytes.append(bytes);
  }

  finish(padding?: 0 | 1): Uint8Array<ArrayBuffer> {
    this.align(padding);
    this.bytes(new Uint8Array(0));
    return this.#bytes.bytes.slice();
  }

  #bit(bit: number): void {
    this.#partial |= bit << this.#partialBits;
    if (++this.#partialBits < 8) return;
    this.#recent.push(this.#partial);
    this.#partial = this.#partialBits = 0;
  }
}

/** Code lengths by symbol. A symbol that is left out has no code. */
export type Lengths = Readonly<Record<number, number>>;

export const LONGEST_CODE = 15;

/** The complete code over `symbols` whose lengths differ least. Earlier symbols get shorter ones. */
export function balanced(symbols: readonly number[]): Lengths {
  const width = Math.max(1, Math.ceil(Math.log2(symbols.length)));
  const shorter = symbols.length > 1 ? 2 ** width - symbols.length : 0;
  return assign(symbols, (index) => index < shorter ? width - 1 : width);
}

/** The deepest complete code over `symbols`: 1 bit, 2 bits and so on, with the last two alike. */
export function ladder(symbols: readonly number[]): Lengths {
  return assign(symbols, (index) => Math.min(index + 1, symbols.length - 1));
}

/** Gives all of `symbols` one length. */
export function uniform(symbols: readonly number[], length: number): Lengths {
  return assign(symbols, () => length);
}

/** Makes `lengths` complete with codes for as few of the `spare` symbols as will do. */
export function completed(lengths: Lengths, spare: readonly number[]): Lengths {
  let free = 1;
  for (const length of Object.values(lengths)) if (length > 0) free -= 2 ** -length;
  const unused = spare.filter((symbol) => !(symbol in lengths));
  const missing = range(1, LONGEST_CODE).filter((length) => Math.floor(free * 2 ** length) % 2);
  if (free < 0 || missing.length > unused.length) {
    throw new RangeError("Cannot complete a code: it is over-subscribed, or has too few spares");
  }
  return { ...lengths, ...assign(unused.slice(0, missing.length), (index) => missing[index]) };
}

function assign(symbols: readonly number[], lengthAt: (index: number) => number): Lengths {
  return Object.fromEntries(symbols.map((symbol, index) => [symbol, lengthAt(index)]));
}

export function symbolsOf(lengths: Lengths): number[] {
  return Object.keys(lengths).map(Number).filter((symbol) => lengths[symbol] > 0);
}

export type Encoder = (writer: BitWriter, symbol: number) => void;

/** Numbers the codes in order of length, and within one length in order of symbol. */
export function encoderOf(lengths: Lengths): Encoder {
  const codes = new Map<number, number>();
  let taken = 0;
  for (const symbol of symbolsOf(lengths).sort((a, b) => lengths[a] - lengths[b] || a - b)) {
    // Past the end of an over-subscribed code there are no bits left to give.
    if (taken < 1) codes.set(symbol, taken * 2 ** lengths[symbol]);
    taken += 2 ** -lengths[symbol];
  }
  return (writer, symbol) => {
    const code = codes.get(symbol);
    if (code === undefined) throw new RangeError(`Cannot write symbol ${symbol}: it has no code`);
    writer.code(code, lengths[symbol]);
  };
}
