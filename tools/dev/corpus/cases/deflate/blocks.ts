import {
  type Block,
  deflate,
  dynamic,
  fixed,
  match,
  range,
  stored,
  times,
} from "../../../../../lib/assembler/mod.ts";
import { noise } from "../../kit/samples.ts";
import { invalid, sweep, topic, valid, variants } from "../../kit/topic.ts";

const heading = { area: "deflate", section: "RFC 1951 3.2.3" } as const;

const KINDS = {
  stored: (text: string) => stored(text),
  fixed: (text: string) => fixed([text]),
  dynamic: (text: string) => dynamic([text]),
};
const NAMES = ["stored", "fixed", "dynamic"] as const;

/** A block that ends `bit` bits into a byte: it takes 10 bits, and 9 for each literal. */
export function endingAtBit(bit: number): Block {
  return fixed(["\xf0".repeat((bit + 6) % 8)]);
}

const atEveryBit = (make: (lead: Block) => ReturnType<typeof deflate>) =>
  sweep("bit", range(0, 7), (bit) => make(endingAtBit(bit)));
const reserved = (block: Block): Block => ({ ...block, type: 3 });
const NO_BODY: Block = { type: 3, content: [], write() {} };

export const BLOCKS = topic({ ...heading, prefix: "deflate/blocks" }, [
  NAMES.map((name) =>
    valid(
      `one-${name}`,
      `The stream is a single ${name} block.`,
      deflate([KINDS[name]("one block")]),
    )
  ),
  NAMES.flatMap((first) =>
    NAMES.map((second) =>
      valid(
        `${first}-then-${second}`,
        `A ${second} block follows a ${first} one.`,
        deflate([KINDS[first]("first "), KINDS[second]("SECOND")]),
      )
    )
  ),
  valid(
    "every-order-of-three",
    "Each block type follows every two others, and then comes again.",
    deflate(
      NAMES.flatMap((a) =>
        NAMES.flatMap((b) => NAMES.flatMap((c) => [KINDS[a]("ab"), KINDS[b]("cde"), KINDS[c]("f")]))
      ),
    ),
  ),
  valid(
    "fixed-after-dynamic-again",
    "The fixed codes come back after a dynamic block has replaced them.",
    deflate([
      fixed(["abc", match(3, 2)]),
      dynamic(["xyz", match(4, 3)]),
      fixed(["abc", match(5, 7)]),
    ]),
  ),
  NAMES.map((name) =>
    valid(
      `${name}-at-every-bit`,
      `A ${name} block starts at each bit of a byte.`,
      atEveryBit((lead) => deflate([lead, KINDS[name]("aligned")])),
    )
  ),
  NAMES.map((name) =>
    valid(
      `empty-${name}-between`,
      `An empty ${name} block does not end the stream.`,
      deflate([fixed(["ab"]), KINDS[name](""), fixed([match(4, 2)])]),
    )
  ),
  NAMES.map((name) =>
    valid(
      `empty-${name}-last`,
      `The final block is an empty ${name} one.`,
      deflate([dynamic(["data"]), KINDS[name]("")]),
    )
  ),
  valid(
    "ends-at-every-bit",
    "The stream ends at each bit of a byte, with no byte to spare.",
    atEveryBit((lead) => deflate([lead])),
    { section: "RFC 1951 3.1.1" },
  ),
  valid(
    "ones-after-end",
    "The unused bits of the last byte are ones.",
    sweep("bit", range(1, 7), (bit) => deflate([endingAtBit(bit)], { padding: 1 })),
    { section: "RFC 1951 3.1.1" },
  ),
  valid(
    "many-stored",
    "70,000 stored blocks hold one byte each.",
    deflate(times(70_000, stored("s"))),
    { section: "RFC 1951 2" },
  ),
  valid(
    "many-fixed",
    "3,000 fixed blocks hold one literal each.",
    deflate(times(3000, fixed(["f"]))),
    { section: "RFC 1951 2" },
  ),
  valid(
    "many-dynamic",
    "1,100 dynamic blocks take turns with two sets of codes.",
    deflate(times(550, [dynamic(["ab"]), dynamic(["cde", match(3, 5)])]).flat()),
    { section: "RFC 1951 2" },
  ),
  valid(
    "many-empty",
    "4,000 empty blocks come before the first byte of data.",
    deflate([...times(2000, stored()), ...times(2000, fixed()), fixed(["at last"])]),
    { section: "RFC 1951 2" },
  ),

  invalid(
    "reserved-type",
    "BTYPE is 3, before what would be a block of another type.",
    variants({
      "as stored": deflate([reserved(stored("foo"))]),
      "as fixed": deflate([reserved(fixed(["foo"]))]),
      "as dynamic": deflate([reserved(dynamic(["foo"]))]),
    }),
  ),
  invalid(
    "reserved-type-last",
    "A final block has BTYPE 3 and nothing else.",
    variants({ alone: deflate([NO_BODY]), "after data": deflate([fixed(["foo"]), NO_BODY]) }),
  ),
  invalid(
    "reserved-type-between",
    "A block with BTYPE 3 is not skipped.",
    deflate([fixed(["foo"]), NO_BODY, fixed(["bar"])]),
  ),
]);

