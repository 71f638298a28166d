import { assert, assertEquals, assertThrows } from "@std/assert";
import { annotate } from "../../../lib/inspect/annotate.ts";
import { decompress, FlateError, inspect } from "../../../mod.ts";
import { damagedInput, fc, forAll, validInput } from "./arbitraries.ts";
import * as asm from "../../../lib/assembler/mod.ts";

const { deflate, dynamic, fixed, gzip, match, stored } = asm;
const FOO = deflate([fixed(["foo"])]);

Deno.test("inspect lists every member with its header, sizes, ratio and checksums", () => {
  const first = gzip(FOO, { name: "caf\xe9", comment: "note", mtime: 86400, os: 3 });
  const second = gzip(deflate([fixed(["a", match(219, 1)])]));
  const { members, ...summary } = inspect(asm.join([first, second, [0, 0]]).bytes);
  assertEquals(summary, {
    format: "gzip",
    compressedSize: 56,
    size: 223,
    ratio: 223 / 56,
    padding: 2,
    oddities: [],
  });
  const { name, comment, mtime, os } = members[0].header!;
  assertEquals([name, comment, mtime, os], ["café", "note", 86400, 3]);
  assertEquals([members[0].checksum, members[0].storedChecksum], [0x8c736521, 0x8c736521]);
  assertEquals(
    members.map(({ start, end, size, storedSize, ratio }) => [start, end, size, storedSize, ratio]),
    [[0, 33, 3, 3, 3 / 33], [33, 56, 220, 220, 220 / 23]],
  );
});

Deno.test("inspect counts the true size, whatever ISIZE says", () => {
  const { members: [member], fault } = inspect(gzip(FOO, { size: 0xffffffff }).bytes);
  assertEquals([member.size, member.storedSize, member.valid], [3, 0xffffffff, false]);
  assertEquals([fault?.kind, fault?.code], ["isize", "bad_checksum"]);
});

Deno.test("inspect names the byte, bit and rule of a fault, and keeps what came before it", () => {
  const broken = gzip(deflate([fixed(["a", match(3, 2)])]));
  const { members, size, fault } = inspect(asm.join([gzip(FOO), broken]).bytes, { symbols: true });
  const { offset, bit, member, section, message } = fault!;
  assertEquals([offset, bit, member, section, size], [35, 2, 2, "RFC 1951 3.2.3", 4]);
  assertEquals(message, "the distance at byte 35 bit 2 is 2, with 1 byte to copy from");
  assertEquals(members.map(({ valid }) => valid), [true, false]);
  const [block] = members[1].blocks!;
  assertEquals([block.size, block.endBit, block.symbols?.length], [1, undefined, 1]);
});

Deno.test("inspect gives blocks, code lengths and symbols only on request", () => {
  const literals = { 98: 1, 256: 2, 259: 2 };
  const { bytes } = deflate([stored("a"), dynamic(["b", match(5, 2)], { literals })]);
  const blocksWith = (options: object) =>
    inspect(bytes, { format: "raw", ...options }).members[0].blocks!;
  assertEquals(blocksWith({}), undefined);
  assertEquals(blocksWith({ blocks: true })[1].symbols, undefined);

  const [first, second] = blocksWith({ symbols: true });
  assertEquals([first.type, first.final, first.dataBit, first.endBit], ["stored", false, 40, 48]);
  assertEquals([second.type, second.final, second.outputOffset], ["dynamic", true, 1]);
  const lengths = [...second.codeLengths!.literalLength!.entries()].filter(([, length]) => length);
  assertEquals(Object.fromEntries(lengths), literals);
  const at = second.dataBit!;
  assertEquals(second.symbols, [
    { symbol: 98, startBit: at, bits: 1, outputOffset: 1 },
    {
      symbol: 259,
      startBit: at + 1,
      bits: 3,
      outputOffset: 2,
      length: 5,
      distance: 2,
      distanceSymbol: 1,
    },
    { symbol: 256, startBit: at + 4, bits: 2, outputOffset: 7 },
  ]);
});

