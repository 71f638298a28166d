// Sizes around 2 GiB and 4 GiB. They are described by recipes, and never held in memory.
import {
  type Block,
  bytesOf,
  deflate,
  dynamic,
  gzip,
  gzipHeader,
  gzipTrailer,
  match,
  matches,
  stored,
  times,
  zlibHeader,
} from "../../../../lib/assembler/mod.ts";
import type { Recipe } from "../../../../lib/conformance/corpus/case.ts";
import { recipeLength } from "../../../../lib/conformance/corpus/recipe.ts";
import type { Format } from "../../../../lib/format/format.ts";
import { uint32BE } from "../../../../lib/format/bytes.ts";
import { pack } from "../kit/pack.ts";
import { repeatedAdler32, repeatedCrc32 } from "../kit/repeated_checksums.ts";
import { FOO, noise } from "../kit/samples.ts";
import { type Draft, encodes, invalid, topic, valid, validOffWeb } from "../kit/topic.ts";

const GIB = 2 ** 30;
/** A prime period, so that data from an offset that has wrapped at 2^31 or 2^32 is wrong. */
const PATTERN = noise(251);
const MATCHES_PER_BLOCK = 4000;

interface Body {
  bytes: Recipe;
  unit: Uint8Array;
  length: number;
}

const blocksOnly = (...blocks: Block[]) => pack(deflate(blocks, { final: false }).bytes);
const again = (recipe: Recipe, count: number): Recipe => ({
  repeat: recipe,
  length: count * recipeLength(recipe),
});

/** `length` bytes from a few MB of matches. Each block ends on a byte, so that it can be repeated. */
function matched(length: number): Body {
  const perBlock = 258 * MATCHES_PER_BLOCK;
  const count = Math.floor((length - PATTERN.length - 3) / perBlock);
  const block = blocksOnly(dynamic(times(MATCHES_PER_BLOCK, match(258, PATTERN.length))), stored());
  const last = deflate([
    dynamic(matches(length - PATTERN.length - count * perBlock, PATTERN.length)),
  ]);
  return {
    bytes: [blocksOnly(stored(PATTERN)), again(block, count), pack(last.bytes)],
    unit: PATTERN,
    length,
  };
}

/** At least `length` bytes in stored blocks, so that the input is as long as the data. */
function storedPast(length: number): Body {
  const unit = noise(65_521);
  const count = Math.ceil(length / unit.length);
  return {
    bytes: [again(blocksOnly(stored(unit)), count), pack(deflate([stored()]).bytes)],
    unit,
    length: count * unit.length,
  };
}

function framed({ bytes, unit, length }: Body, format: Format, size = length) {
  const data: Recipe = { repeat: pack(unit), length };
  if (format === "raw") return { bytes, data };
  const [header, trailer] = format === "gzip"
    ? [gzipHeader(), gzipTrailer(repeatedCrc32(unit, length), size % 2 ** 32)]
    : [zlibHeader(), bytesOf(uint32BE(repeatedAdler32(unit, length)))];
  return { bytes: [pack(header), bytes, pack(trailer)], data };
}

function thenMember({ bytes, data }: { bytes: Recipe; data: Recipe }) {
  return { bytes: [bytes, pack(gzip(FOO).bytes)], data: [data, pack(FOO.data)] };
}

function members(count: number) {
  const length = 260 * PATTERN.length;
  const member = gzip(
    deflate([stored(PATTERN), dynamic(matches(length - PATTERN.length, PATTERN.length))]),
  );
  return {
    bytes: again(pack(member.bytes), count),
    data: { repeat: pack(PATTERN), length: count * length },
  };
}

const toEncode = (length: number) => ({ data: { repeat: pack(PATTERN), length } });

function huge(format: Format, section: string, drafts: Draft[]) {
  const marked = drafts.map((draft) => ({ ...draft, huge: true, formats: [format] }));
  return topic({ area: "huge", prefix: `huge/${format}`, section }, marked);
}

export default [
  huge("gzip", "RFC 1952 2.3.1", [
    valid(
      "past-2-gib",
      "ISIZE is negative if it is read as a signed number.",
      framed(matched(2 * GIB + 1), "gzip"),
    ),
    valid(
      "largest-isize",
      "The data is one byte short of 4 GiB, so ISIZE is all ones.",
      framed(matched(4 * GIB - 1), "gzip"),
    ),
    valid("exactly-4-gib", "ISIZE wraps to zero.", framed(matched(4 * GIB), "gzip")),
    valid(
      "past-4-gib",
      "ISIZE wraps, and matches go on across 4 GiB.",
      framed(matched(4 * GIB + 100_000), "gzip"),
    ),
    invalid(
      "isize-saturated",
      "ISIZE stops at all ones instead of wrapping.",
      framed(matched(4 * GIB + 100_000), "gzip", 2 ** 32 - 1),
    ),
    validOffWeb(
      "member-past-4-gib",
      "A second member starts past 4 GiB of input.",
      thenMember(framed(storedPast(4 * GIB), "gzip")),
      { section: "RFC 1952 2.2" },
    ),
    validOffWeb(
      "many-members",
      "More members than 16 bits can count hold more than 4 GiB between them.",
      members(66_000),
      { section: "RFC 1952 2.2" },
    ),
    encodes(
      "encode-past-2-gib",
      "An encoder writes an ISIZE with its top bit set.",
      toEncode(2 * GIB + 1),
    ),
    encodes(
      "encode-past-4-gib",
      "An encoder writes ISIZE modulo 2^32.",
      toEncode(4 * GIB + 100_000),
    ),
  ]),
  huge("zlib", "RFC 1950 2.2", [
    valid(
      "past-4-gib",
      "Adler-32 covers more than 4 GiB.",
      framed(matched(4 * GIB + 100_000), "zlib"),
    ),
    encodes(
      "encode-past-4-gib",
      "An encoder's Adler-32 covers more than 4 GiB.",
      toEncode(4 * GIB + 100_000),
    ),
  ]),
  huge("raw", "RFC 1951 3.3", [
    valid(
      "past-4-gib",
      "Matches go on across 4 GiB, with no checksum to hide a fault.",
      framed(matched(4 * GIB + 100_000), "raw"),
    ),
    encodes(
      "encode-past-4-gib",
      "An encoder's positions go on across 4 GiB.",
      toEncode(4 * GIB + 100_000),
    ),
  ]),
];
