import {
  bytesOf,
  deflate,
  flip,
  gzip,
  type GzipFields,
  join,
  range,
  stored,
  subfield,
  zlib,
} from "../../../../../lib/assembler/mod.ts";
import { SHOULD_ACCEPT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { toBase64, toHex } from "../../../../../lib/format/text.ts";
import { FOO, literals, MIXED } from "../../kit/samples.ts";
import { forbidden, sweep, topic, UNLISTED_VALUE, valid, variants } from "../../kit/topic.ts";

const COMPLIANCE = { section: "RFC 1952 2.3.1.2" };

export const ALL_FIELDS: GzipFields = {
  mtime: 1_700_000_000,
  xfl: 2,
  os: 3,
  extra: subfield("Fc", "data"),
  name: "log.txt",
  comment: "a note",
  headerCrc: true,
};

/** The fields that the five defined bits of `flags` call for. */
export function fieldsFor(flags: number): GzipFields {
  return {
    text: (flags & 1) !== 0,
    headerCrc: (flags & 2) !== 0,
    extra: flags & 4 ? subfield("Fc", [0, 1]) : undefined,
    name: flags & 8 ? "name" : undefined,
    comment: flags & 16 ? "comment" : undefined,
  };
}

const withTime = (mtime: number) => gzip(MIXED, { mtime });
const withMethod = (method: number) => gzip(FOO, { method });

function mangled(toText: (bytes: Uint8Array) => string) {
  return { ...FOO, bytes: new TextEncoder().encode(toText(gzip(FOO).bytes)) };
}

export default topic({ area: "gzip header", prefix: "gzip/header", section: "RFC 1952 2.3.1" }, [
  valid("minimal", "A header of ten bytes has every field at its default.", gzip(MIXED)),
  valid(
    "all-fields",
    "Extra field, name, comment and header CRC come in that order.",
    gzip(MIXED, ALL_FIELDS),
    { section: "RFC 1952 2.3" },
  ),
  valid(
    "all-fields-empty",
    "The extra field, the name and the comment are present but empty.",
    gzip(FOO, { extra: "", name: "", comment: "" }),
    { section: "RFC 1952 2.3" },
  ),
  valid(
    "flag-combinations",
    "Each of the 32 combinations of the defined flags is read.",
    sweep("FLG", range(0, 31), (flags) => gzip(FOO, fieldsFor(flags))),
    COMPLIANCE,
  ),

  valid("text-flag", "FTEXT announces no field.", gzip(FOO, { text: true })),
  valid(
    "text-flag-on-binary",
    "FTEXT is only a guess, and the data may be binary.",
    gzip(literals("\0\x80\xff\x01"), { text: true }),
  ),
  valid(
    "text-flag-line-ends",
    "A decoder that gives bytes, and writes no text file, leaves line ends alone under FTEXT.",
    sweep("OS", [0, 3, 7, 11], (os) => gzip(literals("a\r\nb\nc\rd"), { text: true, os })),
    { rfc: SHOULD_ACCEPT },
  ),

  valid("mtime-one", "The earliest time stamp is one second into 1970.", withTime(1)),
  valid("mtime-last-signed", "MTIME is the largest signed 32-bit number.", withTime(2 ** 31 - 1)),
  valid("mtime-after-2038", "MTIME has its top bit set.", withTime(2 ** 31)),
  valid("mtime-largest", "MTIME is all ones.", withTime(2 ** 32 - 1)),
  valid("mtime-like-magic", "MTIME spells the start of a header.", withTime(0x00088b1f)),

  valid("xfl-slowest", "XFL 2 says that the slowest algorithm was used.", gzip(MIXED, { xfl: 2 })),
  valid("xfl-fastest", "XFL 4 says that the fastest algorithm was used.", gzip(MIXED, { xfl: 4 })),
  valid(
    "xfl-undefined",
    "XFL values without a meaning change nothing.",
    sweep("XFL", [1, 3, 6, 8, 16, 32, 64, 128, 255], (xfl) => gzip(FOO, { xfl })),
    UNLISTED_VALUE,
  ),
  valid(
    "xfl-misleading",
    "XFL claims the best compression for data that is stored.",
    gzip(deflate([stored("foo")]), { xfl: 2 }),
    COMPLIANCE,
  ),

  [5, 6, 7].map((bit) =>
    forbidden(
      `reserved-bit-${bit}`,
      `Reserved FLG bit ${bit} is set.`,
      gzip(FOO, { flags: 1 << bit }),
      COMPLIANCE,
    )
  ),
  forbidden(
    "reserved-bit-among-fields",
    "A reserved FLG bit is set beside the defined ones, under a right header CRC.",
    sweep("bit", [5, 6, 7], (bit) => gzip(FOO, { ...ALL_FIELDS, flags: 1 << bit })),
    COMPLIANCE,
  ),

  forbidden(
    "wrong-id1",
    "One bit of ID1 is wrong.",
    sweep("bit", range(0, 7), (bit) => flip(gzip(FOO), 0, 1 << bit)),
    COMPLIANCE,
  ),
  forbidden(
    "wrong-id2",
    "One bit of ID2 is wrong.",
    sweep("bit", range(0, 7), (bit) => flip(gzip(FOO), 1, 1 << bit)),
    COMPLIANCE,
  ),
  forbidden(
    "swapped-id",
    "ID1 and ID2 have changed places.",
    gzip(FOO, { magic: [0x8b, 0x1f] }),
    COMPLIANCE,
  ),
  forbidden(
    "obsolete-id2",
    "ID2 is 0x9e, which marked an older format.",
    gzip(FOO, { magic: [0x1f, 0x9e] }),
    COMPLIANCE,
  ),

  forbidden(
    "method-reserved",
    "CM is one of the reserved values 0 to 7.",
    sweep("CM", range(0, 7), withMethod),
    COMPLIANCE,
  ),
  forbidden(
    "method-unknown",
    "CM is above 8.",
    sweep("CM", [9, 10, 12, 15, 255], withMethod),
    COMPLIANCE,
  ),
  forbidden(
    "method-high-bits",
    "CM has 8 in its low four bits only, which is enough in zlib but not here.",
    sweep("CM", [0x18, 0x28, 0x48, 0x78, 0x88], withMethod),
    COMPLIANCE,
  ),

  forbidden(
    "byte-before",
    "A zero byte comes before the first member.",
    join([[0], gzip(FOO)]),
    COMPLIANCE,
  ),
  forbidden("zlib-instead", "A zlib stream is no gzip member.", zlib(FOO), COMPLIANCE),
  forbidden("raw-instead", "Raw DEFLATE data is no gzip member.", MIXED, COMPLIANCE),
  forbidden(
    "mangled",
    "A member was turned into text on its way, which leaves no ID1 and ID2.",
    variants({
      base64: mangled(toBase64),
      hex: mangled(toHex),
      "UTF-8": mangled((bytes) => new TextDecoder().decode(bytes)),
    }),
    COMPLIANCE,
  ),
  forbidden("text-instead", "Plain text is not passed through.", {
    bytes: bytesOf("This was never compressed.\n"),
    data: "",
  }, COMPLIANCE),
]);
