// What the codec relies on, held for every engine.
import { assert, assertEquals } from "@std/assert";
import { crc32 } from "node:zlib";
import { deflate, dynamic, fixed, match, stored } from "../../../lib/assembler/mod.ts";
import {
  type Inflater,
  MAX_STEP_OUTPUT,
  selectInflateEngine,
} from "../../../lib/engine/inflate.ts";
import { selectDeflateEngine } from "../../../lib/engine/deflate.ts";
import { selectChecksums } from "../../../lib/engine/engine.ts";
import { NO_BYTES } from "../../../lib/format/bytes.ts";
import { assertSameBytes, bytesOf, engineTest, MIB, sampleData } from "../../support/codec.ts";

const PROSE = sampleData("prose", 2000);
const STREAM = deflate([
  stored(PROSE),
  fixed(["abc", match(258, 1), match(40, 2000)]),
  dynamic([PROSE, match(3, 7), match(258, 4000)]),
]);

/** Steps until the inflater wants input that is not there, or ends. */
function drain(inflater: Inflater, input: Uint8Array, { at = 0, room = MAX_STEP_OUTPUT } = {}) {
  const pieces: Uint8Array[] = [];
  for (;;) {
    const { next, output, status, fault } = inflater.inflate(input, at, room);
    assert(output.length <= room);
    pieces.push(output.slice());
    at = next;
    if (status !== "paused") return { output: bytesOf(...pieces), next, status, fault };
  }
}

Deno.test("auto is the Wasm engine", () => {
  const { output } = selectInflateEngine().createInflater(NO_BYTES).inflate(STREAM.bytes, 0, 1);
  assert(output.byteOffset > 0, "the output lies in the module's memory");
  assert(selectDeflateEngine().wasm);
  assert(selectChecksums().crc32 !== selectInflateEngine("pako").crc32);
});

engineTest("an inflater ends on the stream's last byte, whatever its room", (name) => {
  const input = bytesOf("xx", STREAM.bytes, new Uint8Array(100).fill(0xaa));
  for (const room of [1, 7, 300, MAX_STEP_OUTPUT]) {
    const result = drain(selectInflateEngine(name).createInflater(NO_BYTES), input, {
      at: 2,
      room,
    });
    assertEquals([result.status, result.next], ["done", 2 + STREAM.bytes.length]);
    assertSameBytes(result.output, STREAM.data);
  }
});

engineTest("an inflater and its clone each resume from any byte", (name) => {
  for (let cut = 0; cut < STREAM.bytes.length; cut += cut < 2000 ? 400 : 7) {
    const inflater = selectInflateEngine(name).createInflater(NO_BYTES);
    const start = drain(inflater, STREAM.bytes.subarray(0, cut));
    assertEquals([start.status, start.next], ["needs_input", cut]);
    for (const resumed of [inflater.clone(), inflater]) {
      const rest = drain(resumed, STREAM.bytes.subarray(cut));
      assertSameBytes(bytesOf(start.output, rest.output), STREAM.data, `cut at ${cut}`);
    }
  }
});

engineTest("a match cannot reach into an earlier stream, and the next stream works", (name) => {
  const engine = selectInflateEngine(name);
  const tooFar = deflate([fixed(["ab", match(3, 3)])]).bytes;
  for (let round = 0; round < 2; round++) {
    assertSameBytes(drain(engine.createInflater(NO_BYTES), STREAM.bytes).output, STREAM.data);
    const { fault, output } = drain(engine.createInflater(NO_BYTES), tooFar);
    assertEquals([fault, output], ["distanceTooFar", bytesOf("ab")]);
  }
  assertEquals(drain(engine.createInflater(bytesOf("z")), tooFar).output, bytesOf("abzab"));
});

engineTest("deflaters that take turns write what each would alone", (name) => {
  const engine = selectDeflateEngine(name);
  const create = (level: number) =>
    engine.createDeflater({ level, windowBits: 15, dictionary: NO_BYTES });
  for (let level = 0; level <= 9; level++) {
    const [alone, interrupted, other] = [create(level), create(level), create(9 - level)];
    const expected = [alone.deflate(PROSE, "sync").slice(), alone.deflate(PROSE, "finish").slice()];
    const first = interrupted.deflate(PROSE, "sync").slice();
    other.deflate(sampleData("prose", 60_000), "finish");
    assertEquals([first, interrupted.deflate(PROSE, "finish").slice()], expected);
  }
});

engineTest("the checksums are right at every length that changes their method", (name) => {
  const engine = selectInflateEngine(name);
  const lengths = [0, 1, 15, 16, 33, 5551, 5552, 5553, 9599, 9600, 9617, 21_200, 262_145, MIB];
  for (const source of [sampleData("random", MIB + 1), new Uint8Array(MIB + 1).fill(255)]) {
    for (const length of lengths) {
      const bytes = source.subarray(1, 1 + length);
      assertEquals(engine.crc32(bytes, 0xfedcba98), crc32(bytes, 0xfedcba98), `${length}`);
      let [low, high] = [65520, 65520];
      for (const byte of bytes) high = (high + (low = (low + byte) % 65521)) % 65521;
      assertEquals(engine.adler32(bytes, 0xfff0fff0), high * 65536 + low, `${length}`);
    }
  }
});

engineTest("an empty code-length code is a fault at once, though the input ends there", (name) => {
  // A final dynamic block that lists four code lengths for its code-length code, all zero.
  const input = Uint8Array.of(0x05, 0x00, 0x00, 0x00);
  const { fault, next } = drain(selectInflateEngine(name).createInflater(NO_BYTES), input);
  assertEquals([fault, next], ["codeLengthCode", 4]);
});
