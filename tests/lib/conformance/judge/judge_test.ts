import { assert, assertEquals, assertMatch } from "@std/assert";
import { deflate, dynamic, frame, range, stored, uniform } from "../../../../lib/assembler/mod.ts";
import { chunksOf } from "../../../../lib/conformance/judge/pump.ts";
import { concatBytes } from "../../../../lib/format/bytes.ts";
import {
  compress,
  CompressStream,
  decompress,
  DecompressStream,
  type EncoderOptions,
  type Implementation,
  inspect,
} from "../../../../mod.ts";
import { buffered, failuresOf, judged, only } from "../../../support/grading.ts";

const VALID = "gzip/platform/unix";
const INVALID = "gzip/header/reserved-bit-5";

async function verdict(id: string, parts: Partial<Implementation>, timeout?: number) {
  const { outcome, reason, detail = "" } = await judged(id, parts, { timeout });
  return `${reason ?? outcome}: ${detail}`;
}

Deno.test("whatever is thrown is a rejection", async () => {
  for (const thrown of [new Error("no"), "no", null, undefined, Object.create(null)]) {
    const refuse = () => Promise.reject(thrown);
    const careful = (data: Uint8Array) => data[3] === 0 ? decompress(data) : refuse();
    assertEquals(await verdict(INVALID, { decompress: careful }), "pass: ");
    assertMatch(await verdict(VALID, { decompress: refuse }), /^rejected_valid: decompress threw/);
  }
});

Deno.test("a stack overflow or a Wasm trap is a crash, even on invalid input", async () => {
  const recurse = (): Uint8Array => recurse().slice();
  const trap = () => Promise.reject(new WebAssembly.RuntimeError("unreachable"));
  assertMatch(await verdict(INVALID, { decompress: recurse }), /^crash: Crashed with RangeError/);
  assertMatch(await verdict(INVALID, { decompress: trap }), /^crash: Crashed with RuntimeError/);
});

Deno.test("a call or a stream that never ends is a timeout", async () => {
  const decompress = () => new Promise<never>(() => {});
  const decompressStream = () => ({
    readable: new ReadableStream(),
    writable: new WritableStream(),
  });
  assertMatch(await verdict(INVALID, { decompress }, 20), /^timeout: No answer within 0.02 s/);
  assertMatch(await verdict(VALID, { decompressStream }, 20), /^timeout/);
});

Deno.test("endless output is stopped, also if its pieces are empty", async () => {
  for (const size of [65536, 0]) {
    const decompressStream = () => ({
      readable: new ReadableStream({ pull: (queue) => queue.enqueue(new Uint8Array(size)) }),
      writable: new WritableStream(),
    });
    assertMatch(await verdict(VALID, { decompressStream }), /^wrong_output: Endless output/);
  }
});

Deno.test("a result that is not bytes is no rejection", async () => {
  for (const result of [undefined, null, "foo", [102, 111, 111], new ArrayBuffer(3)]) {
    const answer = () => result as never;
    assertMatch(
      await verdict(INVALID, { decompress: answer }),
      /^wrong_output: .*not a Uint8Array/,
    );
    assertMatch(
      await verdict(INVALID, { decompressStream: answer }),
      /^wrong_output: .*not a pair/,
    );
  }
});

Deno.test("wrong output is described by its first wrong byte and its length", async () => {
  const giving = (text: string) => ({ decompress: () => new TextEncoder().encode(text) });
  assertEquals(
    await verdict(VALID, giving("fox")),
    "wrong_output: decompress gave 3 bytes of which byte 2 is 0x78, expected 0x6f",
  );
  assertEquals(
    await verdict(VALID, giving("fo")),
    "wrong_output: decompress gave 2 bytes, expected 3 bytes",
  );
});

Deno.test("a sweep names its first failing variant", async () => {
  const result = await judged("gzip/platform/every-other-os", {
    decompress: (data) => data[9] < 200 ? decompress(data) : data,
  });
  assertEquals(result.variant, "OS 200");
});

Deno.test("a case runs through the stream as well as the one-shot call", async () => {
  const decompressStream = () => new TransformStream();
  assertMatch(
    await verdict(VALID, { decompress, decompressStream }),
    /^wrong_output: decompressStream gave/,
  );
});

