import { assert, assertEquals, assertRejects } from "@std/assert";
import { toText } from "@std/streams";
import * as codec from "../../../codec.ts";
import { compress, CompressStream, DecompressStream, FlateError } from "../../../codec.ts";
import { starveTimers, stopStreams } from "../../packaging/stream_life.js";
import {
  assertSameBytes,
  bytesOf,
  chunksOf,
  engineTest,
  MIB,
  nextTask,
  pipe,
  sampleData,
} from "../../support/codec.ts";

const DATA = sampleData("source", 1.5 * MIB);

engineTest("streams give the bytes of the one-shot calls", async (engine) => {
  const chunks = [new Uint8Array(0), ...chunksOf(DATA, 70_001), new Uint8Array(0)];
  const packed = (await pipe(chunks, new CompressStream({ engine }))).output;
  assertSameBytes(packed, compress(DATA, { engine }));
  const { output, error } = await pipe(chunksOf(packed, 999), new DecompressStream({ engine }));
  assertEquals(error, undefined);
  assertSameBytes(output, DATA);
});

Deno.test("no chunks make a valid stream, and strings are UTF-8", async () => {
  assertEquals((await pipe([], new CompressStream())).output, compress(""));
  const text = ReadableStream.from(["naï", "ve"]).pipeThrough(new CompressStream());
  assertEquals(await toText(text.pipeThrough(new DecompressStream())), "naïve");
});

engineTest("a write that swells is decoded only as far as it is read", async (engine) => {
  const { readable, writable } = new DecompressStream({ engine });
  const reader = readable.getReader();
  let isWritten = false;
  const write = writable.getWriter().write(compress(new Uint8Array(64 * MIB), { level: 1 }))
    .then(() => isWritten = true);
  const { value } = await reader.read();
  await nextTask();
  assert(value && value.length <= MIB && !isWritten);
  const reason = new Error("enough");
  await reader.cancel(reason);
  assertEquals(await assertRejects(() => write, Error), reason);
});

Deno.test("a source is not drained while nothing reads", async () => {
  let pulls = 0;
  const source = new ReadableStream({ pull: (c) => c.enqueue((pulls++, DATA)) });
  const reader = source.pipeThrough(new CompressStream({ level: 1 })).getReader();
  await reader.read();
  await nextTask();
  assert(pulls <= 4, `${pulls} chunks were taken`);
  await reader.cancel();
});

Deno.test("cancelling reaches the source, and a source's error reaches the reader", async () => {
  for (const make of [() => new CompressStream(), () => new DecompressStream()]) {
    const cancelled = Promise.withResolvers();
    await new ReadableStream({ cancel: cancelled.resolve }).pipeThrough(make()).cancel("stop");
    assertEquals(await cancelled.promise, "stop");
    const failing = new ReadableStream({ pull: (c) => c.error(new Error("disk on fire")) });
    await assertRejects(() => toText(failing.pipeThrough(make())), Error, "disk on fire");
  }
});

engineTest("a chunk may be overwritten once its write has resolved", async (engine) => {
  const packed = compress(DATA, { engine });
  for (
    const [pair, input, expected] of [
      [new CompressStream({ engine }), DATA, packed],
      [new DecompressStream({ engine }), packed, DATA],
    ] as const
  ) {
    const output = new Response(pair.readable).bytes();
    const writer = pair.writable.getWriter();
    const reused = new Uint8Array(10_000);
    for (const chunk of chunksOf(input, reused.length)) {
      reused.set(chunk);
      await writer.write(reused.subarray(0, chunk.length));
      reused.fill(0xff);
    }
    await writer.close();
    assertSameBytes(await output, expected);
  }
});

engineTest("with flush, each message comes through before the next is sent", async (engine) => {
  const { readable, writable } = new CompressStream({ engine, flush: "sync" });
  const reader = readable.pipeThrough(new DecompressStream({ engine })).getReader();
  const writer = writable.getWriter();
  for (const message of ["ping", "pong"]) {
    const [, { value }] = await Promise.all([writer.write(message), reader.read()]);
    assertEquals(value, bytesOf(message));
  }
  await writer.close();
  assertEquals((await reader.read()).done, true);
});

engineTest("a stream gives what decoded, and then its error", async (engine) => {
  const packed = compress(DATA);
  for (
    const [bytes, code] of [
      [packed.subarray(0, -1), "truncated"],
      [bytesOf(packed, "junk"), "trailing_data"],
      [bytesOf(packed.subarray(0, -1), [1]), "bad_checksum"],
    ] as const
  ) {
    const { output, error } = await pipe([bytes], new DecompressStream({ engine }));
    assertEquals(error instanceof FlateError && error.code, code);
    assertSameBytes(output, DATA);
  }
  const limited = await pipe([packed], new DecompressStream({ engine, maxOutputLength: 100 }));
  assertEquals([limited.output.length, (limited.error as FlateError).code], [
    100,
    "limit_exceeded",
  ]);
});

Deno.test("a chunk that is not bytes is a TypeError", async () => {
  for (const pair of [new CompressStream(), new DecompressStream()]) {
    assert((await pipe([42 as never], pair)).error instanceof TypeError);
  }
});

Deno.test("abort, cancel and errors settle every promise, at each point", async () => {
  assertEquals(await stopStreams(codec), []);
});

Deno.test("timers fire while a stream or an async call works", async () => {
  assertEquals(await starveTimers(codec), []);
});
