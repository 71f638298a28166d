// The files under corpus/, as someone who writes a runner in another language meets them.
import { assert, assertEquals } from "@std/assert";
import { Ajv2020 } from "npm:ajv@^8/dist/2020.js";
import SCHEMA from "../../corpus/cases.schema.json" with { type: "json" };
import README from "../../corpus/README.md" with { type: "text" };
import { recipeBytes } from "../../lib/conformance/corpus/recipe.ts";
import { toHex } from "../../lib/format/text.ts";
import { loadCorpus } from "../../mod.ts";
import { ROOT, systemTest } from "../support/system.ts";

const corpus = await loadCorpus();
const validate = new Ajv2020().compile(SCHEMA);

Deno.test("the corpus follows its schema", () => {
  validate(corpus);
  assertEquals(validate.errors, null);
});

Deno.test("the schema refuses what a runner could not run", () => {
  const changes = [
    { input: "abc" },
    { input: { repeat: "00" } },
    { formats: [] },
    { chunks: [0] },
    { options: { level: 10 } },
    { expect: { rfc: corpus.cases[0].expect.rfc } },
    { variants: [{ input: "00" }] },
    { variants: [{ name: "a", formats: ["raw"] }] },
    { inptu: "00" },
  ];
  for (const change of changes) {
    const cases = [{ ...corpus.cases[0], ...change }];
    assert(!validate({ ...corpus, cases }), JSON.stringify(change));
  }
});

Deno.test("the README shows a real case, the version, and what its recipes give", () => {
  const example = JSON.parse(/```json\n([^`]*)```/.exec(README)![1]);
  assertEquals(example, corpus.cases.find(({ id }) => id === example.id));
  assert(README.includes(`"version": "${corpus.version}"`));
  const rows = [...README.matchAll(/^\| `(\{.*\})` +\| `([0-9a-f]+)` +\|$/gm)];
  assertEquals(rows.length, 5);
  for (const [, recipe, hex] of rows) assertEquals(toHex(recipeBytes(JSON.parse(recipe))), hex);
});

Deno.test("the README names every field of the schema", () => {
  const { case: entry, call, options, steps } = SCHEMA.$defs;
  const fields = [entry, call, steps, options, options.properties.header]
    .flatMap(({ properties }) => Object.keys(properties));
  const words = [...fields, ...entry.properties.examine.enum];
  assertEquals(words.filter((word) => !new RegExp(`[\`.]${word}\``).test(README)), []);
});

systemTest("the folder stays under 2 MB", async () => {
  let size = 0;
  for await (const { name } of Deno.readDir(`${ROOT}corpus`)) {
    size += (await Deno.stat(`${ROOT}corpus/${name}`)).size;
  }
  assert(size < 2_000_000, `${size} bytes`);
});
