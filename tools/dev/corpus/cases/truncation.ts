// Every proper prefix of a stream. Trailers that are cut are with the other faults of trailers.
import {
  balanced,
  type Block,
  cut,
  deflate,
  dynamic,
  fixed,
  frame,
  gzip,
  gzipHeader,
  ladder,
  match,
  matches,
  range,
  stored,
  type Stream,
  zlib,
} from "../../../../lib/assembler/mod.ts";
import type { Format } from "../../../../lib/format/format.ts";
import { TRAILER_LENGTH } from "../../../../lib/format/framing.ts";
import { FOO, MIXED, noise } from "../kit/samples.ts";
import { invalid, sweep, topic, variants } from "../kit/topic.ts";
import { ALL_FIELDS } from "./gzip/header.ts";

const LONG = deflate([stored(noise(40_000)), dynamic(matches(200_000, 251))]);

function prefixes(stream: Stream, first = 1, last = stream.bytes.length - 1) {
  return sweep("length", range(first, last), (length) => cut(stream, length));
}

const ofBlock = (block: Block) => prefixes(deflate([block]));

/** `body` without its trailer and with `missing` bytes less. */
const cutShort = (body: Stream, format: Format, missing: number) =>
  cut(frame(body, format), -TRAILER_LENGTH[format] - missing);

function truncationsOf(format: Format) {
  const stream = frame(MIXED, format);
  const end = stream.bytes.length - TRAILER_LENGTH[format];
  const unfinished = (...blocks: Block[]) =>
    cut(frame(deflate(blocks, { final: false }), format), -TRAILER_LENGTH[format] || Infinity);
  return [
    invalid(
      "in-data",
      "The input ends at each byte of three blocks.",
      prefixes(stream, Math.max(1, end - MIXED.bytes.length), end - 1),
    ),
    invalid(
      "after-long-data",
      "The input ends after many buffers of output.",
      sweep("missing", [1, 50, 20_000], (missing) => cutShort(LONG, format, missing)),
    ),
    invalid(
      "after-flush",
      "The input ends after a sync flush, on a byte boundary between blocks.",
      unfinished(fixed(["foo"]), stored()),
    ),
    invalid(
      "no-final-block",
      "The input ends after a whole block that lacks BFINAL.",
      variants({
        stored: unfinished(stored("foo")),
        fixed: unfinished(fixed(["foo"])),
        dynamic: unfinished(dynamic(["foo"])),
        "at a byte boundary": unfinished(fixed(["\xff".repeat(6)])),
      }),
    ),
  ];
}

const WITH_FIELDS = gzip(FOO, ALL_FIELDS);
const insideField = (fields: Parameters<typeof gzipHeader>[0]) =>
  prefixes(gzip(FOO, fields), 10, gzipHeader(fields).length - 1);

export default [
  topic({ area: "gzip header", prefix: "gzip/truncated", section: "RFC 1952 2.3" }, [
    invalid(
      "in-fixed-header",
      "The input ends inside the first ten bytes.",
      prefixes(gzip(FOO), 1, 9),
    ),
    invalid(
      "in-extra",
      "The input ends inside XLEN or the extra field.",
      insideField({ extra: ALL_FIELDS.extra }),
    ),
    invalid(
      "in-name",
      "The input ends before the zero byte of the name.",
      insideField({ name: "a-longer-name" }),
    ),
    invalid(
      "in-comment",
      "The input ends before the zero byte of the comment.",
      insideField({ comment: "a longer note" }),
    ),
    invalid(
      "in-header-crc",
      "The input ends inside the header CRC.",
      insideField({ headerCrc: true }),
    ),
    invalid(
      "after-all-fields",
      "The input ends with a header that has every field.",
      cut(WITH_FIELDS, gzipHeader(ALL_FIELDS).length),
    ),
  ]),
  topic(
    { area: "deflate", prefix: "gzip/truncated", section: "RFC 1952 2.3" },
    truncationsOf("gzip"),
  ),
  topic({ area: "zlib", prefix: "zlib/truncated", section: "RFC 1950 2.2" }, [
    invalid("in-header", "The input ends after CMF.", cut(zlib(FOO), 1)),
    truncationsOf("zlib"),
  ]),
  topic({ area: "deflate", prefix: "raw/truncated", section: "RFC 1951 3.2.3" }, [
    truncationsOf("raw"),
    invalid(
      "in-stored",
      "The input ends at each byte of a final stored block.",
      ofBlock(stored("stored")),
      { section: "RFC 1951 3.2.4" },
    ),
    invalid(
      "in-stored-zeros",
      "The bytes that are missing from a stored block would be zeros.",
      prefixes(deflate([stored("a\0\0\0")]), 6),
      { section: "RFC 1951 3.2.4" },
    ),
    invalid(
      "in-fixed",
      "The input ends at each byte of a fixed block, where zeros would read as its end.",
      ofBlock(fixed(["fixed \xff", match(20, 7), "."])),
    ),
    invalid(
      "in-end-of-block",
      "The input lacks from one to seven zero bits of the last symbol.",
      sweep(
        "missing bits",
        range(1, 7),
        (bits) => cut(deflate([fixed(["\xff".repeat((bits + 6) % 8)])]), -1),
      ),
    ),
    invalid(
      "in-dynamic",
      "The input ends at each byte of a dynamic block, where zeros would read as literals for ever.",
      ofBlock(dynamic(["abcdefghijklmno"], { literals: ladder([...range(97, 111), 256]) })),
      { section: "RFC 1951 3.2.7" },
    ),
    invalid(
      "in-dynamic-zero-end",
      "The input ends in a dynamic block whose end has a code of zeros.",
      prefixes(deflate([dynamic(["ab".repeat(12)], { literals: balanced([256, 97, 98]) })]), 12),
      { section: "RFC 1951 3.2.7" },
    ),
    invalid(
      "in-extra-bits",
      "The input ends inside the extra bits of a match.",
      // After two literals of nine bits, bytes end inside the extra bits of both length and distance.
      sweep("missing", range(1, 4), (missing) =>
        cut(
          deflate([stored(noise(32768)), fixed(["\xff".repeat(2), match(257, 32768)])]),
          -missing,
        )),
      { section: "RFC 1951 3.2.5" },
    ),
  ]),
];
