// How hard each level works.

export enum Parser {
  Quick,
  Greedy,
  Lazy,
  Optimal,
}

@unmanaged
export class Effort {
  parser: Parser;
  /** How many links of a chain are tried for a match. */
  depth: i32;
  /** The same, for a better match that starts a byte or two later. */
  lazyDepth: i32;
  /** The same, on the chain of short prefixes, where the long chain has no match. */
  shortDepth: i32;
  /** After a match this long, no better one is looked for. */
  enoughLength: u32;
}

// deno-fmt-ignore
const EFFORTS = memory.data<i32>([
  Parser.Quick,    0,  0,  0,   0,
  Parser.Greedy,   0,  0,  0,   0,
  Parser.Lazy,     2,  1,  0,   0,
  Parser.Lazy,     2,  1,  0,  16,
  Parser.Lazy,     4,  2,  0,  64,
  Parser.Lazy,     7,  4,  0, 258,
  Parser.Lazy,    48, 32, 16, 258,
  Parser.Optimal,  4,  2,  0,  16,
  Parser.Optimal, 24,  8,  0,  40,
]);

/** For levels 1 to 9. */
// @inline
export function effortOf(level: u32): Effort {
  return changetype<Effort>(EFFORTS + (level - 1) * offsetof<Effort>());
}

/** A message always has both chains, and no short links in its history. */
// deno-fmt-ignore
const MESSAGE_EFFORTS = memory.data<i32>([
  Parser.Lazy,     1,  1,  0,   0,
  Parser.Lazy,     2,  1,  0,   0,
  Parser.Lazy,     4,  1,  0,   0,
  Parser.Lazy,     4,  2,  0,  16,
  Parser.Lazy,     8,  4,  0,  64,
  Parser.Lazy,    12,  6,  0, 258,
  Parser.Lazy,    48, 32,  0, 258,
  Parser.Optimal,  8,  1,  0,  16,
  Parser.Optimal, 24,  1,  0,  40,
]);

// @inline
export function messageEffortOf(level: u32): Effort {
  return changetype<Effort>(MESSAGE_EFFORTS + (level - 1) * offsetof<Effort>());
}