Deno.test("a case is skipped only for something that is not offered", async () => {
  const skips = {
    "zlib/header/usual": "the zlib format",
    "gzip/stream/one-byte-chunks": "decompressStream or decompressSteps",
    "gzip/encode-header/name": "the header option",
  };
  for (const [id, need] of Object.entries(skips)) {
    const parts = { formats: ["gzip"], decompress, compress } as const;
    assertEquals(await verdict(id, parts), `skip: Needs ${need}`);
  }
  const decompressStream = () => new DecompressStream();
  assertEquals(
    await verdict("deflate/blocks/one-fixed", { formats: ["zlib"], decompress }),
    "pass: ",
  );
  assertEquals(await verdict(VALID, { decompressStream }), "pass: ");
});

Deno.test("a stream that holds all its output back is slow, not wrong", async () => {
  const result = await judged("raw/stream/gives-on-arrival", {
    decompressStream: (options) => buffered((data) => decompress(data, options)),
  });
  assertEquals([result.outcome, result.detail], ["note", "It held the data back"]);
});

Deno.test("an encoder may choose any valid encoding and header", async () => {
  const storing = only({
    compress: (data, { format }) =>
      compress(data, {
        format,
        level: 0,
        ...(format === "gzip" ? { header: { os: 7, mtime: 99, name: "x" } } : { windowBits: 9 }),
      }),
  });
  assertEquals(await failuresOf(storing, { filter: ["*/encode", "!*-mib"] }), []);
  const { observed } = await judged("gzip/encode/chosen-header", storing);
  assertEquals([observed?.os, observed?.mtime], [7, 99]);
});

Deno.test("an encoder may write several members, but not on the web", async () => {
  const inTwo = (data: Uint8Array) =>
    concatBytes([compress(data.subarray(0, 9)), compress(data.subarray(9))]);
  const parts = { formats: ["gzip"], compress: inTwo } as const;
  assertEquals(await verdict("deflate/encode/prose", parts), "pass: ");
  assertMatch(await verdict("deflate/encode/prose", { ...parts, profile: "web" }), /^wrong_output/);
});

Deno.test("an encoder fails for a byte after the end, a cut trailer or other data", async () => {
  const faults: [RegExp, (data: Uint8Array, options: EncoderOptions) => Uint8Array][] = [
    [/invalid stream/, (data, options) => concatBytes([compress(data, options), Uint8Array.of(0)])],
    [/invalid stream/, (data, options) => compress(data, options).subarray(0, -1)],
    [/decodes to 19,999 bytes/, (data, options) => compress(data.subarray(0, -1), options)],
  ];
  for (const format of ["gzip", "zlib", "raw"] as const) {
    for (const [detail, compress] of faults) {
      assertMatch(await verdict("deflate/encode/prose", { formats: [format], compress }), detail);
    }
  }
});

Deno.test("an encoder fails for a distance past the window asked for or declared", async () => {
  const ignoring = await verdict("deflate/encode-window/9-bits", {
    supports: ["windowBits"],
    compress: (data, { format }) => compress(data, { format }),
  });
  assertMatch(ignoring, /past the window of 512 bytes/);
  const understating = await verdict("deflate/encode/prose", {
    formats: ["zlib"],
    compress: (data, options) => compress(data, options).with(0, 0x18).with(1, 0x19),
  });
  assertMatch(understating, /past the window of 512 bytes/);
});

Deno.test("incomplete codes fail an encoder in one should case only", async () => {
  const literals = uniform(range(0, 256), 9);
  const parts: Partial<Implementation> = {
    formats: ["raw"],
    compress: (data) => frame(deflate([dynamic([data], { literals })]), "raw").bytes,
  };
  assertEquals(await verdict("deflate/encode/every-byte", parts), "pass: ");
  const { level, detail } = await judged("deflate/encode/complete-codes", parts);
  assertEquals(level, "should");
  assert(detail?.includes("an incomplete code in block 1"), detail);
});

/** Gives `output` and ends cleanly when it is closed, but tells the writer that the close failed. */
function refusingClose(output: Uint8Array) {
  const { readable, writable } = new TransformStream();
  const inner = writable.getWriter();
  function close() {
    inner.write(output).then(() => inner.close()).catch(() => {});
    throw new Error("Refused");
  }
  return { readable, writable: new WritableStream({ close }) };
}

