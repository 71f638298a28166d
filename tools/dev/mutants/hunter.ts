import type { Case } from "../../../lib/conformance/corpus/case.ts";
import { recipeLength } from "../../../lib/conformance/corpus/recipe.ts";
import { featuresOf, variantsOf } from "../../../lib/conformance/corpus/variants.ts";
import type { Profile } from "../../../lib/conformance/implementation.ts";
import { judgeCase } from "../../../lib/conformance/judge/judge_case.ts";
import type { Result } from "../../../lib/conformance/report.ts";
import type { Program, Role } from "./generate.ts";
import { type Instantiate, loadProgram } from "./load_program.ts";

/** What a call costs beside its bytes, as a number of bytes. */
const COST_OF_CALL = 2000;

interface Trial {
  testCase: Case;
  profile: Profile;
  cost: number;
  catches: number;
}

/** Looks for a case that a program fails. The order of the search affects only its speed. */
export class Hunter {
  readonly #trials: Trial[];

  constructor(role: Role, cases: Case[]) {
    const operation = role === "decoder" ? "decompress" : "compress";
    this.#trials = cases.filter((testCase) => testCase.operation === operation).flatMap(trialsOf);
  }

  /** The first failure, or undefined if the program passes every case. */
  async hunt(program: Program): Promise<Result | undefined> {
    if (this.#trials.length === 0) return undefined;
    const instantiate = loadProgram(program);
    this.#trials.sort((a, b) => a.cost / (1 + a.catches) ** 2 - b.cost / (1 + b.catches) ** 2);
    for (const trial of this.#trials) {
      const result = await judge(trial, instantiate);
      if (result.outcome !== "fail") continue;
      trial.catches++;
      return result;
    }
  }
}

export function judge(
  { testCase, profile }: Pick<Trial, "testCase" | "profile">,
  instantiate: Instantiate,
): Promise<Result> {
  const stream = testCase.needs?.includes("stream") ?? false;
  // Fuel ends a mutant that loops, so that a busy machine cannot change the score. The wait for
  // flushed data needs an end, and any will do: the subject answers before a timer can fire.
  const timeout = featuresOf(testCase).includes("flush") || testCase.needs?.includes("flush")
    ? 1000
    : Infinity;
  return judgeCase(testCase, instantiate({ profile, stream }), { timeout });
}

/** The web profile is tried only where it allows something else. */
function trialsOf(testCase: Case): Trial[] {
  const { rfc, web } = testCase.expect;
  const profiles: Profile[] = `${rfc.allow}` === `${web.allow}` ? ["rfc"] : ["rfc", "web"];
  const cost = variantsOf(testCase).reduce(
    (sum, { input, output = "" }) =>
      sum + COST_OF_CALL + recipeLength(input) + recipeLength(output),
    0,
  );
  return profiles.map((profile) => ({ testCase, profile, cost, catches: 0 }));
}
