// Symbols at each place in a long block.
//
// A fast decoder has two loops. The fast one runs while plenty of input and of room for output is
// left, and leaves out the checks for their ends. The careful one does the rest. Each has its own
// copy of every rule, and short streams never reach the fast one. The margins at which one loop
// hands over to the other differ between decoders, so the cases here try every margin.
import {
  type Block,
  completed,
  cut,
  deflate,
  DISTANCE_SPANS,
  dynamic,
  type DynamicOptions,
  END_OF_BLOCK,
  fixed,
  gzip,
  join,
  ladder,
  LENGTH_SPANS,
  match,
  matches,
  range,
  type Step,
  stored,
  type Stream,
  times,
  type Token,
  uniform,
} from "../../../../../lib/assembler/mod.ts";
import { Random } from "../../../../../lib/conformance/random.ts";
import { DICTIONARY, noise, repeated } from "../../kit/samples.ts";
import {
  doubtful,
  type Draft,
  invalid,
  type Subject,
  sweep,
  topic,
  valid,
  validOffWeb,
} from "../../kit/topic.ts";
import { irregular } from "./codes.ts";
import { as284, reservedDistance } from "./symbols.ts";
import { WIDEST, widestBlock } from "./widest_symbols.ts";

const WINDOW = 32_768;
const FIXED_CODES = { section: "RFC 1951 3.2.6" };
const DYNAMIC_CODES = { section: "RFC 1951 3.2.7" };
/** The places lie so close together that each format meets every margin in its turn. */
const ONCE: Partial<Draft> = { once: true };

/** Literals of eight bits, so that each is one byte of input and one of output. */
const filler = (length: number) => repeated("cab", length);
/** A code for the filler and three lengths. Most of its bit patterns are left over. */
const SPARSE_CODE = uniform([97, 98, 99, END_OF_BLOCK, 257, 284, 285], 8);
const FILLER_CODE = completed(SPARSE_CODE, range(100, 110));

/** How many literals come before and after a construct in its block. */
type Place = [before: number, after: number];

/** More than the 258 bytes of a match and the widest copy past its end. */
const AMPLE = 400;
const DEEP: Place = [20_000, 70_000];
const nearEnd = (distances: number[]) => distances.map((after): Place => [AMPLE, after]);
const nearStart = (distances: number[]) => distances.map((before): Place => [before, AMPLE]);
const SOME_PLACES = [DEEP, ...nearStart([3]), ...nearEnd([0, 4, 8, 16, 32, 64, 128, 270, 5000])];
const MANY_PLACES = [
  DEEP,
  ...nearStart([...range(1, 9), 16, 32, 64, 258, 4096]),
  ...nearEnd([...range(0, 33), 48, 64, 96, 128, ...range(254, 260), 274, 300, 1024, 5000]),
];
const ALL_PLACES = [DEEP, ...nearStart(range(0, 64)), ...nearEnd([...range(0, 300), 1024, 5000])];

interface Setting {
  /** The codes of a dynamic block. Without them, the block is a fixed one. */
  codes?: DynamicOptions;
  /** Makes the stream of the block. */
  around?(block: Block): Stream;
}

/** One stream for each place. `construct` is told how many bytes its block has given. */
function placed(
  places: Place[],
  construct: (before: number) => Token[],
  { codes, around = (block) => deflate([block]) }: Setting = {},
): Subject[] {
  return places.map(([before, after]) => {
    const tokens = [filler(before), ...construct(before), filler(after)];
    const block = codes ? dynamic(tokens, { literals: FILLER_CODE, ...codes }) : fixed(tokens);
    return { ...around(block), name: `${before} before, ${after} after` };
  });
}

const afterNoise = (length: number): Setting => ({
  around: (block) => deflate([stored(noise(length)), block]),
});
const WITH_DICTIONARY: Setting = {
  around: (block) => deflate([block], { dictionary: DICTIONARY }),
};
const IN_SECOND_MEMBER: Setting = {
  around: (block) => join([gzip(deflate([stored(noise(1000))])), gzip(deflate([block]))]),
};
/** A length, and then `bits` where its distance should be. */
const lengthThen = (bits: string): Step => ({ ...match(3, 3), distance: undefined, bits });

/** Each distance that a wide copy has to treat specially, with lengths around each width. */
function overlaps(): Token[] {
  const lengths = [...range(3, 35), 47, 48, 49, 63, 64, 65, 127, 128, 129, 256, 257, 258];
  return [...range(1, 34), 47, 48, 49, 63, 64, 65, 127, 128, 129, 257].flatMap((distance) => [
    noise(distance, 1 + distance % 32),
    ...lengths.toReversed().map((length) => match(length, distance)),
  ]);
}

/** Both ends of each length symbol and each distance symbol, from a window of noise. */
function everySymbol(): Token[] {
  return [
    range(0, 255),
    ...DISTANCE_SPANS.flatMap(({ first, last }) => [match(4, first), [last & 255], match(5, last)]),
    ...LENGTH_SPANS.flatMap(({ first, last }) => [match(first, WINDOW), match(last, 30_000)]),
  ];
}

