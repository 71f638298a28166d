import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  compress,
  type DecompressOptions,
  Decompressor,
  DecompressStream,
  type MemberInfo,
  members,
} from "../../../codec.ts";
import {
  assertFails,
  assertSameBytes,
  bytesOf,
  chunksOf,
  engineTest,
  FORMATS,
  MIB,
  pipe,
  sampleData,
} from "../../support/codec.ts";

const PROSE = sampleData("prose", 50_000);

function decodeChunks(chunks: Uint8Array[], options: DecompressOptions) {
  const decompressor = new Decompressor(options);
  const pieces = chunks.flatMap((chunk) => [...decompressor.push(chunk)]);
  decompressor.finish();
  return bytesOf(...pieces);
}

engineTest("two members give the same at every cut", (engine) => {
  const header = { name: "second", comment: "c", extra: bytesOf("xy"), headerCrc: true };
  const bytes = bytesOf(compress("first "), compress("second", { header }));
  for (let cut = 0; cut <= bytes.length; cut++) {
    const chunks = [bytes.subarray(0, cut), new Uint8Array(0), bytes.subarray(cut)];
    assertEquals(decodeChunks(chunks, { engine }), bytesOf("first second"));
  }
});

engineTest("HTTP's deflate decodes with and without framing, a byte at a time", (engine) => {
  for (const options of [{ format: "zlib", windowBits: 9 }, { format: "raw" }] as const) {
    const chunks = chunksOf(compress(PROSE, options), 1);
    assertSameBytes(decodeChunks(chunks, { engine, format: ["zlib", "raw"] }), PROSE);
  }
});

engineTest("the bytes before a fault are handed over, and the fault stays", (engine) => {
  const bytes = compress(PROSE);
  bytes[bytes.length - 8] ^= 1;
  const decompressor = new Decompressor({ engine });
  const pieces: Uint8Array[] = [];
  assertFails(() => {
    for (const piece of decompressor.push(bytes)) pieces.push(piece);
  }, "bad_checksum");
  assertSameBytes(bytesOf(...pieces), PROSE);
  assertFails(() => decompressor.finish(), "bad_checksum");
});

engineTest("a cut stream fails at finish", (engine) => {
  const bytes = compress(PROSE).subarray(0, -1);
  assertFails(() => decodeChunks([bytes], { engine }), "truncated", bytes.length);
});

engineTest("pieces are bounded, and unread ones are not dropped", (engine) => {
  const decompressor = new Decompressor({ engine });
  const [first] = decompressor.push(compress(new Uint8Array(8 * MIB)));
  assertThrows(() => decompressor.finish(), TypeError, "unread output");
  const lengths = [first, ...decompressor.push(new Uint8Array(0))].map(({ length }) => length);
  assert(Math.max(...lengths) <= MIB);
  assertEquals(lengths.reduce((a, b) => a + b), 8 * MIB);
  decompressor.finish();
});

engineTest("hundreds of open streams do not disturb each other", (engine) => {
  const streams = Array.from({ length: 300 }, (_, index) => {
    const data = PROSE.subarray(index * 100, index * 100 + 4000);
    const chunks = chunksOf(compress(data), 200);
    return { data, chunks, decompressor: new Decompressor({ engine }), pieces: [] as Uint8Array[] };
  });
  while (streams.some(({ chunks }) => chunks.length > 0)) {
    for (const { chunks, decompressor, pieces } of streams) {
      pieces.push(...decompressor.push(chunks.shift() ?? new Uint8Array(0)));
    }
  }
  for (const { data, pieces } of streams) assertSameBytes(bytesOf(...pieces), data);
});

engineTest("done and read are exact, however the input is cut", (engine) => {
  for (const format of FORMATS) {
    for (const rest of [bytesOf("next"), bytesOf([0x1f, 0]), new Uint8Array(9)]) {
      const stream = compress(PROSE.subarray(0, 300), { format });
      const input = bytesOf(stream, rest);
      for (const size of [1, 2, 7, stream.length - 1, stream.length, stream.length + 1, 999]) {
        const decompressor = new Decompressor({ engine, format, trailing: "ignore" });
        let pushed = 0;
        for (const chunk of chunksOf(input, size)) {
          Array.from(decompressor.push(chunk));
          pushed += chunk.length;
          assertEquals(decompressor.read, Math.min(pushed, stream.length));
          // Only the bytes after a gzip member show that no other member follows.
          const needed = format !== "gzip" ? 0 : rest[0] === 0x1f ? 2 : 1;
          assertEquals(decompressor.done, pushed >= stream.length + needed, `${format} ${pushed}`);
        }
      }
    }
  }
});

Deno.test("gzip is done at its trailer without concatenated, and else at finish", () => {
  for (const concatenated of [false, true]) {
    const decompressor = new Decompressor({ concatenated });
    Array.from(decompressor.push(compress("foo")));
    assertEquals(decompressor.done, !concatenated);
    decompressor.finish();
    assertEquals([decompressor.done, decompressor.read], [true, 23]);
  }
});

engineTest("onMember reports what members gives, and no member that fails", async (engine) => {
  const whole = bytesOf(compress(PROSE, { header: { name: "a" } }), compress(""), compress("foo"));
  const expected = Array.from(
    members(whole),
    ({ data, ...rest }) => ({ ...rest, size: data.length }),
  );
  const damaged = bytesOf(whole, compress("bar").fill(1, -8));
  for (const size of [1, 1000, MIB]) {
    const seen: MemberInfo[] = [];
    const options = { engine, onMember: (member: MemberInfo) => void seen.push(member) };
    assertFails(() => decodeChunks(chunksOf(damaged, size), options), "bad_checksum");
    assertEquals(seen.splice(0), expected);
    await pipe(chunksOf(damaged, size * 9), new DecompressStream(options));
    assertEquals(seen, expected);
  }
});

Deno.test("what onMember throws ends the decoding", async () => {
  const reason = new Error("enough");
  const onMember = () => {
    throw reason;
  };
  const input = bytesOf(compress("foo"), compress("bar"));
  const { output, error } = await pipe([input], new DecompressStream({ onMember }));
  assertEquals([output, error], [bytesOf("foo"), reason]);
});
