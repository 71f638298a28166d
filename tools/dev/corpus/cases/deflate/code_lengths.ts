// The header of a dynamic block: its three counts, the code-length code, and the runs.
import {
  balanced,
  CODE_LENGTH_ORDER,
  completed,
  deflate,
  dynamic,
  type DynamicOptions,
  END_OF_BLOCK,
  ladder,
  match,
  noRuns,
  range,
  repeat,
  REPEATS,
  shortRuns,
  stored,
  type Token,
  uniform,
} from "../../../../../lib/assembler/mod.ts";
import { noise } from "../../kit/samples.ts";
import { doubtful, invalid, sweep, topic, valid, variants } from "../../kit/topic.ts";

const heading = { area: "deflate", section: "RFC 1951 3.2.7" } as const;
const [A, B, END] = [97, 98, END_OF_BLOCK];
const LETTERS = range(A, A + 14);
const EIGHT_BITS = uniform([...range(0, 254), END], 8);

type Runs = DynamicOptions["runs"];

const alone = (tokens: Token[], options: DynamicOptions) => deflate([dynamic(tokens, options)]);
const oneByOne: Runs = (literals, distances) => noRuns([...literals, ...distances]);
const only = (...allowed: (16 | 17 | 18)[]): Runs => (literals, distances) => [
  ...shortRuns(literals, allowed),
  ...shortRuns(distances, allowed),
];
const crossing = (...allowed: (16 | 17 | 18)[]): Runs => (literals, distances) =>
  shortRuns([...literals, ...distances], allowed);

/** Uses the code length `length` for a literal and for the end of the block. */
function usingLength(length: number, options: DynamicOptions = {}) {
  const literals = length === 1
    ? balanced([A, END])
    : completed({ [A]: length, [END]: length }, range(0, 20));
  return dynamic([Object.keys(literals).map(Number).filter((symbol) => symbol < END)], {
    literals,
    ...options,
  });
}

export const COUNTS = topic({ ...heading, prefix: "deflate/counts" }, [
  valid(
    "hlit-smallest",
    "257 literal/length codes leave out every length.",
    alone(["abc"], { literalCount: 257 }),
  ),
  valid(
    "hlit-largest",
    "The last of 286 literal/length codes is used.",
    alone(["a", match(258, 1)], { literalCount: 286 }),
  ),
  valid(
    "hlit-every-value",
    "HLIT has each valid value, with zeros at the end of the list.",
    deflate(range(258, 286).map((literalCount) => dynamic(["ab", match(3, 2)], { literalCount }))),
  ),
  valid(
    "hdist-largest",
    "The last of 30 distance codes is used.",
    deflate([stored(noise(24_577)), dynamic([match(3, 24_577)])]),
  ),
  valid(
    "hdist-every-value",
    "HDIST has each value up to 30 codes, with zeros at the end of the list.",
    deflate(range(2, 30).map((distanceCount) => dynamic(["ab", match(3, 2)], { distanceCount }))),
  ),
  valid(
    "hclen-smallest",
    "Five code-length codes are the fewest that can describe a block.",
    alone(["abc"], { literals: EIGHT_BITS, distances: {}, runs: oneByOne }),
  ),
  valid(
    "hclen-largest",
    "The last of 19 code-length codes, for 15 bits, is used.",
    deflate([usingLength(15)]),
  ),
  valid(
    "hclen-every-value",
    "HCLEN has each usable value, with zeros at the end of the list.",
    deflate(
      range(5, 19).map((codeLengthCount) =>
        dynamic(["abc"], { literals: EIGHT_BITS, distances: {}, codeLengthCount })
      ),
    ),
  ),
  valid(
    "hclen-shrinks",
    "Code-length codes that a later block leaves out are zero, whatever they were.",
    deflate([usingLength(15), dynamic(["abc"], { literals: EIGHT_BITS, distances: {} })]),
  ),
  valid(
    "hlit-and-hdist-shrink",
    "Codes that a later block leaves out are gone.",
    deflate([
      dynamic(["a"], { literals: balanced(range(0, 285)), distances: balanced(range(0, 29)) }),
      dynamic(["ab", match(3, 2)]),
    ]),
  ),

  [31, 32].map((distanceCount) =>
    doubtful(
      `hdist-${distanceCount}`,
      `${distanceCount} distance codes are declared, which the RFC allows and zlib does not.`,
      variants({
        "with zeros": alone(["ab", match(3, 2)], { distanceCount }),
        "with codes": alone(["ab", match(3, 2)], {
          distances: balanced(range(0, distanceCount - 1)),
        }),
      }),
    )
  ),
  [287, 288].map((literalCount) =>
    invalid(
      `hlit-${literalCount}`,
      `${literalCount} literal/length codes are declared, where 286 is the most.`,
      variants({
        "with zeros": alone(["ab"], { literalCount }),
        "with a code": alone(["ab"], { literals: balanced([A, B, END, literalCount - 1]) }),
      }),
    )
  ),
]);

