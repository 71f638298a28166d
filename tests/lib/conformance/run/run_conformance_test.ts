import { assert, assertEquals, assertRejects } from "@std/assert";
import { runCases } from "../../../../lib/conformance/run/run_conformance.ts";
import { matchesFilter, selectCases } from "../../../../lib/conformance/run/select_cases.ts";
import { decompress, loadCorpus, type Result, runConformance } from "../../../../mod.ts";
import { only, SOUND } from "../../../support/grading.ts";

const idsOf = (items: { id: string }[]) => items.map(({ id }) => id);

Deno.test("a report names what was graded, and onResult hears each result in order", async () => {
  const heard: Result[] = [];
  const report = await runConformance(SOUND, {
    filter: ["gzip/header/reserved-bit-?"],
    onResult: (result) => heard.push(result),
  });
  assertEquals(report, {
    implementation: "flatecheck",
    corpusVersion: (await loadCorpus()).version,
    profile: "rfc",
    results: [5, 6, 7].map((bit) => (
      { id: `gzip/header/reserved-bit-${bit}`, level: "must", outcome: "pass" }
    )),
  });
  assertEquals(heard, report.results);
});

Deno.test("the profile sets the level", async () => {
  const filter = ["gzip/crc32/zero"];
  for (const [profile, level] of [["rfc", "should"], ["web", "must"]] as const) {
    const { results } = await runConformance({ ...SOUND, profile }, { filter });
    assertEquals(results, [{ id: filter[0], level, outcome: "pass" }]);
  }
});

Deno.test("failFast ends with the first failure", async () => {
  const picky = only({ decompress: (data) => data[3] === 0 ? decompress(data) : data });
  const { results } = await runConformance(picky, { failFast: true });
  assertEquals(results.map(({ outcome }) => outcome), ["pass", "fail"]);
});

Deno.test("methods are called on their object", async () => {
  class Codec {
    name = "class";
    formats = ["gzip"] as const;
    #decode = decompress;
    decompress(data: Uint8Array) {
      return this.#decode(data);
    }
  }
  const { results } = await runConformance(new Codec(), { filter: ["gzip/header/minimal"] });
  assertEquals(results[0].outcome, "pass");
});

Deno.test("a filter takes ids, folders, globs and exclusions", () => {
  const id = "gzip/header/minimal";
  for (const filter of [[], [id], ["gzip"], ["gzip/"], ["*/header"], ["*mini*"], ["!zlib"]]) {
    assert(matchesFilter(id, filter), `${filter}`);
  }
  for (const filter of [["gzip/head"], ["header"], ["gzip", "!*/minimal"], ["gzip.header"]]) {
    assert(!matchesFilter(id, filter), `${filter}`);
  }
  assert(!matchesFilter("a".repeat(200), ["*a".repeat(50) + "b"]));
});

Deno.test("huge cases run on request only", async () => {
  assertEquals(idsOf(await selectCases()).filter((id) => id.startsWith("huge/")), []);
  assert((await selectCases({ filter: ["huge"], huge: true })).length > 0);
  await assertRejects(() => selectCases({ filter: ["huge"] }), RangeError, "need the huge option");
});

Deno.test("each case is in exactly one shard", async () => {
  const shards = await Promise.all(
    [1, 2, 3].map((index) => selectCases({ shard: { index, count: 3 } })),
  );
  assertEquals(idsOf(shards.flat()).sort(), idsOf(await selectCases()).sort());
});

Deno.test("several jobs give the results of one", async () => {
  const cases = await selectCases({ filter: ["gzip/header"] });
  let started = 0;
  async function execute({ id }: { id: string }): Promise<Result> {
    await new Promise((resolve) => setTimeout(resolve, started++ % 3 * 2));
    return { id, level: "must", outcome: id === cases[9].id ? "fail" : "pass" };
  }
  const stopAfter = ({ outcome }: Result) => outcome === "fail";
  const results = await runCases(cases, execute, { jobs: 4, stopAfter });
  assertEquals(idsOf(results), idsOf(cases.slice(0, 10)));
});

Deno.test("a caller's mistake is refused by name", async () => {
  const mistakes = [
    [null, {}, TypeError, "it is null"],
    [{ ...SOUND, name: " " }, {}, TypeError, "name is"],
    [{ ...SOUND, formats: ["deflate"] }, {}, TypeError, 'formats[0] is "deflate"'],
    [{ ...SOUND, formats: [] }, {}, TypeError, "formats is empty"],
    [{ ...SOUND, profile: "whatwg" }, {}, TypeError, "profile is"],
    [{ ...SOUND, supports: ["levels"] }, {}, TypeError, "supports[0]"],
    [{ ...SOUND, compress: true }, {}, TypeError, "compress is true"],
    [only({}), {}, TypeError, "it has no function"],
    [SOUND, { filter: "gzip" }, TypeError, "expected an array"],
    [SOUND, { filter: ["gzpi"] }, RangeError, "gzpi matches no case"],
    [SOUND, { timeout: 0 }, RangeError, "timeout"],
    [SOUND, { huge: "yes" }, TypeError, "huge"],
    [SOUND, { shard: { index: 0, count: 2 } }, RangeError, "shard.index"],
  ] as const;
  for (const [implementation, options, type, text] of mistakes) {
    await assertRejects(
      () => runConformance(implementation as never, options as never),
      type,
      text,
    );
  }
});

Deno.test("a misspelt field or pattern is refused, since its cases would go unrun", async () => {
  const encoder = { name: "mine", formats: ["raw" as const], compress: () => Uint8Array.of(3, 0) };
  for (const slip of ["decompres", "deCompress", "decomrpess", "compressStreams", "support"]) {
    await assertRejects(() => runConformance({ ...encoder, [slip]: () => {} }), TypeError, slip);
  }
  const filter = ["gzip/members/two", "gzip/memebrs"];
  await assertRejects(
    () => runConformance(encoder, { filter }),
    RangeError,
    "gzip/memebrs matches",
  );
  const withMore = { ...encoder, decompressor: {}, format: "raw" };
  assertEquals((await runConformance(withMore, { filter: [filter[0]] })).results.length, 1);
});