Deno.test("inspect finds no member in input that is empty or foreign", () => {
  for (const [text, code] of [["", "truncated"], ["hello", "unknown_format"]]) {
    const { format, members, ratio, fault } = inspect(asm.bytesOf(text));
    assertEquals([format, members, ratio, fault?.code], [undefined, [], 0, code]);
  }
});

Deno.test("inspect reads only the bytes of a view", () => {
  const { buffer } = asm.join(["junk", gzip(FOO), "junk"]).bytes;
  assertEquals(inspect(new DataView(buffer, 4, 23)), inspect(gzip(FOO).bytes));
});

Deno.test("inspect throws for a caller's mistake", () => {
  assertThrows(() => inspect("foo" as never), TypeError, "expected an ArrayBuffer");
  assertThrows(() => inspect(FOO.bytes, { blocks: 1 as never }), TypeError, "blocks");
  assertThrows(() => inspect(FOO.bytes, { format: "zip" as never }), TypeError, "format");
});

Deno.test("the blocks and symbols of a valid input follow one another without a gap", () => {
  forAll(validInput, ({ bytes, data, options }) => {
    let offset = 0;
    for (const { start, header, blocks } of inspect(bytes, { ...options, symbols: true }).members) {
      let bit = 8 * (start + header!.length);
      for (const { type, startBit, dataBit, endBit, outputOffset, size, symbols } of blocks!) {
        assertEquals([startBit, outputOffset], [bit, offset]);
        bit = dataBit! + (type === "stored" ? 8 * size : 0);
        for (const symbol of symbols!) {
          assertEquals(symbol.startBit, bit);
          bit += symbol.bits;
        }
        assertEquals(endBit, bit);
        offset += size;
      }
    }
    assertEquals(offset, data.length);
  });
});

Deno.test("inspect never throws on damaged data, and agrees with decompress", () => {
  forAll(damagedInput, ({ damaged, options }) => {
    const { fault, size, oddities } = inspect(damaged, { ...options, symbols: true });
    if (oddities.length > 0) return;
    if (!fault) return assertEquals(decompress(damaged, options).length, size);
    assert(fault.offset <= damaged.length);
    assertThrows(() => decompress(damaged, options), FlateError);
  }, 1000);
});

Deno.test("inspect never throws on arbitrary bytes", () => {
  const formats = fc.constantFrom("auto", "gzip", "zlib", "raw");
  forAll(fc.tuple(fc.uint8Array({ maxLength: 200, size: "max" }), formats), ([bytes, format]) => {
    assert(inspect(bytes, { format, symbols: true }).compressedSize <= bytes.length);
  });
});

Deno.test("annotate names each field, and marks the wrong one", () => {
  const fields = { extra: asm.subfield("BC", "xx"), name: "\x1b", headerCrc: true, crc: 1 };
  const notes = annotate(gzip(FOO, fields).bytes);
  assertEquals(
    notes.map(({ label }) => label).join(),
    "ID1 ID2,CM,FLG,MTIME,XFL,OS,XLEN,FEXTRA,FNAME,CRC16,DEFLATE,CRC32,ISIZE",
  );
  assertEquals([notes[7].value, notes[8].value], ['6 bytes, subfield "BC" (BGZF)', '"\\x1b"']);
  assertEquals(notes.filter(({ wrong }) => wrong).map(({ value }) => value), [
    "0x00000001, but the data gives 0x8c736521",
  ]);
});

Deno.test("annotate labels every byte once, also of damaged data", () => {
  forAll(damagedInput, ({ damaged, options }) => {
    const offsets = annotate(damaged, options).flatMap(({ start, end }) =>
      asm.range(start, end - 1)
    );
    assertEquals(offsets, [...damaged.keys()]);
  }, 1000);
});
