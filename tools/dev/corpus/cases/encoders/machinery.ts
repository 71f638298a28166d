// Data aimed at the parts that a fast encoder has beside the format: counters, buffers for input,
// symbols and output, shortcuts for special data, and tables that it keeps from block to block.
// Their sizes differ between encoders, but nearly all are powers of two.
import { range } from "../../../../../lib/assembler/mod.ts";
import { CONTRACT } from "../../../../../lib/conformance/corpus/basis.ts";
import type { Recipe } from "../../../../../lib/conformance/corpus/case.ts";
import { prose } from "../../kit/samples.ts";
import { type Draft, encodes, type Subject, sweep, topic, variants } from "../../kit/topic.ts";
import { random, run } from "./data.ts";

const KIB = 1024;
const WINDOW = 32 * KIB;
const heading = {
  area: "encoders",
  section: "RFC 1951 3.2.3",
  since: "2.0.0",
  once: true,
  sweep: "levels",
} as const;
/** For a case that would take too long at every level. */
const DEFAULT_LEVEL: Partial<Draft> = { sweep: undefined };

type Span = [least: number, most: number];

/** Bytes of `count` values with no match. With fewer than 256 values they still compress. */
const unmatched = (length: number, count = 64): Recipe => ({ unmatched: count, seed: 1, length });

function copies(length: number, [copies, distances]: Span[], literals = 0): Recipe {
  return { copies, distances, literals, seed: 1, length };
}

/** Literals and matches of all sizes, which are quick to encode. A byte out of place shows. */
const lively = (length: number) => copies(length, [[3, 258], [1, 1500]], 100);

const around = (edge: number, reach = 1) => range(edge - reach, edge + reach);
const powersOfTwo = (first: number, last: number) => range(first, last).map((bits) => 2 ** bits);

/** `count` literals in a row between two matches. All of it looks alike, so no block ends early. */
function literalRun(count: number): Subject {
  const start = unmatched(40);
  return { data: [start, unmatched(40 + count), { repeat: { text: "xyz" }, length: 60 }] };
}

/** Symbols that cost up to 31 bits each, more than the 24 that an encoder needs to hold one. */
const costly = (length: number, lengths: Span) => copies(length, [lengths, [16_385, 32_500]]);

/** Sizes of output from a little under `edge` to where a header and a trailer have passed it. */
function tuned(edge: number, data: (length: number) => Recipe, under = 8): Subject {
  return { data: data(8 * edge), tune: { from: edge - under, to: edge + 20 } };
}

