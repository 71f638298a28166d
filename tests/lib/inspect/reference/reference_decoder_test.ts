import { assert, assertEquals } from "@std/assert";
import { deflateSync } from "node:zlib";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { concatBytes, firstDifference } from "../../../../lib/format/bytes.ts";
import type { Format } from "../../../../lib/format/format.ts";
import type { FaultKind, OddityKind } from "../../../../lib/inspect/reference/fault.ts";
import {
  referenceDecode,
  ReferenceDecoder,
} from "../../../../lib/inspect/reference/reference_decoder.ts";
import { chunksOf } from "../../../support/codec.ts";
import { damagedInput, fc, forAll, validInput } from "../arbitraries.ts";
import * as asm from "../../../../lib/assembler/mod.ts";

const { deflate, dynamic, fixed, gzip, match, stored, zlib } = asm;
const FOO = deflate([fixed(["foo"])]);
/** With all 19 code lengths given, the lists of a first block start at bit 3 + 14 + 57. */
const LISTS = 74;
const table = (options: asm.DynamicOptions) =>
  deflate([dynamic([], { codeLengthCount: 19, ...options })]);

/** The input, and the bit at which the wrong item starts. */
const FAULTS: Record<FaultKind, [Format | Format[], asm.Stream, number]> = {
  unknown_format: [["gzip", "zlib"], FOO, 0],
  gzip_header: ["gzip", gzip(FOO, { flags: 0x20 }), 8 * 3],
  header_text_limit: ["gzip", gzip(FOO, { name: "a".repeat(2 ** 20 + 1) }), 8 * 10],
  header_crc: ["gzip", asm.flip(gzip(FOO, { headerCrc: true }), 10), 8 * 10],
  zlib_header: ["zlib", asm.flip(zlib(FOO), 1), 8],
  dictionary: ["zlib", zlib(FOO, { dictionaryId: 7 }), 8 * 2],
  reserved_block_type: ["raw", deflate([fixed(), { ...fixed(), type: 3 }]), 11],
  stored_length: ["raw", deflate([stored("a", { complement: 1 })]), 8 * 3],
  too_many_length_codes: ["raw", table({ literalCount: 287 }), 3],
  oversubscribed_code: ["raw", table({ literals: { 0: 2, 1: 1, 256: 1 } }), LISTS],
  repeat_without_previous: ["raw", table({ runs: () => [asm.repeat(16, 3)] }), LISTS],
  repeat_past_end: [
    "raw",
    table({ runs: () => [asm.repeat(18, 138), asm.repeat(18, 138)] }),
    LISTS + 1 + 7,
  ],
  no_end_of_block: ["raw", table({ literals: { 0: 1, 1: 1 }, end: { bits: "0" } }), LISTS],
  unassigned_code: [
    "raw",
    table({ codeLengths: { 0: 1 }, runs: () => [], end: { bits: "01" } }),
    LISTS + 1,
  ],
  reserved_length_symbol: ["raw", deflate([fixed(["a", { literal: { symbol: 286 } }])]), 11],
  reserved_distance_symbol: [
    "raw",
    deflate([fixed(["a", { ...match(3, 1), distance: { symbol: 30 } }])]),
    18,
  ],
  distance_before_start: ["raw", deflate([fixed(["a", match(3, 2)])]), 18],
  crc32: ["gzip", gzip(FOO, { crc: 0 }), 8 * 15],
  isize: ["gzip", gzip(FOO, { size: 4 }), 8 * 19],
  adler32: ["zlib", zlib(FOO, { adler: 0 }), 8 * 7],
  truncated: ["gzip", asm.cut(gzip(FOO), 12), 8 * 12],
  trailing_data: ["zlib", asm.join([zlib(FOO), "x"]), 8 * 11],
};

for (const [kind, [format, { bytes }, position]] of Object.entries(FAULTS)) {
  Deno.test(`the reference decoder finds ${kind} at its bit`, () => {
    const { fault } = referenceDecode(bytes, { format });
    assertEquals([fault?.kind, 8 * fault!.offset + fault!.bit], [kind, position]);
  });
}

