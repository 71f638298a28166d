// What a decoder reports beside the data: where its stream ends, the header, and the kind of error.
import {
  bytesOf,
  type Content,
  cut,
  deflate,
  dynamic,
  fixed,
  flip,
  frame,
  gzip,
  join,
  match,
  matches,
  range,
  stored,
  type Stream,
  subfield,
  uniform,
} from "../../../../../lib/assembler/mod.ts";
import { API } from "../../../../../lib/conformance/corpus/basis.ts";
import { type Format, FORMATS } from "../../../../../lib/format/format.ts";
import { decodeLatin1 } from "../../../../../lib/format/text.ts";
import { FOO, MIXED, noise, NOTHING } from "../../kit/samples.ts";
import {
  always,
  doubtful,
  forbidden,
  invalid,
  type Subject,
  sweep,
  topic,
  valid,
  variants,
} from "../../kit/topic.ts";
import { endingAtBit } from "../deflate/blocks.ts";
import { type Plan, STEPS } from "./samples.ts";

const MUST_STOP = always({ level: "must", allow: ["stop"] });
/** Enough for a fast loop, which loads input ahead and has to give it back. */
const JUNK = noise(64, 2);
const LONG = deflate([stored(noise(200)), dynamic([...matches(3000, 200), "end"])]);

function followedBy(stream: Stream, rest: Content, plan?: Plan): Subject {
  return { ...join([stream, rest]), steps: { ...plan, end: stream.bytes.length } };
}

function bytesRead(format: Format) {
  const framed = (body: Stream) => frame(body, format);
  const stream = framed(MIXED);
  const { length } = stream.bytes;
  const stops = (name: string, purpose: string, subjects: Subject[]) =>
    valid(name, purpose, subjects, MUST_STOP);
  return topic({ ...STEPS, prefix: `${format}/step-read`, section: API.read }, [
    valid("nothing-follows", "A decoder reads the last byte of its stream, and counts it.", [
      ...variants({ whole: followedBy(stream, "") }),
      ...variants({ "byte by byte": { ...followedBy(stream, ""), chunks: [1] } }),
    ]),
    stops(
      "whatever-follows",
      "A decoder leaves all that follows its stream unread.",
      variants({
        "one byte": followedBy(stream, "x"),
        "three bytes": followedBy(stream, "\xff\xff\xff"),
        "one zero": followedBy(stream, "\0"),
        zeros: followedBy(stream, new Uint8Array(100)),
        junk: followedBy(stream, JUNK),
        "another stream": followedBy(stream, framed(FOO).bytes),
      }),
    ),
    stops("ends-at-every-bit", "The last block ends at each bit of its last byte.", [
      ...sweep("bit", range(0, 7), (bit) => followedBy(framed(deflate([endingAtBit(bit)])), JUNK)),
    ]),
    stops(
      "last-block",
      "The stream ends in each type of block, also inside a fast loop.",
      variants({
        empty: followedBy(framed(NOTHING), JUNK),
        stored: followedBy(framed(deflate([fixed(["a"]), stored("bc")])), JUNK),
        "empty stored": followedBy(framed(deflate([fixed(["a", match(9, 1)]), stored()])), JUNK),
        dynamic: followedBy(framed(LONG), JUNK),
      }),
    ),
    stops("cut-near-the-end", "A chunk ends shortly before or after the end of the stream.", [
      ...sweep("cut at", range(length - 12, length + 3), (at) => ({
        ...followedBy(stream, JUNK),
        chunks: [at, 100],
      })),
      ...sweep(
        "chunks of",
        [1, 2, 3, 7],
        (size) => ({ ...followedBy(stream, JUNK), chunks: [size] }),
      ),
    ]),
    stops(
      "little-room",
      "Input that was loaded ahead is not kept when the room runs out.",
      sweep(
        "room",
        [1, 300, LONG.data.length - 1, LONG.data.length],
        (room) => followedBy(framed(LONG), JUNK, { rooms: [room] }),
      ),
    ),
    stops("with-finish", "A finish does not make a decoder read past the end.", [
      followedBy(stream, JUNK, { finishWithData: true }),
    ]),
  ]);
}

