// Properties of the corpus as a whole.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { createHash } from "node:crypto";
import { AREAS } from "../../lib/conformance/corpus/case.ts";
import { recipeBytes, recipeLength } from "../../lib/conformance/corpus/recipe.ts";
import { type Variant, variantsOf } from "../../lib/conformance/corpus/variants.ts";
import { ruleOf, sectionOf, sectionUrl } from "../../lib/conformance/corpus/basis.ts";
import { PROFILES } from "../../lib/conformance/implementation.ts";
import { firstDifference } from "../../lib/format/bytes.ts";
import { referenceDecode } from "../../lib/inspect/reference/reference_decoder.ts";
import { loadCorpus, type Recipe } from "../../mod.ts";

const { cases } = await loadCorpus();
const ordinary = cases.filter(({ huge }) => !huge);
const decoded = ordinary.filter(({ operation }) => operation === "decompress");

function digest(recipe?: Recipe) {
  return recipe === undefined
    ? "none"
    : createHash("sha1").update(recipeBytes(recipe)).digest("hex");
}

function repeatsIn(values: string[]) {
  const seen = new Set();
  return values.filter((value) => seen.size === seen.add(value).size);
}

const dictionaryOf = ({ options }: Variant) =>
  options?.dictionary === undefined ? undefined : recipeBytes(options.dictionary);

Deno.test("there are at least 600 cases, and some in every area", () => {
  assert(cases.length >= 600);
  assertEquals(
    [...new Set(cases.map(({ area }) => area))],
    AREAS.filter((area) => area !== "throughput"),
  );
});

Deno.test("ids are unique, and none selects another case too", () => {
  const ids = cases.map(({ id }) => id);
  assertEquals(repeatsIn(ids), []);
  const folders = new Set(ids.map((id) => id.slice(0, id.lastIndexOf("/"))));
  assertEquals(ids.filter((id) => folders.has(id)), []);
});

Deno.test("each case has a purpose, a section that can be looked up, and named variants", () => {
  for (const testCase of cases) {
    assertMatch(testCase.purpose, /^\S.{8,}\.$/, testCase.id);
    for (const profile of PROFILES) {
      const section = sectionOf(testCase, profile);
      assert(sectionUrl(section) ?? ruleOf(section), testCase.id);
    }
    assertEquals(repeatsIn(variantsOf(testCase).map(({ name }) => name)), [], testCase.id);
  }
});

Deno.test("no two cases make the same calls", () => {
  const owners = new Map<string, string>();
  const twins = [];
  for (const testCase of ordinary) {
    const { id, operation, needs, examine } = testCase;
    const calls = variantsOf(testCase).map(({ name: _name, input, output: _output, ...rest }) =>
      JSON.stringify([operation, needs, examine, digest(input), rest])
    );
    if (repeatsIn(calls).length > 0) twins.push(`${id} makes a call twice`);
    const key = calls.sort().join();
    if (owners.has(key)) twins.push(`${id} repeats ${owners.get(key)}`);
    owners.set(key, id);
  }
  assertEquals(twins, []);
});

Deno.test("input that one case leaves open is not decided by another", () => {
  const verdicts = new Map<string, { id: string; verdict: string }>();
  for (const testCase of decoded) {
    for (const variant of variantsOf(testCase)) {
      const { format, input, options, view, output, steps } = variant;
      // These two ask more of a decoder that has said that it can tell.
      const demands = [steps?.end, steps?.error];
      const key = [format, digest(input), digest(options?.dictionary), view?.buffer, demands]
        .join();
      const verdict = PROFILES.map((profile) => testCase.expect[profile].allow).join(" and ") +
        digest(output) + (output === undefined ? testCase.expect.rfc.level : "");
      const earlier = verdicts.get(key) ?? { id: testCase.id, verdict };
      assertEquals(verdict, earlier.verdict, `${testCase.id} contradicts ${earlier.id}`);
      verdicts.set(key, earlier);
    }
  }
});

Deno.test("the reference decoder finds a fault, an oddity or nothing, as each case says", () => {
  for (const testCase of decoded) {
    const { allow } = testCase.expect.rfc;
    for (const variant of variantsOf(testCase)) {
      const { format, input, output, stopOutput, name } = variant;
      const where = `${testCase.id} ${name}`;
      const options = {
        format,
        dictionary: dictionaryOf(variant),
        concatenated: format === "gzip" && variant.steps?.end === undefined,
      };
      const result = referenceDecode(recipeBytes(input), options);
      if (allow.includes("stop")) {
        assert(result.fault, where);
        assertEquals(firstDifference(result.output, recipeBytes(stopOutput!)), -1, where);
      } else if (!allow.includes("accept")) assert(result.fault, where);
      else if (recipeLength(input) > 0) {
        assertEquals(result.fault, undefined, where);
        assertEquals(firstDifference(result.output, recipeBytes(output!)), -1, where);
        if (!allow.includes("reject")) assertEquals(result.oddities, [], where);
      }
    }
  }
});

Deno.test("loadCorpus gives each caller a copy", async () => {
  (await loadCorpus()).cases.length = 0;
  assertEquals((await loadCorpus()).cases.length, cases.length);
});
