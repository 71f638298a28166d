import { bytesOf, gzip, range, subfield } from "../../../../../lib/assembler/mod.ts";
import { MUST_ACCEPT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { FOO, noise, repeated } from "../../kit/samples.ts";
import {
  CONTROL_BYTES,
  doubtful,
  LONG_TEXT,
  sweep,
  topic,
  valid,
  variants,
} from "../../kit/topic.ts";

const heading = { area: "gzip header", section: "RFC 1952 2.3.1" } as const;
/** The web ignores what these fields hold, but the RFC lays down rules for it. */
const IGNORED_ON_THE_WEB = { web: MUST_ACCEPT };
const CUT_SUBFIELD = {
  changed: { version: "2.0.0", why: "The web lets a decoder verify that a field ends correctly." },
};
const SLASH = 0x2f;
const BACKSLASH = 0x5c;
const isNoSeparator = (byte: number) => byte !== SLASH && byte !== BACKSLASH;

function textField(field: "name" | "comment") {
  const holding = (content: string | Uint8Array | number[]) => gzip(FOO, { [field]: content });
  const ofLength = (length: number) => holding(repeated("long-", length));
  return [
    valid("ascii", `The ${field} is skipped up to its zero byte.`, holding("notes.txt")),
    valid("empty", `The ${field} is only its zero byte.`, holding("")),
    valid(
      "latin-1",
      `The ${field} has accents in Latin-1, which are not valid UTF-8.`,
      holding("caf\xe9 cr\xe8me"),
    ),
    valid(
      "utf-8",
      `The ${field} is in UTF-8, as most tools write it.`,
      holding(new TextEncoder().encode("café 海")),
    ),
    valid(
      "any-byte",
      `No byte but zero ends the ${field}.`,
      holding(range(1, 255).filter(isNoSeparator)),
      CONTROL_BYTES,
    ),
    valid(
      "like-magic",
      `The ${field} holds the start of a header.`,
      holding("\x1f\x8b\x08\x08"),
      CONTROL_BYTES,
    ),
    valid(
      "any-character",
      `The ${field} holds every character of Latin-1 but the separators of a path.`,
      holding([...range(0x20, 0x7e), ...range(0xa0, 0xff)].filter(isNoSeparator)),
      { since: "2.0.0" },
    ),
    valid(
      "buffer-sizes",
      `The ${field} is as long as a common buffer, give or take a byte.`,
      sweep("length", [255, 256, 511, 512, 1023, 1024, 4096], ofLength),
      LONG_TEXT,
    ),
    valid(
      "very-long",
      `The ${field} has 70,000 bytes. The RFC sets no limit, though a decoder might.`,
      ofLength(70_000),
      LONG_TEXT,
    ),
  ];
}

export const NAME = topic({ ...heading, prefix: "gzip/name" }, [
  textField("name"),
  doubtful(
    "with-folders",
    "The name still has its directory components.",
    variants({
      relative: gzip(FOO, { name: "../notes/a.txt" }),
      absolute: gzip(FOO, { name: "/notes/a.txt" }),
      windows: gzip(FOO, { name: "c:\\notes\\a.txt" }),
    }),
    IGNORED_ON_THE_WEB,
  ),
]);

export const COMMENT = topic({ ...heading, prefix: "gzip/comment" }, [
  textField("comment"),
  valid(
    "several-lines",
    "A line break does not end the comment.",
    gzip(FOO, { comment: "one\ntwo\r\nthree\n" }),
    CONTROL_BYTES,
  ),
  valid(
    "line-feeds",
    "Line feeds, which the RFC allows, do not end the comment.",
    gzip(FOO, { comment: "one\ntwo\n" }),
    { since: "2.0.0" },
  ),
  valid(
    "after-name",
    "Name and comment each have a zero byte of their own.",
    variants({
      "both filled": gzip(FOO, { name: "a", comment: "b" }),
      "empty name": gzip(FOO, { name: "", comment: "b" }),
      "empty comment": gzip(FOO, { name: "a", comment: "" }),
    }),
  ),
]);

const withExtra = (...parts: (string | Uint8Array | number[])[]) =>
  gzip(FOO, { extra: bytesOf(...parts) });
const ofLength = (length: number) => withExtra(subfield("Fc", noise(length - 4)));

export const EXTRA = topic({ ...heading, prefix: "gzip/extra", section: "RFC 1952 2.3.1.1" }, [
  valid("empty", "XLEN is zero.", withExtra()),
  valid(
    "one-subfield",
    "A subfield with an unknown id is skipped.",
    withExtra(subfield("Fc", "data")),
  ),
  valid(
    "apollo",
    "The one subfield that the RFC defines is skipped.",
    withExtra(subfield("Ap", [1, 2, 3, 4])),
  ),
  valid("empty-subfield", "A subfield has no data.", withExtra(subfield("Fc"))),
  valid(
    "several-subfields",
    "Three subfields of different sizes follow each other.",
    withExtra(subfield("Fa", "1"), subfield("Fb"), subfield("Fc", "333")),
  ),
  valid(
    "many-subfields",
    "The field is filled with 16,383 empty subfields.",
    withExtra(repeated(subfield("Fc"), 4 * 16_383)),
  ),
  valid(
    "zero-bytes",
    "Zero bytes in the field do not end it, or the name after it.",
    gzip(FOO, { extra: subfield("Fc", [0, 0, 0, 0]), name: "a" }),
  ),
  valid(
    "holds-member",
    "A whole member inside a subfield is not decoded.",
    withExtra(subfield("Fc", gzip(FOO).bytes)),
  ),
  valid(
    "length-low-byte",
    "The low byte of XLEN has its top bit set.",
    sweep("XLEN", [128, 255], ofLength),
  ),
  valid(
    "length-high-byte",
    "XLEN needs its second byte.",
    sweep("XLEN", [256, 257, 0x1234, 0x7fff], ofLength),
  ),
  valid(
    "length-top-bit",
    "XLEN is negative if it is read as a signed number.",
    sweep("XLEN", [0x8000, 40_000], ofLength),
  ),
  valid("length-largest", "XLEN is 65,535.", ofLength(65_535)),
  valid(
    "with-long-texts",
    "The longest extra field comes before a long name and a long comment.",
    gzip(FOO, {
      extra: subfield("Fc", noise(65_531)),
      name: repeated("n", 40_000),
      comment: repeated("c", 40_000),
    }),
    LONG_TEXT,
  ),
  doubtful(
    "shorter-than-subfield",
    "The field is too short for the id and length of a subfield.",
    sweep("XLEN", [1, 2, 3], (length) => withExtra("Fc\0".slice(0, length))),
    CUT_SUBFIELD,
  ),
  doubtful(
    "subfield-overruns",
    "A subfield claims more bytes than XLEN leaves it.",
    withExtra("Fc", [9, 0], "data"),
    CUT_SUBFIELD,
  ),
  doubtful(
    "reserved-id",
    "A subfield has SI2 zero, which is reserved.",
    withExtra(subfield("F\0", "data")),
    IGNORED_ON_THE_WEB,
  ),
]);
