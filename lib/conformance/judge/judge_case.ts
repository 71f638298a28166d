import { messageOf } from "../../format/text.ts";
import type { Case } from "../corpus/case.ts";
import { type Variant, variantsOf } from "../corpus/variants.ts";
import { type Implementation, profileOf } from "../implementation.ts";
import type { Result, Verdict } from "../report.ts";
import { type JudgeOptions, levelOf, type SuiteCase } from "../corpus/suite_case.ts";
import type { Route } from "./attempt.ts";
import { Breakdown, breakdownOf } from "./breakdown.ts";
import { judgeVariant } from "./judge_variant.ts";

/** Judges one case. Whatever the implementation does or throws ends up in the result. */
export async function judgeCase(
  testCase: SuiteCase,
  implementation: Implementation,
  options: JudgeOptions = {},
): Promise<Result> {
  const verdict = testCase.operation === "measure"
    ? await testCase.measure(implementation, options).catch(verdictOnThrown)
    : await judgeVariants(testCase, implementation, options);
  return { id: testCase.id, level: levelOf(testCase, profileOf(implementation)), ...verdict };
}

function verdictOnThrown(thrown: unknown): Verdict {
  return breakdownOf(thrown)?.verdict ??
    { outcome: "fail", reason: "rejected_valid", detail: `It threw: ${messageOf(thrown)}` };
}

async function judgeVariants(
  testCase: Case,
  implementation: Implementation,
  options: JudgeOptions,
): Promise<Verdict> {
  const missing = missingFrom(implementation, testCase);
  if (missing) return { outcome: "skip", detail: `Needs ${missing}` };

  const { level, allow } = testCase.expect[profileOf(implementation)];
  const methods = methodsFor(testCase).filter((method) => implementation[method]);
  const variants = variantsOf(testCase).filter(({ format }) =>
    implementation.formats.includes(format)
  );
  const seen: Sighting[] = [];
  for (const variant of variants) {
    for (const method of methods) {
      const mayReject = allow.includes("reject");
      const verdict = await judgeRoute(
        { ...options, implementation, method, testCase, mayReject },
        variant,
      );
      if (verdict.outcome === "fail") return verdict;
      seen.push({ method, variant, verdict });
    }
  }
  if (level !== "may") return { outcome: "pass" };
  const { observed } = seen[0].verdict;
  return { outcome: "note", detail: summarize(seen), ...(observed && { observed }) };
}

/** The functions that can run a case. It runs through each of them that is offered. */
function methodsFor({ operation, needs, huge }: Case): Route["method"][] {
  const stream = `${operation}Stream` as const;
  return huge || needs?.includes("stream") ? [stream] : [operation, stream];
}

function missingFrom(implementation: Implementation, testCase: Case): string | undefined {
  const { formats, needs = [] } = testCase;
  if (!formats.some((format) => implementation.formats.includes(format))) {
    return `the ${formats.join(" or ")} format`;
  }
  const methods = methodsFor(testCase);
  if (!methods.some((method) => implementation[method])) return methods.join(" or ");
  const option = needs.find((need) =>
    need !== "stream" && !implementation.supports?.includes(need)
  );
  return option && `the ${option} option`;
}

async function judgeRoute(route: Route, variant: Variant): Promise<Verdict> {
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
