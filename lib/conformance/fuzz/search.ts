// The fuzzer: draws trials, shrinks those that fail, and keeps one finding for each likely cause.
import type { Format } from "../../format/format.ts";
import { likelyCauses } from "../causes/causes.ts";
import { isIncidental, type Traits, traitsOf } from "../causes/traits.ts";
import type { Case } from "../corpus/case.ts";
import { recipeLength } from "../corpus/recipe.ts";
import { findVariant } from "../corpus/variants.ts";
import type { Profile } from "../implementation.ts";
import { Random } from "../random.ts";
import type { Result } from "../report.ts";
import { Choices, shrink, toToken } from "./choices.ts";
import { drawTrial } from "./draw_trial.ts";

/** Sizes start at 2 ** 3, and may double after every so many trials, up to 2 ** 21. */
const SCALE = { first: 3, last: 21, trialsForEach: 40 };
const SHRINKING = { attempts: 3000, milliseconds: 10_000 };
/** A target with more findings than this has enough to mend first. */
const MOST_FINDINGS = 60;
/** Small trials that passed are kept, since they show what a cause is not. */
const EVIDENCE = { trials: 1500, bytes: 4096 };
/** If this many trials in a row are skipped, the target offers nothing that can be tried. */
const MOST_SKIPS = 5000;

export interface Subject {
  profile: Profile;
  formats: readonly Format[];
  judge(testCase: Case): Promise<Result>;
}

export interface SearchOptions {
  seed: number;
  /** The search ends after this long. The shrinking of a last finding may add ten seconds. */
  milliseconds: number;
  /** It also ends after this many trials. */
  trials?: number;
  /** It ends at the first failure, and does not shrink it. */
  failFast?: boolean;
  /** Once this is aborted, `judge` may throw, and the search ends with what it has. */
  signal?: AbortSignal;
  onProgress?(state: { trials: number; findings: number; isShrinking: boolean }): void;
}

export interface Finding {
  /** The likely cause, as in `accepts invalid data when given a wrong CRC-32`. */
  title: string;
  testCase: Case;
  result: Result;
  /** `replay` makes the trial again from this. */
  token: string;
}

export interface Outcome {
  /** How many trials ran. Skipped ones and the attempts of shrinking do not count. */
  trials: number;
  findings: Finding[];
}

interface Trial {
  choices: Choices;
  testCase: Case;
  result: Result;
}

/** The same seed gives the same trials, in the same order. */
export function search(subject: Subject, options: SearchOptions): Promise<Outcome> {
  return new Search(subject, options).run();
}

/** Runs the one trial of a token. */
export async function replay(subject: Subject, values: number[]): Promise<Outcome> {
  const choices = new Choices(values);
  const testCase = drawTrial(choices);
  const result = testCase && await subject.judge(testCase);
  if (!result || result.outcome === "skip") return { trials: 0, findings: [] };
  const failures = result.outcome === "fail" ? [{ choices, testCase, result }] : [];
  return { trials: 1, findings: findingsOf(failures, [], subject) };
}

class Search {
  readonly #subject: Subject;
  readonly #options: SearchOptions;
  readonly #failures: (Trial & { traits: Traits })[] = [];
  readonly #passed: Trial[] = [];
  /** Each operation and format that the target turned out not to have. */
  readonly #missing = new Set<string>();
  #trials = 0;

  constructor(subject: Subject, options: SearchOptions) {
    this.#subject = subject;
    this.#options = options;
  }

