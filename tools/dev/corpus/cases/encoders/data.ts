// Data that takes an encoder to the edges of the format.
import { CONTRACT } from "../../../../../lib/conformance/corpus/basis.ts";
import { bytesOf, DISTANCE_SPANS, range, times } from "../../../../../lib/assembler/mod.ts";
import type { Recipe } from "../../../../../lib/conformance/corpus/case.ts";
import { NOTED, SHOULD_ACCEPT } from "../../../../../lib/conformance/corpus/expectations.ts";
import { toHex } from "../../../../../lib/format/text.ts";
import { prose } from "../../kit/samples.ts";
import { always, encodes, sweep, topic, variants } from "../../kit/topic.ts";
import { deepCodeLengths, deepDistances, deepLiterals, withoutMatches } from "./skewed_data.ts";

const area = "encoders";
export const SWEPT = { area, sweep: "levels" } as const;
const MIB = 2 ** 20;

export const run = (length: number, byte = "00"): Recipe => ({ repeat: byte, length });
export const random = (length: number, seed = 1): Recipe => ({ random: seed, length });

/** The same 16 bytes twice, `distance` apart, with nothing between them that could hide the match. */
export function echo(distance: number, seed = distance): Recipe {
  if (distance <= 16) return { repeat: random(distance, seed), length: distance + 16 };
  return [random(16, seed), run(distance - 16), random(16, seed)];
}

/** Stretches that call for different block types. */
export const MIXED_DATA: Recipe = [
  prose(12_000),
  random(9000),
  run(20_000),
  prose(30_000, 2),
  random(300, 2),
];

const DEEP_LITERALS = deepLiterals();
const DEEP_CODE_LENGTHS = deepCodeLengths();
const NO_MATCHES = withoutMatches(times(12, 50), 97);
const sized = (sizes: number[], make: (size: number) => Recipe) =>
  sweep("size", sizes, (size) => ({ data: make(size) }));

