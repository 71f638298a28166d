import { assert, assertEquals, assertThrows } from "@std/assert";
import { constants, inflateRawSync } from "node:zlib";
import {
  compress,
  decompress,
  decompressAsync,
  decompressInto,
  type DecompressOptions,
  Decompressor,
  DecompressStream,
  decompressText,
  members,
} from "../../../codec.ts";
import {
  assertFails,
  bytesOf,
  chunksOf,
  engineTest,
  FORMATS,
  pipe,
  sampleData,
} from "../../support/codec.ts";

const DATA = sampleData("json", 700);
const BOTH = ["truncated", "bad_checksum"] as const;

/** Every decoding call. */
const CALLS:
  ((input: Uint8Array, options: DecompressOptions) => Uint8Array | Promise<Uint8Array>)[] = [
    decompress,
    decompressAsync,
    (input, options) => new TextEncoder().encode(decompressText(input, options)),
    (input, options) => bytesOf(...Array.from(members(input, options), ({ data }) => data)),
    (input, options) => {
      const target = new Uint8Array(9999);
      return target.slice(0, decompressInto(input, target, options).written);
    },
    (input, options) => {
      const decompressor = new Decompressor(options);
      const pieces = chunksOf(input, 3).flatMap((chunk) => [...decompressor.push(chunk)]);
      decompressor.finish();
      return bytesOf(...pieces);
    },
    async (input, options) => {
      const { output, error } = await pipe(chunksOf(input, 50), new DecompressStream(options));
      if (error) throw error;
      return output;
    },
  ];

async function assertTolerates(
  input: Uint8Array,
  options: DecompressOptions,
  expected: { output: Uint8Array; codes: string[] },
) {
  for (const call of CALLS) {
    const codes: string[] = [];
    const output = await call(input, { ...options, onTolerated: ({ code }) => codes.push(code) });
    assertEquals({ output, codes }, expected, `${call}`.slice(0, 90));
  }
}

engineTest("a cut at any byte gives all that zlib decodes before it", (engine) => {
  for (const [format, headerLength] of [["gzip", 10], ["zlib", 2], ["raw", 0]] as const) {
    for (const [level, length] of [[0, 40], [6, 40], [6, 700]]) {
      const whole = compress(DATA.subarray(0, length), { format, level });
      for (let cut = 0; cut < whole.length; cut++) {
        const input = whole.subarray(0, cut);
        const finishFlush = constants.Z_SYNC_FLUSH;
        const expected = new Uint8Array(inflateRawSync(input.slice(headerLength), { finishFlush }));
        assertEquals(decompress(input, { engine, format, tolerate: ["truncated"] }), expected);
      }
    }
  }
});

engineTest("every call tolerates what it is asked to, and says so", async (engine) => {
  const options = { engine, tolerate: BOTH };
  const [gzip, zlib] = FORMATS.map((format) => compress(DATA, { format }));
  const wrongSum = gzip.slice().fill(0, -8, -4);
  const inputs: [Uint8Array, Uint8Array, string[]][] = [
    [gzip, DATA, []],
    [bytesOf(), bytesOf(), ["truncated"]],
    [gzip.subarray(0, 1), bytesOf(), ["truncated"]],
    [gzip.subarray(0, -8), DATA, ["truncated"]],
    [bytesOf(gzip, gzip.subarray(0, 5)), DATA, ["truncated"]],
    [zlib.subarray(0, -2), DATA, ["truncated"]],
    [zlib.slice().fill(0, -4), DATA, ["bad_checksum"]],
    [gzip.slice().fill(7, -4), DATA, ["bad_checksum"]],
    [compress(DATA, { header: { headerCrc: true } }).fill(0, 10, 12), DATA, ["bad_checksum"]],
    [bytesOf(wrongSum, wrongSum), bytesOf(DATA, DATA), ["bad_checksum", "bad_checksum"]],
    [wrongSum.subarray(0, -1), DATA, ["bad_checksum", "truncated"]],
  ];
  for (const [input, output, codes] of inputs) {
    await assertTolerates(input, options, { output, codes });
  }
});

engineTest("nothing else is tolerated", (engine) => {
  const gzip = compress(DATA);
  const wrongSum = gzip.slice().fill(0, -8);
  const decode = (input: Uint8Array, options: DecompressOptions = {}) => () =>
    decompress(input, { engine, tolerate: BOTH, ...options });
  assertFails(decode(gzip.subarray(0, -1), { tolerate: ["bad_checksum"] }), "truncated");
  assertFails(decode(wrongSum, { tolerate: ["truncated"] }), "bad_checksum");
  assertFails(decode(wrongSum.subarray(0, -1), { tolerate: ["truncated"] }), "bad_checksum");
  assertFails(decode(gzip.with(10, 0xff)), "bad_data");
  assertFails(decode(gzip.with(2, 7)), "bad_header");
  assertFails(decode(bytesOf("plain")), "unknown_format");
  assertFails(decode(bytesOf(gzip, "junk")), "trailing_data");
  assertFails(decode(gzip.subarray(0, -9), { maxOutputLength: 9 }), "limit_exceeded");
  for (const tolerate of [true, "truncated", ["bad_data"]]) {
    assertThrows(decode(gzip, { tolerate } as never), TypeError, "tolerate");
  }
});

Deno.test("text that is cut inside a character loses that character alone", () => {
  const cut = compress("naï", { level: 0 }).subarray(0, -9);
  assertEquals(decompressText(cut, { tolerate: ["truncated"] }), "na");
  const invalid = compress(bytesOf([0xff], "ab"), { level: 0 }).subarray(0, -9);
  assertFails(() => decompressText(invalid, { tolerate: ["truncated"] }), "bad_data");
});

Deno.test("a cut member is not reported to onMember, and is not done", () => {
  let count = 0;
  const decompressor = new Decompressor({ tolerate: BOTH, onMember: () => count++ });
  assert([...decompressor.push(bytesOf(compress("a"), compress("b").subarray(0, -1)))].length > 0);
  decompressor.finish();
  assertEquals([count, decompressor.done], [1, false]);
});
