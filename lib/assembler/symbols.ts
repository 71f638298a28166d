// What a compressed block holds. The tables of RFC 1951 section 3.2.5 are worked out here from
// their rule, so that the corpus does not share them with any decoder.
import { bytesOf, type Content, range } from "./stream.ts";

export const END_OF_BLOCK = 256;

/** One symbol of the literal/length or the distance alphabet, with its extra bits. */
export interface Coded {
  symbol: number;
  extra?: number;
  extraBits?: number;
}

interface Span {
  symbol: number;
  extraBits: number;
  first: number;
  last: number;
}

/** One step of a block: what is written for it, and what it adds to the data. */
export interface Step {
  literal?: Coded;
  distance?: Coded;
  /** Bits outside any code, as ones and zeros in the order in which they are read. */
  bits?: string;
  copy?: { length: number; distance: number };
}

/** Literals, or one step. */
export type Token = Content | Step;

/** After two groups without extra bits, each `group` of symbols has one more than the last. */
function spans(symbols: number[], { first, group }: { first: number; group: number }): Span[] {
  return symbols.map((symbol, index) => {
    const extraBits = Math.max(0, Math.floor(index / group) - 1);
    const span = { symbol, extraBits, first, last: first + 2 ** extraBits - 1 };
    first = span.last + 1;
    return span;
  });
}

export const LENGTH_SPANS: readonly Span[] = [
  ...spans(range(257, 284), { first: 3, group: 4 })
    .map((span) => ({ ...span, last: Math.min(span.last, 257) })),
  { symbol: 285, extraBits: 0, first: 258, last: 258 },
];

export const DISTANCE_SPANS: readonly Span[] = spans(range(0, 29), { first: 1, group: 2 });

function coded(value: number, table: readonly Span[]): Coded {
  const span = table.find(({ first, last }) => value >= first && value <= last);
  if (!span) throw new RangeError(`Cannot write a match: no symbol stands for ${value}`);
  return { symbol: span.symbol, extra: value - span.first, extraBits: span.extraBits };
}

/** Copies `length` bytes from `distance` back. Replace a field to write it in another way. */
export function match(length: number, distance: number): Step {
  return {
    literal: coded(length, LENGTH_SPANS),
    distance: coded(distance, DISTANCE_SPANS),
    copy: { length, distance },
  };
}

/** As few matches as copy `length` bytes, which is at least 3, from `distance` back. */
export function matches(length: number, distance: number): Step[] {
  const longest = match(258, distance);
  const steps: Step[] = [];
  for (; length > 260; length -= 258) steps.push(longest);
  if (length <= 258) return [...steps, match(length, distance)];
  return [...steps, match(length - 3, distance), match(3, distance)];
}

export function stepsOf(tokens: readonly Token[]): Step[] {
  return tokens.flatMap((token): Step[] =>
    typeof token === "string" || "length" in token
      ? Array.from(bytesOf(token), (symbol) => ({ literal: { symbol } }))
      : [token]
  );
}
