import { type Bits, flatten, huffmanLengths, tally, type Token } from "./given.ts";
import type { Output } from "./output.ts";
import {
  DISTANCE_BASES,
  DISTANCE_WIDTHS,
  FIXED_DISTANCES,
  FIXED_LITERALS,
  LENGTH_BASES,
  LENGTH_ORDER,
  LENGTH_WIDTHS,
} from "./tables.ts";

/** One symbol of one alphabet, with its extra bits. */
interface Item {
  symbol: number;
  extra?: number;
  width?: number;
  isDistance?: boolean;
}

export function writeStored(output: Output, bytes: Uint8Array): void {
  const size: Bits<16> = bytes.length;
  output.bits(0, 2);
  output.align();
  output.bits(size, 16);
  output.bits(size ^ 0xffff, 16);
  for (const byte of bytes) output.bits(byte, 8);
}

export function writeFixed(output: Output, tokens: Token[]): void {
  output.bits(1, 2);
  writeItems(output, itemsOf(tokens), [FIXED_LITERALS, FIXED_DISTANCES]);
}

export function writeDynamic(output: Output, tokens: Token[]): void {
  const items = itemsOf(tokens);
  const literals = lengthsFor(items.filter(({ isDistance }) => !isDistance), 15);
  const distances = lengthsFor(items.filter(({ isDistance }) => isDistance), 15);
  const runs = runsOf([...literals, ...distances]);
  const lengthLengths = lengthsFor(runs, 7);
  const ordered = LENGTH_ORDER.map((symbol) => lengthLengths[symbol]);
  while (!ordered[ordered.length - 1]) ordered.pop();
  output.bits(2, 2);
  output.bits(literals.length - 257, 5);
  output.bits(distances.length - 1, 5);
  output.bits(ordered.length - 4, 4);
  for (const length of ordered) output.bits(length, 3);
  writeItems(output, runs, [lengthLengths, []]);
  writeItems(output, items, [literals, distances]);
}

function itemsOf(tokens: Token[]): Item[] {
  const items: Item[] = [];
  for (const { length, value } of tokens) {
    if (length === 1) items.push({ symbol: value });
    else {
      const row = LENGTH_BASES.findLastIndex((base) => base <= length);
      const far = DISTANCE_BASES.findLastIndex((base) => base <= value);
      const extra: Bits<13> = value - DISTANCE_BASES[far];
      items.push({
        symbol: 257 + row,
        extra: length - LENGTH_BASES[row],
        width: LENGTH_WIDTHS[row],
      });
      items.push({ symbol: far, extra, width: DISTANCE_WIDTHS[far], isDistance: true });
    }
  }
  items.push({ symbol: 256 });
  return items;
}

function lengthsFor(items: Item[], longest: number): number[] {
  const lengths = huffmanLengths(tally(items.map(({ symbol }) => symbol)));
  while (Math.max(...lengths) > longest) flatten(lengths);
  return lengths;
}

function runsOf(lengths: number[]): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < lengths.length;) {
    let run = 1;
    while (lengths[at + run] === lengths[at] && run < 138) run++;
    if (!lengths[at] && run >= 11) items.push({ symbol: 18, extra: run - 11, width: 7 });
    else if (!lengths[at] && run >= 3) items.push({ symbol: 17, extra: run - 3, width: 3 });
    else if (lengths[at] === lengths[at - 1] && run >= 3) {
      run = Math.min(run, 6);
      items.push({ symbol: 16, extra: run - 3, width: 2 });
    } else {
      run = 1;
      items.push({ symbol: lengths[at] });
    }
    at += run;
  }
  return items;
}

function writeItems(output: Output, items: Item[], alphabets: number[][]): void {
  const [literals, distances] = alphabets.map((lengths) => ({ lengths, codes: codesOf(lengths) }));
  for (const { symbol, extra, width, isDistance } of items) {
    const { lengths, codes } = isDistance ? distances : literals;
    output.bits(codes[symbol], lengths[symbol]);
    if (width) output.bits(extra!, width);
  }
}

/** The code of each symbol, with its bits reversed. */
function codesOf(lengths: number[]): number[] {
  const codes = lengths.map(() => 0);
  let next: Bits<15> = 0;
  for (let length = 1; length <= 15; length++) {
    next = next * 2;
    lengths.forEach((own, symbol) => {
      if (own !== length) return;
      for (let bit = 0; bit < length; bit++) codes[symbol] = codes[symbol] << 1 | (next >> bit) & 1;
      next += 1;
    });
  }
  return codes;
}
