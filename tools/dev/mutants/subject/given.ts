// What the subject takes for granted. This is the one file here that is not mutated.
import type { EncoderOptions } from "../../../../lib/conformance/implementation.ts";

/** A value that needs all of `N` bits. Mutants keep it in fewer, or read it as signed. */
export type Bits<_N extends number> = number;
/** A size or position that the formats do not limit. Mutants keep it in 8, 16 or 32 bits. */
export type Count = number;

/** Each `yield` asks for the next chunk of input, and gets undefined once there is none. */
export type Reading<T = void> = Generator<void, T, Uint8Array | undefined>;

export interface Job extends EncoderOptions {
  /** Whether the WHATWG rules apply. */
  web: boolean;
  emit(piece: Uint8Array): void;
}

export interface Token {
  /** 1 for a literal. */
  length: number;
  /** The byte of a literal, or the distance of a match. */
  value: number;
}

export function check(condition: boolean): void {
  if (!condition) throw new Error("Invalid data");
}

// The rest is the encoder's judgement. Whatever it answers, the stream has to be valid.

/** The encoder keeps 128 KiB: a block, the window before it, and older data. */
export const RING_MASK = 0x1ffff;

/** Suggests distances, with no regard for the window or for the start of the data. */
export class Suggester {
  readonly #latest = new Map<number, number>();

  suggest(ring: Uint8Array, at: number): number {
    const key = ring[at & RING_MASK] << 16 | ring[(at + 1) & RING_MASK] << 8 |
      ring[(at + 2) & RING_MASK];
    const earlier = this.#latest.get(key) ?? at - 1;
    this.#latest.set(key, at);
    return at - earlier;
  }
}

export function chooseBlockType(tokens: Token[], level?: number): "stored" | "fixed" | "dynamic" {
  if (level === 0) return "stored";
  if (tokens.length < 60) return "fixed";
  const literals = tokens.filter(({ length }) => length === 1).map(({ value }) => value);
  const isNoise = literals.length > 0.998 * tokens.length && new Set(literals).size > 250;
  return isNoise ? "stored" : "dynamic";
}

/** How often each symbol occurs, up to the highest that does. */
export function tally(symbols: number[]): number[] {
  const counts = [0, 0];
  for (const symbol of symbols) counts[symbol] = (counts[symbol] ?? 0) + 1;
  return Array.from(counts, (count = 0) => count);
}

/** The lengths of a complete Huffman code of at least two symbols, however deep. */
export function huffmanLengths(counts: number[]): number[] {
  const lengths = counts.map(() => 0);
  const trees = counts.flatMap((weight, symbol) => weight > 0 ? { weight, symbols: [symbol] } : []);
  for (let spare = 0; trees.length < 2; spare++) {
    if (!counts[spare]) trees.push({ weight: 0, symbols: [spare] });
  }
  trees.sort((a, b) => b.weight - a.weight);
  while (trees.length > 1) {
    const [a, b] = trees.splice(-2);
    const joined = { weight: a.weight + b.weight, symbols: [...a.symbols, ...b.symbols] };
    for (const symbol of joined.symbols) lengths[symbol]++;
    trees.splice(trees.findLastIndex(({ weight }) => weight > joined.weight) + 1, 0, joined);
  }
  return lengths;
}

/** Makes a complete code one bit shallower, by moving each deepest pair up beside another code. */
export function flatten(lengths: number[]): void {
  const deepest = Math.max(...lengths);
  while (lengths.includes(deepest)) {
    const host = lengths.indexOf(Math.max(...lengths.filter((length) => length < deepest - 1)));
    lengths[lengths.indexOf(deepest)]--;
    lengths[lengths.indexOf(deepest)] = ++lengths[host];
  }
}
