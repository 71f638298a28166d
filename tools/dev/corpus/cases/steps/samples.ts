// What the step cases share. docs/steps.md describes the contract that they drive.
import { deflate, dynamic, fixed, matches, stored } from "../../../../../lib/assembler/mod.ts";
import type { Recipe } from "../../../../../lib/conformance/corpus/case.ts";
import { noise } from "../../kit/samples.ts";
import type { Subject } from "../../kit/topic.ts";

export type Plan = NonNullable<Subject["steps"]>;

export const STEPS = { area: "steps", since: "2.0.0" } as const;
export const AMPLE = 65_536;
/** zlib stores at level 0, takes the first match at 1, and matches lazily from 4 up. */
export const LEVELS = [0, 1, 6, 9];

/** Words, in a short recipe: each variant of a sweep over sizes has to spell its own. */
export function words(length: number, seed = 1): Recipe {
  return { words: "a ebb fog mast rope tides", seed, length };
}

/** 73,000 bytes that call for every type of block, and that make a window of 32 KiB slide. */
export const VARIED: Recipe = [
  words(14_000),
  { random: 1, length: 9000 },
  { repeat: "00", length: 20_000 },
  words(29_000, 2),
  { random: 2, length: 1000 },
];

/** For each period, that much noise, and then 1,500 bytes of matches that overlap it. */
const runs = (periods: number[]) =>
  periods.flatMap((period) => [noise(period, period), ...matches(1500, period)]);

/**
 * Every type of block and 71 kB of data. Matches are near and far, and some come after a decoder's
 * window has wrapped, so a step that loses track of the window gives wrong bytes.
 */
export const LONG_STREAM = deflate([
  stored(noise(3000, 20)),
  dynamic(runs([1, 2, 3, 7, 8, 15])),
  stored(noise(19_000, 21)),
  fixed(runs([16, 31, 32])),
  dynamic([...matches(32_768, 32_768), "~", ...matches(2000, 32_767)]),
  stored(noise(300, 22)),
  fixed(matches(900, 300)),
]);
