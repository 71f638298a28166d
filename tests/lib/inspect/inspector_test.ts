import { assertEquals } from "@std/assert";
import { constants, crc32, deflateRawSync } from "node:zlib";
import { type InspectedMember, toInspectedMember } from "../../../lib/inspect/inspection.ts";
import { Inspector } from "../../../lib/inspect/inspect.ts";
import * as asm from "../../../lib/assembler/mod.ts";

Deno.test("a member of more than 4 GiB has its true size, though ISIZE wraps", () => {
  const zeros = new Uint8Array(2 ** 24);
  const blocks = deflateRawSync(zeros, { finishFlush: constants.Z_FULL_FLUSH });
  const members: InspectedMember[] = [];
  const inspector = new Inspector({}, {
    memberEnd: (member) => members.push(toInspectedMember(member)),
  });
  let crc = 0;
  inspector.push(asm.gzipHeader());
  for (let count = 0; count < 257; count++) {
    inspector.push(blocks);
    crc = crc32(zeros, crc);
  }
  inspector.push(asm.bytesOf(asm.deflate([asm.fixed()]).bytes, asm.gzipTrailer(crc, 2 ** 24)));
  assertEquals(inspector.finish().fault, undefined);
  assertEquals([members[0].size, members[0].storedSize], [2 ** 32 + 2 ** 24, 2 ** 24]);
});
