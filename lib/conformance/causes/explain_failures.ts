// Splits failed calls into groups that one bug would explain.
//
// A rule is one or two traits that all failures of a group share. A good rule fits few calls that
// passed. The measure is the length of a description, in bits: name the rule, then say which of the
// calls that fit it are the failures. Two groups are joined if one description is shorter than two.
// That keeps a bug that shows only now and then in one group, and two sharp bugs in two.
import { isFault, type Part, type Traits } from "./traits.ts";

export interface Observation {
  traits: Traits;
  /** A call that rightly rejects says nothing about a bug on valid input, and the reverse. */
  isValid: boolean;
}

export interface Group<Failure> {
  failures: Failure[];
  /** The traits that set them apart from the calls that passed, the most telling first. */
  rule: string[];
  /** Whether most calls that fit the rule failed. */
  isSharp: boolean;
  /** Set if a few of the failures do not fit the rule. */
  hasStrays?: boolean;
}

interface Candidate<Failure> extends Group<Failure> {
  shared: string[];
  /** The part of the codec that the failures point at, if they point at one. */
  part?: Part;
  bits: number;
}

const LONGEST_RULE = 2;
/** What it costs to name a trait. There are a few hundred, but they are not equally likely. */
const TRAIT_BITS = 5;
/**
 * What it costs to blame a second bug. One bug often shows in several ways within one part of a
 * codec, and seldom in two parts. `deno task mutants --causes` measures the effect.
 */
const BUG_BITS = { samePart: 25, otherPart: 0 };
/** In the search for a sharp rule, a call that passed weighs as much as this many failures. */
const WEIGHT_OF_PASS = 3;
/** A group keeps its rule when it takes in strays, up to this share of its size. */
const STRAY_SHARE = 1 / 3;

/** `passed` are calls of the same operation as `failures`. */
export function explainFailures<Failure extends Observation>(
  failures: Failure[],
  passed: Observation[],
): Group<Failure>[] {
  const evidence = new Evidence(passed);
  const groups = splitBySharpRules(failures, evidence).map((some) => describe(some, evidence));
  const joins = new Map<Candidate<Failure>, Map<Candidate<Failure>, Candidate<Failure>>>();
  for (;;) {
    let best: { saved: number; pair: Candidate<Failure>[]; both: Candidate<Failure> } | undefined;
    for (const [index, a] of groups.entries()) {
      const known = joins.get(a) ?? joins.set(a, new Map()).get(a)!;
      for (const b of groups.slice(0, index)) {
        const both = known.get(b) ?? known.set(b, join(a, b, evidence)).get(b)!;
        if (!both.isSharp && areDifferentChecks(a, b)) continue;
        const saved = bugBits(a, b) + a.bits + b.bits - both.bits;
        if (saved > (best?.saved ?? 0)) best = { saved, pair: [a, b], both };
      }
    }
    if (!best) return groups;
    for (const group of best.pair) groups.splice(groups.indexOf(group), 1);
    groups.push(best.both);
  }
}

/** A missing check and any other failure are one bug only if a rule ties them together. */
function areDifferentChecks(
  { part: a }: Candidate<unknown>,
  { part: b }: Candidate<unknown>,
): boolean {
  return a !== b && a !== undefined && b !== undefined && (isFault(a) || isFault(b));
}

function bugBits(a: Candidate<unknown>, b: Candidate<unknown>): number {
  if (a.part === undefined || a.part !== b.part) return BUG_BITS.otherPart;
  // One fault takes one check. And without a sharp rule, nothing shows a second bug.
  const mayDiffer = a.isSharp && b.isSharp && !isFault(a.part);
  return mayDiffer ? BUG_BITS.samePart : Number.MAX_SAFE_INTEGER;
}

/** Takes out the failures of the best sharp rule while there is one, and the rest by their part. */
function splitBySharpRules<Failure extends Observation>(
  failures: Failure[],
  evidence: Evidence,
): Failure[][] {
  const groups: Failure[][] = [];
  let rest = failures;
  for (let rule; (rule = sharpestRule(rest, evidence));) {
    const traits: string[] = rule;
    groups.push(rest.filter((failure) => fits(failure, traits)));
    rest = rest.filter((failure) => !fits(failure, traits));
  }
  return [...groups, ...Map.groupBy(rest, likelyPart).values()];
}

function likelyPart({ traits, isValid }: Observation): Part | undefined {
  const parts = [...traits.values()];
  if (!isValid) return parts.find(isFault);
  return parts.find((part) => part === "header" || part === "members") ?? "data";
}

