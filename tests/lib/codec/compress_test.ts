import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  compress,
  Compressor,
  CompressStream,
  decompress,
  Decompressor,
  readHeader,
} from "../../../codec.ts";
import { referenceDecode } from "../../../lib/inspect/reference/reference_decoder.ts";
import {
  assertSameBytes,
  bytesOf,
  chunksOf,
  engineTest,
  FORMATS,
  MIB,
  pipe,
  sampleData,
  toHex,
} from "../../support/codec.ts";

const PROSE = sampleData("prose", 100_000);

engineTest("the default header is the same everywhere, and os changes byte 9 alone", (engine) => {
  const foo = (os?: number) => toHex(compress("foo", { engine, header: { os } }));
  assertEquals(foo(), "1f8b08000000000000ff4bcbcf07002165738c03000000");
  assertEquals(foo(3), "1f8b08000000000000034bcbcf07002165738c03000000");
  assertEquals(foo(10), "1f8b080000000000000a4bcbcf07002165738c03000000");
});

engineTest("every level and format round-trips, also with no data", (engine) => {
  for (const format of FORMATS) {
    for (let level = 0; level <= 9; level++) {
      for (const data of [new Uint8Array(0), bytesOf("a"), PROSE]) {
        const packed = compress(data, { engine, format, level });
        assertSameBytes(decompress(packed, { format }), data, `${format} ${level}`);
        assertEquals(packed.buffer.byteLength, packed.length);
      }
    }
  }
});

Deno.test("a higher level is no larger", () => {
  for (const kind of ["prose", "source", "json", "binary"] as const) {
    const data = sampleData(kind, 300_000);
    const sizes = [0, 1, 2, 4, 6, 9].map((level) => compress(data, { level }).length);
    assertEquals(sizes, sizes.toSorted((a, b) => b - a), kind);
  }
});

Deno.test("incompressible data grows by no more than stored blocks need", () => {
  const data = sampleData("random", 3 * MIB);
  for (const level of [0, 1, 6, 9]) {
    const growth = compress(data, { format: "raw", level }).length - data.length;
    assert(growth <= 5 * Math.ceil(data.length / 65535), `level ${level} grew by ${growth}`);
  }
});

engineTest("the bytes do not depend on the chunks", (engine) => {
  const data = sampleData("json", 2 * MIB + 100);
  for (const level of [0, 1, 4]) {
    const whole = compress(data, { engine, level });
    for (const size of [1000, 65536, 16 * 65535, MIB]) {
      const compressor = new Compressor({ engine, level });
      const pieces = chunksOf(data, size).map((chunk) => compressor.push(chunk));
      assertSameBytes(bytesOf(...pieces, compressor.finish()), whole, `level ${level}, ${size}`);
    }
  }
});

engineTest("no match passes the window, or the start of data that opens with zeros", (engine) => {
  const data = bytesOf(new Uint8Array(70_000), PROSE);
  for (let windowBits = 8; windowBits <= 15; windowBits++) {
    const packed = compress(data, { engine, format: "zlib", windowBits, level: windowBits - 6 });
    const { output, fault, maxDistance } = referenceDecode(packed, { format: "zlib" });
    assertEquals([fault, readHeader(packed).windowBits], [undefined, windowBits]);
    assert(maxDistance <= 2 ** windowBits);
    assertSameBytes(output, data);
  }
});

engineTest("windowBits 8 finds matches, and none past 256 bytes, at every level", (engine) => {
  const repeats = [200, 250, 255, 256, 257, 258, 300, 511].flatMap((period) =>
    Array(3).fill(sampleData("random", 4000).subarray(7 * period, 8 * period))
  );
  const data = bytesOf(...repeats);
  for (let level = 1; level <= 9; level++) {
    const options = { format: "raw", dictionary: data.subarray(0, 2000) } as const;
    const packed = compress(data, { ...options, engine, level, windowBits: 8 });
    const { output, maxDistance } = referenceDecode(packed, options);
    assert(maxDistance >= 200 && maxDistance <= 256, `${maxDistance} at level ${level}`);
    assertSameBytes(output, data);
  }
});

engineTest("every flush ends in an empty stored block, also with no data before it", (engine) => {
  const modes = ["sync", "sync", "full", "full", "sync"] as const;
  for (let level = 0; level <= 9; level++) {
    const compressor = new Compressor({ engine, level, format: "raw" });
    const sent = ["", "foo"].flatMap((message) =>
      modes.map((mode, index) =>
        bytesOf(compressor.push(index ? "" : message), compressor.flush(mode))
      )
    );
    for (const bytes of sent) assertEquals(toHex(bytes.subarray(-4)), "0000ffff");
    const stream = bytesOf(...sent, compressor.finish());
    assertEquals(decompress(stream, { format: "raw" }), bytesOf("foo"));
  }
});

engineTest("a dictionary makes a phrase from it smaller, at every level", (engine) => {
  const dictionary = PROSE.subarray(0, 50_001);
  const phrase = dictionary.subarray(-300, -100);
  for (const format of ["zlib", "raw"] as const) {
    for (let level = 1; level <= 9; level++) {
      const packed = compress(phrase, { engine, format, level, dictionary });
      assert(packed.length < compress(phrase, { engine, format, level }).length / 2, `${level}`);
      assertSameBytes(decompress(packed, { format, dictionary }), phrase);
    }
  }
});

