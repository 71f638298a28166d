// The likely causes of a target's failures, for reports.
import { explainFailures, type Group, type Observation } from "./explain_failures.ts";
import { NOT_EMPTY, type Traits, traitsOf } from "./traits.ts";
import type { Format } from "../../format/format.ts";
import type { Case } from "../corpus/case.ts";
import { recipeLength } from "../corpus/recipe.ts";
import type { SuiteCase } from "../corpus/suite_case.ts";
import { findVariant, type Variant, variantsOf } from "../corpus/variants.ts";
import type { Operation, Profile } from "../implementation.ts";
import type { Reason, Result } from "../report.ts";

/** Failures that one bug would explain. */
export interface Cause {
  /** As in `accepts invalid data when given a wrong CRC-32`. */
  title: string;
  /** The most harmful of its reasons. */
  reason: Reason;
  /** The one with the smallest input comes first. */
  results: Result[];
}

interface Graded {
  profile: Profile;
  /** The formats that it was graded on. The default is all. */
  formats?: readonly Format[];
  results: readonly Result[];
}

interface Failure extends Observation {
  result: Result;
}

type Cases = ReadonlyMap<string, SuiteCase>;

/** How many bytes of a large input are decoded for its traits, so that a report stays quick. */
const DECODED = { failed: 2 ** 21, passed: 80_000 };

/** In the order of harm. Wrong output comes first, since nothing warns its victim. */
const SYMPTOMS: Record<Reason, Record<Operation, string>> = {
  wrong_output: { decompress: "gives wrong output", compress: "writes a wrong stream" },
  crash: { decompress: "crashes", compress: "crashes in the encoder" },
  timeout: { decompress: "hangs", compress: "hangs in the encoder" },
  rejected_valid: { decompress: "rejects valid data", compress: "refuses to compress" },
  accepted_invalid: { decompress: "accepts invalid data", compress: "accepts invalid data" },
};
const REASONS = Object.keys(SYMPTOMS) as Reason[];

/** The failures of `target` by likely cause, the most harmful first. */
export function likelyCauses(cases: Cases, target: Graded): Cause[] {
  const failures = target.results.filter(({ outcome }) => outcome === "fail");
  const operationOf = ({ id }: Result) => cases.get(id)!.operation;
  const causes = [...Map.groupBy(failures, operationOf)].flatMap(([operation, results]) =>
    operation === "measure"
      ? { title: "fails under load, or is too slow", reason: results[0].reason!, results }
      : causesIn(results, { cases, target, operation })
  );
  const harm = ({ reason }: Cause) => REASONS.indexOf(reason);
  return causes.sort((a, b) => harm(a) - harm(b) || b.results.length - a.results.length);
}

function causesIn(
  results: Result[],
  { cases, target, operation }: { cases: Cases; target: Graded; operation: Operation },
): Cause[] {
  const calls = new Map(results.map((result) => {
    const testCase = cases.get(result.id) as Case;
    return [result, { testCase, variant: findVariant(testCase, result.variant) }];
  }));
  const variantOf = (result: Result) => calls.get(result)!.variant;
  const causeOf = (title: string, results: Result[]): Cause => ({
    title,
    reason: reasonsOf(results)[0],
    results: results.map((result) => ({ result, size: sizeOf(variantOf(result)) }))
      .sort((a, b) => a.size - b.size).map(({ result }) => result),
  });

  // Where not even "foo" is accepted, that is the one thing to say.
  const dead = new Set(results.filter((one) => one.unproven).map((one) => variantOf(one).format));
  const { true: hopeless, false: others = [] } = Object.groupBy(
    results,
    (result) => `${dead.has(variantOf(result).format)}` as const,
  );
  const failures = others.map((result): Failure => {
    const { testCase, variant } = calls.get(result)!;
    const isValid = testCase.expect[target.profile].allow.some((one) => one !== "reject");
    return { result, isValid, traits: traitsOf(testCase, variant, DECODED.failed) };
  });
  const passed = passedCalls(cases, { target, operation, failures });
  return [
    ...hopeless
      ? [causeOf(`does not ${operation} the simplest ${[...dead].join(" or ")} data`, hopeless)]
      : [],
    ...explainFailures(failures, passed).map((group) =>
      causeOf(titleOf(group, operation), group.failures.map(({ result }) => result))
    ),
  ];
}

/** The first, the middle and the last call of each case that passed, and so shows what works. */
function passedCalls(
  cases: Cases,
  { target, operation, failures }: { target: Graded; operation: Operation; failures: Failure[] },
): Observation[] {
  const sides = new Set(failures.map(({ isValid }) => isValid));
  return target.results.flatMap(({ id, outcome }) => {
    const testCase = cases.get(id)!;
    if (testCase.operation !== operation || outcome === "fail" || outcome === "skip") return [];
    const { allow } = testCase.expect[target.profile];
    const isValid = !allow.includes("reject");
    // A case that may be accepted or rejected shows neither.
    if (!sides.has(isValid) || (!isValid && allow.length > 1)) return [];
    const ran = variantsOf(testCase).filter(({ format }) =>
      target.formats?.includes(format) ?? true
    );
    return [...new Set([ran[0], ran[ran.length >> 1], ran.at(-1)])]
      .flatMap((variant) => variant ? { isValid, traits: knownTraits(testCase, variant) } : []);
  });
}

/** All targets of a run share them. */
const traitsByCase = new WeakMap<Case, Map<string, Traits>>();

function knownTraits(testCase: Case, variant: Variant): Traits {
  const known = traitsByCase.get(testCase) ?? new Map<string, Traits>();
  traitsByCase.set(testCase, known);
  if (!known.has(variant.name)) {
    known.set(variant.name, traitsOf(testCase, variant, DECODED.passed));
  }
  return known.get(variant.name)!;
}

function sizeOf({ input, options }: Variant): number {
  return recipeLength([input, options?.dictionary ?? ""]);
}

function reasonsOf(results: Result[]): Reason[] {
  return REASONS.filter((reason) => results.some((result) => result.reason === reason));
}

function titleOf(group: Group<Failure>, operation: Operation): string {
  const { failures, rule, isSharp, hasStrays } = group;
  const results = failures.map(({ result }) => result);
  const symptoms = reasonsOf(results).map((reason) => SYMPTOMS[reason][operation]).join(" or ");
  // This trait only sets a few harmless calls aside, and tells the reader nothing.
  const traits = rule.length > 1 ? rule.filter((trait) => trait !== NOT_EMPTY) : rule;
  const when = traits.length > 0
    ? `${hasStrays ? ", mostly" : ""} when given ${traits.join(" and ")}`
    : placeOf(results);
  return `${isSharp || results.length === 1 ? "" : "sometimes "}${symptoms}${when}`;
}

/** Where no trait sets the failures apart, the start that their ids share may. */
function placeOf(results: Result[]): string {
  const [first, ...rest] = results.map(({ id }) => id.split("/"));
  const end = first.findIndex((part, at) => rest.some((other) => other[at] !== part));
  const shared = end < 0 ? first : first.slice(0, end);
  return shared.length > 1 ? ` in ${shared.join("/")}` : "";
}