const ODDITIES: Record<OddityKind, asm.Stream> = {
  incomplete_code: zlib(deflate([dynamic(["a"], { literals: { 97: 2, 256: 2 } })])),
  reserved_distance_codes: zlib(deflate([dynamic(["a"], { distanceCount: 32 })])),
  length_258_as_284: zlib(
    deflate([
      fixed(["a", { ...match(258, 1), literal: { symbol: 284, extra: 31, extraBits: 5 } }]),
    ]),
  ),
  distance_past_window: zlib(deflate([fixed(["a".repeat(257), match(3, 257)])]), { windowBits: 8 }),
};

for (const [kind, { bytes, data }] of Object.entries(ODDITIES)) {
  Deno.test(`the reference decoder decodes ${kind}, and notes it`, () => {
    const { output, fault, oddities } = referenceDecode(bytes, { format: "zlib" });
    assertEquals([output, fault, oddities.map((oddity) => oddity.kind)], [data, undefined, [kind]]);
  });
}

Deno.test("no distance code, or one of one bit, is no oddity", () => {
  const blocks = [
    dynamic(["a"], { distances: {} }),
    dynamic([match(3, 1)], { distances: { 0: 1 } }),
  ];
  const { output, oddities } = referenceDecode(deflate(blocks).bytes, { format: "raw" });
  assertEquals([output, oddities], [asm.bytesOf("aaaa"), []]);
});

Deno.test("the reference decoder reads codes of every length up to 15 bits", () => {
  const letters = asm.range(97, 111);
  const literals = asm.ladder([256, ...letters]);
  const { bytes, data } = deflate([dynamic([letters], { literals })]);
  assertEquals(referenceDecode(bytes, { format: "raw" }).output, data);
});

Deno.test("the reference decoder reads what zlib writes, across many windows", () => {
  for (const kind of ["prose", "binary", "random"] as const) {
    const data = sampleData(kind, 400_000);
    for (const level of [0, 1, 9]) {
      const { output, fault } = referenceDecode(deflateSync(data, { level }), { format: "zlib" });
      assertEquals([firstDifference(output, data), fault], [-1, undefined], `${kind} ${level}`);
    }
  }
});

Deno.test("a match reaches into a dictionary, but not into the member before", () => {
  const dictionary = asm.bytesOf("foo");
  const body = deflate([fixed([match(3, 3)])], { dictionary });
  assertEquals(
    referenceDecode(zlib(body).bytes, { format: "zlib", dictionary }).output,
    dictionary,
  );
  const { fault } = referenceDecode(asm.join([gzip(FOO), gzip(body)]).bytes, { format: "gzip" });
  assertEquals([fault?.kind, fault?.member], ["distance_before_start", 2]);
});

Deno.test("the reference decoder gives the data that was assembled", () => {
  forAll(validInput, ({ bytes, data, options }) => {
    const { output, fault, members } = referenceDecode(bytes, options);
    assertEquals([output, fault, members.at(-1)?.end], [data, undefined, bytes.length]);
  });
});

Deno.test("every proper prefix is truncated, and gives a prefix of the data", () => {
  const body = deflate([stored("ab"), dynamic(["cd", match(40, 3)]), fixed(["e", match(258, 5)])]);
  for (const format of ["gzip", "zlib", "raw"] as const) {
    const { bytes, data } = asm.frame(body, format);
    for (let length = 0; length < bytes.length; length++) {
      const { fault, output } = referenceDecode(bytes.subarray(0, length), { format });
      assertEquals([fault?.kind, fault?.offset], ["truncated", length]);
      assertEquals(output, data.slice(0, output.length));
    }
  }
});

Deno.test("output and fault do not depend on how the input is cut into chunks", () => {
  forAll(fc.tuple(damagedInput, fc.integer({ min: 1, max: 9 })), ([{ damaged, options }, size]) => {
    const decoder = new ReferenceDecoder(options);
    const pieces = chunksOf(damaged, size)
      .flatMap((chunk) => Array.from(decoder.push(chunk), (piece) => piece.slice()));
    decoder.finish();
    const whole = referenceDecode(damaged, options);
    assertEquals([concatBytes(pieces), decoder.fault], [whole.output, whole.fault]);
  });
});

Deno.test("a small input that expands is decoded piece by piece, on demand", () => {
  const decoder = new ReferenceDecoder({ format: "zlib" });
  const [first] = decoder.push(deflateSync(new Uint8Array(8 << 20)));
  assert(first.length > 0 && decoder.size <= 128 * 1024);
});
