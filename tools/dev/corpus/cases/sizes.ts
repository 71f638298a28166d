// No data at all, and more than fits in a buffer or a narrow counter.
import {
  balanced,
  bytesOf,
  deflate,
  dynamic,
  END_OF_BLOCK,
  fixed,
  frame,
  gzip,
  match,
  matches,
  range,
  stored,
  times,
  zlib,
} from "../../../../lib/assembler/mod.ts";
import { MUST_REJECT } from "../../../../lib/conformance/corpus/expectations.ts";
import { FORMATS } from "../../../../lib/format/format.ts";
import { pack } from "../kit/pack.ts";
import { literals, noise, NOTHING, repeated } from "../kit/samples.ts";
import { doubtful, invalid, sweep, topic, valid } from "../kit/topic.ts";
import { ALL_FIELDS } from "./gzip/header.ts";

const area = "empty and large";
const MIB = 2 ** 20;
const STORED_UNIT = deflate([stored(noise(65_521))], { final: false });
const NO_INPUT = { bytes: bytesOf(), data: bytesOf() };

/** Exactly `length` bytes, in a pattern whose period is no power of two. */
export function patterned(length: number) {
  return deflate([stored(noise(251)), dynamic(matches(length - 251, 251))]);
}

/** Two bits for each 258 bytes, which is the most that DEFLATE can do. */
export function swollen(length: number) {
  const tokens = times(Math.ceil(length / 258), match(258, 1));
  return deflate([fixed(["\0"]), dynamic(tokens, { distances: balanced([0, 1]) })]);
}

const around = (size: number) => sweep("size", [size - 1, size, size + 1], patterned);

/** Literals and matches of many kinds, which fill whole bytes so that they can be repeated. */
const VARIED = [
  dynamic(
    range(0, 99).flatMap((
      step,
    ) => [
      noise(1 + step % 7, 1 + step % 32),
      match(3 + (step * 37) % 90, 1 + (step * step) % (4 * step + 1)),
    ]),
  ),
  stored(),
];

export default [
  topic({ area, prefix: "gzip/empty", section: "RFC 1952 2.2" }, [
    doubtful("no-input", "No bytes at all can be read as a file of no members.", NO_INPUT, {
      web: MUST_REJECT,
    }),
    valid(
      "with-fields",
      "A member has every optional field and no data.",
      gzip(NOTHING, ALL_FIELDS),
      { section: "RFC 1952 2.3" },
    ),
    invalid(
      "no-blocks",
      "The trailer follows the header with no block between them.",
      gzip(NO_INPUT),
      { section: "RFC 1952 2.3" },
    ),
  ]),
  topic({ area, prefix: "zlib/empty", section: "RFC 1950 2.2" }, [
    invalid("no-input", "No bytes at all are not a zlib stream.", NO_INPUT),
    invalid("no-blocks", "ADLER32 follows the header with no block between them.", zlib(NO_INPUT)),
  ]),
  topic({ area, prefix: "raw/empty", section: "RFC 1951 3.2.3" }, [
    invalid("no-input", "No bytes at all have no final block.", NO_INPUT),
  ]),
  topic({ area, prefix: "deflate/empty", section: "RFC 1951 3.2.3" }, [
    valid("fixed", "The shortest stream is one empty fixed block.", NOTHING),
    valid("stored", "One empty stored block holds no data.", deflate([stored()])),
    valid("dynamic", "One empty dynamic block holds no data.", deflate([dynamic()])),
    valid(
      "several-blocks",
      "Empty blocks of every type hold no data.",
      deflate([stored(), fixed(), dynamic(), stored(), fixed()]),
    ),
  ]),
  topic({ area, prefix: "deflate/size", section: "RFC 1951 3.3" }, [
    valid(
      "one-byte",
      "The data is a single byte.",
      sweep("byte", [0, 97, 255], (byte) => literals(String.fromCharCode(byte))),
    ),
    valid(
      "small-buffers",
      "The data fills a small buffer exactly, or by one byte more.",
      sweep("size", [1024, 1025, 4096, 4097, 8192, 8193, 16384, 16385], patterned),
    ),
    valid(
      "around-32-kib",
      "The data is as long as the window, give or take a byte.",
      around(32768),
    ),
    valid(
      "around-64-kib",
      "The size of the data just fits in 16 bits, or just does not.",
      around(65536),
    ),
    valid(
      "around-128-kib",
      "The data fills two buffers of 64 KiB, give or take a byte.",
      around(131_072),
    ),
    valid("one-mib", "The data is exactly 1 MiB.", patterned(MIB)),
    valid(
      "long-literal-run",
      "One block holds 200,000 literals of one bit each.",
      deflate([dynamic([repeated("a", 200_000)], { literals: balanced([97, END_OF_BLOCK]) })]),
    ),
    valid(
      "long-fixed-block",
      "One fixed block holds 140,000 literals.",
      deflate([fixed([repeated("sea\xe9 and shore", 140_000)])]),
    ),
    valid(
      "many-matches",
      "One block holds 70,000 matches.",
      deflate([dynamic(["abcde", ...times(70_000, match(3, 5))])]),
    ),
    valid(
      "literals-after-matches",
      "Literals go on after matches have outgrown any guess at the size.",
      deflate([dynamic(["ab", ...matches(150_000, 2), repeated("xyz", 150_000)])]),
    ),
    valid(
      "stored-after-matches",
      "A large stored block follows data that has outgrown any guess at the size.",
      deflate([dynamic(["ab", ...matches(131_000, 2)]), stored(noise(65_535))]),
    ),
    valid(
      "varied-blocks",
      "Half a MiB comes from 100 blocks of mixed literals and matches.",
      deflate(times(100, VARIED).flat()),
    ),
    valid(
      "highest-ratio",
      "Each byte of input gives 1,032 bytes of data, for 2 MiB.",
      swollen(2 * MIB),
    ),
  ]),
  ...FORMATS.map((format) =>
    topic({ area, prefix: `${format}/size`, section: "RFC 1951 3.3" }, [
      valid(
        "long-input",
        "The input is more than 2 MiB long.",
        frame(deflate(times(33, stored(noise(65_521)))), format),
      ),
      format === "zlib"
        ? valid("several-mib", "The data is more than 5 MiB long.", zlib(patterned(5 * MIB + 3)))
        : valid(
          "past-16-mib",
          "The size of the data needs more than 24 bits.",
          frame(patterned(16 * MIB + 259), format),
        ),
    ])
  ),
  topic({ area, prefix: "raw/size", section: "RFC 1951 3.3" }, [
    valid("input-past-16-mib", "The size of the input needs more than 24 bits.", {
      bytes: [{ repeat: pack(STORED_UNIT.bytes), length: 257 * STORED_UNIT.bytes.length }, "0300"],
      data: { repeat: pack(STORED_UNIT.data), length: 257 * STORED_UNIT.data.length },
    }),
  ]),
];
