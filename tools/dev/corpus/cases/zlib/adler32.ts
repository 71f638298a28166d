import {
  bytesOf,
  cut,
  deflate,
  dynamic,
  fixed,
  flip,
  matches,
  range,
  stored,
  zlib,
} from "../../../../../lib/assembler/mod.ts";
import { updateAdler32 } from "../../../../../lib/format/checksums.ts";
import { FOO, MIXED, noise, NOTHING, repeated } from "../../kit/samples.ts";
import { forbidden, invalid, sweep, topic, valid, variants } from "../../kit/topic.ts";
import { byteSwapped } from "../gzip/trailer.ts";

const MODULUS = 65521;
const RIGHT = updateAdler32(MIXED.data);

const holding = (content: Uint8Array) => zlib(deflate([stored(content)]));
const ones = (length: number) => zlib(deflate([dynamic(["\xff", ...matches(length - 1, 1)])]));

/** Data with the given sums. Each leading zero adds one to the second sum and none to the first. */
function summingTo(first: number, second: number) {
  const rest = (first - 1 + MODULUS) % MODULUS;
  const tail = bytesOf(repeated("\xff", Math.floor(rest / 255)), [rest % 255]);
  const zeros = (second - (updateAdler32(tail) >>> 16) + MODULUS) % MODULUS;
  return holding(bytesOf(new Uint8Array(zeros), tail));
}

export const ADLER32_SUMS = topic(
  { area: "zlib", prefix: "zlib/adler32", section: "RFC 1950 2.2" },
  [
    valid("first-sum-wraps", "The first sum lands exactly on the modulus.", summingTo(0, 40_000)),
    valid("second-sum-wraps", "The second sum lands exactly on the modulus.", summingTo(30_000, 0)),
    valid("all-zeros", "The right Adler-32 is zero.", summingTo(0, 0)),
    valid(
      "largest",
      "Both sums are 65,520, so the top bit is set.",
      summingTo(MODULUS - 1, MODULUS - 1),
    ),
    valid(
      "like-no-data",
      "The right Adler-32 of real data is 1, as it is for none.",
      summingTo(1, 0),
    ),
    valid(
      "deferred-modulus",
      "Bytes of 0xff overflow a 32-bit sum that is reduced too late.",
      sweep("length", [3854, 4104, 5552, 5553, 5804, 11_105, 65_536], ones),
    ),
    valid(
      "long-run-of-ones",
      "1 MiB of 0xff keeps both sums rising as fast as they can.",
      ones(2 ** 20),
    ),
    valid(
      "long-run-of-zeros",
      "Zeros wrap the second sum while the first stays 1.",
      zlib(deflate([dynamic(["\0", ...matches(140_000, 1)])])),
    ),
    valid(
      "every-remainder",
      "The length of the data leaves each remainder of a 32-byte step.",
      sweep("length", range(64, 95), (length) => holding(noise(length))),
    ),
  ],
);

const heading = { area: "trailers", section: "RFC 1950 2.3" } as const;

export const ADLER32_FAULTS = topic({ ...heading, prefix: "zlib/adler32" }, [
  range(0, 3).map((byte) =>
    forbidden(
      `wrong-byte-${byte}`,
      `One bit of byte ${byte} of ADLER32 is wrong.`,
      sweep("bit", range(0, 7), (bit) => flip(zlib(FOO), byte - 4, 1 << bit)),
    )
  ),
  forbidden(
    "zero",
    "An Adler-32 of zero does not mean that there is none.",
    zlib(MIXED, { adler: 0 }),
  ),
  forbidden(
    "little-endian",
    "ADLER32 has its bytes in the order of gzip.",
    zlib(MIXED, { adler: byteSwapped(RIGHT) }),
  ),
  forbidden(
    "swapped-sums",
    "The two sums have changed places.",
    zlib(MIXED, { adler: (RIGHT << 16) | (RIGHT >>> 16) }),
  ),
  forbidden(
    "not-reduced",
    "A sum is 65,521 where it should have wrapped to zero.",
    variants({
      first: zlib(deflate([stored(summingTo(0, 40_000).data)]), {
        adler: 40_000 * 65536 + MODULUS,
      }),
      second: zlib(deflate([stored(summingTo(30_000, 0).data)]), {
        adler: MODULUS * 65536 + 30_000,
      }),
    }),
  ),
  forbidden(
    "wrong-for-no-data",
    "The Adler-32 of no data is 1, not 0.",
    zlib(NOTHING, { adler: 0 }),
  ),
  forbidden(
    "wrong-for-long-data",
    "The Adler-32 of 300 kB is wrong.",
    flip(zlib(deflate([stored(noise(251)), fixed(matches(300_000, 251))])), -1),
  ),
  forbidden(
    "swapped-data",
    "Two stored bytes have changed places, which only the second sum shows.",
    zlib(deflate([stored("ba")]), { adler: updateAdler32(bytesOf("ab")) }),
  ),
]);

export const ZLIB_TRAILER = topic({ ...heading, prefix: "zlib/trailer" }, [
  invalid("missing", "The stream ends with its DEFLATE data.", cut(zlib(MIXED), -4)),
  invalid(
    "cut",
    "The stream ends inside ADLER32.",
    sweep("missing", [3, 2, 1], (count) => cut(zlib(MIXED), -count)),
  ),
  invalid(
    "cut-where-zero",
    "The bytes that are missing from ADLER32 would be zeros.",
    sweep("missing", range(1, 4), (count) => cut(summingTo(0, 0), -count)),
  ),
]);
