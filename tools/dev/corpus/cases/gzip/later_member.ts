// Each fault of a member again, where a decoder has already seen a good one.
import {
  cut,
  deflate,
  fixed,
  flip,
  gzip,
  join,
  match,
  range,
  stored,
  type Stream,
} from "../../../../../lib/assembler/mod.ts";
import { updateCrc32 } from "../../../../../lib/format/checksums.ts";
import { FOO, literals, MIXED, NOTHING } from "../../kit/samples.ts";
import { forbidden, invalid, sweep, topic, trailing, variants } from "../../kit/topic.ts";
import { ALL_FIELDS } from "./header.ts";

const COMPLIANCE = { section: "RFC 1952 2.3.1.2" };
const FIRST = gzip(literals("first "));
const WITH_FIELDS = gzip(MIXED, ALL_FIELDS);
/** No member is shorter, so a decoder may take fewer bytes for junk without a look at them. */
const SHORTEST_MEMBER = gzip(NOTHING).bytes.length;

const second = (member: Stream) => ({ ...join([FIRST, member]), stopData: FIRST.data });
const cutAt = (length: number) => second(cut(WITH_FIELDS, length));

export default topic({
  area: "concatenation",
  prefix: "gzip/later-member",
  section: "RFC 1952 2.3.1",
}, [
  trailing(
    "wrong-id1",
    "With a wrong ID1, what follows is no member and is not decoded.",
    second(flip(gzip(FOO), 0)),
    COMPLIANCE,
  ),
  trailing(
    "wrong-id2",
    "With a wrong ID2, what follows is no member and is not decoded.",
    second(flip(gzip(FOO), 1)),
    COMPLIANCE,
  ),
  forbidden(
    "wrong-method",
    "CM is not 8 in the second member.",
    sweep("CM", [0, 7, 9], (method) => second(gzip(FOO, { method }))),
    COMPLIANCE,
  ),
  [5, 6, 7].map((bit) =>
    forbidden(
      `reserved-bit-${bit}`,
      `Reserved FLG bit ${bit} is set in the second member.`,
      second(gzip(FOO, { flags: 1 << bit })),
      COMPLIANCE,
    )
  ),
  invalid(
    "wrong-header-crc",
    "The header CRC of the second member is wrong.",
    sweep("byte", [0, 1], (byte) => second(flip(gzip(FOO, { headerCrc: true }), 10 + byte))),
  ),
  invalid(
    "wrong-crc32",
    "The CRC-32 of the second member is wrong.",
    sweep("byte", range(0, 3), (byte) => second(flip(gzip(FOO), byte - 8))),
  ),
  invalid(
    "wrong-isize",
    "The ISIZE of the second member is wrong.",
    sweep("byte", range(0, 3), (byte) => second(flip(gzip(FOO), byte - 4))),
  ),
  invalid(
    "running-crc32",
    "The second CRC-32 covers both members.",
    second(gzip(FOO, { crc: updateCrc32(FOO.data, updateCrc32(FIRST.data)) })),
  ),
  invalid(
    "running-isize",
    "The second ISIZE counts both members.",
    second(gzip(FOO, { size: FIRST.data.length + FOO.data.length })),
  ),
  invalid(
    "wrong-trailer-when-empty",
    "An empty second member has a wrong trailer.",
    variants({
      CRC32: second(gzip(NOTHING, { crc: 1 })),
      ISIZE: second(gzip(NOTHING, { size: 1 })),
    }),
  ),
  invalid(
    "hides-wrong-crc32",
    "A wrong CRC-32 is followed by a good member.",
    variants({
      first: join([flip(FIRST, -8), gzip(FOO)]),
      middle: join([FIRST, flip(gzip(FOO), -8), FIRST]),
    }),
  ),
  invalid(
    "hides-wrong-isize",
    "A wrong ISIZE is followed by a good member.",
    variants({
      first: join([flip(FIRST, -4), gzip(FOO)]),
      middle: join([FIRST, flip(gzip(FOO), -4), FIRST]),
    }),
  ),
  invalid(
    "wrong-after-hundreds",
    "The CRC-32 of member 300 is wrong.",
    join([...range(1, 299).map(() => FIRST), flip(gzip(FOO), -8)]),
  ),

  invalid(
    "wrong-stored-length",
    "NLEN is wrong in the second member.",
    second(gzip(deflate([stored("foo", { complement: 0 })]))),
    { section: "RFC 1951 3.2.4" },
  ),
  invalid(
    "reaches-into-previous",
    "A match copies from the member before, and the trailer agrees with it.",
    variants({
      "at once": second(gzip(deflate([fixed([match(6, 6)])], { dictionary: FIRST.data }))),
      "by one byte": second(
        gzip(deflate([fixed(["abc", match(4, 4)])], { dictionary: FIRST.data })),
      ),
    }),
    { section: "RFC 1951 3.2.3" },
  ),
  invalid(
    "reaches-before-start",
    "A match in the second member starts before it, and the trailer takes those bytes for zeros.",
    second(gzip(deflate([fixed(["abc", match(4, 4)])]))),
    { section: "RFC 1951 3.2.3" },
  ),

  trailing(
    "cut-early",
    "Too little of a second member is left to tell it from junk.",
    sweep("length", [1, 2, 3, 4, 9, 10, SHORTEST_MEMBER - 1], cutAt),
    { section: "RFC 1952 2.2" },
  ),
  invalid(
    "cut-in-header",
    "The second member ends inside its optional fields.",
    sweep("length", [SHORTEST_MEMBER + 1, 27, 28, 34, 35, 36], cutAt),
    { section: "RFC 1952 2.3" },
  ),
  invalid(
    "cut-in-data",
    "The second member ends inside its DEFLATE data.",
    sweep("length", [37, 38, 44, 50, 60, -9], cutAt),
    { section: "RFC 1952 2.3" },
  ),
  invalid(
    "cut-in-trailer",
    "The second member ends inside its trailer.",
    sweep("missing", range(1, 8), (count) => cutAt(-count)),
    { section: "RFC 1952 2.3" },
  ),
]);
