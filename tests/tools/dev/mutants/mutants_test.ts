// The whole measurement takes minutes, so these tests check its parts and a sample of its mutants.
import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { Random } from "../../../../lib/conformance/random.ts";
import { loadCorpus } from "../../../../mod.ts";
import { generate, ROLES } from "../../../../tools/dev/mutants/generate.ts";
import { Hunter } from "../../../../tools/dev/mutants/hunter.ts";
import { OPERATORS } from "../../../../tools/dev/mutants/operators.ts";
import { scoreTable, surpriseOf } from "../../../../tools/dev/mutants/score.ts";
import { parseSurvivors, readSurvivors } from "../../../../tools/dev/mutants/survivors.ts";
import { ROOT, systemTest } from "../../../support/system.ts";

const { cases } = await loadCorpus();
const ordinary = cases.filter(({ huge }) => !huge);

for (const role of ROLES) {
  systemTest(`the corpus catches a sample of each kind of mutant of the ${role}`, async () => {
    const { original, mutants } = await generate(role);
    const survivors = await readSurvivors();
    const hunter = new Hunter(role, ordinary);
    const random = new Random(1);
    for (const kind of Object.keys(OPERATORS)) {
      const doomed = mutants.filter((mutant) => mutant.kind === kind && !survivors.has(mutant.id));
      for (const mutant of [random.pick(doomed), random.pick(doomed)]) {
        const failure = await hunter.hunt(mutant);
        assert(failure, mutant.id);
        const catcher = new Hunter(role, cases.filter(({ id }) => id === failure.id));
        assertEquals(await catcher.hunt(original), undefined);
      }
    }
  });
}

systemTest("a mutant that loops for ever is caught", async () => {
  const { mutants } = await generate("encoder");
  const endless = mutants.find(({ id }) => id.includes("«no at += run;»"))!;
  assertEquals((await new Hunter("encoder", ordinary).hunt(endless))?.reason, "timeout");
});

systemTest("each survivor is a mutant, and the docs give the score that follows", async () => {
  const mutants = (await Promise.all(ROLES.map(generate))).flatMap(({ mutants }) => mutants);
  const survivors = await readSurvivors();
  for (const [id, { hugeCase }] of survivors) {
    assert(mutants.some((mutant) => mutant.id === id), id);
    if (hugeCase) assert(cases.some((testCase) => testCase.id === hugeCase), hugeCase);
  }
  const table = scoreTable(mutants.map((mutant) => {
    const excuse = survivors.get(mutant.id)?.excuse;
    return { mutant, excuse, caughtBy: excuse ? undefined : "a case" };
  }));
  const squeeze = (text: string) => text.replace(/[ :-]+/g, " ");
  const docs = await Deno.readTextFile(`${ROOT}docs/corpus.md`);
  assert(squeeze(docs).includes(squeeze(table)), table);
});

Deno.test("a survivor without a reason is missed, and a reason for a caught one is stale", () => {
  const mutant = { id: "m", kind: "off by one" };
  const huge = false;
  assertEquals(surpriseOf({ mutant, caughtBy: "a/b/c" }, { huge }), undefined);
  assertEquals(surpriseOf({ mutant, excuse: "allowed" }, { huge }), undefined);
  assertEquals(surpriseOf({ mutant }, { huge }), "survives");
  assertMatch(surpriseOf({ mutant, excuse: "allowed", caughtBy: "a/b/c" }, { huge })!, /a\/b\/c/);
  assertMatch(surpriseOf({ mutant, excuse: "huge" }, { huge: true })!, /its huge case too/);
  assertMatch(scoreTable([{ mutant }]), /\| all \| 1 \| 0 \| 0 \| 0 \| 0 \| 1 \|/);
  assertThrows(() => parseSurvivors("# heading\n  m"), SyntaxError, "line 2 has no reason");
});