/** Symbols with short codes in every order, which some tables decode two or three at a time. */
function packedSymbols(seed: number): Stream {
  const random = new Random(seed);
  const literals = irregular([...range(97, 99 + 3 * seed), END_OF_BLOCK, 257, 265], random);
  const letters = Object.keys(literals).map(Number).filter((symbol) => symbol < END_OF_BLOCK);
  // Each letter occurs about as often as its code suggests, but the rare ones occur too.
  const likely = letters.flatMap((letter) => times(Math.ceil(64 / 2 ** literals[letter]), letter));
  const unit = range(1, 500).map((count): Token =>
    count > 8 && random.below(8) === 0
      ? match(random.pick([3, 11, 12]), 1 + random.below(8))
      : [random.pick(likely)]
  );
  const block = dynamic(unit, { literals });
  return deflate([...times(40, [block, stored()]).flat(), block]);
}

/**
 * Two literals and the longest match, over and over. Between them, the 260 shifts put that match
 * at each distance from every point in the output, wherever a decoder's buffer may end.
 */
function longestMatches(distance: number, size: number): Subject[] {
  // A period that divides 260 keeps the two literals the same, and so the corpus small.
  const data = repeated(noise(Math.min(distance, 260)), size);
  return sweep("shift", range(0, 259), (shift) => {
    const tokens: Token[] = matches(shift + 3, distance);
    let at = distance + shift + 3;
    for (; at + 263 <= size; at += 260) {
      tokens.push(data.subarray(at, at + 2), match(258, distance));
    }
    return deflate([
      stored(data.subarray(0, distance)),
      fixed([...tokens, ...matches(size - at, distance)]),
    ]);
  });
}

/** A long block ends at each bit of a byte, and `next` follows while input has been read ahead. */
function longBlockThen(next: Block[]): Subject[] {
  return [1, 15].flatMap((bits) =>
    sweep(`end code of ${bits} bits, shift`, range(0, 7), (shift) => {
      const others = range(98, 111);
      const order = bits === 1 ? [END_OF_BLOCK, 97, ...others] : [97, ...others, END_OF_BLOCK];
      // The literal `b` has three bits in one code, and `a` has one bit in the other.
      const tokens = [times(4000, 97), times(shift, bits === 1 ? 98 : 97)];
      return deflate([dynamic(tokens, { literals: ladder(order) }), ...next]);
    })
  );
}

const heading = { area: "deflate", section: "RFC 1951 3.2.3", since: "2.0.0" } as const;

