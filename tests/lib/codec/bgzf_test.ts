import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  compress,
  compressAsync,
  Compressor,
  CompressStream,
  decompress,
  DecompressStream,
  type DecompressStreamOptions,
  type MemberInfo,
  members,
} from "../../../codec.ts";
import {
  assertSameBytes,
  bytesOf,
  chunksOf,
  engineTest,
  fromHex,
  MIB,
  pipe,
  sampleData,
} from "../../support/codec.ts";
import { run, systemTest } from "../../support/system.ts";
import { watchingWorkers } from "../../support/workers.ts";

/** From section 4.1.2 of the SAM specification. */
const END = fromHex("1f8b08040000000000ff0600424302001b0003000000000000000000");
const DATA = bytesOf(sampleData("json", 2.5 * MIB), sampleData("random", 140_000));
const BGZF = compress(DATA, { bgzf: true, level: 1 });

function assertIsBgzf(bytes: Uint8Array, data: Uint8Array) {
  for (const { header, start, end, data } of members(bytes)) {
    const size = end - start - 1;
    assertEquals([header.length, header.extra], [18, bytesOf("BC", [2, 0, size & 255, size >> 8])]);
    assert(data.length <= 65536);
  }
  assertEquals(bytes.subarray(-28), END);
  assertSameBytes(decompress(bytes), data);
}

engineTest("every encoding call writes the same BGZF", async (engine) => {
  assertEquals(compress("", { engine, bgzf: true }), END);
  const data = DATA.subarray(-220_000);
  for (const settings of [{}, { level: 0 }, { windowBits: 8 }]) {
    const options = { engine, bgzf: true, ...settings };
    const whole = compress(data, options);
    assertIsBgzf(whole, data);
    const compressor = new Compressor(options);
    const pieces = chunksOf(data, 65_280).map((chunk) => compressor.push(chunk));
    assertSameBytes(bytesOf(...pieces, compressor.finish()), whole);
    assertSameBytes((await pipe(chunksOf(data, 9999), new CompressStream(options))).output, whole);
  }
});

Deno.test("threads write the BGZF of one thread, and a flush ends a block", async () => {
  const { replies } = await watchingWorkers(async () => {
    assertSameBytes(await compressAsync(DATA, { bgzf: true, level: 1, threads: 2 }), BGZF);
  });
  assert(replies >= 2);
  const { output } = await pipe(["a", "", "b"], new CompressStream({ bgzf: true, flush: "sync" }));
  assertIsBgzf(output, bytesOf("ab"));
  assertEquals(Array.from(members(output), ({ data }) => data.length), [1, 1, 0]);
});

Deno.test("options that cannot go with bgzf are refused", () => {
  const headers = [{ name: "a" }, { comment: "a" }, { extra: END }, { headerCrc: true }];
  for (const options of [{ format: "zlib" }, ...headers.map((header) => ({ header }))]) {
    assertThrows(() => compress("", { bgzf: true, ...options } as never), TypeError, "bgzf");
  }
  assertThrows(() => compress("", { bgzf: true, dictionary: END }), TypeError, "dictionary");
});

Deno.test("threads give the bytes, members and errors of one thread", async () => {
  const { start, end } = [...members(BGZF)][30];
  const changed = (at: number) => BGZF.with(at, BGZF[at] ^ 1);
  const inputs: [string, Uint8Array, DecompressStreamOptions?][] = [
    ["whole", BGZF],
    ["cut", BGZF.subarray(0, end - 99)],
    ["a false block size", changed(start + 16)],
    ["wrong data", changed(start + 99)],
    ["a wrong CRC", changed(end - 8), { tolerate: ["bad_checksum"] }],
    ["a wrong ISIZE", changed(end - 3)],
    ["a plain member", bytesOf(BGZF.subarray(0, start), compress("foo"), BGZF.subarray(start))],
    ["junk", bytesOf(BGZF, "junk")],
    ["a limit", BGZF, { maxOutputLength: 2 * MIB }],
    ["one member", BGZF, { concatenated: false, trailing: "ignore" }],
  ];
  for (const [name, input, options] of inputs) {
    const decode = async (threads: number) => {
      const seen: MemberInfo[] = [];
      const stream = new DecompressStream({
        ...options,
        threads,
        onMember: (one) => seen.push(one),
      });
      const { output, error } = await pipe(chunksOf(input, 100_003), stream);
      return { output, outcome: { seen, error: String(error) } };
    };
    const one = await decode(1);
    const workers = await watchingWorkers(async () => {
      const two = await decode(2);
      assertSameBytes(two.output, one.output, name);
      assertEquals(two.outcome, one.outcome, name);
    });
    assertEquals(workers.alive, 0, name);
    if (name === "whole") assert(workers.replies >= 2);
  }
});

Deno.test("with threads, a block comes through while the input pauses", async () => {
  const { readable, writable } = new DecompressStream({ threads: 2 });
  const reader = readable.getReader();
  const write = writable.getWriter().write(compress("foo", { bgzf: true }));
  assertEquals((await reader.read()).value, bytesOf("foo"));
  await write;
  await reader.cancel();
});

systemTest(
  "bgzip indexes our BGZF and reads from its middle, and tabix queries it",
  async (cwd) => {
    const lines = Array.from({ length: 30_000 }, (_, at) => `chr1\t${10 * at}\t${10 * at + 5}\n`);
    const text = lines.join("");
    Deno.writeFileSync(`${cwd}/a.bed.gz`, compress(text, { bgzf: true }));
    const shell = async (line: string) => {
      const { stdout, stderr } = await run("sh", ["-c", line], { cwd });
      return stdout + stderr;
    };
    const middle = await shell("bgzip -r a.bed.gz && bgzip -b 300000 -s 50 a.bed.gz");
    assertEquals(middle, text.slice(300_000, 300_050));
    const found = await shell("tabix -p bed a.bed.gz && tabix a.bed.gz chr1:200001-200002");
    assertEquals(found, lines[20_000]);
  },
  { tools: ["bgzip", "tabix"] },
);
