// Bytes after the end of a stream. The RFCs leave them to the application, and the web forbids them.
import {
  deflate,
  fixed,
  flip,
  frame,
  gzip,
  join,
  match,
  range,
  stored,
  type Stream,
  zlib,
} from "../../../../lib/assembler/mod.ts";
import type { Format } from "../../../../lib/format/format.ts";
import { FOO, literals, MIXED, noise, NOTHING } from "../kit/samples.ts";
import {
  continued,
  ENDING,
  forbidden,
  invalid,
  sweep,
  topic,
  trailing,
  variants,
} from "../kit/topic.ts";

/** Starts no header, and as DEFLATE has the reserved block type, so nothing can decode it. */
export const JUNK = "\x07junk that follows the end";

export function followedBy(first: Stream, ...rest: Parameters<typeof join>[0]) {
  return { ...join([first, ...rest]), stopData: first.data };
}

function trailingCasesOf(format: Format) {
  const stream = frame(MIXED, format);
  return [
    trailing(
      "one-byte",
      "One byte follows the end.",
      sweep("byte", [0x07, 0xff], (byte) => followedBy(stream, [byte])),
    ),
    trailing(
      "junk",
      "Unrelated bytes follow the end, and add nothing to the data.",
      sweep(
        "length",
        [2, 4, 8, JUNK.length],
        (length) => followedBy(stream, JUNK.slice(0, length)),
      ),
    ),
    trailing(
      "long-junk",
      "100 kB of unrelated bytes follow the end.",
      followedBy(stream, JUNK, noise(100_000)),
    ),
    trailing("one-zero", "One zero byte follows the end.", followedBy(stream, [0])),
    trailing(
      "zero-padding",
      "Zeros pad the stream, as on a tape.",
      sweep("length", [4, 8, 512], (length) => followedBy(stream, new Uint8Array(length))),
    ),
    trailing(
      "junk-after-empty",
      "Unrelated bytes follow a stream that holds no data.",
      followedBy(frame(NOTHING, format), JUNK),
    ),
  ];
}

function backToBack(format: "zlib" | "raw") {
  const [first, second] = [literals("first "), MIXED].map((body) => frame(body, format));
  const borrowing = deflate([fixed([match(6, 6)])], { dictionary: first.data });
  return [
    continued(
      "second-stream",
      "A second whole stream follows the first.",
      followedBy(first, second),
    ),
    continued(
      "many-streams",
      "Nine more streams follow the first.",
      followedBy(first, ...range(1, 9).map((n) => frame(literals(`${n}`), format))),
    ),
    continued(
      "stream-after-empty",
      "A second stream follows one that holds no data.",
      followedBy(frame(NOTHING, format), second),
    ),
    trailing(
      "second-stream-cut",
      "Half of a second stream follows, and is not given as if it were whole.",
      followedBy(first, second.bytes.subarray(0, 20)),
    ),
    trailing(
      "second-stream-reaches-back",
      "A match in a second stream cannot copy from the first.",
      followedBy(first, frame({ ...borrowing, dictionary: undefined }, format)),
    ),
  ];
}

const MEMBER = gzip(literals("first "));

const PARTICULAR = {
  gzip: [
    trailing(
      "line-end",
      "A line end follows the last member, as after a copy in text mode.",
      followedBy(gzip(MIXED), "\r\n"),
    ),
    trailing(
      "second-trailer",
      "The trailer comes twice.",
      followedBy(MEMBER, MEMBER.bytes.subarray(-8)),
    ),
    trailing(
      "junk-after-members",
      "Unrelated bytes follow the second of two members.",
      followedBy(join([MEMBER, gzip(FOO)]), JUNK),
    ),
    trailing(
      "zeros-then-junk",
      "Unrelated bytes follow the padding.",
      followedBy(MEMBER, new Uint8Array(16), JUNK),
    ),
    continued(
      "member-after-zeros",
      "A member follows padding.",
      sweep("zeros", [1, 512], (length) => followedBy(MEMBER, new Uint8Array(length), gzip(FOO))),
    ),
    continued(
      "member-after-junk",
      "A member follows unrelated bytes.",
      followedBy(MEMBER, JUNK, gzip(FOO)),
    ),
    continued("zlib-stream", "A zlib stream follows a member.", followedBy(MEMBER, zlib(FOO))),
    invalid(
      "hides-wrong-crc32",
      "A wrong CRC-32 is still found when padding follows it.",
      followedBy(flip(MEMBER, -8), new Uint8Array(16)),
      { section: "RFC 1952 2.3.1" },
    ),
    invalid(
      "right-trailer-after-wrong",
      "The trailer is what follows the data, not the last eight bytes of the input.",
      followedBy(flip(MEMBER, -8), MEMBER.bytes.subarray(-8)),
      { section: "RFC 1952 2.3" },
    ),
  ],
  zlib: [
    ...backToBack("zlib"),
    trailing(
      "second-stream-wrong-adler32",
      "A second stream with a wrong Adler-32 is not decoded.",
      followedBy(zlib(FOO), flip(zlib(MIXED), -1)),
    ),
    continued("gzip-member", "A gzip member follows a zlib stream.", followedBy(zlib(FOO), MEMBER)),
    forbidden(
      "right-adler32-after-wrong",
      "ADLER32 is what follows the data, not the last four bytes of the input.",
      followedBy(flip(zlib(FOO), -1), zlib(FOO).bytes.subarray(-4)),
      { section: "RFC 1950 2.3" },
    ),
  ],
  raw: [
    ...backToBack("raw"),
    trailing(
      "every-last-block",
      "The end is found exactly, whatever the last block and its last bit.",
      variants({
        stored: followedBy(deflate([stored("foo")]), [7]),
        ...Object.fromEntries(
          range(0, 7).map((
            count,
          ) => [`fixed, bit ${(count + 2) % 8}`, followedBy(literals("\xff".repeat(count)), [7])]),
        ),
      }),
    ),
  ],
};

export default (["gzip", "zlib", "raw"] as const).map((format) =>
  topic({ area: "concatenation", prefix: `${format}/after-end`, section: ENDING[format] }, [
    trailingCasesOf(format),
    PARTICULAR[format],
  ])
);
