import { type Bits, check, type Reading } from "./given.ts";
import type { Input } from "./input.ts";
import {
  DISTANCE_BASES,
  DISTANCE_WIDTHS,
  FIXED_DISTANCES,
  FIXED_LITERALS,
  LENGTH_BASES,
  LENGTH_ORDER,
  LENGTH_WIDTHS,
} from "./tables.ts";
import type { Window } from "./window.ts";

/** The symbols of each code length. */
type Code = number[][];

export function* inflate(input: Input, window: Window): Reading {
  const fixed = [codeOf(FIXED_LITERALS), codeOf(FIXED_DISTANCES)];
  // Any number of blocks.
  while (true) {
    const last = yield* input.bits(1);
    const type = yield* input.bits(2);
    check(type < 3);
    if (type === 0) yield* readStored(input, window);
    if (type === 1) yield* readSymbols(input, window, fixed);
    if (type === 2) yield* readSymbols(input, window, yield* readCodes(input));
    if (last) break;
  }
  input.align();
  window.flush();
}

function* readStored(input: Input, window: Window): Reading {
  input.align();
  let left: Bits<16> = yield* input.bits(16);
  const complement: Bits<16> = yield* input.bits(16);
  check(left + complement === 0xffff);
  while (left > 0) {
    const bytes = yield* input.take(left);
    bytes.forEach((byte) => window.put(byte));
    left -= bytes.length;
  }
}

function codeOf(lengths: number[]): Code {
  const code: Code = Array.from({ length: 16 }, () => []);
  lengths.forEach((length, symbol) => code[length].push(symbol));
  let free = 1;
  for (let length = 1; length <= 15; length++) free = 2 * free - code[length].length;
  check(free >= 0);
  return code;
}

function* readSymbol(input: Input, code: Code): Reading<number> {
  let rank = 0;
  for (let length = 1; length <= 15; length++) {
    rank = 2 * rank + (input.heldBits > 0 ? input.heldValue(1) : yield* input.bits(1));
    if (rank < code[length].length) return code[length][rank];
    rank -= code[length].length;
  }
  throw new Error("No symbol has this code");
}

function* readCodes(input: Input): Reading<Code[]> {
  const literalCount: Bits<9> = 257 + (yield* input.bits(5));
  const distanceCount: Bits<5> = 1 + (yield* input.bits(5));
  const lengthCount: Bits<5> = 4 + (yield* input.bits(4));
  check(literalCount <= 286);
  const lengthLengths = LENGTH_ORDER.map(() => 0);
  for (const symbol of LENGTH_ORDER.slice(0, lengthCount)) {
    lengthLengths[symbol] = yield* input.bits(3);
  }
  const lengths = yield* readLengths(input, codeOf(lengthLengths), literalCount + distanceCount);
  return [codeOf(lengths.slice(0, literalCount)), codeOf(lengths.slice(literalCount))];
}

function* readLengths(input: Input, code: Code, count: number): Reading<number[]> {
  const lengths: number[] = [];
  let previous = 0;
  while (lengths.length < count) {
    const symbol = yield* readSymbol(input, code);
    let run: Bits<8> = 1;
    if (symbol < 16) previous = symbol;
    if (symbol > 16) previous = 0;
    if (symbol === 16) check(lengths.length > 0);
    if (symbol === 16) run = 3 + (yield* input.bits(2));
    if (symbol === 17) run = 3 + (yield* input.bits(3));
    if (symbol === 18) run = 11 + (yield* input.bits(7));
    check(lengths.length + run <= count);
    for (let index = 0; index < run; index++) lengths.push(previous);
  }
  return lengths.slice(0, count);
}

function* readSymbols(input: Input, window: Window, [literals, distances]: Code[]): Reading {
  // Any number of symbols.
  while (true) {
    const symbol: Bits<9> = yield* readSymbol(input, literals);
    if (symbol === 256) return;
    if (symbol < 256) window.put(symbol);
    else yield* readMatch(input, window, { row: symbol - 257, distances });
  }
}

function* readMatch(
  input: Input,
  window: Window,
  { row, distances }: { row: number; distances: Code },
): Reading {
  // Past the end of a table lie zeros, as they might in C, and not a value that fails by itself.
  check(row < 29);
  const length: Bits<9> = (LENGTH_BASES[row] | 0) + (yield* input.bits(LENGTH_WIDTHS[row] | 0));
  const far = yield* readSymbol(input, distances);
  check(far < 30);
  const extra: Bits<13> = yield* input.bits(DISTANCE_WIDTHS[far] | 0);
  const distance: Bits<16> = (DISTANCE_BASES[far] | 0) + extra;
  window.copy(length, distance);
}
