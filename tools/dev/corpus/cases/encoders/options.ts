// Levels, windows and dictionaries, for the encoders that offer them.
import { API, CONTRACT } from "../../../../../lib/conformance/corpus/basis.ts";
import { bytesOf, range } from "../../../../../lib/assembler/mod.ts";
import { SHOULD_ACCEPT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { DICTIONARY, noise, prose } from "../../kit/samples.ts";
import { always, encodes, sweep, topic, variants } from "../../kit/topic.ts";
import { echo, random, run, SWEPT } from "./data.ts";

const area = "encoders";
const LEVELS = range(0, 9);
const WINDOW_BITS = range(9, 15);
/** The specifications say nothing of options, but one that is offered should have an effect. */
const HONOURED = { ...always(SHOULD_ACCEPT), section: CONTRACT.effect };

const VARIED = [prose(6000), random(1000), run(700), echo(32_769), prose(3000)];
const pastWindow = (
  bits: number,
) => [echo(2 ** bits), echo(2 ** bits + 1), echo(2 ** bits + 300), prose(3000)];

export const LEVEL = topic({ area, prefix: "deflate/encode-level", section: API.options }, [
  LEVELS.map((level) =>
    encodes(
      `${level}`,
      `Level ${level} encodes no data, one byte, and a mix of text, noise and zeros.`,
      variants({
        empty: { data: "", options: { level } },
        "one byte": { data: "61", options: { level } },
        mixed: { data: VARIED, options: { level } },
      }),
    )
  ),
  encodes(
    "0-around-64-kib",
    "At level 0, the data just fits in one or two stored blocks, or just does not.",
    sweep(
      "size",
      [65_535, 65_536, 131_070, 131_071],
      (size) => ({ data: random(size), options: { level: 0 } }),
    ),
    { section: "RFC 1951 3.2.4" },
  ),
  encodes(
    "extremes-past-64-kib",
    "The fastest and the slowest level slide their window.",
    sweep(
      "level",
      [1, 9],
      (level) => ({
        data: { repeat: [prose(5000), random(2919)], length: 140_000 },
        options: { level },
      }),
    ),
  ),
  encodes("has-effect", "Level 9 makes text smaller than level 0 does.", {
    data: prose(5000),
    options: { level: 9 },
    smallerThan: { level: 0 },
  }, HONOURED),
]);

export const WINDOW = topic({ ...SWEPT, prefix: "deflate/encode-window", section: API.window }, [
  WINDOW_BITS.map((windowBits) =>
    encodes(
      `${windowBits}-bits`,
      `Repeats lie at and just past a window of ${2 ** windowBits} bytes.`,
      { data: pastWindow(windowBits), options: { windowBits } },
    )
  ),
  encodes(
    "no-data",
    "The stream is valid under every window, also without data.",
    sweep("windowBits", WINDOW_BITS, (windowBits) => ({ data: "", options: { windowBits } })),
  ),
  encodes(
    "declared",
    "A zlib header declares no larger window than was asked for, so that a decoder can save memory.",
    sweep(
      "windowBits",
      range(9, 14),
      (windowBits) => ({ data: prose(300), options: { windowBits } }),
    ),
    { ...HONOURED, examine: "declared-window", formats: ["zlib"] },
  ),
  encodes("long-text", "A small window holds through text that is 140 times as long.", {
    data: prose(72_000),
    options: { windowBits: 9 },
  }),
  encodes(
    "at-each-level",
    "A small window holds at every level.",
    sweep(
      "level",
      LEVELS,
      (level) => ({ data: pastWindow(10), options: { windowBits: 10, level } }),
    ),
  ),
]);

const PHRASES = bytesOf("under the north light the ferry waits");
const LONG = noise(40_000);

export const DICTIONARIES = topic({
  ...SWEPT,
  prefix: "deflate/encode-dictionary",
  section: "RFC 1950 2.2",
}, [
  encodes(
    "phrases",
    "Phrases from the dictionary come back, and no checksum counts the dictionary as data.",
    { data: PHRASES, dictionary: DICTIONARY },
  ),
  encodes("unrelated", "The data has nothing in common with the dictionary.", {
    data: random(200),
    dictionary: DICTIONARY,
  }),
  encodes("no-data", "There is a dictionary but no data.", { data: "", dictionary: DICTIONARY }),
  encodes(
    "tiny",
    "The dictionary is shorter than a match.",
    sweep(
      "size",
      [1, 2],
      (size) => ({ data: run(50, "61"), dictionary: bytesOf("a".repeat(size)) }),
    ),
  ),
  encodes("opening-zeros", "Zeros do not match the empty window before a short dictionary.", {
    data: [run(100), { text: "the ferry" }],
    dictionary: DICTIONARY,
  }),
  encodes("full-window", "The data repeats the start of a 32 KiB dictionary.", {
    data: random(1000),
    dictionary: noise(32768),
  }),
  encodes(
    "longer-than-window",
    "DICTID covers all of a long dictionary, and matches only its end.",
    {
      data: bytesOf(LONG.subarray(0, 100), LONG.subarray(32_700, 32_800), LONG.subarray(-100)),
      dictionary: LONG,
    },
  ),
  encodes("out-of-reach", "The dictionary has left the window when its phrases come.", {
    data: [run(32_768), { text: "the ferry waits" }],
    dictionary: DICTIONARY,
  }),
  encodes("small-window", "A small window also limits matches into the dictionary.", {
    data: random(300),
    dictionary: noise(2000),
    options: { windowBits: 9 },
  }),
  encodes(
    "at-each-level",
    "FDICT and FCHECK are right at every level.",
    sweep(
      "level",
      LEVELS,
      (level) => ({ data: PHRASES, dictionary: DICTIONARY, options: { level } }),
    ),
  ),
  encodes("not-kept", "The dictionary of an earlier call is not used again.", {
    data: PHRASES,
    other: { when: "before", input: PHRASES, options: { dictionary: DICTIONARY } },
  }, { formats: ["raw", "zlib"], section: CONTRACT.separateCalls }),
  encodes("has-effect", "Noise that the dictionary holds comes out smaller with it than without.", {
    data: random(200),
    dictionary: noise(200),
    smallerThan: {},
  }, HONOURED),
]);
