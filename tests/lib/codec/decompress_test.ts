import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  compress,
  decompress,
  decompressInto,
  decompressText,
  detectFormat,
  members,
  readHeader,
} from "../../../codec.ts";
import { deflate, dynamic, flip, gzip, stored, times } from "../../../lib/assembler/mod.ts";
import {
  assertFails,
  assertSameBytes,
  bytesOf,
  engineTest,
  FORMATS,
  fromHex,
  MIB,
  sampleData,
} from "../../support/codec.ts";

const FOO = deflate([stored("foo")]);
const PROSE = sampleData("prose", 3000);

engineTest("the OS byte has no effect on the data", (engine) => {
  for (const os of ["0a", "03"]) {
    const bytes = fromHex(`1f8b08000000000000${os}4bcbcf07002165738c03000000`);
    assertEquals(decompressText(bytes, { engine }), "foo");
  }
});

engineTest("later members are not lost, whatever their sizes", (engine) => {
  const bytes = bytesOf(compress(PROSE), compress(""), compress("short"));
  assertSameBytes(decompress(bytes, { engine }), bytesOf(PROSE, "short"));
  const longLast = bytesOf(compress("short"), compress(sampleData("json", MIB)));
  assertSameBytes(decompress(longLast, { engine }), bytesOf("short", sampleData("json", MIB)));
});

engineTest("a second zlib or raw stream is an error, unless it is asked for", (engine) => {
  for (const format of ["zlib", "raw"] as const) {
    const first = compress("one", { format });
    const both = bytesOf(first, compress("two", { format }));
    assertFails(() => decompress(both, { engine, format }), "trailing_data", first.length);
    assertEquals(decompressText(both, { engine, format, concatenated: true }), "onetwo");
    assertEquals(decompressText(both, { engine, format, trailing: "ignore" }), "one");
  }
});

engineTest("zero padding is taken, and a member after it is not", (engine) => {
  const member = compress("foo");
  const padded = bytesOf(member, new Uint8Array(512));
  assertEquals(decompressText(padded, { engine }), "foo");
  assertFails(() => decompress(padded, { engine, trailing: "error" }), "trailing_data", 23);
  assertFails(() => decompress(bytesOf(member, [0], member), { engine }), "trailing_data");
  const two = bytesOf(member, member);
  assertFails(() => decompress(two, { engine, concatenated: false }), "trailing_data", 23);
});

engineTest("every proper prefix is truncated", (engine) => {
  for (const format of FORMATS) {
    const header = format === "gzip"
      ? { name: "n", extra: PROSE.slice(0, 4), headerCrc: true }
      : undefined;
    for (const level of [0, 6]) {
      const bytes = compress(PROSE.subarray(0, 400), { format, level, header });
      for (let length = 0; length < bytes.length; length++) {
        assertFails(
          () => decompress(bytes.subarray(0, length), { engine, format }),
          "truncated",
          length,
        );
      }
    }
  }
});

engineTest("every bit of every checksum is verified", (engine) => {
  const member = gzip(FOO, { headerCrc: true });
  const zlib = { ...FOO, bytes: compress("foo", { format: "zlib" }) };
  for (
    const [stream, offsets] of [[member, [10, 11, -8, -7, -6, -5, -4, -3, -2, -1]], [zlib, [
      -4,
      -3,
      -2,
      -1,
    ]]] as const
  ) {
    for (const offset of offsets) {
      for (let bit = 0; bit < 8; bit++) {
        assertFails(
          () => decompress(flip(stream, offset, 1 << bit).bytes, { engine }),
          "bad_checksum",
        );
      }
    }
  }
});

Deno.test("a message names the member, the place, and both values", () => {
  const bytes = bytesOf(compress("foo"), gzip(FOO, { crc: 0x1c291ca3 }).bytes);
  assertEquals(
    assertFails(() => decompress(bytes), "bad_checksum", 41).message,
    "Cannot decompress gzip member 2: CRC-32 at byte 41 is 0x1c291ca3, the data gives 0x8c736521",
  );
});

Deno.test("reserved flags and other methods are a bad header", () => {
  for (const flags of [0x20, 0x40, 0x80]) {
    assertFails(() => decompress(gzip(FOO, { flags }).bytes), "bad_header", 3);
  }
  assertFails(() => decompress(gzip(FOO, { method: 7 }).bytes), "bad_header", 2);
});