export const ENCODED_DATA = topic(
  { ...SWEPT, prefix: "deflate/encode", section: "RFC 1951 3.2.3" },
  [
    encodes("empty", "No data still gives a whole stream.", { data: "" }),
    encodes(
      "one-byte",
      "A single byte from each edge of the fixed codes.",
      sweep("byte", [0, 127, 128, 143, 144, 255], (byte) => ({ data: bytesOf([byte]) })),
    ),
    encodes(
      "tiny",
      "The data is shorter than a match or a hash needs, or only just as long.",
      sized(range(2, 9), (size) => run(size, "61")),
    ),
    encodes(
      "ends-at-every-bit",
      "The last byte is written whatever the number of bits in it.",
      sweep(
        "size",
        range(10, 17),
        (size) => ({ data: bytesOf("abcdefgh", range(200, 191 + size)) }),
      ),
      { section: "RFC 1951 3.1.1" },
    ),
    encodes("every-byte", "Every byte value occurs once.", { data: bytesOf(range(0, 255)) }, {
      section: "RFC 1951 3.2.6",
    }),
    encodes(
      "every-byte-in-short-data",
      "Every byte value occurs in data so short that the fixed codes are best.",
      sweep(
        "from",
        range(0, 7).map((step) => 32 * step),
        (first) => ({ data: [toHex(bytesOf(range(first, first + 31))), run(40)] }),
      ),
      { section: "RFC 1951 3.2.6" },
    ),
    encodes("line-ends", "Line ends, zero bytes and invalid UTF-8 are not converted.", {
      data: bytesOf("\xef\xbb\xbfa\r\nb\nc\r\0\x1a\xc3\x28\xff"),
    }),
    encodes("prose", "Ordinary text.", { data: prose(20_000) }),
    encodes("mixed", "Text, noise and zeros take turns.", { data: MIXED_DATA }),
    encodes(
      "already-compressed",
      "Data that starts like gzip or zlib is encoded like any other.",
      variants({
        gzip: { data: "1f8b08000000000000034bcbcf07002165738c03000000" },
        zlib: { data: "789c4bcbcf070002820145" },
      }),
    ),

    encodes(
      "opening-zeros",
      "Zeros at the start do not match the empty window before them.",
      sized([3, 4, 300, 40_000], (size) => [run(size), prose(50)]),
    ),
    encodes(
      "closing-zeros",
      "A match at the end does not run on into the zeros past the data.",
      sized([3, 5, 11], (size) => [{ text: "abcd" }, run(300), { text: "abcd" }, run(size)]),
    ),
    encodes(
      "runs-around-258",
      "A run is as long as the longest match or two, give or take a few bytes.",
      sized([258, 259, 260, 261, 262, 517, 518, 519], (size) => run(size, "7a")),
      { section: "RFC 1951 3.2.5" },
    ),
    encodes("every-length", "The data offers a match of every length.", {
      data: range(3, 259).reverse().map((
        length,
      ) => [random(length), toHex(bytesOf([length & 0xff]))])
        .flat(),
    }, { section: "RFC 1951 3.2.5" }),
    encodes(
      "every-distance-symbol",
      "The data offers a match at both ends of every distance symbol.",
      {
        data: [...new Set(DISTANCE_SPANS.flatMap(({ first, last }) => [first, last]))].map((
          distance,
        ) => echo(distance)),
      },
      { section: "RFC 1951 3.2.5" },
    ),
    encodes(
      "just-past-window",
      "A repeat lies one or two bytes too far back to be used.",
      sweep("distance", [32_769, 32_770], (distance) => ({ data: echo(distance) })),
      { section: "RFC 1951 3.2.5" },
    ),
    encodes(
      "64-kib-apart",
      "A repeat lies so far back that a 16-bit position makes it look near.",
      sweep("distance", [65_536, 65_556], (distance) => ({ data: echo(distance) })),
      { section: "RFC 1951 3.2.5" },
    ),
    encodes("period-of-window", "Noise repeats at exactly the size of the window.", {
      data: { repeat: random(32768), length: 70_000 },
    }, { section: "RFC 1951 3.2.5" }),
    encodes("near-misses", "Many strings agree in their first bytes and differ later.", {
      data: {
        words: "abcdefgh1 abcdefgh2 abcdefg3 abcd4 abc5 abcdefghijklmnop6 abcdefghijklmnoq7",
        seed: 1,
        length: 10_000,
      },
    }),

    encodes(
      "no-matches",
      "Compressible data offers no match, so there is no distance to give a code.",
      { data: NO_MATCHES },
      { section: "RFC 1951 3.2.7" },
    ),
    encodes("one-distance", "All matches have one distance, so its code has a single symbol.", {
      data: { repeat: { text: "abc" }, length: 30_000 },
    }, { section: "RFC 1951 3.2.7" }),
    encodes("deep-literal-code", "The best literal code would be longer than 15 bits.", {
      data: DEEP_LITERALS,
    }, { section: "RFC 1951 3.2.7" }),
    encodes("deep-distance-code", "The best distance code would be longer than 15 bits.", {
      data: deepDistances(),
    }, { section: "RFC 1951 3.2.7" }),
    encodes("deep-code-length-code", "The best code-length code would be longer than 7 bits.", {
      data: DEEP_CODE_LENGTHS,
    }, { section: "RFC 1951 3.2.7" }),
    encodes(
      "long-gaps-in-code",
      "The literals in use are 10, 11, 138, 139 or more apart, the limits of the zero runs.",
      sweep(
        "gap",
        [10, 11, 138, 139, 140, 254],
        (gap) => ({
          data: Uint8Array.from(
            bytesOf(range(0, 599)),
            (_, at) => (at * at * at) % 601 % 2 * (gap + 1),
          ),
        }),
      ),
      { section: "RFC 1951 3.2.7" },
    ),
    encodes(
      "complete-codes",
      "Codes are complete, as Huffman codes are by construction, since zlib refuses others.",
      variants({
        "one byte value": { data: run(30_000) },
        "no matches": { data: NO_MATCHES },
        prose: { data: prose(10_000) },
        "deep literals": { data: DEEP_LITERALS },
        "deep code lengths": { data: DEEP_CODE_LENGTHS },
      }),
      { ...always(SHOULD_ACCEPT), examine: "complete-codes", section: CONTRACT.completeCodes },
    ),

    encodes(
      "incompressible",
      "Noise has no match and no skew to use.",
      sized([100, 1000, 20_000], random),
      { section: "RFC 1951 3.2.4" },
    ),
    encodes(
      "incompressible-around-64-kib",
      "Noise just fits in one stored block, or just does not.",
      sized([65_535, 65_536], random),
      { section: "RFC 1951 3.2.4" },
    ),
    encodes("incompressible-two-blocks", "Noise fills two stored blocks exactly.", {
      data: random(2 * 65_535),
    }, { section: "RFC 1951 3.2.4" }),
    encodes(
      "around-32-kib",
      "Text is as long as the window, or one byte longer.",
      sized([32_768, 32_769], prose),
    ),
    encodes(
      "around-64-kib",
      "Text fills a buffer of two windows, or by one byte more.",
      sized([65_536, 65_537], (size) => ({ repeat: prose(9973), length: size })),
    ),
    encodes("long-run", "300 kB of 0xff strain both the match finder and Adler-32.", {
      data: run(300_000, "ff"),
    }),
    encodes(
      "fingerprint",
      "The DEFLATE data is recorded, to show which encoders write the same bytes.",
      { data: [prose(40_000, 3), random(2000), run(3000)] },
      { ...always(NOTED), examine: "fingerprint", section: "RFC 1951 4" },
    ),
  ],
);

