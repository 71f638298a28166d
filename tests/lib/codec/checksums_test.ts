import { assertEquals, assertThrows } from "@std/assert";
import { adler32, crc32 } from "../../../codec.ts";
import { portableCrc32 } from "../../../lib/format/checksums.ts";
import { bytesOf } from "../../support/codec.ts";

Deno.test("the checksums give the published check values", () => {
  const digits = bytesOf("123456789");
  assertEquals([crc32(digits), portableCrc32(digits)], [0xcbf43926, 0xcbf43926]);
  assertEquals(adler32(digits), 0x091e01de);
  assertEquals([crc32(bytesOf()), adler32(bytesOf())], [0, 1]);
});

Deno.test("a checksum continues from an earlier one, signed or not", () => {
  for (const sum of [crc32, adler32]) {
    const [start, rest] = [new Uint8Array(9000).fill(255), bytesOf("rest")];
    assertEquals(sum(rest, sum(start)), sum(bytesOf(start, rest)));
    assertEquals(sum(rest, sum(start) | 0), sum(bytesOf(start, rest)));
    assertThrows(() => sum(rest, 2 ** 32), RangeError, "previous");
  }
});