  async run(): Promise<Outcome> {
    try {
      await this.#search();
    } catch (error) {
      if (!this.#options.signal?.aborted) throw error;
    }
    const findings = findingsOf(this.#failures, this.#passed, this.#subject);
    return { trials: this.#trials, findings };
  }

  async #search(): Promise<void> {
    const { seed, milliseconds, trials = Infinity, failFast, signal } = this.#options;
    const end = performance.now() + milliseconds;
    const seeds = new Random(seed);
    for (let skips = 0; skips < MOST_SKIPS && this.#trials < trials;) {
      const isOver = performance.now() > end && this.#trials > 0;
      if (isOver || signal?.aborted || this.#failures.length >= MOST_FINDINGS) return;
      const random = new Random(seeds.next());
      const top = Math.min(SCALE.last, SCALE.first + this.#trials / SCALE.trialsForEach);
      // Most trials stay small, since those cost the least.
      const steps = Math.floor(top) - SCALE.first + 1;
      const scale = SCALE.first + Math.min(random.below(steps), random.below(steps));
      const choices = new Choices({ random, scale });
      const testCase = this.#draw(choices);
      const result = testCase && await this.#judge(testCase);
      skips = !result || result.outcome === "skip" ? skips + 1 : 0;
      if (!result || skips > 0) continue;
      this.#trials++;
      this.#report({ isShrinking: false });
      const trial = { choices, testCase, result };
      if (result.outcome !== "fail") this.#keepAsEvidence(trial);
      else if (failFast) return void this.#failures.push(withTraits(trial));
      else if (!this.#isKnown(trial)) await this.#addShrunk(trial);
    }
  }

  #draw(choices: Choices): Case | undefined {
    return drawTrial(
      choices,
      ({ operation, format }) =>
        this.#subject.formats.includes(format) && !this.#missing.has(`${operation} ${format}`),
    );
  }

  async #judge(testCase: Case): Promise<Result> {
    const result = await this.#subject.judge(testCase);
    const { operation, formats: [format] } = testCase;
    // The plain function is named only where a stream or steps would have done as well.
    if (result.lacks?.anyOf.includes(operation)) this.#missing.add(`${operation} ${format}`);
    return result;
  }

  #keepAsEvidence(trial: Trial): void {
    if (this.#passed.length < EVIDENCE.trials && sizeOf(trial.testCase) <= EVIDENCE.bytes) {
      this.#passed.push(trial);
    }
  }

  /** A shrunk trial has only what its bug needs. A failure that has all of that is no news. */
  #isKnown(trial: Trial, failures = this.#failures): boolean {
    const alike = failures.filter(({ testCase, result }) =>
      testCase.operation === trial.testCase.operation && result.reason === trial.result.reason
    );
    if (alike.length === 0) return false;
    const { traits } = withTraits(trial);
    return alike.some((known) =>
      [...known.traits].every(([trait, part]) => traits.has(trait) || isIncidental(trait, part))
    );
  }

  async #addShrunk(first: Trial): Promise<void> {
    const earlier = [...this.#failures];
    const index = this.#failures.push(withTraits(first)) - 1;
    const end = performance.now() + SHRINKING.milliseconds;
    let best = first;
    let attempts = 0;
    try {
      await shrink(first.choices, {
        isOver: () => attempts >= SHRINKING.attempts || performance.now() > end,
        attempt: async (values) => {
          const choices = new Choices(values);
          const testCase = this.#draw(choices);
          if (testCase?.operation !== first.testCase.operation) return undefined;
          if (!isSimpler({ choices, testCase }, best)) return undefined;
          attempts++;
          this.#report({ isShrinking: true });
          const trial = { choices, testCase, result: await this.#judge(testCase) };
          if (trial.result.outcome === "pass") this.#keepAsEvidence(trial);
          // Shrinking must not turn a new bug into one that is known already.
          const isSame = trial.result.reason === first.result.reason;
          return isSame && !this.#isKnown(trial, earlier) ? (best = trial).choices : undefined;
        },
      });
    } finally {
      this.#failures[index] = withTraits(best);
    }
  }

  #report({ isShrinking }: { isShrinking: boolean }): void {
    const findings = this.#failures.length;
    this.#options.onProgress?.({ trials: this.#trials, findings, isShrinking });
  }
}

function withTraits(trial: Trial): Trial & { traits: Traits } {
  return { ...trial, traits: traitsOf(trial.testCase, findVariant(trial.testCase), 2 ** 21) };
}

function sizeOf({ input = "", output = "", options }: Case): number {
  return recipeLength([input, output, options?.dictionary ?? ""]);
}

/** By the bytes, then by the number of choices, then by their sum. So shrinking cannot circle. */
function isSimpler(trial: Omit<Trial, "result">, best: Trial): boolean {
  const [a, b] = [trial, best].map(({ testCase, choices: { values } }) => [
    sizeOf(testCase),
    values.length,
    values.reduce((sum, value) => sum + value, 0),
  ]);
  return (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) < 0;
}

/** The smallest failure of each likely cause, numbered from `fuzz/1`. */
function findingsOf(failures: Trial[], passed: Trial[], { profile }: Subject): Finding[] {
  const trials = [...failures, ...passed];
  const cases = new Map(trials.map(({ testCase }, index) => [`${index}`, testCase]));
  const results = trials.map(({ result }, index) => ({ ...result, id: `${index}` }));
  return likelyCauses(cases, { profile, results }).map((cause, index) => {
    const { choices, testCase, result } = trials[Number(cause.results[0].id)];
    const id = `fuzz/${index + 1}`;
    return {
      title: cause.title,
      testCase: { ...testCase, id },
      result: { ...result, id },
      token: toToken(choices.values),
    };
  });
}
