// What a match copies, and how far it may reach.
import {
  deflate,
  dynamic,
  fixed,
  match,
  matches,
  range,
  stored,
  times,
} from "../../../../../lib/assembler/mod.ts";
import { MIXED, noise } from "../../kit/samples.ts";
import { invalid, sweep, topic, valid, variants } from "../../kit/topic.ts";
import { amidAndLast, ROOM_AFTER } from "./symbols.ts";

const heading = { area: "deflate", section: "RFC 1951 3.2.3" } as const;
const WINDOW = 32768;

/** Fresh bytes and a match that overlaps them, for each distance. */
function overlapping(distances: number[], length: (distance: number) => number) {
  return deflate([
    fixed(
      distances.flatMap((
        distance,
      ) => [noise(distance, 1 + distance % 32), match(length(distance), distance)]),
    ),
    ROOM_AFTER,
  ]);
}

export const OVERLAPS = topic({ ...heading, prefix: "deflate/overlap" }, [
  valid(
    "rfc-example",
    "X, Y and a match of length 5 at distance 2 give XYXYXYX.",
    deflate([fixed(["XY", match(5, 2)])]),
  ),
  valid(
    "one-byte-run",
    "A match at distance 1 repeats the last byte.",
    amidAndLast(0, ["a", match(258, 1), "b", match(3, 1)]),
  ),
  [[2, 3], [4, 7], [8, 15], [16, 31], [32, 64]].map(([first, last]) =>
    valid(
      `distance-${first}-to-${last}`,
      `A copy in steps of ${
        first === 32 ? 64 : last + 1
      } bytes goes wrong at distances ${first} to ${last}.`,
      overlapping(range(first, last), () => 258),
    )
  ),
  valid(
    "by-one-byte",
    "The match is one byte longer than its distance.",
    overlapping([...range(2, 18), 32, 64, 257], (distance) => distance + 1),
  ),
  valid(
    "touching",
    "The match is exactly as long as its distance.",
    overlapping([...range(3, 18), 32, 64, 258], (distance) => distance),
  ),
  valid(
    "short-lengths",
    "Every length up to 20 goes with every distance up to 9.",
    deflate([fixed(
      range(1, 9).flatMap((distance) =>
        range(3, 20).flatMap((
          length,
        ) => [range(length, length + distance - 1), match(length, distance)])
      ),
    )]),
  ),
  valid(
    "at-the-end",
    "An overlapping match ends the data, with no room to copy past it.",
    sweep(
      "distance",
      [2, 3, 4, 7, 8, 15, 16],
      (distance) => deflate([fixed([noise(distance), match(37, distance)])]),
    ),
  ),
  valid(
    "match-of-match",
    "Each match copies what the one before has just written.",
    deflate([
      fixed(["abc", match(3, 3), "d", match(7, 7), "e", match(15, 15), match(40, 29), match(5, 4)]),
    ]),
  ),
]);

/** Noise in stored blocks, so that a byte from a wrong place shows. */
function history(length: number) {
  return range(0, Math.ceil(length / 60_000) - 1).map((index) =>
    stored(noise(Math.min(60_000, length - 60_000 * index), 3 + index))
  );
}

const afterHistory = (length: number, ...tokens: Parameters<typeof fixed>[0] & object) =>
  deflate([...history(length), fixed(tokens)]);

