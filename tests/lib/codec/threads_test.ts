import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { compress, CompressStream } from "../../../codec.ts";
import { assertSameBytes, chunksOf, MIB, pipe, sampleData } from "../../support/codec.ts";
import { watchingWorkers } from "../../support/workers.ts";

const DATA = sampleData("json", 5 * MIB + 17);

async function assertSameAsOneCall(options: { threads: number; level?: number }, data = DATA) {
  const { output, error } = await pipe(chunksOf(data, 300_000), new CompressStream(options));
  assertEquals(error, undefined);
  assertSameBytes(output, compress(data, options));
}

Deno.test("any number of threads writes the bytes of one, and none outlives the end", async () => {
  for (const [threads, level] of [[2, 1], [3, 6]]) {
    const workers = await watchingWorkers(() => assertSameAsOneCall({ threads, level }));
    assertEquals([workers.started, workers.alive], [threads, 0]);
    assert(workers.replies >= 5, `workers encoded ${workers.replies} of 5 whole segments`);
  }
});

Deno.test("threads keep to the dictionary, the window and flushes", async () => {
  const options = {
    format: "zlib",
    dictionary: DATA.subarray(0, 999),
    windowBits: 12,
    flush: "sync",
  } as const;
  const [one, two] = await Promise.all(
    [1, 2].map((threads) =>
      pipe(chunksOf(DATA.subarray(0, MIB), 200_000), new CompressStream({ ...options, threads }))
    ),
  );
  assertSameBytes(two.output, one.output);
});

Deno.test("a small stream starts no worker", async () => {
  const workers = await watchingWorkers(() =>
    assertSameAsOneCall({ threads: 4 }, DATA.slice(0, 9999))
  );
  assertEquals(workers.started, 0);
});

Deno.test("few segments are in flight, and cancelling stops the workers", async () => {
  let pulls = 0;
  const workers = await watchingWorkers(async () => {
    const source = new ReadableStream({ pull: (c) => c.enqueue((pulls++, DATA.subarray(0, MIB))) });
    const reader = source.pipeThrough(new CompressStream({ threads: 2, level: 1 })).getReader();
    await reader.read();
    await reader.read();
    await reader.cancel();
  });
  assertEquals([workers.started, workers.alive], [2, 0]);
  assert(pulls <= 10, `${pulls} chunks were taken`);
});

Deno.test("an error in the source stops the workers", async () => {
  const workers = await watchingWorkers(async () => {
    const source = ReadableStream.from(function* () {
      yield DATA;
      throw new Error("disk on fire");
    }());
    const compressed = source.pipeThrough(new CompressStream({ threads: 2, level: 1 }));
    await assertRejects(() => new Response(compressed).bytes(), Error, "disk on fire");
  });
  assertEquals([workers.started, workers.alive], [2, 0]);
});

Deno.test("the workers of an abandoned stream stop, and start again if it goes on", async () => {
  const workers = await watchingWorkers(async (alive) => {
    const { readable, writable } = new CompressStream({ threads: 2, level: 1 });
    const output = new Response(readable).bytes();
    const writer = writable.getWriter();
    await writer.write(DATA.subarray(0, 3 * MIB));
    while (alive.size > 0) await new Promise((resolve) => setTimeout(resolve, 100));
    await writer.write(DATA.subarray(3 * MIB));
    await writer.close();
    assertSameBytes(await output, compress(DATA, { level: 1 }));
  });
  assertEquals([workers.started, workers.alive], [4, 0]);
});

Deno.test("where workers cannot start, the calling thread writes the same bytes", async () => {
  const refused = () => {
    throw new Error("Workers are forbidden here");
  };
  for (const script of [refused, () => "data:text/javascript,postMessage('failed')"]) {
    const workers = await watchingWorkers(
      () => assertSameAsOneCall({ threads: 2, level: 1 }),
      script,
    );
    assertEquals(workers.alive, 0);
  }
});

Deno.test("threads is a whole number from 1 on", () => {
  for (const threads of [0, 1.5, 257]) {
    assertThrows(() => new CompressStream({ threads }), RangeError, "threads");
  }
});
