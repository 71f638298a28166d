// The Wasm encoder: its slots, its slices and its short cuts must never change or spoil the bytes.
import { assert, assertEquals } from "@std/assert";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { compress, decompress } from "../../../codec.ts";
import { Random } from "../../../lib/conformance/random.ts";
import { SEGMENT_SIZE, SegmentJobs, selectDeflateEngine } from "../../../lib/engine/deflate.ts";
import type { DeflateSettings, SegmentEnd, Slices } from "../../../lib/engine/deflater.ts";
import { concatBytes, NO_BYTES } from "../../../lib/format/bytes.ts";
import { assertSameBytes, bytesOf, MIB, sampleData } from "../../support/codec.ts";

const engine = selectDeflateEngine();
const PLAIN = { level: 6, windowBits: 15, dictionary: NO_BYTES };
const TEXT = bytesOf(
  sampleData("json", 60_000),
  new Uint8Array(9000),
  sampleData("prose", 60_000),
  sampleData("binary", 20_000),
);

interface Message {
  data: Uint8Array;
  end: SegmentEnd;
}

function randomMessages(random: Random, count: number): Message[] {
  const lengths = [0, 1, 2, 5, 6, 150, 150, 150, 700, 3000, 8192, 8193];
  return Array.from({ length: count }, (_, index) => ({
    data: TEXT.subarray(random.below(TEXT.length)).subarray(0, random.pick(lengths)),
    end: index === count - 1 ? "finish" : random.below(60) === 0 ? "full" : "sync",
  }));
}

/** A job with no place has its chains made from its history alone. */
function withNothingKept(messages: Message[], settings: DeflateSettings) {
  const jobs = new SegmentJobs(settings);
  return messages.map(({ data, end }) =>
    jobs.run(data, end, (job) => engine.wasm!.encode({ ...job, place: undefined }).slice())
  );
}

Deno.test("chains that are kept give the bytes of chains that are made again", () => {
  const random = new Random(1);
  for (let level = 1; level <= 9; level++) {
    for (const windowBits of [15, 7 + Math.min(level, 7)]) {
      const dictionary = TEXT.subarray(0, random.pick([0, 1, 4, 40_000]));
      const settings = { level, windowBits, dictionary };
      const messages = randomMessages(random, 120);
      const deflater = engine.createDeflater(settings);
      const stream = concatBytes(messages.map((m) => deflater.deflate(m.data, m.end).slice()));
      assertSameBytes(stream, concatBytes(withNothingKept(messages, settings)), `level ${level}`);
      const expected = concatBytes(messages.map(({ data }) => data));
      assertSameBytes(decompress(stream, { format: "raw", dictionary }), expected);
    }
  }
});

Deno.test("more streams than slots write what each would alone, also after a long rest", () => {
  const random = new Random(2);
  const streams = Array.from({ length: 300 }, () => ({
    deflater: engine.createDeflater(PLAIN),
    messages: [] as Message[],
    outputs: [] as Uint8Array[],
  }));
  // Each half rests for long enough to lose its slots to the other.
  for (const first of [0, 150, 0]) {
    for (let count = 0; count < 5000; count++) {
      const { deflater, messages, outputs } = streams[first + random.below(150)];
      const data = TEXT.subarray(random.below(3000)).subarray(0, 40);
      messages.push({ data, end: "sync" });
      outputs.push(deflater.deflate(data, "sync").slice());
    }
  }
  for (const { messages, outputs } of streams) {
    assertSameBytes(concatBytes(outputs), concatBytes(withNothingKept(messages, PLAIN)));
  }
});

Deno.test("a message finds a match at the far end of the window, after any slide", () => {
  const block = bytesOf(sampleData("random", 150), new Uint8Array(32_550));
  const deflater = engine.createDeflater(PLAIN);
  for (let at = 0; at < 4 * block.length; at += 150) {
    const { length } = deflater.deflate(block.subarray(at % block.length).subarray(0, 150), "sync");
    if (at > 0) assert(length < 40, `${length} bytes at ${at}`);
  }
});

function drive(slices: Slices) {
  for (let count = 1;; count++) {
    const { done, value } = slices.next();
    if (done) return { output: value, count };
  }
}

Deno.test("a segment is encoded in many slices at every level, with the same bytes", () => {
  const data = sampleData("source", 20 * 16384);
  for (let level = 1; level <= 9; level++) {
    const create = () => engine.createDeflater({ ...PLAIN, level });
    const { output, count } = drive(create().deflateInSlices!(data, "finish"));
    assert(count >= (level < 8 ? 20 : 40), `${count} slices at level ${level}`);
    assertSameBytes(output, create().deflate(data, "finish"));
  }
});

Deno.test("work in slices survives other calls, and one that is left holds up no other", () => {
  const inputs = [TEXT, TEXT.subarray(30_000), TEXT.subarray(0, 500)];
  const [left, ...others] = inputs.map((data) =>
    engine.createDeflater(PLAIN).deflateInSlices!(data, "finish")
  );
  left.next();
  const expected = inputs.map((data) => compress(data, { format: "raw" }));
  const short = drive(others[1]);
  assertEquals(short.count, 1, "a short segment does not wait");
  const outputs = [drive(others[0]).output, short.output];
  assertEquals([drive(left).output, ...outputs], expected);
});

Deno.test("a repeat of any period is followed to its last byte", () => {
  const noise = sampleData("random", 40_000);
  for (const [index, period] of [1, 2, 7, 257, 258, 259, 5000, 32_768, 32_769].entries()) {
    const repeat = (length: number) => new Uint8Array(length).map((_, at) => noise[at % period]);
    const parts = [70_000, 515, 516, 517, 774].flatMap((length) => [repeat(length), "island"]);
    const data = bytesOf(...parts, repeat(3 * period + 258 * 9 + index));
    for (const level of [1, 2, 6, 9]) {
      assertSameBytes(inflateRawSync(compress(data, { format: "raw", level })), data, `${period}`);
    }
  }
});

Deno.test("sparse data is no larger than zlib makes it, and its bytes owe nothing to earlier calls", () => {
  const data = new Uint8Array(2 * MIB + 5000);
  for (let at = 999; at < data.length - 3000; at += 70_001) {
    data.set(TEXT.subarray(at % 50_000).subarray(0, 3000), at);
  }
  data.set(TEXT.subarray(0, 3000), SEGMENT_SIZE - 1500);
  for (let level = 1; level <= 9; level++) {
    const packed = compress(data, { format: "raw", level });
    assertSameBytes(inflateRawSync(packed), data);
    if (level >= 6) assert(packed.length <= deflateRawSync(data).length, `level ${level}`);
    compress(TEXT, { level });
    assertSameBytes(compress(data, { format: "raw", level }), packed);
  }
});
