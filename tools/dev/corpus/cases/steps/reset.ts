// After a reset, a coder behaves like a new one, whatever it was doing.
import {
  bytesOf,
  cut,
  deflate,
  dynamic,
  fixed,
  flip,
  frame,
  gzip,
  match,
  matches,
  range,
  stored,
  type Stream,
} from "../../../../../lib/assembler/mod.ts";
import { API } from "../../../../../lib/conformance/corpus/basis.ts";
import { MAY_ACCEPT_OR_REJECT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { type Format, FORMATS } from "../../../../../lib/format/format.ts";
import { DICTIONARY, MIXED, noise } from "../../kit/samples.ts";
import { encodes, invalid, type Subject, sweep, topic, valid } from "../../kit/topic.ts";
import { LEVELS, type Plan, STEPS, words } from "./samples.ts";

type Earlier = NonNullable<Plan["earlier"]>;

const heading = { ...STEPS, section: API.reset };

/** `subject` once after each of `histories`. */
function after(histories: Record<string, Earlier>, subject: Subject): Subject[] {
  return Object.entries(histories).map(([name, earlier]) => ({
    ...subject,
    name,
    steps: { ...subject.steps, earlier },
  }));
}

const OLD_BLOCKS = [stored("old "), dynamic(["window", match(200, 10)]), fixed(["!"])];
const OLD = deflate(OLD_BLOCKS);
const LONG_OLD = deflate([stored(noise(100)), dynamic(matches(40_000, 100))]);
const BROKEN = deflate([...OLD_BLOCKS, { ...fixed(["never"]), type: 3 }]);

function decoderDrafts(format: Format) {
  const bytes = (body: Stream) => frame(body, format).bytes;
  const old = frame(OLD, format);
  const ended: Record<string, Earlier> = {
    "a short stream": [{ input: old.bytes }],
    "a finish": [{ input: old.bytes, flush: "finish" }],
    "more than a window": [{ input: bytes(LONG_OLD) }],
    "no input, twice": [{ input: "" }, { input: "" }],
  };
  const stopped: Record<string, Earlier> = {
    "in a stored block": [{ input: old.bytes, room: 2 }],
    "in a match": [{ input: old.bytes, room: 50 }],
    "past a window": [{ input: bytes(LONG_OLD), room: 35_000 }],
  };
  const failed: Record<string, Earlier> = {
    "a bad start": [{ input: "ffffffffffffffffffffffff" }],
    "a bad block": [{ input: bytes(BROKEN) }],
    "an early end": [{ input: cut(old, -3).bytes, flush: "finish" }],
    ...(format !== "raw" && { "a bad trailer": [{ input: flip(old, -1).bytes }] }),
  };
  const next = frame(MIXED, format);
  /** Its checksum is that of the data that a decoder with the old window would give. */
  const reachingBack = (dictionary: Uint8Array, distance: number) =>
    frame({
      ...deflate([fixed(["new", match(3, distance), noise(20)])], { dictionary }),
      dictionary: undefined,
    }, format);
  const withDictionary = deflate([fixed([match(20, 37), "!"])], { dictionary: DICTIONARY });

  return [
    valid("decode-after-end", "A decoder is reset after its stream has ended.", after(ended, next)),
    valid(
      "decode-after-cut",
      "A decoder is reset in each part of a stream: header, blocks and trailer.",
      sweep(
        "cut at",
        range(1, old.bytes.length - 1).filter((at) => at < 4 || at % 2 === 1),
        (at) => ({
          ...next,
          steps: { earlier: [{ input: cut(old, at).bytes }] },
        }),
      ),
    ),
    valid(
      "decode-with-output-waiting",
      "A decoder is reset while output is waiting for room.",
      after(stopped, next),
    ),
    valid("decode-after-error", "A decoder is reset after an error.", after(failed, next)),
    invalid("decode-old-window", "After a reset, a match cannot reach into the stream before.", [
      ...after({
        "a short stream": ended["a short stream"],
        "a bad block": failed["a bad block"],
        "no last byte": [{ input: cut(old, -1).bytes }],
      }, reachingBack(OLD.data, 4)),
      ...after(
        { "more than a window": ended["more than a window"] },
        reachingBack(LONG_OLD.data, 20_000),
      ),
      ...after({ "in a match": stopped["in a match"] }, reachingBack(OLD.data.subarray(0, 50), 9)),
    ]),
    ...(format === "raw" ? [] : [
      invalid("decode-checks-again", "After a reset, a decoder still compares the checksum.", {
        ...flip(next, format === "gzip" ? -6 : -2, 0x10),
        steps: { earlier: ended["a short stream"] },
      }),
    ]),
    ...(format === "gzip"
      ? [
        valid(
          "decode-after-fields",
          "The optional fields of one header are not looked for in the next.",
          {
            ...next,
            steps: {
              earlier: [{
                input: gzip(OLD, { name: "n", extra: "Fc\0\0", headerCrc: true }).bytes,
              }],
            },
          },
        ),
      ]
      : [
        valid("decode-dictionary", "After a reset, a decoder uses its dictionary again.", {
          ...frame(withDictionary, format),
          steps: { earlier: [{ input: bytes({ ...OLD, dictionary: DICTIONARY }) }] },
        }, { web: MAY_ACCEPT_OR_REJECT }),
      ]),
  ];
}

// The earlier streams hold the same data as the next one, so any trace of them is a tempting match.
const [SHORT, LONG] = [words(2000), words(70_000)];
const FINISHED: Earlier = [{ input: SHORT, flush: "finish" }];

const ENCODING = topic({ ...heading, prefix: "deflate/step-reset" }, [
  encodes(
    "encode-after-end",
    "An encoder is reset after its stream has ended.",
    after({
      "a short stream": FINISHED,
      "a long stream": [{ input: LONG, flush: "finish" }],
      "an empty stream": [{ input: "", flush: "finish" }],
      "three streams": [...FINISHED, { input: words(5), flush: "finish" }, ...FINISHED],
    }, { data: SHORT }),
  ),
  encodes(
    "encode-in-the-middle",
    "An encoder is reset while it holds input back.",
    after({
      "no input": [{ input: "" }],
      "two bytes": [{ input: words(2) }],
      "short input": [{ input: SHORT }],
      "long input": [{ input: [LONG, { random: 1, length: 70_000 }] }],
    }, { data: SHORT }),
  ),
  encodes("encode-after-flush", "An encoder is reset after a flush, and flushes again.", {
    data: SHORT,
    steps: { earlier: [{ input: SHORT, flush: "sync" }], events: [{ at: 500, flush: "sync" }] },
  }),
  encodes(
    "encode-after-error",
    "An encoder is reset after a finish that failed for lack of room.",
    sweep("room", [1, 11, 100], (room) => ({
      data: SHORT,
      steps: { earlier: [{ input: SHORT, flush: "finish", room }] },
    })),
  ),
  encodes("encode-nothing", "After a reset, an encoder finishes without data.", {
    data: "",
    steps: { earlier: [{ input: SHORT }] },
  }),
  encodes(
    "encode-levels",
    "Each way of encoding forgets its window, and then works past the size of one.",
    sweep("level", [...LEVELS, 2, 3, 4], (level) => ({
      data: words(40_000),
      options: { level },
      steps: { earlier: [{ input: words(40_000), flush: "finish" }, { input: SHORT }] },
    })),
    { once: true },
  ),
  encodes("encode-small-window", "A small window stays small after a reset.", {
    data: SHORT,
    options: { windowBits: 9 },
    steps: { earlier: FINISHED },
  }),
  encodes("encode-dictionary", "After a reset, an encoder uses its dictionary again.", {
    data: [{ text: "the north light, " }, SHORT],
    dictionary: bytesOf(DICTIONARY),
    steps: { earlier: FINISHED },
  }),
]);

const HEADER = topic({ ...heading, prefix: "gzip/step-reset" }, [
  encodes("encode-header", "After a reset, an encoder writes the whole header again.", {
    data: SHORT,
    options: { header: { name: "notes.txt", mtime: 1_700_000_000 } },
    steps: { earlier: FINISHED },
  }),
]);

export default [
  ...FORMATS.map((format) =>
    topic({ ...heading, prefix: `${format}/step-reset` }, decoderDrafts(format))
  ),
  ENCODING,
  HEADER,
];