/** The first literal comes after `count` zeros, which one run gives. */
function afterZeros(symbol: 17 | 18, count: number) {
  return dynamic([[count]], {
    runs: (
      literals,
      distances,
    ) => [repeat(symbol, count), ...shortRuns(literals.slice(count)), ...noRuns(distances)],
  });
}

/** One length, and one run that repeats it `count` times. */
function afterCopies(count: number) {
  const symbols = range(0, count);
  return dynamic([symbols], {
    literals: completed({ ...uniform(symbols, 4), [END]: 2 }, [50, 60, 70, 80]),
  });
}

/** Ends the list with `run`, in place of the last `replaced` lengths. */
const endingWith =
  (replaced: number, run: ReturnType<typeof repeat>): Runs => (literals, distances) => [
    ...shortRuns(literals),
    ...noRuns(distances.slice(0, -replaced)),
    run,
  ];

const FOUR_DISTANCES = { distances: uniform(range(0, 3), 2) };
const startingWithCopy: Runs = (
  literals,
  distances,
) => [repeat(16, 3), ...shortRuns(literals.slice(3)), ...noRuns(distances)];
const everyCount = (symbol: 16 | 17 | 18) => range(REPEATS[symbol].first, REPEATS[symbol].last);

export const RUNS = topic({ ...heading, prefix: "deflate/runs" }, [
  valid(
    "none",
    "All 316 lengths are written one by one.",
    alone(["ab", match(3, 2)], { literalCount: 286, distanceCount: 30, runs: oneByOne }),
  ),
  valid(
    "copy-every-count",
    "Symbol 16 repeats a length 3 to 6 times.",
    deflate(everyCount(16).map(afterCopies)),
  ),
  valid(
    "short-zeros-every-count",
    "Symbol 17 gives 3 to 10 zeros.",
    deflate(everyCount(17).map((count) => afterZeros(17, count))),
  ),
  valid(
    "long-zeros-every-count",
    "Symbol 18 gives 11 to 138 zeros.",
    deflate(everyCount(18).map((count) => afterZeros(18, count))),
  ),
  valid(
    "copy-after-copy",
    "Symbol 16 follows itself, as in the RFC's example.",
    alone(["abc"], { literals: EIGHT_BITS }),
  ),
  valid("copy-of-zero", "Symbol 16 repeats a length of zero.", alone(["az"], { runs: only(16) })),
  [17, 18].map((symbol) =>
    valid(
      `copy-after-${symbol === 17 ? "short" : "long"}-zeros`,
      `After symbol ${symbol}, symbol 16 repeats zero and not the length before the run.`,
      alone(["\0z"], {
        runs: (
          literals,
          distances,
        ) => [
          { symbol: literals[0] },
          repeat(symbol as 17 | 18, symbol - 7),
          repeat(16, 6),
          ...shortRuns(literals.slice(symbol)),
          ...noRuns(distances),
        ],
      }),
    )
  ),
  valid(
    "zeros-after-zeros",
    "Runs of symbol 17 follow each other.",
    alone(["az"], { runs: only(17) }),
  ),
  valid(
    "copy-crosses",
    "A run of symbol 16 crosses from the literal/length lengths into the distance lengths.",
    alone(["ab", match(3, 2)], {
      ...FOUR_DISTANCES,
      literals: uniform([A, B, END, 257], 2),
      runs: crossing(18, 17, 16),
    }),
  ),
  valid(
    "copy-opens-distances",
    "The distance lengths open with symbol 16, which repeats the last literal/length length.",
    alone(["ab", match(3, 2)], {
      ...FOUR_DISTANCES,
      literals: uniform([A, B, END, 257], 2),
      runs: endingWith(4, repeat(16, 4)),
    }),
  ),
  valid(
    "short-zeros-cross",
    "A run of symbol 17 crosses into the distance lengths.",
    alone(["abcd", match(3, 3)], {
      literalCount: 261,
      distances: balanced([2, 3]),
      runs: crossing(17),
    }),
  ),
  valid(
    "long-zeros-cross",
    "A run of symbol 18 crosses into the distance lengths.",
    alone(["abcd", match(3, 3)], {
      literalCount: 286,
      distances: balanced([2, 3]),
      runs: crossing(18),
    }),
  ),
  valid(
    "zeros-cover-distances",
    "One run gives the last literal/length lengths and the only distance length.",
    alone(["ab"], { literalCount: 260, distances: {}, runs: crossing(18, 17) }),
  ),
  valid(
    "ends-exactly",
    "A run ends exactly with the last length.",
    variants({
      "symbol 16": alone(["ab"], { ...FOUR_DISTANCES, runs: endingWith(3, repeat(16, 3)) }),
      "symbol 17": alone(["ab"], { distanceCount: 5, runs: endingWith(3, repeat(17, 3)) }),
      "symbol 18": alone(["ab"], {
        literalCount: 286,
        distanceCount: 30,
        runs: endingWith(28, repeat(18, 28)),
      }),
    }),
  ),

  invalid(
    "copy-first",
    "The list opens with symbol 16, which has nothing to repeat.",
    alone(["ab"], { runs: startingWithCopy }),
  ),
  invalid(
    "copy-first-in-later-block",
    "Symbol 16 cannot repeat a length of the block before.",
    variants({
      "as zeros": deflate([
        dynamic(["ab"], { distances: {} }),
        dynamic(["ab"], { runs: startingWithCopy }),
      ]),
      "as the last length": deflate([
        dynamic(["ab"], FOUR_DISTANCES),
        dynamic(["\0\x01\x02"], { runs: startingWithCopy }),
      ]),
    }),
  ),
  invalid(
    "copy-overruns",
    "A run of symbol 16 goes one past the last length.",
    alone(["ab"], { ...FOUR_DISTANCES, runs: endingWith(3, repeat(16, 4)) }),
  ),
  invalid(
    "short-zeros-overrun",
    "A run of symbol 17 goes one past the last length.",
    alone(["ab"], { distanceCount: 5, runs: endingWith(3, repeat(17, 4)) }),
  ),
  invalid(
    "long-zeros-overrun",
    "A run of symbol 18 goes one past the last length.",
    alone(["ab"], { distanceCount: 13, runs: endingWith(11, repeat(18, 12)) }),
  ),
  invalid(
    "longest-overrun",
    "The longest run starts at the last of 316 lengths.",
    alone(["ab"], { literalCount: 286, distanceCount: 30, runs: endingWith(1, repeat(18, 138)) }),
  ),
]);