export const WINDOW_EDGE = topic({ ...heading, prefix: "deflate/window" }, [
  valid(
    "first-byte",
    "A match starts at the very first byte of the data.",
    amidAndLast(0, ["abcde", match(3, 5), match(8, 8)]),
  ),
  valid(
    "farthest-at-once",
    "The farthest distance is used as soon as there is that much data.",
    amidAndLast(WINDOW, [match(3, WINDOW)]),
  ),
  valid(
    "farthest-and-longest",
    "The longest match comes from the farthest distance.",
    afterHistory(WINDOW + 100, match(258, WINDOW)),
  ),
  valid(
    "one-short-of-farthest",
    "Distance 32,767 is the last that fits in 15 bits.",
    afterHistory(WINDOW + 100, match(100, WINDOW - 1)),
  ),
  valid(
    "beyond-zlib-reach",
    "The distances above 32,506, which zlib never writes, are valid.",
    afterHistory(WINDOW, ...range(0, 26).map((step) => match(3, 32_507 + 10 * step))),
  ),
  valid(
    "source-wraps",
    "The bytes to copy lie across a multiple of 32 KiB in the data.",
    sweep(
      "edge",
      [WINDOW, 2 * WINDOW, 4 * WINDOW],
      (edge) => afterHistory(edge + 1000, match(100, 1050)),
    ),
  ),
  valid(
    "target-wraps",
    "A match is written across a multiple of 32 KiB in the data.",
    sweep(
      "edge",
      [WINDOW, 2 * WINDOW, 4 * WINDOW],
      (edge) => afterHistory(edge - 50, match(100, 1000), match(100, 75)),
    ),
  ),
  valid(
    "overlap-wraps",
    "An overlapping match is written across a multiple of 32 KiB.",
    sweep("edge", [WINDOW, 2 * WINDOW], (edge) => afterHistory(edge - 2, match(258, 5))),
  ),
  valid(
    "farthest-after-slide",
    "The whole window is still there after the data has outgrown it.",
    sweep(
      "after",
      [2 * WINDOW - 1, 2 * WINDOW, 2 * WINDOW + 1, 100_000, 8 * WINDOW],
      (length) => afterHistory(length, match(40, WINDOW), match(40, WINDOW - 1)),
    ),
  ),
  valid(
    "far-all-along",
    "Matches keep reaching nearly the whole window for 600 kB.",
    deflate([...history(32_749), dynamic(matches(600_000, 32_749))]),
  ),

  valid(
    "into-stored",
    "A match copies from an earlier stored block.",
    deflate([stored("stored text"), fixed([match(6, 11)])]),
    { section: "RFC 1951 2" },
  ),
  valid(
    "into-fixed",
    "A dynamic block opens with a match into a fixed one.",
    deflate([fixed(["fixed text"]), dynamic([match(5, 10)])]),
    { section: "RFC 1951 2" },
  ),
  valid(
    "into-dynamic",
    "A fixed block opens with a match into a dynamic one.",
    deflate([dynamic(["dynamic text"]), fixed([match(7, 12)])]),
    { section: "RFC 1951 2" },
  ),
  valid(
    "across-many-blocks",
    "One match copies from 200 blocks.",
    deflate([
      ...range(0, 199).map((byte) => byte % 2 ? stored([byte]) : fixed([[byte]])),
      fixed([match(200, 200)]),
    ]),
    { section: "RFC 1951 2" },
  ),
  valid(
    "across-sync-marker",
    "An empty stored block does not clear the window.",
    deflate([...history(WINDOW), ...times(3, stored()), fixed([match(20, WINDOW)])]),
    { section: "RFC 1951 2" },
  ),
  valid(
    "after-largest-stored",
    "The window holds the end of a stored block that is larger than it.",
    deflate([stored(noise(65_535)), fixed([match(20, WINDOW), match(20, 21)])]),
    { section: "RFC 1951 2" },
  ),

  invalid("match-first", "The data opens with a match.", amidAndLast(0, [match(3, 1)])),
  invalid(
    "one-before-start",
    "A match starts one byte before the data.",
    amidAndLast(0, ["abc", match(3, 4)]),
  ),
  invalid(
    "far-before-start",
    "A match reaches 32 KiB back after three bytes.",
    amidAndLast(0, ["abc", match(3, WINDOW)]),
  ),
  invalid(
    "before-start-in-dynamic",
    "A match in a dynamic block starts before the data.",
    deflate([dynamic(["abc", match(3, 4)]), ROOM_AFTER]),
  ),
  invalid(
    "before-start-in-later-block",
    "A match reaches through earlier blocks to before the data.",
    variants({ short: afterHistory(10, match(3, 11)), long: afterHistory(5000, match(3, 5001)) }),
  ),
  invalid(
    "before-start-after-matches",
    "Bytes that were copied count once towards the reach of a match.",
    deflate([fixed(["ab", match(258, 2), match(3, 261)])]),
  ),
  invalid(
    "before-start-of-nearly-full",
    "The farthest distance is used one byte too early.",
    amidAndLast(WINDOW - 1, [match(3, WINDOW)]),
  ),
  invalid("into-earlier-call", "A match cannot copy what an earlier call has decoded.", {
    ...deflate([fixed([match(5, 5)])]),
    other: { when: "before", input: MIXED.bytes },
  }, { formats: ["raw"] }),
]);
