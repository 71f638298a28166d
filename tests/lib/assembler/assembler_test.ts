// The expected bytes here are worked out from the RFCs, or are what zlib writes.
import { assertEquals, assertThrows } from "@std/assert";
import { inflateRawSync } from "node:zlib";
import {
  balanced,
  bytesOf,
  completed,
  deflate,
  DISTANCE_SPANS,
  dynamic,
  fixed,
  gzip,
  gzipHeader,
  ladder,
  LENGTH_SPANS,
  match,
  matches,
  range,
  repeat,
  shortRuns,
  stored,
  times,
  zlib,
} from "../../../lib/assembler/mod.ts";
import { recipeBytes, recipeLength } from "../../../lib/conformance/corpus/recipe.ts";
import { Random } from "../../../lib/conformance/random.ts";
import { updateAdler32, updateCrc32 } from "../../../lib/format/checksums.ts";
import { decodeLatin1, toHex } from "../../../lib/format/text.ts";
import { pack } from "../../../tools/dev/corpus/kit/pack.ts";
import {
  repeatedAdler32,
  repeatedCrc32,
} from "../../../tools/dev/corpus/kit/repeated_checksums.ts";
import { FOO, noise, repeated } from "../../../tools/dev/corpus/kit/samples.ts";

Deno.test("foo is assembled as zlib writes it", () => {
  assertEquals(toHex(gzip(FOO, { os: 3 }).bytes), "1f8b08000000000000034bcbcf07002165738c03000000");
  assertEquals(toHex(zlib(FOO).bytes), "789c4bcbcf070002820145");
  assertEquals(toHex(deflate([stored("foo")]).bytes), "010300fcff666f6f");
});

Deno.test("header fields set their flags and come in order", () => {
  const header = gzipHeader({ text: true, extra: "e", name: "n", comment: "c", mtime: 0x01020304 });
  assertEquals(toHex(header), "1f8b081d0403020100ff0100656e006300");
});

Deno.test("the symbol tables are those of RFC 1951 3.2.5", () => {
  assertEquals(LENGTH_SPANS[8], { symbol: 265, extraBits: 1, first: 11, last: 12 });
  assertEquals(LENGTH_SPANS[27], { symbol: 284, extraBits: 5, first: 227, last: 257 });
  assertEquals(DISTANCE_SPANS[29], { symbol: 29, extraBits: 13, first: 24577, last: 32768 });
});

Deno.test("the data of a stream comes from its description", () => {
  assertEquals(decodeLatin1(deflate([fixed(["XY", match(5, 2)])]).data), "XYXYXYX");
  assertEquals(decodeLatin1(deflate([fixed(["a", match(3, 2)])]).data), "a\0a\0");
  const dictionary = bytesOf("abc");
  assertEquals(decodeLatin1(deflate([fixed([match(4, 3)])], { dictionary }).data), "abca");
});

Deno.test("a stream of every block type decodes to the data that it describes", () => {
  const random = new Random(1);
  for (let round = 0; round < 50; round++) {
    const tokens = () => [
      random.bytes(random.below(40)),
      ...matches(3 + random.below(600), 1 + random.below(100)),
    ];
    const stream = deflate([stored(random.bytes(100)), dynamic(tokens()), fixed(tokens())]);
    assertEquals(new Uint8Array(inflateRawSync(stream.bytes)), stream.data);
  }
});

Deno.test("the helpers make complete codes and the longest runs", () => {
  assertEquals(balanced([5, 6, 7]), { 5: 1, 6: 2, 7: 2 });
  assertEquals(ladder([9, 8, 7, 6]), { 9: 1, 8: 2, 7: 3, 6: 3 });
  assertEquals(completed({ 0: 3 }, range(0, 9)), { 0: 3, 1: 1, 2: 2, 3: 3 });
  assertEquals(shortRuns(times(12, 8)), [{ symbol: 8 }, repeat(16, 6), repeat(16, 5)]);
  assertEquals(shortRuns(times(141, 0)), [repeat(18, 138), repeat(17, 3)]);
});

Deno.test("what cannot be written is refused, not bent", () => {
  assertThrows(() => match(259, 1), RangeError, "259");
  assertThrows(() => match(3, 32769), RangeError, "32769");
  assertThrows(() => deflate([stored(new Uint8Array(65536))]), RangeError, "16 bits");
  assertThrows(
    () => deflate([dynamic(["b"], { literals: balanced([97, 256]) })]),
    RangeError,
    "98",
  );
});

Deno.test("runs and noise are packed as recipes", () => {
  const bytes = bytesOf("head", noise(5000, 3), repeated("abc", 9000), [0xff]);
  const recipe = pack(bytes);
  assertEquals(recipe, [
    { text: "head" },
    { random: 3, length: 5000 },
    { repeat: { text: "abc" }, length: 9000 },
    "ff",
  ]);
  assertEquals([recipeLength(recipe), recipeBytes(recipe)], [bytes.length, bytes]);
});

Deno.test("the checksums of a repeated unit equal those of the bytes", () => {
  const unit = noise(251);
  for (const length of [0, 1, 251, 252, 300_007]) {
    const bytes = recipeBytes({ repeat: toHex(unit), length });
    assertEquals(repeatedCrc32(unit, length), updateCrc32(bytes));
    assertEquals(repeatedAdler32(unit, length), updateAdler32(bytes));
  }
});