/** The lengths of this block are written with the code-length symbols 0 and 1 only. */
const withCode = (codeLengths: DynamicOptions["codeLengths"], options: DynamicOptions = {}) =>
  alone(["aa"], { runs: oneByOne, codeLengths, ...options });

/** One bit for `favourite`, and the other half of the codes for the other 18 symbols. */
function favouring(favourite: number) {
  const others = Object.entries(
    balanced(CODE_LENGTH_ORDER.filter((symbol) => symbol !== favourite)),
  );
  return {
    ...Object.fromEntries(others.map(([symbol, length]) => [symbol, length + 1])),
    [favourite]: 1,
  };
}

export const CODE_LENGTH_CODE = topic({ ...heading, prefix: "deflate/code-length-code" }, [
  valid(
    "two-symbols",
    "The smallest code-length code has two codes of one bit.",
    withCode(balanced([0, 1])),
  ),
  valid(
    "seven-bits",
    "The symbols that are used have the longest codes, of seven bits.",
    withCode(ladder([16, 17, 18, 8, 7, 9, 0, 1])),
  ),
  valid(
    "all-symbols",
    "All 19 code-length symbols have a code and are used.",
    alone([LETTERS], {
      literals: ladder([END, ...LETTERS]),
      distances: uniform(range(4, 11), 3),
    }),
  ),
  valid(
    "order",
    "Each code length in turn has the shortest code, so that a wrong order shows.",
    deflate(range(1, 15).map((length) => usingLength(length, { codeLengths: favouring(length) }))),
  ),
  doubtful(
    "incomplete",
    "The code-length code leaves a quarter of its codes unused.",
    withCode({ 0: 1, 1: 2 }),
  ),
  invalid(
    "oversubscribed",
    "The code-length code has three codes of one bit.",
    withCode(uniform([0, 1, 2], 1)),
  ),
  invalid(
    "oversubscribed-by-one",
    "The code-length code has a single code of seven bits too many.",
    withCode({ ...ladder(range(0, 7)), 18: 7 }),
  ),
  invalid(
    "unassigned",
    "The list uses the code that an incomplete code-length code leaves out.",
    // The ones stand in place of the second zero. A decoder may give up after any number of them.
    sweep("ones", [2, 7, 15], (extraBits) =>
      withCode({ 0: 1, 1: 2 }, {
        runs: (literals, distances) => [
          { symbol: 0, extra: 2 ** extraBits - 1, extraBits },
          ...noRuns([...literals.slice(2), ...distances]),
        ],
      })),
  ),
  invalid(
    "empty",
    "The code-length code has no codes at all. The lists are in the code of the block before.",
    deflate([
      dynamic(["aa"], { runs: oneByOne }),
      dynamic(["aa"], { runs: oneByOne, declaredCodeLengths: {} }),
    ]),
  ),
]);
