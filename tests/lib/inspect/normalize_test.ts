import { assert, assertEquals, assertThrows } from "@std/assert";
import { gunzipSync, inflateRawSync, inflateSync } from "node:zlib";
import { sampleData } from "../../../lib/conformance/throughput/sample_data.ts";
import { concatBytes, firstDifference } from "../../../lib/format/bytes.ts";
import { toHex } from "../../../lib/format/text.ts";
import { Normalizer } from "../../../lib/inspect/normalize.ts";
import { compress, FlateError, inspect, normalize, readHeader } from "../../../mod.ts";
import { chunksOf } from "../../support/codec.ts";
import { damagedInput, fc, forAll, gzipFields, rawStream, validInput } from "./arbitraries.ts";
import * as asm from "../../../lib/assembler/mod.ts";

const { deflate, fixed, gzip, join, match, zlib } = asm;
const FOO = deflate([fixed(["foo"])]);
const PEERS = { gzip: gunzipSync, zlib: inflateSync, raw: inflateRawSync };

Deno.test("a copy whose OS byte became 00 equals the original after normalize", () => {
  const original = compress("foo", { level: 9 });
  const copy = original.with(9, 0);
  assertEquals(toHex(normalize(copy).subarray(0, 10)), "1f8b08000000000000ff");
  assertEquals(normalize(copy), normalize(original));
  assertEquals(normalize(copy, { header: { os: 255 } }), original);
});

Deno.test("normalize changes every header, drops padding, and copies the rest", () => {
  const body = deflate([asm.stored("a", { padding: 1 }), fixed(["aaaa"])], { padding: 1 });
  const input = join([gzip(body, { name: "a", xfl: 2 }), gzip(FOO, { headerCrc: true }), [0, 0]]);
  assertEquals(normalize(input.bytes), join([gzip(body), gzip(FOO)]).bytes);
  assertEquals(normalize(zlib(body, { level: 0, windowBits: 9 }).bytes), zlib(body).bytes);
});

Deno.test("the header that readHeader gives restores the original bytes", () => {
  forAll(fc.tuple(rawStream, gzipFields, gzipFields), ([body, fields, changed]) => {
    const { bytes } = gzip(body, fields);
    assertEquals(normalize(gzip(body, changed).bytes, { header: readHeader(bytes) }), bytes);
  });
  const { bytes } = zlib(FOO, { level: 3, windowBits: 10 });
  assertEquals(normalize(zlib(FOO).bytes, { header: readHeader(bytes) }), bytes);
});

Deno.test("normalize keeps the payload and is idempotent", () => {
  forAll(fc.tuple(validInput, fc.boolean()), ([{ bytes, data, options }, joins]) => {
    const once = normalize(bytes, { ...options, join: joins });
    assertEquals(normalize(once, { ...options, join: joins }), once);
    const joined = joins ? once : normalize(once, { ...options, join: true });
    assertEquals(new Uint8Array(PEERS[options.format](joined)), data);
    const { members, fault } = inspect(once, options);
    assertEquals([members.length, fault], [
      joins ? 1 : inspect(bytes, options).members.length,
      undefined,
    ]);
  }, 600);
});

Deno.test("DecompressionStream reads all of what join makes of many members", async () => {
  const joined = normalize(concatBytes(["one ", "", "two"].map((text) => compress(text))), {
    join: true,
  });
  const stream = new Blob([joined]).stream().pipeThrough(new DecompressionStream("gzip"));
  assertEquals(await new Response(stream).text(), "one two");
});

Deno.test("join copes with a final block that is too long to hold back", () => {
  // The fixed code of a zero byte has eight bits, so each copy of this byte is one more literal.
  const short = deflate([fixed([[0, 0, 0]])]).bytes;
  const count = 5 << 20;
  const long = gzip({
    bytes: asm.bytesOf(
      short.subarray(0, 2),
      new Uint8Array(count).fill(short[1]),
      short.subarray(2),
    ),
    data: new Uint8Array(count + 3),
  });
  const { bytes, data } = join([long, gzip(FOO), long]);
  const joined = normalize(bytes, { join: true });
  assertEquals(firstDifference(gunzipSync(joined), data), -1);
  assertEquals(firstDifference(normalize(joined, { join: true }), joined), -1);
});

Deno.test("the output does not depend on how the input is cut into chunks", () => {
  const inChunks = (bytes: Uint8Array, size: number, options: object) => {
    const pieces: Uint8Array[] = [];
    const normalizer = new Normalizer((piece) => pieces.push(piece.slice()), options);
    chunksOf(bytes, size).forEach((chunk) => normalizer.push(chunk));
    normalizer.finish();
    assertEquals(firstDifference(concatBytes(pieces), normalize(bytes, options)), -1);
  };
  forAll(
    fc.tuple(validInput, fc.integer({ min: 1, max: 9 }), fc.boolean()),
    ([input, size, join]) => inChunks(input.bytes, size, { ...input.options, join }),
  );
  const member = compress(sampleData("source", 600_000));
  inChunks(concatBytes([member, member]), 5000, { join: true });
});

Deno.test("normalize refuses exactly what inspect finds a fault in", () => {
  forAll(fc.tuple(damagedInput, fc.boolean()), ([{ damaged, options }, join]) => {
    const { fault } = inspect(damaged, options);
    const call = () => normalize(damaged, { ...options, join });
    if (!fault) return assert(call().length > 0);
    const { code, offset } = assertThrows(call, FlateError, "Cannot normalize");
    assertEquals([code, offset], [fault.code, fault.offset]);
  });
});

Deno.test("normalize keeps the id of a dictionary, and joins no second stream that needs one", () => {
  const dictionary = asm.bytesOf("foo");
  const stream = zlib(deflate([fixed([match(3, 3)])], { dictionary }));
  assertEquals(inspect(normalize(stream.bytes, { dictionary }), { dictionary }).size, 3);
  const two = join([stream, stream]).bytes;
  assertThrows(
    () => normalize(two, { dictionary, join: true }),
    RangeError,
    "Cannot join stream 2",
  );
});

Deno.test("normalize refuses a header that does not fit the data", () => {
  const far = zlib(deflate([fixed(["a".repeat(600), match(3, 600)])])).bytes;
  const header = readHeader(zlib(FOO, { windowBits: 9 }).bytes);
  assertThrows(() => normalize(far, { header }), RangeError, "its window is 512 bytes");
  assertThrows(() => normalize(far, { header: { os: 3 } }), TypeError, "the data is zlib");
  assertThrows(() => normalize(gzip(FOO).bytes, { header: { os: 256 } }), RangeError, "header.os");
});
