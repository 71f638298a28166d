// Which calls a case makes on one implementation, or what the implementation lacks for it.
import type { Format } from "../../format/format.ts";
import type { Case } from "../corpus/case.ts";
import { featuresOf, levelsIn, type Variant, variantsOf } from "../corpus/variants.ts";
import {
  hasFeature,
  type Implementation,
  levelsOf,
  type Operation,
  stepSupport,
} from "../implementation.ts";
import type { Result, Verdict } from "../report.ts";
import { callsAtLevels } from "./sweeps.ts";

export type Method = `${Operation}${"" | "Stream" | "Steps"}`;

export interface PlannedCall {
  method: Method;
  variant: Variant;
}

type Lack = NonNullable<Result["lacks"]>;

/** The calls that `testCase` makes. If there are none, `skip` says what is missing. */
export function planCalls(
  testCase: Case,
  implementation: Implementation,
): { calls: PlannedCall[]; skip?: Verdict } {
  const variants = variantsOf(testCase);
  const rows = testCase.variants?.length ?? 1;
  const callsByRow = Array.from({ length: rows }, (): PlannedCall[] => []);
  const calls: PlannedCall[] = [];
  let lack: Lack | undefined;
  for (const [index, variant] of variants.entries()) {
    if (!implementation.formats.includes(variant.format)) continue;
    const offered = methodsFor(testCase).filter((method) =>
      supportOf(implementation, { method, format: variant.format })
    );
    const lacks = offered.map((method) => lackOf(implementation, testCase, { method, variant }));
    lack ??= lacks.findLast(Boolean);
    const able = offered.filter((_, at) => !lacks[at]);
    for (const method of withoutSpareSteps(able, testCase)) {
      calls.push({ method, variant });
      callsByRow[index % rows].push(calls.at(-1)!);
    }
  }
  if (calls.length === 0) {
    return { calls, skip: skipFor(lack ?? lackOfAll(implementation, testCase)) };
  }
  const listed = testCase.once
    ? callsByRow.flatMap((choices, row) => choices[row % choices.length] ?? [])
    : calls;
  // Corpus 1.0.0 swept no case over the levels.
  if (!testCase.sweep || testCase.pinned === "1.0.0") return { calls: listed };
  const takesLevel = ({ method, variant: { format } }: PlannedCall) =>
    hasFeature(supportOf(implementation, { method, format })!, "level");
  const sweepable = callsByRow.map((choices) => choices.filter(takesLevel));
  return { calls: [...listed, ...callsAtLevels(sweepable, levelsOf(implementation))] };
}

/** The functions that can run a case. */
function methodsFor({ operation, needs = [], huge }: Case): Method[] {
  const [stream, steps] = [`${operation}Stream`, `${operation}Steps`] as const;
  if (needs.includes("steps")) return [steps];
  return huge || needs.includes("stream") ? [stream, steps] : [operation, stream, steps];
}

/**
 * Steps run every case on chunks. Any other case, or a huge one, would only repeat on them what it
 * shows through a stream, so there they stand in for a missing one. Corpus 1.0.0 made no steps at all.
 */
function withoutSpareSteps(
  methods: Method[],
  { needs = [], pinned, operation, huge }: Case,
): Method[] {
  const others = methods.filter((method) => method !== `${operation}Steps`);
  if (pinned === "1.0.0") return others.length > 0 ? others : methods;
  const isOnChunks = needs.includes("stream") && !huge;
  return !isOnChunks && others.includes(`${operation}Stream`) ? others : methods;
}

/** The features of one function in one format, or undefined if it is not offered. */
export function supportOf(
  implementation: Implementation,
  { method, format }: { method: Method; format: Format },
): readonly string[] | undefined {
  if (method === "compressSteps" || method === "decompressSteps") {
    const operation = method === "compressSteps" ? "compress" : "decompress";
    return stepSupport(implementation, { operation, format });
  }
  return implementation[method] && (implementation.supports ?? []);
}

function lackOf(
  implementation: Implementation,
  { needs = [] }: Case,
  { method, variant }: PlannedCall,
): Lack | undefined {
  const supports = supportOf(implementation, { method, format: variant.format })!;
  // Where a whole such as "header" is needed, the variant names the parts that it uses.
  const isMet = (need: string) =>
    need === "stream" || need === "steps" || hasFeature(supports, need) ||
    supports.some((part) => part.startsWith(`${need}.`));
  const feature = [...needs, ...featuresOf(variant)].find((need) => !isMet(need));
  if (feature) return { kind: "feature", anyOf: [feature] };
  const level = levelsIn(variant).find((level) => !levelsOf(implementation).includes(level));
  return level === undefined ? undefined : { kind: "level", anyOf: [`${level}`] };
}

function lackOfAll({ formats }: Implementation, testCase: Case): Lack {
  return testCase.formats.some((format) => formats.includes(format))
    ? { kind: "function", anyOf: methodsFor(testCase) }
    : { kind: "format", anyOf: [...testCase.formats] };
}

function skipFor(lacks: Lack): Verdict {
  const names = lacks.anyOf.join(" or ");
  const words = {
    format: `the ${names} format`,
    function: names,
    feature: `the ${names} option`,
    level: `level ${names}`,
  };
  return { outcome: "skip", detail: `Needs ${words[lacks.kind]}`, lacks };
}
