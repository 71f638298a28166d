import { assert, assertEquals, assertRejects } from "@std/assert";
import { compress, compressAsync, decompressAsync, FlateError } from "../../../codec.ts";
import { assertSameBytes, bytesOf, engineTest, MIB, sampleData } from "../../support/codec.ts";
import { watchingWorkers } from "../../support/workers.ts";

const DATA = sampleData("json", 3 * MIB);
const BGZF = compress(DATA, { level: 1, bgzf: true });

engineTest("the async calls give the bytes of the plain calls", async (engine) => {
  for (const data of [DATA.subarray(0, 0), DATA.subarray(0, 99), DATA.subarray(0, 1.1 * MIB)]) {
    const options = { engine, format: "zlib", level: 2, dictionary: DATA.subarray(9, 99) } as const;
    const packed = await compressAsync(data, options);
    assertSameBytes(packed, compress(data, options));
    const output = await decompressAsync(packed, options);
    assertSameBytes(output, data);
    assertEquals([packed.buffer.byteLength, output.buffer.byteLength], [
      packed.length,
      data.length,
    ]);
  }
  // The string is taken in steps, one of which ends inside a surrogate pair.
  const text = `a${"😀".repeat(200_000)}`;
  assertSameBytes(await compressAsync(text, { engine }), compress(text, { engine }));
});

Deno.test("the async calls reject, and never throw", async () => {
  await assertRejects(() => compressAsync("foo", { level: 10 }), RangeError, "level");
  await assertRejects(() => compressAsync("foo", { signal: 1 as never }), TypeError, "signal");
  await assertRejects(() => decompressAsync(bytesOf("<html>")), FlateError, "HTML");
  await assertRejects(() => decompressAsync(BGZF, { maxOutputLength: 9 }), FlateError, "limit");
});

const CALLS = [
  (options: object, size?: number) =>
    compressAsync(DATA.subarray(0, size), { level: 1, threads: 2, ...options }),
  (options: object, size?: number) =>
    decompressAsync(size ? compress(DATA.subarray(0, size), { bgzf: true }) : BGZF, {
      threads: 2,
      ...options,
    }),
];

Deno.test("workers do the work of a large call only, and none outlives it", async () => {
  for (const call of CALLS) {
    const large = await watchingWorkers(() => call({}));
    assert(large.replies >= 2 && large.alive === 0, JSON.stringify(large));
    assertEquals((await watchingWorkers(() => call({}, 200_000))).started, 0);
  }
});

Deno.test("a signal rejects with its reason, also before the start, and stops workers", async () => {
  const reason = new Error("enough");
  for (const call of CALLS) {
    const early = await watchingWorkers(async () => {
      const signal = AbortSignal.abort(reason);
      assertEquals(await assertRejects(() => call({ signal }), Error), reason);
    });
    assertEquals(early.started, 0);
    const late = await watchingWorkers(async (alive) => {
      const controller = new AbortController();
      const result = call({ signal: controller.signal });
      while (alive.size === 0) await new Promise((resolve) => setTimeout(resolve));
      controller.abort(reason);
      assertEquals(await assertRejects(() => result, Error), reason);
    });
    assertEquals(late.alive, 0);
  }
});
