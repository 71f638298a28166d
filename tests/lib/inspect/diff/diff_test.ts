import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { sampleData } from "../../../../lib/conformance/throughput/sample_data.ts";
import { firstDifference } from "../../../../lib/format/bytes.ts";
import { fromHex } from "../../../../lib/format/text.ts";
import { Differ } from "../../../../lib/inspect/diff/diff.ts";
import { compress, decompressText, diff, inspect } from "../../../../mod.ts";
import { chunksOf } from "../../../support/codec.ts";
import { damagedInput, fc, forAll, gzipFields, gzipMember, rawStream } from "../arbitraries.ts";
import * as asm from "../../../../lib/assembler/mod.ts";

const { deflate, fixed, gzip, join, match, stored, zlib } = asm;
const FOO = deflate([fixed(["foo"])]);

/** The verdict, and each difference as its field and values. */
function outline(first: asm.Stream, second: asm.Stream) {
  const { verdict, differences } = diff(first.bytes, second.bytes);
  return [verdict, ...differences.map(({ field, a, b }) => [field, a, b])];
}

Deno.test("foo from Windows and from Linux differs in the OS field and nothing else", () => {
  const windows = fromHex("1f8b080000000000000a4bcbcf07002165738c03000000");
  const linux = windows.with(9, 3);
  assertEquals([decompressText(windows), decompressText(linux)], ["foo", "foo"]);
  const message =
    "OS at byte 9 is 10 (Windows as zlib writes it; TOPS-20 in RFC 1952) against 3 (Unix)";
  assertEquals(diff(windows, linux), {
    verdict: "header",
    differences: [{ kind: "header", field: "os", member: 1, offset: 9, a: 10, b: 3, message }],
  });
});

Deno.test("diff names each header field alone, at its byte", () => {
  const offsets = { text: 3, mtime: 4, xfl: 8, extra: 10, name: 10, comment: 10, headerCrc: 10 };
  const values = {
    text: true,
    mtime: 1,
    xfl: 2,
    extra: "x",
    name: "x",
    comment: "x",
    headerCrc: true,
  };
  for (const [field, value] of Object.entries(values)) {
    const { verdict, differences } = diff(gzip(FOO).bytes, gzip(FOO, { [field]: value }).bytes);
    assertEquals([verdict, ...differences.map((one) => [one.field, one.offset])], [
      "header",
      [field, offsets[field as keyof typeof offsets]],
    ]);
  }
  assertEquals(outline(zlib(FOO), zlib(FOO, { windowBits: 9, level: 3 })), [
    "header",
    ["windowBits", 15, 9],
    ["levelHint", 2, 3],
  ]);
});

Deno.test("diff tells one name in Latin-1 from the same in UTF-8", () => {
  const { differences } = diff(
    gzip(FOO, { name: "\xe9" }).bytes,
    gzip(FOO, { name: "\xc3\xa9" }).bytes,
  );
  assertStringIncludes(
    differences[0].message,
    '"é" in both, but from its byte 0 on has e9 against c3 a9',
  );
});

Deno.test("diff finds a header that differs in a later member, and counts those past 20", () => {
  const members = (os: number) => join([gzip(FOO), ...asm.times(25, gzip(FOO, { os }))]).bytes;
  const { verdict, differences } = diff(members(3), members(0));
  assertEquals([verdict, differences[0].member, differences[0].offset], ["header", 2, 32]);
  assertEquals(differences.slice(20).map(({ message }) => message), [
    "The headers differ in 5 more members",
  ]);
});

Deno.test("diff says where two encodings part, and what differs", () => {
  const a = gzip(deflate([stored("ab"), fixed(["aaaa"])]));
  const b = gzip(deflate([stored("ab"), fixed(["a", match(3, 1)])]), { xfl: 2 });
  assertEquals(outline(a, b), [
    "encoding",
    ["stream", 18, 18],
    ["compressedSize", 31, 29],
    ["maxDistance", 0, 1],
    ["xfl", 0, 2],
  ]);
  assertStringIncludes(
    diff(a.bytes, b.bytes).differences[0].message,
    "byte 18 bit 3, in the data of block 2 of member 1",
  );
});