function errors(format: Format) {
  const stream = frame(MIXED, format);
  const ending = (error: Plan["error"], stream: Stream, plan?: Plan) => ({
    ...stream,
    steps: { ...plan, error },
  });
  /** Each fault as it comes in one chunk, with the finish, and byte by byte. */
  const ways = (error: Plan["error"], streams: Record<string, Stream>) =>
    Object.entries(streams).flatMap(([name, stream]) =>
      variants({
        [name]: ending(error, stream),
        [`${name}, with the finish`]: ending(error, stream, { finishWithData: true }),
        [`${name}, byte by byte`]: { ...ending(error, stream), chunks: [1] },
      })
    );
  // A decoder may load input ahead before it looks at any of it, so more follows each fault.
  const faulty = (block: ReturnType<typeof fixed>) =>
    frame(deflate([fixed(["ok"]), block, stored("\0".repeat(16))]), format);
  const start = frame(deflate([dynamic(["ab", match(5, 2)])]), format);

  return topic({ ...STEPS, prefix: `${format}/step-errors`, section: API.errors }, [
    forbidden(
      "truncated",
      "A stream that is cut after any byte needs more input, and is not invalid.",
      sweep(
        "cut at",
        range(1, start.bytes.length - 1),
        (at) => ending("truncated", cut(start, at), at % 2 ? {} : { finishWithData: true }),
      ),
    ),
    forbidden(
      "truncated-in-each-way",
      "How a cut stream is given does not make it invalid.",
      ways("truncated", {
        "in a stored block": cut(stream, { gzip: 17, zlib: 9, raw: 7 }[format]),
        "last byte": cut(stream, -1),
      }),
    ),
    invalid(
      "invalid-data",
      "A fault in the DEFLATE data is invalid, and no reason to ask for more input.",
      ways("invalid", {
        "block type": faulty({ ...fixed(["a"]), type: 3 }),
        NLEN: faulty(stored("a", { complement: 0 })),
        symbol: faulty(fixed([{ literal: { symbol: 286 } }])),
        distance: faulty(fixed([match(3, 9)])),
        code: faulty(dynamic(["a"], { literals: uniform([97, 256, 257], 1) })),
      }),
    ),
    format === "raw" ? [] : [
      forbidden(
        "invalid-header",
        "A fault in the header is invalid, and no reason to ask for more input.",
        ways("invalid", { "first byte": flip(stream, 0, 2), "second byte": flip(stream, 1, 2) }),
      ),
      invalid(
        "invalid-trailer",
        "A fault in the trailer is invalid, though all input has been read.",
        ways("invalid", {
          "first byte": flip(stream, format === "gzip" ? -8 : -4, 2),
          "last byte": flip(stream, -1, 2),
        }),
      ),
    ],
  ]);
}

type Fields = Omit<NonNullable<Plan["header"]>, "extra"> & { extra?: Uint8Array };

function reporting(fields: Fields, plan?: Plan): Subject {
  const { text, headerCrc } = fields;
  const header = { os: 255, ...fields };
  const member = gzip(FOO, {
    ...header,
    text: text || undefined,
    headerCrc: headerCrc || undefined,
    xfl: 2,
  });
  return { ...member, steps: { ...plan, header } };
}

const ALL = {
  name: "log.txt",
  comment: "a note",
  mtime: 0x01020304,
  os: 11,
  extra: subfield("Fc", [0, 1, 2]),
  text: true,
  headerCrc: true,
};
const inChunks = (subject: Subject, sizes: number[]) =>
  sweep("chunks of", sizes, (size) => ({ ...subject, chunks: [size] }));
/** Text that does not repeat within 26 characters, so that a shift shows. */
const letters = (length: number) => "abcdefghijklmnopqrstuvwxyz".repeat(length).slice(0, length);
const LATIN_1 = decodeLatin1(bytesOf(range(0xa0, 0xff)));

const HEADER = topic({ ...STEPS, prefix: "gzip/step-header", section: API.header }, [
  valid("each-field", "A decoder reports the one field that is there, and no other.", [
    ...Object.entries(ALL).map(([name, value]) => ({ ...reporting({ [name]: value }), name })),
    ...variants({ none: reporting({}) }),
  ]),
  valid(
    "all-fields",
    "A decoder reports every field, however the header is cut.",
    inChunks(reporting(ALL), [1, 2, 3, 5, 7, 13, 100]),
  ),
  valid(
    "extremes",
    "Fields are empty, or have their top bit set.",
    variants({
      empty: reporting({ name: "", comment: "", extra: bytesOf(), os: 0 }),
      "after 2038": reporting({ mtime: 0xfedcba98, os: 200 }),
      "Latin-1": reporting({ name: LATIN_1, comment: "Größe" }),
    }),
  ),
  valid(
    "long-extra",
    "A decoder reports all of a long extra field.",
    [256, 5000, 65_535].flatMap((length) =>
      [1000, 2 ** 20].slice(length > 1000 ? 0 : 1).map((size) => ({
        ...reporting({ extra: subfield("Fc", noise(length - 4)), name: "after" }),
        name: `XLEN ${length}, chunks of ${size}`,
        chunks: [size],
      }))
    ),
  ),
  valid(
    "name-and-comment-of-255",
    "A decoder reports a name and a comment of 255 characters.",
    inChunks(reporting({ name: letters(255), comment: letters(255).toUpperCase() }), [50, 1000]),
  ),
  doubtful(
    "long-name-and-comment",
    "A decoder may limit a name and a comment. If it takes long ones, it reports them whole.",
    inChunks(reporting({ name: letters(4200), comment: letters(1100).toUpperCase() }), [333, 9000]),
  ),
  valid(
    "short-buffers",
    "A field is cut to the caller's buffer, and nothing is written past it.",
    [1, 19, 20, 21].flatMap((headerRoom) =>
      [3, 200].map((size) => ({
        ...reporting({
          name: letters(20),
          comment: letters(20).toUpperCase(),
          extra: subfield("Fc", letters(16)),
        }, { headerRoom }),
        name: `buffers of ${headerRoom}, chunks of ${size}`,
        chunks: [size],
      }))
    ),
  ),
  valid(
    "after-reset",
    "After a reset, a decoder reports nothing of the header before.",
    [
      { name: "no fields", fields: {} },
      { name: "shorter fields", fields: { name: "b", comment: "c", extra: subfield("Fd") } },
    ].map(({ name, fields }) => ({
      ...reporting(fields, { earlier: [{ input: gzip(FOO, { ...ALL, headerCrc: true }).bytes }] }),
      name,
    })),
  ),
]);

export default [...FORMATS.map(bytesRead), HEADER, ...FORMATS.map(errors)];
