// Strategies and memory levels, a change of parameters on the way, and the bound on the output.
import { bytesOf, range, subfield } from "../../../../../lib/assembler/mod.ts";
import type { Strategy } from "../../../../../lib/conformance/coder.ts";
import { API } from "../../../../../lib/conformance/corpus/basis.ts";
import type { Recipe } from "../../../../../lib/conformance/corpus/case.ts";
import { SHOULD_ACCEPT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { STRATEGIES } from "../../../../../lib/conformance/implementation.ts";
import { DICTIONARY, noise } from "../../kit/samples.ts";
import { always, encodes, type Subject, sweep, topic } from "../../kit/topic.ts";
import { LEVELS, STEPS, VARIED, words } from "./samples.ts";

type Options = NonNullable<Subject["options"]>;

const once = { once: true };
const ALL_STRATEGIES: Strategy[] = ["default", ...STRATEGIES];
const MEM_LEVELS = range(1, 9);
const random = (length: number): Recipe => ({ random: 1, length });
const idOf = (strategy: Strategy) => strategy === "huffmanOnly" ? "huffman-only" : strategy;

/** One subject for each of `all`, named by its options. */
function withEach(all: Options[], subject: Subject): Subject[] {
  return all.map((options) => ({
    ...subject,
    name: Object.entries(options).flat().join(" "),
    options,
  }));
}

const SIZES = {
  tiny: { data: { text: "aaaaab" }, words: "6 bytes" },
  short: { data: [words(1500), random(700), { repeat: "61", length: 600 }], words: "2,800 bytes" },
  long: { data: VARIED, words: "73,000 bytes" },
};

/** These need no steps: any function that takes the options runs them. */
const OPTIONS = topic({
  ...STEPS,
  area: "encoders",
  prefix: "deflate/encode-options",
  section: API.options,
}, [
  STRATEGIES.flatMap((strategy) => [
    encodes(
      idOf(strategy),
      `The strategy ${strategy} encodes from no data to more than 64 KiB.`,
      Object.entries({ empty: { data: "" }, byte: { data: "61" }, ...SIZES })
        .map(([name, { data }]) => ({ name, data, options: { strategy } })),
      once,
    ),
    ...(strategy === "filtered" ? [] : [encodes(
      `${idOf(strategy)}-has-effect`,
      `The strategy ${strategy} leaves out the codes or the matches that it should.`,
      { data: SIZES.short.data, options: { strategy } },
      { ...always(SHOULD_ACCEPT), examine: "strategy" },
    )]),
  ]),
  encodes(
    "memory-levels",
    "Every memory level encodes 73,000 bytes.",
    withEach(MEM_LEVELS.map((memLevel) => ({ memLevel })), { data: VARIED }),
    once,
  ),
  ALL_STRATEGIES.flatMap((strategy) =>
    Object.entries(SIZES).map(([size, { data, words }]) =>
      encodes(
        `${idOf(strategy)}-memory-${size}`,
        `The strategy ${strategy} encodes ${words} at every memory level, in small and large windows.`,
        MEM_LEVELS.flatMap((memLevel) =>
          [9, 15].map((windowBits) => ({
            name: `memLevel ${memLevel}, windowBits ${windowBits}`,
            data,
            options: { strategy, memLevel, windowBits },
          }))
        ),
        once,
      )
    )
  ),
  encodes(
    "levels-and-windows",
    "Each strategy meets each way of encoding, with the windows and memory levels in turns.",
    withEach(
      ALL_STRATEGIES.flatMap((strategy) => [0, 1, 3, 9].map((level) => ({ strategy, level })))
        .map((options, turn) => ({
          ...options,
          windowBits: 9 + turn % 7,
          memLevel: [1, 9, 4][turn % 3],
        })),
      { data: VARIED },
    ),
    once,
  ),
  encodes(
    "costly-matches",
    "Long matches from far away cost the most bits, which an encoder with little memory has to hold.",
    withEach(
      (["fixed", "default"] as const).flatMap((strategy) =>
        [1, 2].map((memLevel) => ({ strategy, memLevel }))
      ),
      {
        data: {
          copies: [131, 257],
          distances: [16_385, 24_000],
          literals: 0,
          seed: 1,
          length: 140_000,
        },
      },
    ),
    once,
  ),
]);

const pairsOf = <T>(values: T[]) =>
  values.flatMap((from) => values.filter((to) => to !== from).map((to) => ({ from, to })));

const CHANGES = topic({ ...STEPS, prefix: "deflate/step-change", section: API.options }, [
  encodes(
    "level",
    "The level changes while earlier input is held back.",
    pairsOf(LEVELS).map(({ from, to }) => ({
      name: `${from} to ${to}`,
      data: words(6000),
      options: { level: from },
      steps: { events: [{ at: 3000, level: to }] },
    })),
    once,
  ),
  encodes(
    "level-after-a-window",
    "The window slides at one level, and is searched at another.",
    [[6, 0, 6], [1, 0, 9], [0, 1, 0], [9, 1, 9]].map(([level, second, third]) => ({
      name: `${level} to ${second} to ${third}`,
      data: words(120_000),
      chunks: [9000],
      options: { level },
      steps: { events: [{ at: 10_000, level: second }, { at: 80_000, level: third }] },
    })),
    once,
  ),
  encodes(
    "level-then-far-matches",
    "The new level meets a window that was sized for the first, and matches from all over it.",
    [1, 2, 9].map((level) => ({
      name: `to ${level}`,
      data: { repeat: words(20_000), length: 50_000 },
      steps: { events: [{ at: 1, level }] },
    })),
    once,
  ),
  encodes("level-often", "The level changes before any data, twice in a row, often, and last.", {
    data: words(3000),
    steps: {
      events: [0, 1, 2, 300, 300, 301, 900, 1500, 2999, 3000]
        .map((at, turn) => ({ at, level: [1, 9, 0, 6, 3][turn % 5] })),
    },
  }),
  encodes(
    "level-in-little-room",
    "A change of level is repeated until the earlier input has come out.",
    sweep("room", [7, 300], (room) => ({
      data: VARIED,
      steps: {
        rooms: [room],
        events: [{ at: 20_000, level: 1 }, { at: 50_000, level: 0 }, { at: 55_000, level: 9 }],
      },
    })),
    once,
  ),
  encodes(
    "level-at-a-full-block",
    "While a change of level writes the input that was held back, a block fills up, and so does the room.",
    [[6, 1, 1000], [6, 1, 2000], [6, 0, 1000], [1, 6, 1000]].map(([level, to, at]) => ({
      name: `${level} to ${to} at ${at}`,
      // At memory level 1, a block of zlib's has 127 symbols, and 262 bytes are held back. The data
      // compresses, since a stored block would hide a lost symbol.
      data: { unmatched: 16, seed: 1, length: 3000 },
      options: { level, memLevel: 1 },
      steps: { rooms: [20], events: [{ at, level: to }] },
    })),
    once,
  ),
  encodes("level-after-flush", "The level changes right after a flush, and a flush follows.", {
    data: words(3000),
    steps: {
      events: [{ at: 1000, flush: "sync", level: 1 }, { at: 2000, level: 9 }, {
        at: 2000,
        flush: "sync",
      }],
    },
  }),
  encodes("level-has-effect", "After a change from level 0 to 9, the data is compressed.", {
    data: words(20_000),
    options: { level: 0 },
    smallerThan: { level: 0 },
    steps: { events: [{ at: 100, level: 9 }] },
  }, always(SHOULD_ACCEPT)),
  encodes(
    "strategy",
    "The strategy changes while earlier input is held back, in the middle of a run.",
    pairsOf(ALL_STRATEGIES).map(({ from, to }) => ({
      name: `${from} to ${to}`,
      data: [words(2000), { repeat: "61", length: 600 }, words(2000)],
      options: { strategy: from },
      steps: { events: [{ at: 2300, strategy: to }] },
    })),
    once,
  ),
  encodes(
    "strategy-after-a-window",
    "The window slides under a strategy that looks for no matches, and is then searched.",
    sweep("strategy", ["huffmanOnly", "rle"] as const, (strategy) => ({
      data: words(90_000),
      steps: { events: [{ at: 5000, strategy }, { at: 75_000, strategy: "default" }] },
    })),
    once,
  ),
  encodes(
    "strategy-has-effect",
    "After a change of strategy, the new one is used.",
    sweep("strategy", ["huffmanOnly", "rle", "fixed"] as const, (strategy) => ({
      data: [{ text: "<>" }, words(5000)],
      // Earlier input keeps the old strategy, and might get a dynamic block.
      steps: { events: [{ at: strategy === "fixed" ? 0 : 2, strategy }] },
    })),
    { ...always(SHOULD_ACCEPT), ...once, examine: "strategy" },
  ),
]);

const steps = { bound: true };
const ofSizes = (sizes: number[]) =>
  sweep("size", sizes, (size) => ({ data: random(size), steps }));
/** One case for each size, so that its variants share their data. */
const bySize = (name: string, what: string, all: Options[]) =>
  [{ size: 10, word: "tiny" }, { size: 1000, word: "short" }, { size: 70_000, word: "long" }].map((
    { size, word },
  ) =>
    encodes(
      `${name}-${word}`,
      `${size.toLocaleString("en")} bytes of noise fit in the bound ${what}.`,
      withEach(all, { data: random(size), steps }),
      once,
    )
  );

const BOUND = topic({ ...STEPS, prefix: "deflate/step-bound", section: API.bound }, [
  encodes(
    "short",
    "No data, or a little noise, fits in the bound.",
    ofSizes([...range(0, 9), 16, 30, 64, 127, 128, 300]),
  ),
  encodes(
    "long",
    "Noise fits in the bound, also where it needs one more stored block.",
    ofSizes([4095, 16_383, 16_384, 32_768, 65_535, 65_536, 131_071, 1_100_000]),
    once,
  ),
  bySize("levels", "at every level", range(0, 9).map((level) => ({ level }))),
  bySize("strategies", "with every strategy", STRATEGIES.map((strategy) => ({ strategy }))),
  bySize(
    "memory",
    "with small and large memory levels and windows",
    [1, 2, 5, 9].flatMap((memLevel) => [9, 15].map((windowBits) => ({ memLevel, windowBits }))),
  ),
  encodes(
    "nine-bit-literals",
    "Noise of the bytes that have the longest fixed codes fits in the bound.",
    withEach([{}, { level: 1 }, { strategy: "fixed", windowBits: 9 }], {
      data: noise(700).map((byte) => 144 + byte % 112),
      steps,
    }).map((subject) => ({ ...subject, name: subject.name || "default" })),
  ),
  encodes(
    "dictionary",
    "The bound counts the id of the dictionary.",
    [0, 20].map((size) => ({
      name: `size ${size}`,
      data: random(size),
      dictionary: bytesOf(DICTIONARY),
      steps,
    })),
  ),
]);

const FIELDS = {
  name: "name-".repeat(20),
  comment: "a comment ".repeat(10),
  extra: subfield("Fc", noise(100)),
  headerCrc: true,
};

const HEADER_BOUND = topic({ ...STEPS, prefix: "gzip/step-bound", section: API.bound }, [
  encodes(
    "header",
    "The bound counts each field of the header.",
    Object.entries(FIELDS).map(([name, value]) => ({
      name,
      data: random(100),
      options: { header: { [name]: value } },
      steps,
    })),
  ),
]);

export default [OPTIONS, CHANGES, BOUND, HEADER_BOUND];
