// The shapes that the literal/length and distance codes of a dynamic block can take.
import {
  balanced,
  completed,
  deflate,
  DISTANCE_SPANS,
  dynamic,
  type DynamicOptions,
  END_OF_BLOCK,
  fixed,
  ladder,
  LENGTH_SPANS,
  type Lengths,
  match,
  range,
  stored,
  times,
  type Token,
  uniform,
} from "../../../../../lib/assembler/mod.ts";
import { Random } from "../../../../../lib/conformance/random.ts";
import { noise } from "../../kit/samples.ts";
import { doubtful, invalid, sweep, topic, valid, variants } from "../../kit/topic.ts";
import { endingAtBit } from "./blocks.ts";
import { ROOM_AFTER } from "./symbols.ts";

const heading = { area: "deflate", section: "RFC 1951 3.2.2" } as const;
const DYNAMIC = { section: "RFC 1951 3.2.7" };
const [A, B, C, END] = [97, 98, 99, END_OF_BLOCK];
const LETTERS = range(A, A + 14);
const ALL_LITERALS = range(0, 285);
const ALL_DISTANCES = range(0, 29);

const block = (tokens: Token[], options: DynamicOptions) => deflate([dynamic(tokens, options)]);

/** Uses each symbol of the two codes once. */
export function usingAll(literals: Lengths, distances: Lengths = balanced([0, 1])) {
  const lengths = LENGTH_SPANS.filter(({ symbol }) => literals[symbol]).map(({ last }) => last);
  const reaches = DISTANCE_SPANS.filter(({ symbol }) => distances[symbol]).map(({ last }) => last);
  const tokens = [
    range(0, 255).filter((symbol) => literals[symbol]),
    ...lengths.map((length) => match(length, reaches[0])),
    ...(lengths.length > 0 ? reaches.map((reach) => match(lengths[0], reach)) : []),
  ];
  return deflate([stored(noise(reaches.at(-1)!)), dynamic(tokens, { literals, distances })]);
}

/** A complete code, grown by splitting one leaf after another, mostly the deep ones. */
export function irregular(symbols: number[], random: Random): Lengths {
  const depths = [1, 1];
  while (depths.length < symbols.length) {
    const [one, other] = [random.below(depths.length), random.below(depths.length)];
    const leaf = depths[one] > depths[other] ? one : other;
    if (depths[leaf] < 15) depths.push(++depths[leaf]);
  }
  return Object.fromEntries(
    symbols.map((symbol) => [symbol, depths.splice(random.below(depths.length), 1)[0]]),
  );
}

/** As many codes as possible just past a table of `root` bits, and one chain down to 15. */
function pastRoot(root: number): Lengths {
  const chain = Object.fromEntries(
    [...range(root + 1, 15), 15].map((length, index) => [index, length]),
  );
  return completed({ ...uniform(range(20, 285), root + 1), ...chain }, range(10, 19));
}

/** 15 + 5 bits of length and 15 + 13 bits of distance. */
function widestMatches(lead: number) {
  const tokens = range(0, 7).flatMap((
    step,
  ) => [times(step % 3, A + 12), match(257 - step, 32768 - 1170 * step)]);
  const codes = {
    literals: ladder([END, ...LETTERS.slice(0, 12), A + 13, A + 12, 284]),
    distances: ladder([...range(0, 14), 29]),
  };
  return deflate([
    stored(new Uint8Array(30_000)),
    stored(noise(2768)),
    endingAtBit(lead),
    dynamic(tokens, codes),
    ROOM_AFTER,
  ]);
}