function sharpestRule(failures: Observation[], evidence: Evidence): string[] | undefined {
  let best: { rule: string[]; score: number } | undefined;
  const consider = (rule: string[], fitting: Observation[]) => {
    const gain = (isValid: boolean) =>
      Math.max(0, count(fitting, isValid) - WEIGHT_OF_PASS * evidence.count(rule, isValid));
    // A check that is missing shows in what is wrong with the input, not in the data around it.
    const parts = rule.map((trait) => fitting[0].traits.get(trait)!);
    const explainsInvalid = gain(true) > 0 || isFault(parts[0]) || parts[0] === "members";
    const score = gain(true) + (explainsInvalid ? gain(false) : 0) - rule.length / 2;
    if (score > (best?.score ?? 0)) best = { rule, score };
  };
  const byTrait = [...indexByTrait(failures)].sort(([, a], [, b]) => b.length - a.length);
  for (const [trait, fitting] of byTrait) consider([trait], fitting);
  for (const [trait, fitting] of byTrait) {
    if (fitting.length - 1 <= (best?.score ?? 0)) break;
    for (const [other, both] of indexByTrait(fitting)) {
      if (both.length - 1 > (best?.score ?? 0)) consider([trait, other], both);
    }
  }
  return best?.rule;
}

function indexByTrait(observations: Observation[]): Map<string, Observation[]> {
  const index = new Map<string, Observation[]>();
  for (const observation of observations) {
    for (const trait of observation.traits.keys()) {
      (index.get(trait) ?? index.set(trait, []).get(trait)!).push(observation);
    }
  }
  return index;
}

function join<Failure extends Observation>(
  a: Candidate<Failure>,
  b: Candidate<Failure>,
  evidence: Evidence,
): Candidate<Failure> {
  const shared = a.shared.filter((trait) => b.shared.includes(trait));
  const both = describe([...a.failures, ...b.failures], evidence, shared);
  const part = a.part === b.part ? a.part : both.part;
  const [small, large] = [a, b].sort((a, b) => a.failures.length - b.failures.length);
  const keepsRule = large.isSharp && !both.isSharp &&
    small.failures.length <= STRAY_SHARE * large.failures.length;
  return { ...both, part, ...keepsRule && { rule: large.rule, isSharp: true, hasStrays: true } };
}

/** The shortest description of `failures` as one group. */
function describe<Failure extends Observation>(
  failures: Failure[],
  evidence: Evidence,
  shared: string[] = [...failures[0].traits.keys()].filter((trait) =>
    failures.every(({ traits }) => traits.has(trait))
  ),
): Candidate<Failure> {
  const sides = [true, false].map((isValid) => ({ isValid, failed: count(failures, isValid) }))
    .filter(({ failed }) => failed > 0);
  const bitsOf = (rule: string[]) =>
    sides.reduce(
      (sum, { isValid, failed }) => sum + choiceBits(failed, evidence.count(rule, isValid)),
      TRAIT_BITS * rule.length,
    );
  // Where all inputs are wrong in one way, that is worth saying however many others passed.
  const partOf = (trait: string) => failures[0].traits.get(trait)!;
  let rule = sides[0].isValid ? [] : shared.filter((trait) => isFault(partOf(trait)));
  for (let length = rule.length; length < LONGEST_RULE; length++) {
    const shorter = rule;
    for (const trait of shared) {
      if (bitsOf([...shorter, trait]) < bitsOf(rule)) rule = [...shorter, trait];
    }
  }
  const passed = sides.reduce((sum, { isValid }) => sum + evidence.count(rule, isValid), 0);
  const isSharp = passed <= failures.length;
  const named = rule.map(partOf).find((part) => part !== "any" && part !== "data");
  const part = named ?? (sides[0].isValid ? "data" : undefined);
  return { failures, shared, rule, isSharp, part, bits: bitsOf(rule) };
}

/** The bits that it takes to say which of so many calls failed: their number times their entropy. */
function choiceBits(failed: number, passed: number): number {
  const all = failed + passed;
  return passed === 0 ? 0 : failed * Math.log2(all / failed) + passed * Math.log2(all / passed);
}

function fits({ traits }: Observation, rule: string[]): boolean {
  return rule.every((trait) => traits.has(trait));
}

function count(observations: Observation[], isValid: boolean): number {
  return observations.reduce((sum, one) => sum + (one.isValid === isValid ? 1 : 0), 0);
}

/** The calls that passed, by the rules that they fit. */
class Evidence {
  readonly #fitting = new Map<string, Observation[]>();

  constructor(passed: Observation[]) {
    for (const side of [true, false]) {
      this.#fitting.set(`${side}`, passed.filter(({ isValid }) => isValid === side));
    }
  }

  count(rule: string[], isValid: boolean): number {
    return this.#find(rule, isValid).length;
  }

  #find(rule: string[], isValid: boolean): Observation[] {
    const key = [isValid, ...rule].join("\n");
    if (!this.#fitting.has(key)) {
      const wider = this.#find(rule.slice(0, -1), isValid);
      this.#fitting.set(key, wider.filter(({ traits }) => traits.has(rule.at(-1)!)));
    }
    return this.#fitting.get(key)!;
  }
}
