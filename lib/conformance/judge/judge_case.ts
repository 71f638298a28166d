import type { Format } from "../../format/format.ts";
import { messageOf } from "../../format/text.ts";
import { basisAt, basisOf, CONTRACT } from "../corpus/basis.ts";
import type { Case } from "../corpus/case.ts";
import { type JudgeOptions, levelOf, type SuiteCase } from "../corpus/suite_case.ts";
import { type Variant, variantsOf } from "../corpus/variants.ts";
import { type Implementation, type Operation, profileOf } from "../implementation.ts";
import { isHarmless, type Result, type Verdict } from "../report.ts";
import type { Route } from "./attempt.ts";
import { Breakdown, breakdownOf } from "./breakdown.ts";
import { type CallVerdict, judgeVariant } from "./judge_variant.ts";
import { planCalls } from "./plan_calls.ts";
import { tunedCalls } from "./sweeps.ts";

/**
 * Judges one case, which need not be in the corpus. Whatever the implementation does or throws ends
 * up in the result.
 */
export async function judgeCase(
  testCase: SuiteCase,
  implementation: Implementation,
  options: JudgeOptions = {},
): Promise<Result> {
  const profile = profileOf(implementation);
  const verdict = testCase.operation === "measure"
    ? await testCase.measure(implementation, options).catch(verdictOnThrown)
    : await judgeCalls(testCase, implementation, options);
  const result = { id: testCase.id, level: levelOf(testCase, profile), ...verdict };
  if (result.outcome !== "fail") return result;
  return { ...result, basis: basisOf(testCase, profile, result) };
}

function verdictOnThrown(thrown: unknown): Verdict {
  return breakdownOf(thrown)?.verdict ??
    { outcome: "fail", reason: "rejected_valid", detail: `It threw: ${messageOf(thrown)}` };
}

async function judgeCalls(
  testCase: Case,
  implementation: Implementation,
  options: JudgeOptions,
): Promise<Verdict> {
  const { calls, skip } = planCalls(testCase, implementation);
  if (skip) return skip;

  const { level, allow } = testCase.expect[profileOf(implementation)];
  const mayReject = allow.includes("reject");
  const seen: Sighting[] = [];
  let failure: Verdict | undefined;
  let lastSize = 0;
  for (const { method, variant } of tunedCalls(calls, () => lastSize)) {
    const route = { ...options, implementation, method, testCase, mayReject };
    const { rejection, size = 0, ...verdict } = await judgeRoute(route, variant);
    lastSize = size;
    const unproven = rejection !== undefined && await checkValidData(route, variant.format);
    if (unproven) return { ...unproven, ...(variant.name && { variant: variant.name }) };
    if (verdict.outcome !== "fail") seen.push({ method, variant, verdict });
    // A failure that can be excused must not hide a crash or wrong data in a later call.
    else if (level === "should" && isHarmless(verdict)) failure ??= verdict;
    else return verdict;
  }
  if (failure) return failure;
  if (level !== "may") return { outcome: "pass" };
  const { observed } = seen[0].verdict;
  return { outcome: "note", detail: summarize(seen), ...(observed && { observed }) };
}

async function judgeRoute(route: Route, variant: Variant): Promise<CallVerdict> {
  const where = variant.name ? ` (${variant.name})` : "";
  const named = variant.name ? { variant: variant.name } : {};
  try {
    const verdict = await judgeVariant(route, variant);
    if (verdict.outcome !== "fail") return verdict;
    return { ...verdict, detail: `${route.method}${where} ${verdict.detail}`, ...named };
  } catch (thrown) {
    if (!(thrown instanceof Breakdown)) throw thrown;
    return { ...thrown.verdict, detail: `${thrown.message}, in ${route.method}${where}`, ...named };
  }
}

interface Sighting {
  method: string;
  variant: Variant;
  verdict: Verdict;
}

/** Says what was seen, and where the first call to do otherwise did so. */
function summarize([first, ...rest]: Sighting[]): string {
  const other = rest.find(({ verdict }) => verdict.detail !== first.verdict.detail);
  if (!other) return `It ${first.verdict.detail}`;
  return [first, other].map(({ method, variant, verdict }) =>
    `${method}${variant.name && ` (${variant.name})`} ${verdict.detail}`
  ).join(", but ");
}

/** The functions and formats of each implementation that have accepted valid data. */
let proven: WeakMap<Implementation, Set<string>> | undefined;

/**
 * A program that fails on all input would pass every case on invalid data. So a rejection counts
 * only if the same function accepts valid data in that format. Gives the failure if it does not.
 */
async function checkValidData(route: Route, format: Format): Promise<Verdict | undefined> {
  const { implementation, method, testCase: { operation } } = route;
  proven ??= new WeakMap();
  const known = proven.get(implementation) ?? new Set();
  proven.set(implementation, known);
  if (known.has(`${method} ${format}`)) return undefined;

  const testCase = plainestCase(operation, format);
  // A supervisor must not take these calls for variants of the case that is being judged.
  const onActivity: Route["onActivity"] = ({ timeout }) => route.onActivity?.({ timeout });
  let first: Verdict | undefined;
  for (const variant of variantsOf(testCase)) {
    const verdict = await judgeRoute({ ...route, testCase, mayReject: false, onActivity }, variant);
    if (verdict.outcome !== "fail") return void known.add(`${method} ${format}`);
    first ??= verdict;
    if (verdict.reason === "timeout") break;
  }
  const data = operation === "compress" ? `plain data as ${format}` : `valid ${format} data`;
  return {
    outcome: "fail",
    reason: first!.reason,
    detail: `It does not accept ${data}, so its rejection counts for nothing: ${first!.detail}`,
    basis: basisAt(CONTRACT.validData),
    unproven: true,
  };
}

/** "foo" in each type of block. One is enough, so that an unfinished decoder can be graded too. */
function plainestCase(operation: Operation, format: Format): Case {
  const foo = { text: "foo" };
  const accept = { level: "must", allow: ["accept"] } satisfies Case["expect"]["rfc"];
  const calls: Partial<Case> = operation === "compress" ? { input: foo } : {
    output: foo,
    frames: { gzip: ["1f8b08000000000000ff", "2165738c03000000"], zlib: ["789c", "02820145"] },
    variants: [
      { name: "a fixed block", input: "4bcbcf0700" },
      { name: "a stored block", input: "010300fcff666f6f" },
      { name: "a dynamic block", input: "05c1210100000080a0b754ff37410d" },
    ],
  };
  return {
    ...{ id: "", area: "", purpose: "", section: CONTRACT.validData },
    ...{ operation, formats: [format], expect: { rfc: accept, web: accept } },
    ...calls,
  };
}