export const CODES = topic({ ...heading, prefix: "deflate/code" }, [
  valid(
    "rfc-example",
    "The lengths 3, 3, 3, 3, 3, 2, 4, 4 give the codes of the RFC's example.",
    block(["ABCDEFG"], { literals: { ...uniform(range(65, 69), 3), 70: 2, 71: 4, [END]: 4 } }),
  ),
  valid(
    "two-symbols",
    "The smallest complete code has one literal and the end of the block.",
    block(["aaa"], { literals: balanced([A, END]) }),
  ),
  valid(
    "no-literals",
    "A block has codes for a length and for its end only.",
    deflate([stored("ab"), dynamic([match(3, 2)])]),
  ),
  valid(
    "all-one-length",
    "256 symbols all have eight bits.",
    usingAll(uniform([...range(0, 254), END], 8)),
  ),
  valid(
    "all-symbols",
    "All 286 and all 30 symbols have a code, and each is used.",
    usingAll(balanced(ALL_LITERALS), balanced(ALL_DISTANCES)),
  ),
  valid(
    "unused-symbols",
    "Nearly all symbols that have a code never occur.",
    block(["a"], { literals: balanced(ALL_LITERALS), distances: balanced(ALL_DISTANCES) }),
  ),
  valid(
    "skipped-lengths",
    "No code has a length between 1 and 9 bits.",
    usingAll({ ...uniform(range(0, 255), 9), [END]: 1 }),
  ),
  valid(
    "descending-lengths",
    "Later symbols have the shorter codes.",
    usingAll(ladder([END, ...LETTERS.slice(0, 7).reverse()])),
  ),
  range(9, 15).map((depth) =>
    valid(
      `literals-${depth}-bits`,
      `Literal codes have every length up to ${depth} bits.`,
      usingAll(ladder([END, ...LETTERS.slice(0, depth)])),
    )
  ),
  valid(
    "end-15-bits",
    "The stream ends with a code of 15 bits.",
    block(["a"], { literals: ladder([...LETTERS, END]) }),
  ),
  valid(
    "end-1-bit",
    "The stream ends with a code of one bit, where 15 cannot be read ahead.",
    sweep(
      "literals",
      range(0, 7),
      (count) => block(["o".repeat(count)], { literals: ladder([END, ...LETTERS]) }),
    ),
  ),
  valid(
    "lengths-15-bits",
    "Length codes have every length up to 15 bits.",
    usingAll(ladder([END, ...range(271, 285)])),
  ),
  valid(
    "distances-15-bits",
    "Distance codes have every length up to 15 bits.",
    variants({
      near: usingAll(balanced([END, 257]), ladder(range(0, 15))),
      far: usingAll(balanced([END, 257]), ladder(range(14, 29))),
    }),
  ),
  valid(
    "mostly-15-bits",
    "Nearly all symbols have codes of 15 bits.",
    usingAll(completed(uniform(range(16, 285), 15), range(0, 15))),
  ),
  valid(
    "large-subtables",
    "The code needs nearly the most room that a two-level table can.",
    sweep("root bits", range(8, 12), (root) => usingAll(pastRoot(root))),
  ),
  valid(
    "irregular",
    "Both codes are full, deep and of no regular shape.",
    sweep("seed", range(1, 6), (seed) =>
      usingAll(
        irregular(ALL_LITERALS, new Random(seed)),
        irregular(ALL_DISTANCES, new Random(seed)),
      )),
  ),
  valid(
    "widest-match",
    "Matches of 48 bits, the most that one can take, follow each other and the longest literals.",
    sweep("bit", [0, 3, 5, 6], widestMatches),
  ),

  valid(
    "one-distance",
    "A lone distance code has one bit, and its other value is unused.",
    block(["a", match(9, 1)], { distances: { 0: 1 } }),
    DYNAMIC,
  ),
  valid(
    "one-far-distance",
    "The lone distance code is not symbol 0, and has extra bits.",
    sweep("symbol", [4, 29], (symbol) => usingAll(balanced([END, 257]), { [symbol]: 1 })),
    DYNAMIC,
  ),
  valid(
    "no-distances",
    "One distance code of zero bits says that there are no matches.",
    block(["literals"], { distances: {} }),
    DYNAMIC,
  ),
  valid(
    "no-distances-but-lengths",
    "Length symbols have codes but do not occur, and there is no distance code.",
    block(["ab"], { literals: balanced([A, B, END, 257]), distances: {} }),
    DYNAMIC,
  ),
  valid(
    "deep-then-shallow",
    "Nothing of a large code is left when a small one follows.",
    deflate([
      dynamic([LETTERS, match(3, 15)], {
        literals: irregular(ALL_LITERALS, new Random(7)),
        distances: irregular(ALL_DISTANCES, new Random(7)),
      }),
      dynamic(["bb", match(3, 1)], { distances: { 0: 1 } }),
      dynamic(["c"], { distances: {} }),
    ]),
    { section: "RFC 1951 2" },
  ),
  valid(
    "same-shape-other-symbols",
    "Two blocks have the same counts and lengths, for other symbols.",
    deflate([
      dynamic(["abc", match(3, 1), match(3, 3)]),
      dynamic(["bcd", match(3, 2), match(3, 3)]),
    ]),
    { section: "RFC 1951 2" },
  ),
]);

const MATCH_CODE = balanced([A, B, END, 257]);
/** A length, and then `bits` where its distance should be. */
const lengthThen = (bits: string) => ({ ...match(3, 1), distance: undefined, bits });

