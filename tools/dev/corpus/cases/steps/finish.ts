// A finish may carry data, and may need many steps.
import { deflate, fixed, frame, match, matches, range } from "../../../../../lib/assembler/mod.ts";
import { API } from "../../../../../lib/conformance/corpus/basis.ts";
import { FORMATS } from "../../../../../lib/format/format.ts";
import { MIXED } from "../../kit/samples.ts";
import { encodes, sweep, topic, valid } from "../../kit/topic.ts";
import { LEVELS, LONG_STREAM, STEPS, VARIED, words } from "./samples.ts";

const heading = { ...STEPS, section: API.finish };
const once = { once: true };
const finishWithData = true;

/** From one byte to more than two windows. */
const LAST_SIZES = [1, 2, 3, 4, 258, 262, 5000, 32_768, 32_769, 70_000];

/** `earlier` bytes in a step of their own, and then `last` bytes with the finish. */
function lastOf(earlier: number, last: number) {
  return {
    data: words(earlier + last),
    chunks: earlier > 0 ? [earlier, last] : undefined,
    steps: { finishWithData },
  };
}

const ENCODING = topic({ ...heading, prefix: "deflate/step-finish" }, [
  encodes(
    "encode-many-steps",
    "A finish without input is repeated until all that was held back has come out.",
    sweep("room", [1, 7, 100, 4096], (room) => ({ data: words(20_000), steps: { rooms: [room] } })),
  ),
  encodes(
    "encode-many-steps-with-data",
    "A finish that carries all the data is repeated, with the input that is left.",
    sweep("room", [2, 100, 4096], (room) => ({
      data: [VARIED, { random: 3, length: 70_000 }],
      steps: { rooms: [room, 1000], finishWithData },
    })),
    once,
  ),
  encodes(
    "encode-only-data",
    "The first step is the finish, and carries all the data.",
    sweep("size", LAST_SIZES, (size) => lastOf(0, size)),
  ),
  [{ name: "little", earlier: 10 }, { name: "much", earlier: 40_000 }].map(({ name, earlier }) =>
    encodes(
      `encode-after-${name}`,
      `The finish carries the last data, after ${earlier.toLocaleString("en")} earlier bytes.`,
      sweep("size", LAST_SIZES, (size) => lastOf(earlier, size)),
      { once: earlier > 10 },
    )
  ),
  encodes(
    "encode-after-flush",
    "The finish carries the last data, after a flush.",
    sweep("size", [1, 300, 40_000], (size) => ({
      ...lastOf(100, size),
      steps: { finishWithData, events: [{ at: 100, flush: "sync" }] },
    })),
  ),
  encodes(
    "encode-levels",
    "Each way of encoding takes data with the finish, in ample room and in little.",
    LEVELS.flatMap((level) =>
      [[0, 70_000], [1000, 1], [1000, 3000], [1000, 70_000]].flatMap(([earlier, last]) =>
        [undefined, [500]].map((rooms) => ({
          ...lastOf(earlier, last),
          name: `level ${level}, ${earlier} then ${last}${rooms ? ", little room" : ""}`,
          options: { level },
          steps: { finishWithData, rooms },
        }))
      )
    ),
    once,
  ),
  encodes(
    "encode-at-buffer-edge",
    "The input, the room and the encoder's own buffer, of 512 bytes at memory level 1, end together.",
    // Each seed leaves other bits waiting, and a bug may need there to be none.
    sweep("seed", range(1, 24), (seed) => ({
      data: { unmatched: 200, seed, length: 600 },
      options: { memLevel: 1 },
      tune: { from: 503, to: 513 },
      steps: { finishWithData, rooms: [40] },
    })),
    { ...once, sweep: "levels" },
  ),
]);

const DECODING = topic({ ...heading, prefix: "deflate/step-finish" }, [
  valid("decode-at-once", "The first step is the finish, and has exactly the room for the data.", [
    { ...MIXED, name: "short", steps: { finishWithData, rooms: [MIXED.data.length] } },
    { ...LONG_STREAM, name: "long", steps: { finishWithData, rooms: [LONG_STREAM.data.length] } },
  ]),
  valid(
    "decode-many-steps",
    "The first step is a finish that lacks room, so the decoder has to keep its window.",
    sweep("room", [3, 258, 5000, 32_768, LONG_STREAM.data.length - 1], (room) => ({
      ...LONG_STREAM,
      steps: { finishWithData, rooms: [room] },
    })),
    once,
  ),
  valid(
    "decode-many-steps-later",
    "A finish after earlier input lacks room.",
    sweep("room", [3, 258, 5000], (room) => ({
      ...LONG_STREAM,
      chunks: [100, 2 ** 20],
      steps: { finishWithData, rooms: [room] },
    })),
    once,
  ),
  valid(
    "decode-without-input",
    "All input has been given when the finish comes, but output is still waiting.",
    sweep("room", [5, 100], (room) => ({
      ...deflate([fixed(["ab", ...matches(600, 2), match(258, 1)])]),
      steps: { hasty: true, rooms: [room] },
    })),
  ),
]);

const LAST_BYTES = FORMATS.map((format) => {
  const stream = frame(LONG_STREAM, format);
  const short = frame(deflate([fixed(["the ferry sails at nine", match(9, 23)])]), format);
  return topic({ ...heading, prefix: `${format}/step-finish` }, [
    valid(
      "decode-last-bytes",
      "The finish carries the last input, which gives from no data to more than a window.",
      sweep("last", [1, 2, 4, 5, 8, 9, 30, 400, 1000, 22_000], (last) => ({
        ...stream,
        chunks: [stream.bytes.length - last, last],
        steps: { finishWithData },
      })),
    ),
    valid(
      "decode-resumed",
      "A finish lacks the last input, in the data or the trailer, and a second one brings it.",
      sweep("last", [1, 4, 8, 12], (last) => ({
        ...short,
        chunks: [short.bytes.length - last, last],
        steps: { finishEach: true },
      })),
    ),
  ]);
});

export default [ENCODING, DECODING, ...LAST_BYTES];
