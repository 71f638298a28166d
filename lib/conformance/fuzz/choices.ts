// The numbers from which a trial is made.
//
// A generator never asks a random source. It asks `Choices`, which notes each answer. The same
// list of answers makes the same trial again, and any other list makes some other valid trial. So
// one routine can shrink every kind of trial: it drops answers and lowers them. For that to work,
// 0 is the simplest answer to every question.
import { fromHex, toHex } from "../../format/text.ts";
import type { Random } from "../random.ts";

/** Part of the token, since another generator would make another trial of the same numbers. */
const TOKEN_PREFIX = "1-";

/** Where the answers come from: a list, or chance. No size is then drawn above 2 ** `scale`. */
type Source = readonly number[] | { random: Random; scale: number };

export class Choices {
  readonly values: number[] = [];
  /** The answers that make each item of a list, as indexes into `values`. */
  readonly spans: [start: number, end: number][] = [];
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  /** A number from 0 to `most`. `invent` gives the odds, where the answer is left to chance. */
  draw(most: number, invent: (random: Random, scale: number) => number): number {
    const source = this.#source;
    const value = "random" in source
      ? invent(source.random, source.scale)
      : source[this.values.length] ?? 0;
    this.values.push(Math.max(0, Math.min(most, value)));
    return this.values.at(-1)!;
  }

  upTo(most: number): number {
    return this.draw(most, (random) => random.below(most + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.upTo(items.length - 1)];
  }

  oneIn(count: number): boolean {
    return this.draw(1, (random) => Number(random.below(count) === 0)) === 1;
  }

  /** One of the keys, each as often as its weight says. The first is the simplest. */
  weighted<Key extends string>(weights: Record<Key, number>): Key {
    const keys = Object.keys(weights) as Key[];
    const total = keys.reduce((sum, key) => sum + weights[key], 0);
    return keys[
      this.draw(keys.length - 1, (random) => {
        let left = random.below(total);
        return keys.findIndex((key) => (left -= weights[key]) < 0);
      })
    ];
  }

  /** A size or a count. Every magnitude is as likely as the next, and many lie beside an edge. */
  size(most: number): number {
    return this.draw(most, (random, scale) => {
      const top = Math.min(scale, Math.ceil(Math.log2(most + 1)));
      const power = 2 ** Math.max(random.below(top + 1), random.below(top + 1));
      if (random.below(3) > 0) return random.below(power + 1);
      // zlib keeps 262 bytes ahead of a match, and a match has at most 258.
      const offset = power > 512 && random.below(4) === 0 ? random.pick([-262, -258, 258]) : 0;
      return power + offset + random.below(7) - 3;
    });
  }

  /** A number of repeats: nearly always 1, and else enough to overflow a counter. */
  repeats(most: number): number {
    return 1 + (this.oneIn(24) ? this.size(most - 1) : 0);
  }

  seed(): number {
    return this.upTo(0x3fff);
  }

  /** About `average` items. Each follows its own "yes", so that it can be dropped by itself. */
  list<T>(average: number, make: () => T): T[] {
    const items: T[] = [];
    for (let start = this.values.length;; start = this.values.length) {
      if (this.draw(1, (random) => Number(random.below(average + 1) > 0)) === 0) return items;
      items.push(make());
      this.spans.push([start, this.values.length]);
    }
  }
}

/** `values` as one word for a command line: seven bits a byte, in hex. */
export function toToken(values: readonly number[]): string {
  const bytes = values.slice(0, values.findLastIndex(Boolean) + 1).flatMap((value) => {
    const digits = [];
    for (; value >= 128; value = Math.floor(value / 128)) digits.push(128 + value % 128);
    return [...digits, value];
  });
  return TOKEN_PREFIX + toHex(Uint8Array.from(bytes));
}

/** The reverse of `toToken`, or undefined if `token` is none. */
export function fromToken(token: string): number[] | undefined {
  const hex = token.slice(TOKEN_PREFIX.length);
  if (!token.startsWith(TOKEN_PREFIX) || !/^([0-9a-f]{2})*$/.test(hex)) return undefined;
  const values: number[] = [];
  let [value, unit] = [0, 1];
  for (const byte of fromHex(hex)) {
    [value, unit] = [value + byte % 128 * unit, unit * 128];
    if (unit > 2 ** 35) return undefined;
    if (byte >= 128) continue;
    values.push(value);
    [value, unit] = [0, 1];
  }
  return unit === 1 ? values : undefined;
}

/**
 * Offers simpler and simpler lists to `attempt`, which gives the choices that one led to if they
 * are better, and else nothing. It ends when no change helps, or when `isOver` says so.
 */
export async function shrink(
  start: Choices,
  { attempt, isOver }: {
    attempt(values: number[]): Promise<Choices | undefined>;
    isOver(): boolean;
  },
): Promise<void> {
  let best = start;
  const tried = new Set<string>();
  async function improves(values: number[]): Promise<boolean> {
    const key = values.join();
    if (isOver() || tried.has(key)) return false;
    tried.add(key);
    const better = await attempt(values);
    best = better ?? best;
    return better !== undefined;
  }

  let before: typeof best | undefined;
  while (before !== best && !isOver()) {
    before = best;
    const largestFirst = () => best.spans.toSorted((a, b) => (b[1] - b[0]) - (a[1] - a[0]));
    for (let at = 0; at < best.spans.length;) {
      const [from, to] = largestFirst()[at];
      if (!await improves(best.values.toSpliced(from, to - from))) at++;
    }
    for (let at = 0; at < best.values.length; at++) {
      if (best.values[at] === 0 || await improves(best.values.with(at, 0))) continue;
      // A "no" is followed by fewer questions than a "yes", so their answers have to go with it.
      for (let count = 1; count <= 4 && best.values[at] > 0; count++) {
        await improves(best.values.toSpliced(at, 1 + count, 0));
      }
      for (let low = 0; best.values[at] - low > 1;) {
        const middle = Math.floor((low + best.values[at]) / 2);
        if (!await improves(best.values.with(at, middle))) low = middle;
      }
    }
  }
}