Deno.test("large optional fields are read, up to the limit of 1 MiB", () => {
  const large = gzip(FOO, { extra: new Uint8Array(40_000), name: "n".repeat(70_000) });
  assertEquals(decompressText(large.bytes), "foo");
  assertEquals(readHeader(gzip(FOO, { comment: "c".repeat(MIB) }).bytes).comment?.length, MIB);
  assertFails(() => decompress(gzip(FOO, { name: "n".repeat(MIB + 1) }).bytes), "limit_exceeded");
});

Deno.test("an accented name reads the same from Latin-1 and from UTF-8", () => {
  for (const name of [bytesOf("caf\xe9"), bytesOf("caf\xc3\xa9")]) {
    const header = readHeader(gzip(FOO, { name }).bytes);
    assertEquals([header.name, header.nameBytes], ["café", name]);
  }
});

engineTest("a block of 200,000 one-bit literals gives them all", (engine) => {
  const { bytes, data } = deflate([dynamic([times(200_000, 97)])]);
  assertSameBytes(decompress(bytes, { engine, format: "raw" }), data);
});

Deno.test("a missing or wrong dictionary is named", () => {
  const bytes = compress("foo", { format: "zlib", dictionary: bytesOf("food") });
  assertFails(() => decompress(bytes), "needs_dictionary");
  assertFails(() => decompress(bytes, { dictionary: bytesOf("good") }), "needs_dictionary");
});

Deno.test("raw is decoded when it is listed, and never guessed", () => {
  const raw = compress(PROSE, { format: "raw" });
  assertFails(() => decompress(raw), "unknown_format", 0);
  assertSameBytes(decompress(raw, { format: ["zlib", "raw"] }), PROSE);
  const detected = FORMATS.map((format) => detectFormat(compress("foo", { format })));
  assertEquals(detected, ["gzip", "zlib", undefined]);
});

engineTest("maxOutputLength is exact, and ISIZE is only a hint", (engine) => {
  const swollen = compress(new Uint8Array(16 * MIB));
  assertFails(() => decompress(swollen, { engine, maxOutputLength: MIB }), "limit_exceeded");
  const two = bytesOf(compress("foo"), compress("bar"));
  assertEquals(decompressText(two, { engine, maxOutputLength: 6 }), "foobar");
  assertFails(() => decompress(two, { engine, maxOutputLength: 5 }), "limit_exceeded");
  assertEquals(decompress(compress(""), { engine, maxOutputLength: 0 }).length, 0);
  assertFails(() => decompress(gzip(FOO, { size: 0xffffffff }).bytes, { engine }), "bad_checksum");
});

engineTest("decompressInto fills the start of the target, and no more", (engine) => {
  const backing = new Uint8Array(10).fill(7);
  const bytes = bytesOf(compress("foo"), "junk");
  const counts = decompressInto(bytes, backing.subarray(2, 8), { engine, trailing: "ignore" });
  assertEquals(counts, { read: 23, written: 3 });
  assertEquals(backing, bytesOf([7, 7], "foo", times(5, 7)));
  assertFails(
    () => decompressInto(compress("foo"), new Uint8Array(2), { engine }),
    "limit_exceeded",
  );
  assertThrows(() => decompressInto(bytes, bytes.subarray(20)), TypeError, "overlaps");
});

Deno.test("decompressText refuses what is not UTF-8", () => {
  assertFails(() => decompressText(compress(bytesOf("caf\xe9"))), "bad_data");
});

engineTest("members gives each stream with its place, before it meets a fault", (engine) => {
  const first = compress("foo", { format: "zlib" });
  const iterator = members(bytesOf(first, "junk"), { engine })[Symbol.iterator]();
  const { data, start, end, header } = iterator.next().value;
  assertEquals([data, start, end, header.format], [bytesOf("foo"), 0, first.length, "zlib"]);
  assertFails(() => iterator.next(), "trailing_data", first.length);
});

Deno.test("200,000 tiny members all decode", () => {
  const member = compress("x");
  const bytes = new Uint8Array(200_000 * member.length).map((_, at) => member[at % member.length]);
  const output = decompress(bytes);
  assert(output.length === 200_000 && output.every((byte) => byte === 120));
});