engineTest("each flushed message can be read on arrival", (engine) => {
  for (const level of [0, 1, 6, 9]) {
    const compressor = new Compressor({ engine, level });
    const decompressor = new Decompressor({ engine });
    for (const message of ["first message", "second message", "", "a".repeat(70_000)]) {
      const sent = bytesOf(compressor.push(message), compressor.flush());
      assertEquals(toHex(sent.subarray(-4)), "0000ffff");
      assertSameBytes(bytesOf(...decompressor.push(sent)), bytesOf(message));
    }
    assertEquals([...decompressor.push(compressor.finish())], []);
    decompressor.finish();
  }
});

engineTest("what follows a full flush decodes alone", (engine) => {
  const compressor = new Compressor({ engine, format: "raw", dictionary: PROSE });
  compressor.push(PROSE);
  compressor.flush("full");
  const tail = PROSE.subarray(-1000);
  const rest = bytesOf(compressor.push(tail), compressor.finish());
  assertSameBytes(decompress(rest, { format: "raw" }), tail);
});

Deno.test("every header field is written and read back", () => {
  const header = {
    name: "naïve.txt",
    comment: "日本語",
    mtime: 0xffffffff,
    os: 3,
    extra: bytesOf("AB", [1, 0, 7]),
    text: true,
    headerCrc: true,
  };
  const packed = compress("foo", { header });
  const read = readHeader(packed);
  assertEquals({ ...read, ...header }, { ...read });
  assertEquals(read.nameBytes, bytesOf("na\xefve.txt"));
  assertEquals(read.commentBytes, new TextEncoder().encode("日本語"));
  assertEquals(compress("foo", { header: read }), packed);
});

Deno.test("a caller's mistake is a TypeError or a RangeError that names the option", () => {
  const mistakes = [
    [{ level: 10 }, RangeError, "level"],
    [{ level: 1.5 }, RangeError, "level"],
    [{ level: "6" }, TypeError, "level"],
    [{ windowBits: 7 }, RangeError, "windowBits"],
    [{ format: "zip" }, TypeError, "format"],
    [{ engine: "zlib" }, TypeError, "engine"],
    [{ dictionary: PROSE }, TypeError, "dictionary"],
    [{ format: "zlib", header: {} }, TypeError, "header"],
    [{ header: { name: "a\0b" } }, RangeError, "name"],
    [{ header: { mtime: -1 } }, RangeError, "mtime"],
    [{ header: { os: 256 } }, RangeError, "os"],
    [{ header: { extra: new Uint8Array(65536) } }, RangeError, "extra"],
  ] as const;
  for (const [options, type, name] of mistakes) {
    assertThrows(() => compress("foo", options as never), type, name);
  }
  assertThrows(() => compress([1, 2] as never), TypeError, "an array");
  const finished = new Compressor();
  finished.finish();
  assertThrows(() => finished.push("more"), TypeError, "finished");
});

Deno.test("levels 8 and 9 are no larger than level 6 on very regular data", () => {
  const numbers = Array.from({ length: 30_000 }, (_, n) => n);
  for (const lines of [numbers, numbers.map((n) => `{"id": ${n}, "name": "user${n}"}`)]) {
    const [six, eight, nine] = [6, 8, 9].map((level) =>
      compress(lines.join("\n"), { level }).length
    );
    assert(eight <= six && nine <= six, `${six}, ${eight}, ${nine}`);
  }
});

Deno.test("strings may be cut inside a character", async () => {
  for (const text of ["a😀b😀", "a\ud83d", "\ud83d\ud83d\ude00"]) {
    const chunks = text.split("").flatMap((unit) => [unit, "", new Uint8Array(0)]);
    const compressor = new Compressor();
    const pieces = chunks.map((chunk) => compressor.push(chunk));
    assertEquals(bytesOf(...pieces, compressor.finish()), compress(text));
    assertEquals((await pipe(chunks, new CompressStream())).output, compress(text));
  }
  const mixed = await pipe(["\ud83d", bytesOf("x"), "\ude00"], new CompressStream());
  assertEquals(mixed.output, compress("\ufffdx\ufffd"));
});

Deno.test("a name or comment that is set to undefined is removed, bytes and all", () => {
  const read = readHeader(compress("foo", { header: { name: "private", comment: "secret" } }));
  const header = { ...read, name: undefined, comment: undefined };
  assertEquals(compress("foo", { header }), compress("foo"));
  const exact = compress("foo", { header: { nameBytes: bytesOf([0xc3, 0xa9]) } });
  assertEquals(readHeader(exact).nameBytes, bytesOf([0xc3, 0xa9]));
});

Deno.test("every name and comment reads back as it was given", () => {
  for (const text of ["NESTLÉ©.txt", "Ã©", "é", "\ufeffa", "ï»¿a", "日本語", "😀", "\x80", ""]) {
    const { name, comment } = readHeader(compress("", { header: { name: text, comment: text } }));
    assertEquals([name, comment], [text, text]);
  }
  assertThrows(() => compress("", { header: { name: "\ud83d" } }), RangeError, "surrogate");
});