export const FAST_LOOPS = topic({ ...heading, prefix: "deflate/long-block" }, [
  valid(
    "every-symbol",
    "Every symbol occurs with plenty of input and output after it.",
    [
      { name: "fixed", codes: undefined },
      { name: "deep codes", codes: irregular(range(0, 285), new Random(8)) },
    ].map(({ name, codes }) => {
      const tokens = [filler(3000), ...everySymbol(), filler(70_000)];
      const distances = irregular(range(0, 29), new Random(8));
      const block = codes ? dynamic(tokens, { literals: codes, distances }) : fixed(tokens);
      return { ...deflate([stored(noise(WINDOW)), block]), name };
    }),
  ),
  valid(
    "overlaps",
    "Short distances go with lengths around each width of copy, far from both ends.",
    placed([DEEP], overlaps),
  ),
  valid(
    "packed-symbols",
    "Short codes follow each other in every order, for tables that decode several at once.",
    sweep("seed", range(1, 6), packedSymbols),
    ONCE,
  ),
  valid(
    "first-byte",
    "A match starts at the first byte of the data, from each place in a long block.",
    placed(MANY_PLACES, (before) => [match(9, before)]),
    ONCE,
  ),
  valid(
    "short-overlap",
    "A short match overlaps itself, at each place in a long block.",
    placed(MANY_PLACES, () => ["xy", match(11, 2), "z", match(4, 1)]),
    ONCE,
  ),
  valid(
    "into-dictionary",
    "A match starts in the dictionary and ends in the data, from each place in a long block.",
    placed(SOME_PLACES, (before) => [match(50, before + DICTIONARY.length)], WITH_DICTIONARY),
    // The web has to reject a zlib stream that names a dictionary.
    { formats: ["raw"] },
  ),
  ([["run", 1, 4500], ["overlap", 5, 66_500], ["far", 32_500, 66_500]] as const).map((
    [name, distance, size],
  ) =>
    valid(
      `longest-${name}-at-every-offset`,
      `A match of 258 bytes from ${distance} back lies across each offset of the output in every way.`,
      longestMatches(distance, size),
      ONCE,
    )
  ),
  valid(
    "then-stored",
    "A stored block starts in input that was read ahead for a long block.",
    longBlockThen([stored("ab"), stored(noise(AMPLE))]),
    ONCE,
  ),
  valid(
    "then-end",
    "The stream ends in input that was read ahead for a long block.",
    longBlockThen([]),
  ),
  doubtful(
    "258-as-symbol-284",
    "Symbol 284 stands for 258 at each place in a long block.",
    placed(SOME_PLACES, () => [as284(2)]),
    { ...ONCE, section: "RFC 1951 3.2.5" },
  ),

  invalid(
    "before-start",
    "A match starts one byte before the data, from each place in a long block.",
    placed(ALL_PLACES, (before) => [match(3, before + 1)]),
    ONCE,
  ),
  invalid(
    "long-match-before-start",
    "The longest match starts before the data, from each place in a long block.",
    [1, 300, WINDOW].flatMap((excess) =>
      placed(
        [DEEP, [WINDOW - 1, 5000], [AMPLE, AMPLE], [3, AMPLE]],
        (before) => [match(258, Math.min(before + excess, WINDOW))],
        { codes: {} },
      ).filter(({ name }) => excess === 1 || !name!.startsWith(`${WINDOW - 1}`))
        .map((subject) => ({ ...subject, name: `by up to ${excess}, ${subject.name}` }))
    ),
    ONCE,
  ),
  invalid(
    "before-dictionary",
    "A match starts one byte before the dictionary, from each place in a long block.",
    placed(SOME_PLACES, (before) => [match(3, before + DICTIONARY.length + 1)], WITH_DICTIONARY),
    ONCE,
  ),
  [286, 287].map((symbol) =>
    invalid(
      `symbol-${symbol}`,
      `Symbol ${symbol} occurs at each place in a long block.`,
      [
        ...placed(MANY_PLACES, () => [{ ...match(258, 1), literal: { symbol } }]),
        ...placed(SOME_PLACES, () => ["z", { literal: { symbol } }])
          .map((subject) => ({ ...subject, name: `alone, ${subject.name}` })),
      ],
      { ...ONCE, ...FIXED_CODES },
    )
  ),
  [[30, 32_769], [31, 49_153]].map(([symbol, distance]) =>
    invalid(
      `distance-symbol-${symbol}`,
      `Distance symbol ${symbol} occurs at each place in a long block.`,
      [
        ...placed(MANY_PLACES, () => [{ ...match(3, 1), distance: { symbol } }]),
        ...placed(SOME_PLACES, () => [reservedDistance(symbol, distance)], afterNoise(50_000))
          .map((subject) => ({ ...subject, name: `as in Deflate64, ${subject.name}` })),
      ],
      { ...ONCE, ...FIXED_CODES },
    )
  ),
  invalid(
    "unused-distance-bit",
    "A match uses the other value of a lone distance code, at each place in a long block.",
    placed(MANY_PLACES, () => [lengthThen("1")], { codes: { distances: { 2: 1 } } }),
    { ...ONCE, ...DYNAMIC_CODES },
  ),
  invalid(
    "match-without-distances",
    "A length occurs at each place in a long block that has no distance code.",
    placed(SOME_PLACES, () => [lengthThen("0")], { codes: { distances: {} } }),
    { ...ONCE, ...DYNAMIC_CODES },
  ),
  invalid(
    "unassigned-literal",
    "Bits that an incomplete literal/length code leaves out occur at each place in a long block.",
    placed(SOME_PLACES, () => [{ bits: "11111111" }], { codes: { literals: SPARSE_CODE } }),
    { ...ONCE, section: "RFC 1951 3.2.2" },
  ),
  invalid(
    "unassigned-distance",
    "Bits that an incomplete distance code leaves out occur at each place in a long block.",
    placed(SOME_PLACES, () => [lengthThen("11")], { codes: { distances: uniform([0, 1, 2], 2) } }),
    { ...ONCE, section: "RFC 1951 3.2.2" },
  ),
  invalid(
    "then-wrong-complement",
    "A stored block with a wrong NLEN starts in input that was read ahead for a long block.",
    longBlockThen([stored(noise(AMPLE), { complement: AMPLE })]),
    { ...ONCE, section: "RFC 1951 3.2.4" },
  ),
]);

export const RAW_FAST_LOOPS = topic({ ...heading, prefix: "raw/long-block" }, [
  invalid(
    "cut",
    "A long block lacks its last bytes, for which a fast loop may read zeros.",
    // The end of a fixed block is seven zeros.
    [
      ...sweep("fixed, by", range(1, 16), (count) => cut(deflate([fixed([filler(5000)])]), -count)),
      ...sweep("widest, by", range(1, 16), (count) => cut(widestBlock(WIDEST), -count)),
    ],
  ),
]);

export const GZIP_FAST_LOOPS = topic({ ...heading, prefix: "gzip/long-block" }, [
  validOffWeb(
    "then-member",
    "The trailer and the next member start in input that was read ahead for a long block.",
    longBlockThen([]).map(({ name, ...body }) => ({
      ...join([gzip(body as Stream), gzip(deflate([stored(noise(AMPLE))]))]),
      name,
    })),
    { section: "RFC 1952 2.2" },
  ),
  invalid(
    "into-previous-member",
    "A match reaches into the member before, from each place in a long block.",
    placed(SOME_PLACES, (before) => [match(3, before + 1)], IN_SECOND_MEMBER),
  ),
]);