export const MACHINERY = topic({ ...heading, prefix: "deflate/encode-limit" }, [
  encodes(
    "long-literal-run",
    "More than 65,536 literals in a row lie between two matches, in data that compresses.",
    // The three bytes `xyz` are literals too.
    sweep("literals", [65_533, 70_000, 135_000], literalRun),
  ),
  encodes(
    "frequent-symbol",
    "One symbol occurs more than 65,536 times, which is too often for a counter of 16 bits.",
    variants({
      "a length and a distance": { data: copies(290_000, [[4, 4], [1025, 1536]], 2) },
      "a literal": {
        data: [run(65_536, "61"), prose(100)],
        options: { strategy: "huffmanOnly", memLevel: 9 },
      },
    }),
  ),
  encodes(
    "full-symbol-buffer",
    "The data ends as a buffer of symbols fills up, or one symbol before or after.",
    sweep(
      "literals",
      [...powersOfTwo(12, 15).flatMap((edge) => range(edge - 2, edge + 1)), ...around(65_535)],
      (count) => ({ data: unmatched(count) }),
    ),
  ),
  encodes(
    "full-input-buffer",
    "Matches end the data as the window has to slide, or up to a longest match before.",
    sweep(
      "size",
      [WINDOW, 2 * WINDOW].flatMap((edge) => [262, 261, 258, 2, 0, -1].map((gap) => edge - gap)),
      (size) => ({ data: lively(size) }),
    ),
  ),
  encodes(
    "output-at-buffer-edge",
    "The input is cut so that the output ends at and around each power of two from 4 to 128 KiB.",
    [
      ...sweep(
        "literals to",
        powersOfTwo(12, 17),
        (edge) => tuned(edge, (length) => unmatched(length, 128)),
      ),
      ...sweep(
        "matches to",
        powersOfTwo(12, 13),
        (edge) => tuned(edge, (length) => copies(length, [[4, 6], [1, 300]], 100), 2),
      ),
    ],
  ),
  encodes(
    "costliest-symbols",
    "Hundreds of kB are short copies from far away, whose codes are larger than their symbols.",
    sweep(
      "lengths",
      [[3, 3], [4, 4], [5, 14]] satisfies Span[],
      (lengths) => ({ data: costly(220_000, lengths) }),
    ),
    { section: "RFC 1951 3.2.5" },
  ),
  encodes(
    "costliest-symbols-in-little-memory",
    "Short copies from far away fill the smallest buffers, in the fixed codes and in the best ones.",
    (["default", "fixed"] as const).flatMap((strategy) =>
      sweep(`${strategy} strategy, memLevel`, [1, 4], (memLevel) => ({
        data: costly(80_000, [11, 34]),
        options: { memLevel, strategy },
      }))
    ),
    { section: "RFC 1951 3.2.5" },
  ),
  encodes(
    "costliest-fixed-symbols",
    "Copies from far away fill a whole buffer of symbols with the longest fixed codes.",
    { data: costly(800_000, [11, 34]), options: { strategy: "fixed" } },
    { ...DEFAULT_LEVEL, section: "RFC 1951 3.2.6" },
  ),
  encodes(
    "copies-at-window-edge",
    "Copies come from just inside and just outside the window, while it slides.",
    variants({
      "32 KiB": { data: copies(140_000, [[4, 300], [WINDOW - 270, WINDOW + 8]], 50) },
      "last bytes": { data: copies(100_000, [[4, 40], [WINDOW - 2, WINDOW + 2]], 100) },
      "512 bytes": { data: copies(9000, [[4, 300], [240, 520]], 50), options: { windowBits: 9 } },
    }),
    { section: "RFC 1951 3.2.5" },
  ),
  encodes(
    "many-candidates",
    "Each place has hundreds of matches, more than an encoder has room to remember.",
    // Once every three bytes have occurred, the recipe goes on at random.
    sweep("byte values", [2, 4], (count) => ({ data: unmatched(6000 * count, count) })),
  ),
  encodes(
    "every-small-size",
    "Short data of each size meets the shortcuts for it, and the margins that are kept at its end.",
    sweep(
      "size",
      [...range(10, 40), ...[48, 56, 64, 128, 256].flatMap((edge) => around(edge))],
      (size) => ({ data: copies(size, [[3, 12], [1, 5]], 100) }),
    ),
  ),
  encodes(
    "literals-after-last-match",
    "The last match ends at each distance from the end of the data.",
    sweep("literals", range(0, 17), (count) => ({ data: [lively(2000), run(300), random(count)] })),
  ),
  encodes(
    "one-byte-value",
    "Nothing but 0x00 or 0xff, for which encoders have shortcuts, leaves each rest after 258 bytes.",
    [...range(0, 12), ...range(113, 119), 130, 131, ...range(228, 233), 256, 257].map((rest) => ({
      name: `rest ${rest}`,
      data: run(1 + 16 * 258 + rest, rest % 2 ? "ff" : "00"),
    })),
    { section: "RFC 1951 3.2.5" },
  ),
  encodes(
    "barely-compressible",
    "A stored block and a compressed one would be of about the same size.",
    variants({
      "literals": { data: unmatched(70_000, 250) },
      "a few matches": { data: [random(33_000), random(40, 2), random(33_000, 3), random(90, 2)] },
      "a small window": { data: unmatched(20_000, 250), options: { windowBits: 9 } },
    }),
    { section: "RFC 1951 3.2.4" },
  ),
  encodes(
    "block-types-in-turn",
    "Blocks of each type follow each other, and matches reach back across a stored one.",
    {
      data: [
        [lively(66_000), random(66_000), random(3000, 2), random(20_000, 3), random(3000, 2)],
        [unmatched(40_000), run(66_000), random(30)],
      ].flat(),
    },
  ),
  encodes(
    "late-symbols",
    "A literal, a length and a distance first occur when an earlier block's codes would fit well.",
    {
      data: ["", "ff", run(9, "01"), unmatched(30, 16), "fe"]
        .flatMap((news) => [{ repeat: unmatched(700, 16), length: 65_535 }, news]),
    },
    { section: "RFC 1951 3.2.7" },
  ),
]);

const EDGES = range(1, 8).map((count) => count * 16 * KIB);
const SIDES = { before: -1, on: 0, after: 1 };

/** Three uneven chunks that add up to `total`. */
function uneven(total: number): number[] {
  const [first, second] = [Math.floor(total * 0.37), 1 + total % 97];
  return [first, second, total - first - second];
}

function inChunks(chunks: number[], more?: Partial<Subject>): Subject {
  return { data: lively(chunks.reduce((sum, size) => sum + size)), chunks, ...more };
}