Deno.test("diff puts other members, blocks, formats and padding down to encoding", () => {
  const split = join([gzip(deflate([stored("f")])), gzip(deflate([stored("oo")]))]);
  assertEquals(outline(gzip(FOO), split).slice(3), [
    ["members", 1, 2],
    ["blocks", "1 fixed", "2 stored"],
  ]);
  const withEmpty = diff(gzip(FOO).bytes, join([gzip(FOO), gzip(deflate([fixed()]))]).bytes);
  assertStringIncludes(withEmpty.differences[0].message, "the second has more members");
  assertEquals(outline(gzip(FOO), zlib(FOO)), ["encoding", ["format", "gzip", "zlib"]]);
  assertEquals(outline(FOO, zlib(FOO)), ["encoding", ["format", "raw", "zlib"]]);
  assertEquals(outline(gzip(FOO), join([gzip(FOO), [0]])), ["encoding", ["padding", 0, 1]]);
  const unusedBits = diff(FOO.bytes, deflate([fixed(["foo"])], { padding: 1 }).bytes);
  assertStringIncludes(unusedBits.differences[0].message, "the unused bits after block 1");
});

Deno.test("diff gives the first offset at which the content differs", () => {
  const data = sampleData("prose", 500_000);
  const first = (other: Uint8Array) => {
    const { verdict, differences: [{ offset, a, b }] } = diff(
      compress(data),
      compress(other, { level: 1 }),
    );
    return [verdict, offset, a, b];
  };
  assertEquals(first(data.with(400_001, 0)), ["content", 400_001, data[400_001], 0]);
  assertEquals(first(data.subarray(0, 300_000)), ["content", 300_000, data[300_000], undefined]);
});

Deno.test("diff never calls the content of a damaged input the same", () => {
  assertEquals(outline(gzip(FOO), asm.flip(gzip(FOO), 15)), [
    "content",
    ["fault", undefined, "bad_checksum"],
    ["bytes", 0x21, 0x20],
  ]);
  const { differences } = diff(asm.bytesOf("<html>Not found</html>"), gzip(FOO).bytes);
  assertStringIncludes(differences[0].message, "This is an HTML page");
});

Deno.test("the verdict follows from what was changed", () => {
  forAll(fc.tuple(rawStream, rawStream, gzipFields), ([body, other, fields]) => {
    const verdictFor = (stream: asm.Stream) => diff(gzip(body).bytes, stream.bytes).verdict;
    assertEquals(verdictFor(gzip(body)), "identical");
    assertEquals(verdictFor(gzip(body, { ...fields, os: 3 })), "header");
    assertEquals(
      verdictFor(gzip(deflate([...asm.times(3, fixed()), stored(body.data)]), fields)),
      "encoding",
    );
    assertEquals(
      verdictFor(gzip(other)) === "content",
      firstDifference(body.data, other.data) >= 0,
    );
  }, 150);
});

Deno.test("diff never throws on damaged data, and says the same in both directions", () => {
  forAll(damagedInput, ({ bytes, damaged, options }) => {
    for (const given of [options, undefined]) {
      const { verdict, differences } = diff(bytes, damaged, given);
      assertEquals(diff(damaged, bytes, given).verdict, verdict);
      assertEquals(verdict === "identical", firstDifference(bytes, damaged) < 0);
      assertEquals(verdict === "identical", differences.length === 0);
      if (given && inspect(damaged, given).fault) assertEquals(verdict, "content");
    }
  }, 400);
});

Deno.test("the result does not depend on how the inputs are cut into chunks", () => {
  const size = fc.integer({ min: 1, max: 40 });
  const members = fc.array(gzipMember, { maxLength: 2 });
  const arbitrary = fc.tuple(
    fc.array(fc.tuple(rawStream, gzipFields), { maxLength: 3 }),
    members,
    members,
    size,
    size,
  );
  forAll(arbitrary, ([shared, restOfA, restOfB, sizeA, sizeB]) => {
    const a = join([...shared.map(([body]) => gzip(body)), ...restOfA]).bytes;
    const b = join([...shared.map(([body, fields]) => gzip(body, fields)), ...restOfB]).bytes;
    const chunks = { a: chunksOf(a, sizeA), b: chunksOf(b, sizeB) };
    const differ = new Differ();
    for (let side; (side = differ.advance());) differ.feed(side, chunks[side].shift());
    assertEquals(differ.result(), diff(a, b));
  });
});

Deno.test("two long inputs are read in step, so that neither has to be kept", () => {
  const data = sampleData("json", 4 << 20);
  const chunks = {
    a: chunksOf(compress(data, { level: 0 }), 16384),
    b: chunksOf(compress(data), 16384),
  };
  const counts = { a: chunks.a.length, b: chunks.b.length };
  const differ = new Differ();
  for (let side; (side = differ.advance());) {
    differ.feed(side, chunks[side].shift());
    assert(Math.abs(chunks.a.length / counts.a - chunks.b.length / counts.b) < 0.1);
  }
  assertEquals(differ.result().verdict, "encoding");
});
