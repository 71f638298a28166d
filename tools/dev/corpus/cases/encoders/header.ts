// The gzip header holds the fields that were asked for, byte for byte.
import { API } from "../../../../../lib/conformance/corpus/basis.ts";
import { bytesOf, range, subfield } from "../../../../../lib/assembler/mod.ts";
import {
  MAY_ACCEPT_OR_REJECT,
  SHOULD_ACCEPT,
} from "../../../../../lib/conformance/corpus/expectations.ts";
import { noise, prose } from "../../kit/samples.ts";
import {
  always,
  encodes,
  LONG_TEXT,
  type Subject,
  sweep,
  topic,
  variants,
} from "../../kit/topic.ts";

type Fields = NonNullable<NonNullable<Subject["options"]>["header"]>;

const asking = (header: Fields): Subject => ({ data: { text: "foo" }, options: { header } });
const EXTRA = subfield("Fc", [0, 1, 2]);
const ALL: Fields = {
  name: "log.txt",
  comment: "a note",
  mtime: 1_700_000_000,
  os: 11,
  extra: EXTRA,
  text: true,
  headerCrc: true,
};
/** The RFC does not say what to do with these, but whatever is written has to be valid. */
const UNDEFINED = {
  ...always(MAY_ACCEPT_OR_REJECT),
  examine: "any-header",
  section: "RFC 1952 2.3.1",
} as const;

function fieldsFor(flags: number): Fields {
  const fields = [{ text: true }, { headerCrc: true }, { extra: EXTRA }, { name: "name" }, {
    comment: "comment",
  }];
  return Object.assign(
    { text: false, headerCrc: false },
    ...fields.filter((_, bit) => flags & (1 << bit)),
  );
}

export default topic(
  { area: "encoders", prefix: "gzip/encode-header", section: API.header },
  [
    encodes("name", "The name is written with its zero byte.", asking({ name: "notes.txt" })),
    encodes(
      "name-latin-1",
      "A name with accents is written in Latin-1.",
      asking({ name: "café crème.txt" }),
    ),
    encodes(
      "name-long",
      "A name of 300 characters is written whole.",
      asking({ name: "long-".repeat(60) }),
      { ...LONG_TEXT, web: SHOULD_ACCEPT },
    ),
    encodes(
      "name-empty",
      "An empty name may be written or left out.",
      asking({ name: "" }),
      UNDEFINED,
    ),
    encodes(
      "name-beyond-latin-1",
      "A name that Latin-1 cannot hold does not break the header, though U+0100 has a low byte of zero.",
      variants({ "U+0100": asking({ name: "aĀb.txt" }), "U+6D77": asking({ name: "海.txt" }) }),
      UNDEFINED,
    ),
    encodes(
      "name-with-zero",
      "A name with a zero character does not break the header.",
      asking({ name: "a\0b" }),
      UNDEFINED,
    ),
    encodes(
      "comment",
      "A comment of several lines is written with its zero byte.",
      asking({ comment: "One line.\nAnother." }),
    ),
    encodes(
      "comment-latin-1",
      "A comment with accents is written in Latin-1.",
      asking({ comment: "Größe: 5 µm ÿ" }),
    ),
    encodes(
      "comment-long",
      "A comment of 2,000 characters is written whole.",
      asking({ comment: "long note ".repeat(200) }),
      { ...LONG_TEXT, web: SHOULD_ACCEPT },
    ),
    encodes(
      "mtime",
      "MTIME is written in seconds, low byte first.",
      sweep("MTIME", [1, 0x01020304, 1_700_000_000], (mtime) => asking({ mtime })),
    ),
    encodes(
      "mtime-zero",
      "An MTIME of zero is not replaced by the time of day.",
      asking({ mtime: 0 }),
    ),
    encodes(
      "mtime-after-2038",
      "MTIME has its top bit set.",
      sweep("MTIME", [2 ** 31, 2 ** 32 - 1], (mtime) => asking({ mtime })),
    ),
    encodes(
      "os",
      "The OS byte is the one asked for, not that of the host.",
      sweep("OS", [3, 7, 10, 11, 255], (os) => asking({ os })),
    ),
    encodes("os-zero", "An OS of zero is not replaced by a default.", asking({ os: 0 })),
    encodes("text", "FTEXT is set, and the data is not converted.", {
      data: { text: "a\r\nb\n" },
      options: { header: { text: true } },
    }),
    encodes(
      "flags-off",
      "FTEXT and FHCRC stay clear when they are turned off.",
      asking({ text: false, headerCrc: false }),
    ),
    encodes(
      "extra",
      "The extra field is written after its length.",
      asking({ extra: bytesOf(EXTRA, subfield("Fd")) }),
    ),
    encodes(
      "extra-long",
      "XLEN needs its second byte, up to the largest value.",
      sweep(
        "XLEN",
        [256, 40_000, 65_535],
        (length) => asking({ extra: subfield("Fc", noise(length - 4)) }),
      ),
    ),
    encodes(
      "extra-empty",
      "An empty extra field may be written or left out.",
      asking({ extra: "" }),
      { ...UNDEFINED, section: "RFC 1952 2.3.1.1" },
    ),
    encodes(
      "extra-too-long",
      "An extra field that XLEN cannot count does not break the header.",
      asking({ extra: bytesOf(subfield("Fc", noise(65_528)), subfield("Fd")) }),
      { ...UNDEFINED, section: "RFC 1952 2.3.1.1" },
    ),
    encodes(
      "comment-unwritable",
      "A comment with a zero character, or beyond Latin-1, does not break the header.",
      variants({ zero: asking({ comment: "a\0b" }), "U+0100": asking({ comment: "aĀb" }) }),
      UNDEFINED,
    ),
    encodes(
      "header-crc",
      "The header CRC covers the ten fixed bytes as they are written.",
      asking({ headerCrc: true, mtime: 1_700_000_000, os: 3 }),
    ),
    encodes(
      "flag-combinations",
      "Every combination of the optional fields is written in the right order.",
      sweep("FLG", range(1, 31), (flags) => asking(fieldsFor(flags))),
      { section: "RFC 1952 2.3" },
    ),
    encodes("without-data", "All fields are written when there is no data.", {
      data: "",
      options: { header: ALL },
    }),
    encodes(
      "with-levels",
      "The header CRC covers the XFL that a level sets.",
      sweep("level", [0, 1, 9], (level) => ({ data: prose(300), options: { level, header: ALL } })),
    ),
    encodes("in-chunks", "A stream writes all fields, and once.", {
      data: prose(300),
      options: { header: ALL },
      chunks: [0, 1, 100],
    }),
  ],
);
