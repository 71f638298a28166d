// Symbols of the greatest width. A fast loop refills its bit buffer once for several symbols, and
// only these show whether it has counted their bits right.
import {
  type Block,
  bytesOf,
  deflate,
  dynamic,
  END_OF_BLOCK,
  ladder,
  match,
  range,
  stored,
  type Stream,
  times,
  type Token,
} from "../../../../../lib/assembler/mod.ts";
import { Random } from "../../../../../lib/conformance/random.ts";
import { noise, repeated } from "../../kit/samples.ts";
import { sweep, topic, valid } from "../../kit/topic.ts";

const WINDOW = 32_768;
const ONCE = { once: true };

/** The literal `a` has one bit. `n`, symbol 284 and distance symbol 29 have 15. */
const WIDEST_CODES = {
  literals: ladder([97, 285, END_OF_BLOCK, ...range(98, 108), 110, 284]),
  distances: ladder([...range(0, 14), 29]),
};

const LITERAL_COUNTS = [0, 1, 2, 3, 4, 0];
/** The data of one round of `WIDEST`. Every match copies from the same place in an earlier round. */
const ROUND = bytesOf(
  ...LITERAL_COUNTS.flatMap((count, step) => [times(count, 110), noise(257 - step, 1 + step)]),
);

/** Matches of 48 bits after up to four literals of 15, which drain any bit buffer. */
export const WIDEST = LITERAL_COUNTS.flatMap((count, step) => [
  times(count, 110),
  match(257 - step, (21 - step) * ROUND.length),
]);

export function widestBlock(tokens: Token[]): Stream {
  return deflate([stored(repeated(ROUND, 21 * ROUND.length)), dynamic(tokens, WIDEST_CODES)]);
}

/**
 * Every sum of widths: up to two literals of `width` bits, and a match whose codes have any width.
 * All the data is one letter, which keeps the case small. A misread symbol still changes its size.
 */
function mixedWidths(width: number): Block {
  const random = new Random(width);
  const lengths = [...range(257, 267), 281, 282, 283, 284].toSpliced(width - 1, 0, 97);
  const tokens = range(1, 120).flatMap(() => [
    times(random.below(3), 97),
    match(random.pick([4 + random.below(13), 195 + random.below(63)]), 24_577 + random.below(8192)),
  ]);
  return dynamic(tokens, { ...WIDEST_CODES, literals: ladder(lengths.with(0, END_OF_BLOCK)) });
}

const LONG_WIDEST = widestBlock(times(400, WIDEST).flat());
const SHORT_WIDEST = widestBlock(times(24, WIDEST).flat());
/** The bytes of input that one round of `WIDEST` takes, rounded up. */
const WIDEST_BYTES = 55;
const REST = 2 ** 20;

export const WIDEST_SYMBOLS = topic({
  area: "deflate",
  prefix: "deflate/long-block",
  section: "RFC 1951 3.2.3",
  since: "2.0.0",
}, [
  valid(
    "widest-symbols",
    "The widest symbols follow each other at every bit of a word.",
    LONG_WIDEST,
  ),
  valid(
    "mixed-widths",
    "Wide matches follow literals of several widths, and leave every number of bits for the next.",
    deflate([stored(repeated("a", WINDOW)), ...[5, 8, 10].map(mixedWidths)]),
  ),
  valid(
    "widest-near-end",
    "The widest symbols lie at each distance from the end of the input.",
    // Nine bits a step reach each byte and each bit. The runs leave room for output.
    sweep(
      "steps",
      range(0, 40),
      (steps) => widestBlock([...WIDEST, ...times(3 * steps, match(258, 1))]),
    ),
    ONCE,
  ),
  valid(
    "widest-near-cut",
    "The widest symbols lie at each distance from the end of a chunk, and from the start of one.",
    sweep("cut at", range(WINDOW + 600, WINDOW + 600 + WIDEST_BYTES), (at) => ({
      ...SHORT_WIDEST,
      chunks: [at, REST],
    })),
    ONCE,
  ),
  valid(
    "widest-in-chunks",
    "The widest symbols come in chunks of each size up to 200 bytes.",
    { ...LONG_WIDEST, chunks: [WINDOW, ...range(1, 200)] },
    ONCE,
  ),
]);