const LARGE: Recipe = [prose(150_000), random(70_000), {
  repeat: prose(30_011, 2),
  length: MIB - 219_999,
}];

export const ENCODED_FRAMES = [
  topic({ area, prefix: "gzip/encode", section: "RFC 1952 2.3.1" }, [
    encodes("chosen-header", "The OS, XFL and MTIME that an encoder chooses are recorded.", {
      data: { text: "foo" },
    }, { ...always(NOTED), examine: "header" }),
    encodes(
      "extreme-crc32",
      "The CRC-32 is all zeros or all ones.",
      variants({ zeros: { data: "9d0ad96d" }, ones: { data: "ffffffff" } }),
    ),
    encodes("past-1-mib", "The data is one byte more than 1 MiB.", { data: LARGE }, SWEPT),
    encodes("long-noise", "2 MiB of noise grow by more than a fixed margin leaves room for.", {
      data: random(2 * MIB),
    }, { section: "RFC 1951 3.2.4" }),
    encodes("past-16-mib", "ISIZE needs its fourth byte.", { data: run(16 * MIB + 0x8081) }),
  ]),
  topic({ area, prefix: "zlib/encode", section: "RFC 1950 2.3" }, [
    encodes("chosen-header", "The window and FLEVEL that an encoder chooses are recorded.", {
      data: { text: "foo" },
    }, { ...always(NOTED), examine: "header", section: "RFC 1950 2.2" }),
    encodes(
      "adler32-wraps",
      "The first sum of Adler-32 lands on the modulus, or just beside it.",
      sweep("last byte", ["ef", "f0", "f1"], (last) => ({ data: [run(256, "ff"), last] })),
    ),
    encodes("past-1-mib", "The data is one byte more than 1 MiB.", { data: LARGE }),
  ]),
  topic({ area, prefix: "raw/encode", section: "RFC 1951 3.2.3" }, [
    encodes("past-1-mib", "The data is one byte more than 1 MiB.", { data: LARGE }),
  ]),
];
