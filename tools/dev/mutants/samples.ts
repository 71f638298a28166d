// Two measures on a random sample of the mutants: of the fuzzer, and of the grouping of failures.
import { likelyCauses } from "../../../lib/conformance/causes/causes.ts";
import type { Case } from "../../../lib/conformance/corpus/case.ts";
import { selectCases } from "../../../lib/conformance/run/select_cases.ts";
import { search } from "../../../lib/conformance/fuzz/search.ts";
import { Random } from "../../../lib/conformance/random.ts";
import { FORMATS } from "../../../lib/format/format.ts";
import { plural } from "../../../lib/format/text.ts";
import { generate, type Mutant, ROLES } from "./generate.ts";
import { judge } from "./hunter.ts";
import { loadProgram } from "./load_program.ts";
import { readSurvivors } from "./survivors.ts";

const FUZZ_MILLISECONDS = 30_000;

/** The same ones in every run, from all that are wrong: those that the corpus misses too. */
async function sampleOf(count: number): Promise<Mutant[]> {
  const survivors = await readSurvivors();
  const wrong = (await Promise.all(ROLES.map(generate))).flatMap(({ mutants }) => mutants)
    .filter(({ id }) => !["equivalent", "allowed"].includes(survivors.get(id)?.excuse ?? ""));
  const random = new Random(1);
  return Array.from(
    { length: Math.min(count, wrong.length) },
    () => wrong.splice(random.below(wrong.length), 1)[0],
  );
}

export async function measureFuzzer(count: number): Promise<void> {
  const sample = await sampleOf(count);
  const seconds: number[] = [];
  for (const [seed, mutant] of sample.entries()) {
    const instantiate = loadProgram(mutant);
    const start = performance.now();
    const { findings } = await search({
      profile: "rfc",
      formats: FORMATS,
      judge: (testCase) => judge({ testCase, profile: "rfc" }, instantiate),
    }, { seed, milliseconds: FUZZ_MILLISECONDS, failFast: true });
    if (findings.length > 0) seconds.push((performance.now() - start) / 1000);
    else console.log("%s", `${mutant.id}\n  survives`);
  }
  console.log(
    `The fuzzer finds ${seconds.length} of ${plural(sample.length, "mutant")}, ` +
      `in ${median(seconds)?.toFixed(2)} s at the median`,
  );
}

export async function measureCauses(count: number): Promise<void> {
  const all = await selectCases() as Case[];
  const cases = new Map(all.map((testCase) => [testCase.id, testCase]));
  const counts: number[] = [];
  for (const mutant of await sampleOf(count)) {
    const instantiate = loadProgram(mutant);
    const results = [];
    for (const testCase of all) {
      results.push(await judge({ testCase, profile: "rfc" }, instantiate));
    }
    const causes = likelyCauses(cases, { profile: "rfc", results });
    if (causes.length > 0) counts.push(causes.length);
    console.log("%s", [mutant.id, ...causes.map(({ title }) => title)].join("\n  "));
  }
  console.log(
    `${counts.filter((count) => count === 1).length} of ${plural(counts.length, "mutant")} ` +
      `give one cause. The median is ${median(counts)}, and the most is ${Math.max(...counts)}`,
  );
}

function median(values: number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
