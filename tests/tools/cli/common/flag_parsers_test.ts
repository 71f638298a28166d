import { assertEquals, assertThrows } from "@std/assert";
import { choiceList, integerList, sizeList } from "../../../../tools/cli/common/flag_parsers.ts";

Deno.test("sizes are read as people write them", () => {
  assertEquals(sizeList("64,64B, 1k,1 KiB,1.5MB", [7]), [7, 64, 64, 1024, 1024, 1.5 * 2 ** 20]);
  assertEquals([sizeList("all")[0], sizeList("all").at(-1)], [64, 64 * 2 ** 20]);
  for (const text of ["", "0", "-1", "2G", "1T", "1K,", "1e3"]) {
    assertThrows(() => sizeList(text), Error, "sizes from 1 to 1G");
  }
});

Deno.test("lists take ranges and all", () => {
  assertEquals(integerList(0, 9)("0,7-9"), [0, 7, 8, 9]);
  for (const text of ["", "10", "9-1", "1.5"]) {
    assertThrows(() => integerList(0, 9)(text), Error, "from 0 to 9");
  }
  assertEquals(choiceList(["a", "b"])("all"), ["a", "b"]);
  assertThrows(() => choiceList(["a", "b"])("c"), Error, "some of a, b");
});