const wrongComplement = (content: string | Uint8Array, mask: number) =>
  stored(content, { complement: content.length ^ 0xffff ^ mask });
const ofLength = (length: number) => deflate([stored(noise(length))]);

export const STORED = topic({ ...heading, prefix: "deflate/stored", section: "RFC 1951 3.2.4" }, [
  valid("every-byte", "A stored block holds every byte value.", deflate([stored(range(0, 255))])),
  valid(
    "short-lengths",
    "Blocks of 1 to 20 bytes are shorter or longer than what a bit buffer holds.",
    deflate(range(1, 20).flatMap((length) => [fixed(["-"]), stored(noise(length, length))])),
  ),
  valid(
    "length-low-byte",
    "The low byte of LEN has its top bit set.",
    sweep("LEN", [128, 255], ofLength),
  ),
  valid(
    "length-high-byte",
    "LEN needs its second byte.",
    sweep("LEN", [256, 257, 0x1234, 0x7fff], ofLength),
  ),
  valid(
    "length-top-bit",
    "LEN is negative if it is read as a signed number.",
    sweep("LEN", [0x8000, 0x8001], ofLength),
  ),
  valid("length-largest", "LEN is 65,535 and NLEN is zero.", ofLength(65_535)),
  valid(
    "several-largest",
    "Three blocks of the largest size follow each other.",
    deflate([1, 2, 3].map((seed) => stored(noise(65_535, seed)))),
  ),
  valid(
    "ones-before-length",
    "The bits up to the byte boundary are ignored, also if they are ones.",
    atEveryBit((lead) => deflate([lead, stored("foo", { padding: 1 })])),
  ),
  valid(
    "holds-blocks",
    "Stored bytes that look like blocks are only data.",
    deflate([stored(deflate([stored(), stored("inner")]).bytes), stored("\0\0\xff\xff")]),
  ),
  valid(
    "sync-markers",
    "An empty stored block follows each message, as after a flush.",
    deflate([fixed(["ping"]), stored(), fixed([match(4, 4)]), stored(), stored(), fixed()]),
  ),

  [0, 1].map((byte) =>
    invalid(
      `wrong-complement-byte-${byte}`,
      `One bit of byte ${byte} of NLEN is wrong.`,
      sweep("bit", range(0, 7), (bit) => deflate([wrongComplement("foo", 1 << (8 * byte + bit))])),
    )
  ),
  invalid(
    "complement-not-inverted",
    "NLEN is a copy of LEN.",
    deflate([wrongComplement("foo", 0xffff)]),
  ),
  invalid(
    "complement-negated",
    "NLEN is the two's complement of LEN.",
    deflate([stored("foo", { complement: 0x10000 - 3 })]),
  ),
  invalid(
    "wrong-complement-when-empty",
    "LEN and NLEN are both zero.",
    variants({
      last: deflate([wrongComplement("", 0xffff)]),
      first: deflate([wrongComplement("", 0xffff), fixed(["foo"])]),
    }),
  ),
  invalid(
    "wrong-complement-later",
    "NLEN is wrong in a long block between good ones.",
    deflate([stored("foo"), fixed(["bar"]), wrongComplement(noise(1000), 1), stored("end")]),
  ),
]);
