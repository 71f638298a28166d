// Files of several members. The web allows only one, so there each of these is an error.
import {
  deflate,
  dynamic,
  fixed,
  gzip,
  join,
  match,
  matches,
  range,
  stored,
  type Stream,
  subfield,
  times,
} from "../../../../../lib/assembler/mod.ts";
import { uint16LE } from "../../../../../lib/format/bytes.ts";
import { FOO, literals, MIXED, noise, NOTHING, repeated } from "../../kit/samples.ts";
import { LONG_TEXT, sweep, topic, valid, validOffWeb, variants } from "../../kit/topic.ts";
import { ALL_FIELDS, fieldsFor } from "./header.ts";

const A = gzip(literals("first "));
const B = gzip(literals("second"));
const EMPTY = gzip(NOTHING);
const LONG = gzip(deflate([stored(noise(251)), fixed(matches(100_000, 251))]));

const ofNoise = (length: number) => gzip(deflate([stored(noise(length))]));

/** A BGZF block: a member whose extra field holds its own size less one. */
function bgzf(body: Stream): Stream {
  const sized = (size: number) => gzip(body, { extra: subfield("BC", uint16LE(size - 1)) });
  return sized(sized(0).bytes.length);
}

export default topic({ area: "concatenation", prefix: "gzip/members", section: "RFC 1952 2.2" }, [
  validOffWeb("two", "The data of two members is joined.", join([A, B])),
  validOffWeb("three", "A third member is read too.", join([A, B, gzip(MIXED)])),
  validOffWeb(
    "identical",
    "Two members are the same, so the last trailer fits the first as well.",
    join([A, A]),
  ),
  validOffWeb(
    "long-then-short",
    "The last ISIZE is far less than the size of the data.",
    join([LONG, B]),
  ),
  validOffWeb(
    "short-then-long",
    "The last ISIZE is just less than the size of the data.",
    join([A, LONG]),
  ),
  validOffWeb(
    "hundreds",
    "More members follow each other than a byte can count.",
    join(times(100, [A, B, gzip(FOO)]).flat()),
  ),
  validOffWeb("thousands", "5,000 members follow each other.", join(times(2500, [A, B]).flat())),

  validOffWeb("empty-first", "An empty member does not end the file.", join([EMPTY, A])),
  validOffWeb("empty-between", "An empty member stands between two others.", join([A, EMPTY, B])),
  validOffWeb("empty-last", "The last ISIZE is zero, and yet there is data.", join([A, EMPTY])),
  validOffWeb("only-empty", "Several empty members give no data.", join(times(3, EMPTY))),
  validOffWeb(
    "many-empty",
    "1,100 empty members come before the data.",
    join([...times(1100, EMPTY), A]),
  ),

  validOffWeb(
    "fields-in-first",
    "The flags of one member do not apply to the next.",
    join([gzip(FOO, ALL_FIELDS), B]),
  ),
  validOffWeb(
    "fields-in-second",
    "Each optional field is read in a later member too.",
    sweep("FLG", [1, 2, 4, 8, 16, 31], (flags) => join([A, gzip(FOO, fieldsFor(flags))])),
  ),
  validOffWeb(
    "header-crc-in-each",
    "The header CRC starts afresh in each member.",
    join([
      gzip(FOO, ALL_FIELDS),
      gzip(MIXED, { name: "b", headerCrc: true }),
      gzip(FOO, { headerCrc: true }),
    ]),
  ),
  validOffWeb(
    "shrinking-fields",
    "The fields of a later member are shorter than those before.",
    join([
      gzip(FOO, { extra: subfield("Fc", noise(300)), name: repeated("n", 300) }),
      gzip(FOO, { extra: "", name: "" }),
    ]),
    LONG_TEXT,
  ),
  validOffWeb(
    "mixed-systems",
    "The members come from different systems and times.",
    join([0, 3, 10, 255].map((os) => gzip(FOO, { os, mtime: os << 20, xfl: os & 2 }))),
  ),

  validOffWeb(
    "block-types",
    "The codes of one member do not outlast it.",
    join(
      [
        dynamic(["abc", match(4, 2)]),
        fixed(["abc"]),
        stored("abc"),
        dynamic(["xyz", match(9, 3)]),
        fixed(["xyz", match(3, 1)]),
      ].map((block) => gzip(deflate([block]))),
    ),
  ),
  validOffWeb(
    "bit-alignments",
    "Unused bits at the end of one member do not reach the next.",
    join(
      range(0, 7).map((count) => gzip(deflate([fixed(["\xff".repeat(count)])], { padding: 1 }))),
    ),
  ),
  validOffWeb(
    "matches-in-second",
    "A later member copies from its own first byte.",
    join([A, gzip(deflate([fixed(["abc", match(10, 3), match(5, 13)])]))]),
  ),
  validOffWeb(
    "full-window-in-second",
    "A later member uses the whole window, from an odd offset in the output.",
    join([ofNoise(1001), gzip(deflate([stored(noise(32768, 2)), fixed([match(258, 32768)])]))]),
  ),
  validOffWeb(
    "edge-at-buffer-size",
    "The second member starts at a power of two in the input, or a byte or two before it.",
    sweep(
      "offset",
      [512, 4096, 8192, 16384, 32768, 65536].flatMap((size) => [size - 2, size - 1, size]),
      (offset) => join([ofNoise(offset - ofNoise(0).bytes.length), B]),
    ),
  ),
  validOffWeb(
    "output-at-buffer-size",
    "The first member gives exactly a power of two of data.",
    sweep(
      "size",
      [1024, 16384, 32768, 65536],
      (size) => join([gzip(deflate([fixed(["a", ...matches(size - 1, 1)])])), B]),
    ),
  ),

  valid(
    "member-inside-data",
    "A member that is stored inside the data is not decoded.",
    gzip(deflate([stored(A.bytes)])),
  ),
  validOffWeb(
    "magic-inside-data",
    "The magic bytes in stored data do not start a member.",
    join([gzip(deflate([stored("a\x1f\x8b\x08\x00b\x1f\x8b")])), B]),
  ),
  validOffWeb(
    "magic-inside-trailer",
    "The magic bytes in ISIZE do not start a member.",
    join([gzip(deflate([fixed(["a", ...matches(0x088b1f - 1, 1)])])), B]),
  ),

  validOffWeb(
    "bgzf",
    "BGZF is members with their size in a subfield, and an empty one at the end.",
    variants({
      small: join([bgzf(FOO), bgzf(MIXED), bgzf(NOTHING)]),
      full: join([bgzf(deflate([stored(noise(65280))])), bgzf(FOO), bgzf(NOTHING)]),
    }),
  ),
  validOffWeb(
    "bgzf-joined",
    "The end marker of one BGZF file does not end two that were joined.",
    join([bgzf(FOO), bgzf(NOTHING), bgzf(MIXED), bgzf(NOTHING)]),
  ),
  validOffWeb("bgzf-then-plain", "An ordinary member follows a BGZF block.", join([bgzf(FOO), B])),
]);
