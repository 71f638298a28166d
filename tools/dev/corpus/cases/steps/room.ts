// The room for output, down to one byte, does not change the data.
import {
  bytesOf,
  deflate,
  dynamic,
  fixed,
  gzip,
  match,
  matches,
  range,
  stored,
  subfield,
  zlib,
} from "../../../../../lib/assembler/mod.ts";
import { API } from "../../../../../lib/conformance/corpus/basis.ts";
import { MAY_ACCEPT_OR_REJECT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { DICTIONARY, MIXED, noise, NOTHING } from "../../kit/samples.ts";
import { encodes, type Subject, sweep, topic, valid, variants } from "../../kit/topic.ts";
import { AMPLE, LEVELS, LONG_STREAM, STEPS, VARIED, words } from "./samples.ts";

const heading = { ...STEPS, section: API.room };
const once = { once: true };

/** Fast loops run while there is room for the longest match, 258 bytes, and often a little more. */
const AROUND_258 = [...range(255, 264), 266, 273, 274, 289, 290, 322];
const CHANGING = {
  "tiny and large": [1, 300, 2, 5000, 3, 258],
  primes: [2, 3, 5, 7, 11, 13, 257, 263, 1021],
  "around the window": [32_767, 1, 32_769, 5],
  "a window and then little": [32_768, 9, 40, 700],
  "more than a window, after little": [5, 40_000, 100],
};

const inRooms = (subject: Subject, rooms: number[]) =>
  sweep("room", rooms, (room) => ({ ...subject, steps: { rooms: [room] } }));
const changing = (subject: Subject) =>
  Object.entries(CHANGING).map(([name, rooms]) => ({ ...subject, name, steps: { rooms } }));
const stoppedOnce = (subject: Subject, last: number) =>
  sweep("after", range(1, last), (room) => ({ ...subject, steps: { rooms: [room, AMPLE] } }));

const ENDINGS = {
  "a literal": deflate([fixed(["tide", match(300 - 42, 4), "!"])]),
  "a match": deflate([dynamic([noise(20), ...matches(5000, 20)])]),
  "stored bytes": deflate([fixed(["ebb"]), stored(noise(500))]),
  "empty blocks": deflate([fixed(["flood", match(9, 5)]), stored(), fixed(), stored()]),
};

const INTO_DICTIONARY = deflate([fixed([match(30, 37), "!", match(50, 40)])], {
  dictionary: DICTIONARY,
});

const DECODING = topic({ ...heading, prefix: "deflate/step-room" }, [
  valid(
    "decode-tiny",
    "71 kB come out in 1, 2 and 3 bytes.",
    inRooms(LONG_STREAM, [1, 2, 3]),
    once,
  ),
  valid("decode-short", "Each type of block comes out in a few bytes at a time.", [
    ...inRooms(MIXED, [1, 2, 3, 4, 8]),
    ...variants({ "no data": { ...NOTHING, steps: { rooms: [1] } } }),
  ]),
  valid(
    "decode-around-258",
    "The room is about as long as the longest match.",
    inRooms(LONG_STREAM, AROUND_258),
    once,
  ),
  valid("decode-changing", "The room changes from step to step.", changing(LONG_STREAM)),
  valid(
    "decode-stopped-once",
    "The room runs out once, after each byte in turn.",
    stoppedOnce(MIXED, MIXED.data.length - 1),
    once,
  ),
  valid(
    "decode-exact",
    "The room is exactly enough, or one byte short.",
    Object.entries(ENDINGS).flatMap(([ending, stream]) =>
      [0, 1].map((lack) => ({
        ...stream,
        name: `ends in ${ending}, ${lack} short`,
        steps: { rooms: [stream.data.length - lack] },
      }))
    ),
  ),
  valid(
    "decode-exact-long",
    "The room is exactly enough for 71 kB, or nearly.",
    inRooms(LONG_STREAM, [-1, 0, 1].map((more) => LONG_STREAM.data.length + more)),
  ),
  valid(
    "decode-in-chunks",
    "Input and room run out in turns, and new input comes while output is waiting.",
    variants({
      patient: { ...LONG_STREAM, chunks: [1, 97, 5, 1000], steps: { rooms: [61, 1, 700] } },
      hasty: { ...LONG_STREAM, chunks: [3, 211], steps: { rooms: [100, 259], hasty: true } },
    }),
  ),
  valid(
    "decode-dictionary",
    "A match into the dictionary is cut by the room.",
    inRooms(INTO_DICTIONARY, [1, 7]),
    { web: MAY_ACCEPT_OR_REJECT },
  ),
]);

/** Matches reach across all of a small window, which wraps several times. */
const SMALL_WINDOWS = (["gzip", "zlib", "raw"] as const).map((format) =>
  topic({ ...STEPS, section: API.window, prefix: `${format}/step-room` }, [
    valid(
      "decode-small-window",
      "A decoder with a small window copies from its far end, in little room.",
      sweep("windowBits", [9, 10, 12, 14], (windowBits) => {
        const size = 2 ** windowBits;
        const body = deflate([stored(noise(size)), fixed(matches(2 * size + 100, size))]);
        const stream = { gzip: gzip(body), zlib: zlib(body, { windowBits }), raw: body }[format];
        return { ...stream, steps: { windowBits, rooms: [100, 7, 600] } };
      }),
    ),
  ])
);

const SHORT = { data: words(120) };

const ENCODING = topic({ ...heading, prefix: "deflate/step-room" }, [
  encodes(
    "encode-tiny",
    "Many kB of output come out in 1, 2 and 3 bytes.",
    inRooms({ data: VARIED }, [1, 2, 3]),
    once,
  ),
  encodes("encode-short", "Header, data and trailer come out in a few bytes at a time.", [
    ...inRooms(SHORT, [1, 2, 3, 5]),
    ...variants({ "no data": { data: "", steps: { rooms: [1] } } }),
  ]),
  encodes(
    "encode-around-258",
    "The room is about as long as the longest match.",
    inRooms({ data: VARIED }, range(256, 261)),
    once,
  ),
  encodes(
    "encode-changing",
    "The room changes from step to step.",
    changing({ data: VARIED }),
    once,
  ),
  encodes(
    "encode-stopped-once",
    "The room runs out once, after each of the first bytes in turn.",
    stoppedOnce(SHORT, 16),
  ),
  encodes(
    "encode-exact",
    "The room is exactly enough, or ends at each byte of the trailer.",
    sweep(
      "short by",
      range(0, 10),
      (lack) => ({ data: words(3000), steps: { roomBySize: 0 - lack, finishWithData: true } }),
    ),
  ),
  encodes(
    "encode-exact-long",
    "The room is exactly enough for many kB, or one byte short.",
    sweep(
      "short by",
      [0, 1],
      (lack) => ({ data: VARIED, steps: { roomBySize: 0 - lack, finishWithData: true } }),
    ),
  ),
  encodes(
    "encode-levels",
    "Each way of encoding stops and goes on in little room.",
    LEVELS.flatMap((level) =>
      [[1, 2, 3], [6, 258, 4, 5000]].map((rooms) => ({
        name: `level ${level}, rooms ${rooms.join(" ")}`,
        data: VARIED,
        options: { level },
        steps: { rooms },
      }))
    ),
    once,
  ),
  encodes(
    "encode-little-memory",
    "With the least memory, blocks end often, and each has to wait for room.",
    sweep("strategy", ["default", "huffmanOnly", "rle", "fixed"] as const, (strategy) => ({
      data: VARIED,
      options: { memLevel: 1, strategy },
      steps: { rooms: [3, 50, 1] },
    })),
    once,
  ),
  encodes(
    "encode-in-chunks",
    "New input comes while output is waiting.",
    { data: [VARIED, VARIED], chunks: [4099, 1, 20_000], steps: { rooms: [100, 7], hasty: true } },
  ),
  encodes("encode-dictionary", "The id of the dictionary comes out byte by byte.", {
    data: bytesOf(DICTIONARY, "; ", DICTIONARY),
    dictionary: DICTIONARY,
    steps: { rooms: [1] },
  }),
]);

const LONG_HEADER = {
  name: "name-".repeat(50),
  comment: "a comment ".repeat(25),
  extra: subfield("Fc", noise(1200)),
  headerCrc: true,
};

const HEADERS = topic({ ...heading, prefix: "gzip/step-room" }, [
  encodes(
    "encode-header",
    "A header with every field and a CRC comes out in little room.",
    inRooms({ ...SHORT, options: { header: LONG_HEADER } }, [1, 3, 100]),
  ),
  encodes(
    "encode-header-little-memory",
    "A header is longer than the buffer of an encoder with the least memory.",
    inRooms({ ...SHORT, options: { header: LONG_HEADER, memLevel: 1 } }, [1, 100, AMPLE]),
  ),
]);

export default [DECODING, ENCODING, ...SMALL_WINDOWS, HEADERS];