Deno.test("an error that only the writer sees rejects valid input, and no other", async () => {
  const foo = new TextEncoder().encode("foo");
  const decompressStream = () => refusingClose(foo);
  assertMatch(await verdict(VALID, { decompressStream }), /^rejected_valid: .*Refused/);
  assertMatch(await verdict(INVALID, { decompressStream }), /^accepted_invalid/);
  const compressStream = () => refusingClose(compress(""));
  assertMatch(
    await verdict("deflate/encode/empty", { formats: ["gzip"], compressStream }),
    /^rejected_valid/,
  );
});

Deno.test("a stream may shut itself at the end of the data", async () => {
  function decompressStream() {
    let input = new Uint8Array();
    return new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        input = concatBytes([input, chunk]);
        if (inspect(input, { format: "gzip" }).fault) return;
        controller.enqueue(decompress(input));
        controller.terminate();
      },
    });
  }
  for (const id of [VALID, "gzip/stream/empty-chunk-last"]) {
    assertEquals(await verdict(id, { decompressStream }), "pass: ");
  }
  const junk = "gzip/stream/junk-in-next-chunk";
  assertEquals(await verdict(junk, { decompressStream }), "note: It stopped at the end");
  assertMatch(await verdict(junk, { decompressStream, profile: "web" }), /^accepted_invalid/);
});

Deno.test("a flush may take half of the timeout, however long that is", async () => {
  const parts: Partial<Implementation> = {
    formats: ["raw"],
    supports: ["flush"],
    compressStream(options) {
      const { readable, writable } = new CompressStream(options);
      const late = new TransformStream({
        start: () => new Promise((resolve) => setTimeout(resolve, 2100)),
      }, { highWaterMark: 9 });
      return { readable: readable.pipeThrough(late), writable };
    },
  };
  assertEquals(await verdict("deflate/encode-flush/two-messages", parts, Infinity), "pass: ");
});

Deno.test("an output piece may be a view of a chunk that is overwritten later", async () => {
  const result = await verdict("raw/view/encode-chunks-overwritten", {
    compressStream: () =>
      new TransformStream({
        async transform(chunk, controller) {
          controller.enqueue(deflate([stored(chunk)], { final: false }).bytes.subarray(0, 5));
          controller.enqueue(chunk);
          await new Promise((resolve) => setTimeout(resolve));
        },
        flush: (controller) => controller.enqueue(deflate([stored()]).bytes),
      }),
  });
  assertEquals(result, "pass: ");
});

Deno.test("an encoder that always declares 32 KiB fails one should case only", async () => {
  const overstating = only({
    formats: ["zlib"],
    supports: ["windowBits"],
    compress: (data, options) => compress(data, options).with(0, 0x78).with(1, 0x9c),
  });
  const failures = await failuresOf(overstating, { filter: ["deflate/encode-window"] });
  assertEquals(failures.map(({ id, level }) => [id, level]), [[
    "deflate/encode-window/declared",
    "should",
  ]]);
});

Deno.test("an encoder may use a dictionary in a small window, or refuse it on the web", async () => {
  const filter = ["*/encode-dictionary", "deflate/encode-stream/dictionary"];
  const supports = ["dictionary"] as const;
  const small = only({
    supports,
    compress: (data, options) => compress(data, { ...options, windowBits: 9 }),
  });
  const refusing = only({
    supports,
    profile: "web",
    compress: (data, options) =>
      options.dictionary ? Promise.reject(new TypeError("No FDICT")) : compress(data, options),
  });
  for (const encoder of [small, refusing]) assertEquals(await failuresOf(encoder, { filter }), []);
});

Deno.test("chunk sizes repeat, and zeros after the last byte still count", () => {
  const sizes = (length: number, pattern: number[]) =>
    Array.from(chunksOf(new Uint8Array(length), pattern), (chunk) => chunk.length);
  assertEquals(sizes(7, [1, 2]), [1, 2, 1, 2, 1]);
  assertEquals(sizes(2, [0, 1]), [0, 1, 0, 1]);
  assertEquals(sizes(2, [9, 0, 0]), [2, 0, 0]);
  assertEquals(sizes(0, [0, 0, 1]), [0, 0]);
  assertEquals(sizes(0, [1]), []);
});
