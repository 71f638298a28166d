// Damage in no known way has no verdict to judge by, so the decoders are held against each other.
import { assert, assertEquals, assertThrows } from "@std/assert";
import { bytesOf } from "../../../lib/assembler/mod.ts";
import { Choices } from "../../../lib/conformance/fuzz/choices.ts";
import { drawStream } from "../../../lib/conformance/fuzz/draw_stream.ts";
import { Random } from "../../../lib/conformance/random.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { FORMATS } from "../../../lib/format/format.ts";
import {
  decompress,
  type DecompressOptions,
  Decompressor,
  FlateError,
  inspect,
} from "../../../mod.ts";
import { chunksOf } from "../../support/codec.ts";

function damage(random: Random, bytes: Uint8Array) {
  const at = random.below(Math.min(bytes.length, 2 ** random.below(12)) + 1);
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  return random.pick([
    () => before,
    () => bytesOf(before, after.subarray(1 + random.below(4))),
    () => bytesOf(before, random.bytes(1 + random.below(4)), after),
    () => bytesOf(before, [(after[0] ?? 0) ^ 1 << random.below(8)], after.subarray(1)),
  ])();
}

function decodeInChunks(chunks: Uint8Array[], options: DecompressOptions) {
  const pieces = [];
  const decompressor = new Decompressor(options);
  try {
    for (const chunk of chunks) for (const piece of decompressor.push(chunk)) pieces.push(piece);
    decompressor.finish();
    return { output: concatBytes(pieces) };
  } catch (error) {
    assert(error instanceof FlateError, `${error}`);
    return { output: concatBytes(pieces), code: error.code, offset: error.offset };
  }
}

Deno.test("both engines give one output, code and offset, however damaged input is cut", () => {
  for (let seed = 0; seed < 1500; seed++) {
    const [random, format] = [new Random(seed), FORMATS[seed % 3]];
    const { bytes, dictionary } = drawStream(new Choices({ random, scale: 4 + seed % 9 }), format);
    const [input, options] = [damage(random, bytes), { format, dictionary }];
    const whole = decodeInChunks([input], options);
    for (const engine of ["auto", "pako"] as const) {
      const chunks = chunksOf(input, 1 + random.below(1 + (input.length >> 2)));
      assertEquals(
        decodeInChunks(chunks, { ...options, engine }),
        whole,
        `seed ${seed}, ${engine}`,
      );
    }
    const { fault, oddities } = inspect(input, options);
    if (oddities.length === 0) assertEquals(!whole.code, !fault, `seed ${seed}`);
  }
});

Deno.test("an input that ends after an empty code-length code has one code in both engines", () => {
  for (const bytes of [Uint8Array.of(5, 0, 0, 0), Uint8Array.of(5, 0, 0, 0, 0)]) {
    const [auto, pako] = (["auto", "pako"] as const)
      .map((engine) =>
        assertThrows(() => decompress(bytes, { format: "raw", engine }), FlateError)
      );
    assertEquals([auto.code, auto.offset], [pako.code, pako.offset]);
  }
});
