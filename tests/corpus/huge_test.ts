import { assert, assertEquals } from "@std/assert";
import { DecompressStream } from "../../codec.ts";
import { judged } from "../support/grading.ts";
import { ROOT, run, systemTest } from "../support/system.ts";

const ID = "huge/gzip/past-4-gib";

systemTest("the codec decodes past 4 GiB, in under 256 MiB with the judge", async (folder) => {
  // A process of its own, so that no other test counts towards its memory. That is sampled,
  // because a child inherits the maxRSS of its parent.
  await Deno.writeTextFile(
    `${folder}/grade.ts`,
    `import { DecompressStream, runConformance } from "${import.meta.resolve("../../mod.ts")}";
    let peak = 0;
    function decompressStream(options) {
      const { readable, writable } = new DecompressStream(options);
      const gauge = new TransformStream({
        transform(piece, controller) {
          peak = Math.max(peak, Deno.memoryUsage().rss);
          controller.enqueue(piece);
        },
      });
      return { readable: readable.pipeThrough(gauge), writable };
    }
    const { results } = await runConformance(
      { name: "flatecheck", formats: ["gzip"], decompressStream },
      { huge: true, filter: ["${ID}"] },
    );
    console.log(JSON.stringify({ results, peak }));`,
  );
  const args = ["run", "-A", "--config", `${ROOT}deno.json`, `${folder}/grade.ts`];
  const { code, stdout, stderr } = await run(Deno.execPath(), args);
  assertEquals(code, 0, stderr);
  const { results, peak } = JSON.parse(stdout);
  assertEquals(results, [{ id: ID, level: "must", outcome: "pass" }]);
  assert(peak > 0 && peak < 256 * 2 ** 20, `${peak} bytes resident`);
});

Deno.test("a huge case needs a stream, and fails one that gives too little", async () => {
  const huge = { huge: true };
  const oneShot = await judged(ID, { decompress: (data) => data }, huge);
  assertEquals(oneShot.outcome, "skip");
  assertEquals(oneShot.detail, "Needs decompressStream or decompressSteps");
  const silent = await judged(ID, {
    decompressStream: () => new TransformStream({ transform() {} }),
  }, huge);
  assertEquals(silent.detail, "decompressStream gave 0 bytes, expected 4,295,067,296 bytes");
});

Deno.test("a decoder may give much data before it finds the fault in a huge case", async () => {
  let streams = 0;
  const piece = new Uint8Array(2 ** 20);
  const result = await judged("huge/gzip/isize-saturated", {
    // Its first stream is that of the case. The next one shows that it accepts valid data.
    decompressStream: () =>
      streams++ > 0 ? new DecompressStream() : new TransformStream({
        transform: (_, output) => [1, 2].forEach(() => output.enqueue(piece)),
        flush: () => Promise.reject(new Error("Wrong ISIZE")),
      }),
  }, { huge: true });
  assertEquals([result.outcome, result.detail], ["pass", undefined]);
});