export const ODD_CODES = topic({ ...heading, prefix: "deflate/code" }, [
  doubtful(
    "incomplete-literals",
    "The literal/length code leaves a quarter of its codes unused.",
    block(["ab"], { literals: uniform([A, B, END], 2) }),
  ),
  doubtful(
    "incomplete-by-one",
    "The literal/length code lacks a single code of 15 bits.",
    block(["ab"], { literals: { ...ladder([END, ...LETTERS]), [A + 14]: 0 } }),
  ),
  doubtful(
    "only-end-of-block",
    "The only literal/length code is the end of the block, with one bit.",
    block([], { literals: { [END]: 1 }, distances: {} }),
  ),
  doubtful(
    "incomplete-distances",
    "The distance code leaves a quarter of its codes unused.",
    block(["ab", match(3, 2)], { distances: uniform([0, 1, 2], 2) }),
  ),
  doubtful(
    "thirty-5-bit-distances",
    "All 30 distance symbols have five bits, as in the fixed code.",
    block(["ab", match(3, 2)], { distances: uniform(ALL_DISTANCES, 5) }),
  ),
  doubtful(
    "one-distance-of-two-bits",
    "A lone distance code has two bits instead of one.",
    block(["a", match(3, 1)], { distances: { 0: 2 } }),
    DYNAMIC,
  ),
  doubtful(
    "several-zero-distances",
    "There is no distance code, but several lengths of zero say so.",
    block(["ab"], { distances: {}, distanceCount: 30 }),
    DYNAMIC,
  ),

  invalid(
    "oversubscribed-literals",
    "The literal/length code has one short code too many, which does not occur.",
    block(["ab"], { literals: uniform([A, B, C, END, 257], 2) }),
  ),
  invalid(
    "oversubscribed-by-one",
    "The literal/length code has a single code of 15 bits too many.",
    block(["ab"], { literals: { ...ladder([END, ...LETTERS]), 200: 15 } }),
  ),
  invalid(
    "oversubscribed-at-any-length",
    "A complete literal/length code of two bits has one longer code beside it.",
    sweep(
      "length",
      [3, 7, 9, 10, 11, 12, 14],
      (length) => block(["ab"], { literals: { ...MATCH_CODE, 258: length } }),
    ),
  ),
  invalid(
    "oversubscribed-distances",
    "The distance code has three codes of one bit.",
    block(["ab", match(3, 2)], { distances: uniform([0, 1, 2], 1) }),
  ),
  invalid(
    "oversubscribed-distances-by-one",
    "The distance code has a single code of 15 bits too many.",
    block(["ab", match(3, 2)], { distances: { ...ladder(range(0, 15)), 16: 15 } }),
  ),
  invalid(
    "oversubscribed-unused-distances",
    "The distance code is impossible, in a block without matches.",
    block(["ab"], { distances: uniform([0, 1, 2], 1) }),
  ),
  invalid(
    "oversubscribed-in-later-block",
    "The codes of a second block are checked like those of the first.",
    deflate([dynamic(["ab"]), dynamic(["ab"], { literals: { ...MATCH_CODE, 258: 3 } }), fixed()]),
  ),
  invalid(
    "no-end-of-block",
    "The end of the block has no code, so the block cannot end.",
    block(["abababab"], { literals: balanced([A, B]), end: {} }),
    DYNAMIC,
  ),
  invalid(
    "unused-distance-bit",
    "A match uses the other value of a lone distance code.",
    variants({
      "at the end": block(["ab", lengthThen("1")], { distances: { 0: 1 } }),
      "amid data": deflate([dynamic(["ab", lengthThen("1")], { distances: { 0: 1 } }), ROOM_AFTER]),
      "after a full code": deflate([
        dynamic(["aa", match(3, 2)], { distances: balanced([0, 1]) }),
        dynamic(["aa", lengthThen("1")], { distances: { 0: 1 } }),
      ]),
    }),
    DYNAMIC,
  ),
  invalid(
    "match-without-distances",
    "A length occurs in a block that has no distance code.",
    variants({
      "no bits": block(["ab", lengthThen("")], { distances: {} }),
      "one bit": block(["ab", lengthThen("0")], { distances: {} }),
      "after a full code": deflate([
        dynamic(["ab", match(3, 1)]),
        dynamic(["ab", lengthThen("0")], { distances: {} }),
        ROOM_AFTER,
      ]),
    }),
    DYNAMIC,
  ),
  invalid(
    "unassigned-literal",
    "The data uses the code that an incomplete literal/length code leaves out.",
    variants({
      short: block(["a", { bits: "11" }, "b"], { literals: uniform([A, B, END], 2) }),
      long: block(["a", { bits: "1".repeat(15) }, "b"], {
        literals: { ...ladder([END, ...LETTERS]), [A + 14]: 0 },
      }),
      "as the end": block(["ab"], { literals: uniform([A, B, END], 2), end: { bits: "11" } }),
    }),
  ),
  invalid(
    "unassigned-distance",
    "A match uses the code that an incomplete distance code leaves out.",
    block(["ab", lengthThen("11")], { distances: uniform([0, 1, 2], 2) }),
  ),
]);