/** Chunks that reach each multiple of `step` in turn, plus `offset`, each time before `next`. */
function everyEdge({ step, offset, next }: Record<"step" | "offset" | "next", number>): number[] {
  const later = range(2, 128 * KIB / step).flatMap(() => [...uneven(step - next), next]);
  return [...uneven(step + offset), next, ...later];
}

const bySide = (make: (offset: number, side: string) => Subject[]) =>
  Object.entries(SIDES).flatMap(([side, offset]) => make(offset, side));

export const CHUNK_EDGES = topic({
  ...heading,
  prefix: "deflate/encode-edge",
  section: CONTRACT.chunks,
}, [
  ([["tiny", 1], ["large", 70_000]] as const).map(([name, next]) =>
    encodes(
      `then-${name}-chunk`,
      `Uneven chunks add up to a multiple of 16 KiB, give or take a byte, and a ${name} one follows.`,
      bySide((offset, side) =>
        sweep(side, EDGES, (edge) => inChunks([...uneven(edge + offset), next, 300]))
      ),
      DEFAULT_LEVEL,
    )
  ),
  encodes(
    "every-edge",
    "In one stream, chunks add up to each multiple of 16 or 32 KiB, give or take a byte.",
    bySide((offset, side) => [
      { ...inChunks(everyEdge({ step: 16 * KIB, offset, next: 2 })), name: `${side}, then tiny` },
      {
        ...inChunks(everyEdge({ step: WINDOW, offset, next: 30_000 })),
        name: `${side}, then large`,
      },
    ]),
  ),
  encodes(
    "flushed",
    "Flushes fall on each multiple of 16 KiB, give or take a byte.",
    bySide((offset, name) => [{
      ...inChunks(everyEdge({ step: 16 * KIB, offset, next: 2 }), { options: { flush: "sync" } }),
      name,
    }]),
  ),
  encodes(
    "late-symbols-after-flush",
    "A literal, a length and a distance first occur when the last block's codes would fit well.",
    {
      data: ["", "", "ff", "", run(9, "01"), "", unmatched(30, 16), "fe"].map((news, turn) => ({
        repeat: [{ repeat: { unmatched: 16, seed: 2 + turn, length: 700 }, length: 1400 }, news],
        length: 1430,
      })),
      chunks: [1430],
      options: { flush: "sync" },
    },
  ),
]);

const DICTIONARY_SIZES = [
  ...[...range(1, 9), 100, 258, 262, 4096, 32_506],
  ...[...around(WINDOW), 65_535, 65_536, 70_000],
];
const NOISE_SIZES = [4, 16, 31, 32, 64, 128, 300, 1000, 5000, 16_384, WINDOW, 65_535, 65_536];

function withDictionary(dictionary: Recipe, data: Recipe): Subject {
  return { data, options: { dictionary } };
}

const bySize = (data: (size: number) => Recipe) =>
  sweep("dictionary of", DICTIONARY_SIZES, (size) => withDictionary(lively(size), data(size)));
const IN_TWO_FORMATS: Partial<Draft> = { formats: ["raw", "zlib"] };

export const DICTIONARY_LIMITS = topic({
  ...heading,
  prefix: "deflate/encode-dictionary",
  section: "RFC 1950 2.2",
}, [
  encodes(
    "every-size-without-data",
    "No byte of a dictionary of any size gets into the output of no data.",
    bySize(() => ""),
    IN_TWO_FORMATS,
  ),
  encodes(
    "every-size-with-tiny-data",
    "Data of one to three bytes follows a dictionary of any size.",
    bySize((size) => random(1 + size % 3, 2)),
    IN_TWO_FORMATS,
  ),
  encodes(
    "every-size-with-noise",
    "A stored block after a dictionary of any size holds only the data.",
    bySize(() => random(1000, 2)),
    IN_TWO_FORMATS,
  ),
  encodes(
    "every-size-with-matches",
    "The data repeats the start of a dictionary of any size, whether or not that is in reach.",
    bySize((size) => ({ repeat: lively(Math.min(size, 300)), length: 700 })),
    IN_TWO_FORMATS,
  ),
  encodes(
    "noise-of-every-size",
    "Stored blocks of any size after a dictionary hold only the data.",
    sweep("size", NOISE_SIZES, (size) => withDictionary({ text: "the ferry" }, random(size))),
    IN_TWO_FORMATS,
  ),
  encodes(
    "window-slides",
    "The window slides while it still holds a part of the dictionary.",
    sweep("dictionary of", [1000, WINDOW], (size) => withDictionary(lively(size), lively(70_000))),
    IN_TWO_FORMATS,
  ),
]);
