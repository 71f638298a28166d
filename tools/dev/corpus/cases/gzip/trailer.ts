import {
  bytesOf,
  cut,
  deflate,
  fixed,
  flip,
  gzip,
  matches,
  range,
  stored,
} from "../../../../../lib/assembler/mod.ts";
import { updateCrc32 } from "../../../../../lib/format/checksums.ts";
import { uint32LE } from "../../../../../lib/format/bytes.ts";
import { FOO, MIXED, noise, NOTHING } from "../../kit/samples.ts";
import { invalid, sweep, topic, valid, variants } from "../../kit/topic.ts";

const heading = { area: "trailers", section: "RFC 1952 2.3.1" } as const;
const CRC = updateCrc32(MIXED.data);
const SIZE = MIXED.data.length;
const LONG = deflate([stored(noise(251)), fixed(matches(300_000, 251))]);

const holding = (content: Uint8Array | number[]) => gzip(deflate([stored(content)]));

export function byteSwapped(value: number): number {
  return new DataView(Uint8Array.from(uint32LE(value)).buffer).getUint32(0);
}

function wrongBytes(field: string, offset: number) {
  return range(0, 3).map((byte) =>
    invalid(
      `wrong-byte-${byte}`,
      `One bit of byte ${byte} of ${field} is wrong.`,
      sweep("bit", range(0, 7), (bit) => flip(gzip(FOO), offset + byte, 1 << bit)),
    )
  );
}

export const CRC32 = topic({ ...heading, prefix: "gzip/crc32" }, [
  valid("all-zeros", "The right CRC-32 of four bytes is zero.", holding([0x9d, 0x0a, 0xd9, 0x6d])),
  valid(
    "all-ones",
    "The right CRC-32 of four bytes is all ones.",
    holding([0xff, 0xff, 0xff, 0xff]),
  ),
  valid(
    "every-table-entry",
    "Enough noise to reach every entry of a CRC table, also of a sliced one.",
    holding(noise(60_000)),
  ),
  valid(
    "every-remainder",
    "The length of the data leaves each remainder of a 16-byte step.",
    sweep("length", range(64, 79), (length) => holding(noise(length))),
  ),
  wrongBytes("CRC32", -8),
  invalid("zero", "A CRC-32 of zero does not mean that there is none.", gzip(MIXED, { crc: 0 })),
  invalid(
    "big-endian",
    "CRC32 has its bytes in the wrong order.",
    gzip(MIXED, { crc: byteSwapped(CRC) }),
  ),
  invalid("not-inverted", "CRC32 lacks the final inversion.", gzip(MIXED, { crc: ~CRC })),
  invalid("wrong-for-no-data", "The CRC-32 of no data is not zero.", gzip(NOTHING, { crc: 1 })),
  invalid("wrong-for-long-data", "The CRC-32 of 300 kB is wrong.", flip(gzip(LONG), -8)),
  invalid(
    "changed-data",
    "One stored byte was changed after the CRC-32 was worked out.",
    variants({
      first: flip(holding(bytesOf("stored text")), 15),
      last: flip(holding(bytesOf("stored text")), -9),
    }),
  ),
]);

export const ISIZE = topic({ ...heading, prefix: "gzip/isize" }, [
  valid(
    "byte-edges",
    "A byte of ISIZE has its top bit set, or carries into the next.",
    sweep("ISIZE", [128, 255, 256, 0x8080], (length) => holding(noise(length))),
  ),
  wrongBytes("ISIZE", -4),
  invalid(
    "too-small",
    "ISIZE is one short, so a buffer of that size loses a byte.",
    gzip(MIXED, { size: SIZE - 1 }),
  ),
  invalid(
    "too-large",
    "ISIZE is one over, so a buffer of that size gains a byte.",
    gzip(MIXED, { size: SIZE + 1 }),
  ),
  invalid(
    "zero",
    "An ISIZE of zero does not mean that the size is unknown.",
    gzip(MIXED, { size: 0 }),
  ),
  invalid("all-ones", "ISIZE claims 4 GiB for a few bytes.", gzip(MIXED, { size: 2 ** 32 - 1 })),
  invalid(
    "big-endian",
    "ISIZE has its bytes in the wrong order.",
    gzip(MIXED, { size: byteSwapped(SIZE) }),
  ),
  invalid("wrong-for-no-data", "ISIZE is not zero for no data.", gzip(NOTHING, { size: 1 })),
  invalid(
    "modulo-65536",
    "ISIZE holds only the low 16 bits of the size.",
    gzip(LONG, { size: LONG.data.length % 65536 }),
  ),
]);

export const GZIP_TRAILER = topic({ ...heading, prefix: "gzip/trailer", section: "RFC 1952 2.3" }, [
  invalid("missing", "The member ends with its DEFLATE data.", cut(gzip(MIXED), -8)),
  invalid(
    "cut-in-crc32",
    "The member ends inside CRC32.",
    sweep("missing", [7, 6, 5], (count) => cut(gzip(MIXED), -count)),
  ),
  invalid("without-isize", "The member ends after CRC32.", cut(gzip(MIXED), -4)),
  invalid(
    "cut-in-isize",
    "The member ends inside ISIZE, where only zeros are missing.",
    sweep("missing", [3, 2, 1], (count) => cut(gzip(MIXED), -count)),
  ),
  invalid(
    "cut-for-no-data",
    "The trailer of an empty member is cut, so all that is missing is zeros.",
    sweep("missing", range(1, 8), (count) => cut(gzip(NOTHING), -count)),
  ),
]);
