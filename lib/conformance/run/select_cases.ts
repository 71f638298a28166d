import { describeValue } from "../../format/bytes.ts";
import { checkInteger, checkObject } from "../../format/validate.ts";
import { caseAsOf, corpusVersionOf, sharedCorpus } from "../corpus/load_corpus.ts";
import type { SuiteCase } from "../corpus/suite_case.ts";
import { throughputCases } from "../throughput/cases.ts";

/** Which cases to run. */
export interface Selection {
  /**
   * Ids or globs. `*` stands for any text, `gzip/header` selects all below it, and a leading `!`
   * excludes. The default is every case.
   */
  filter?: readonly string[];
  /** Adds the cases of 2 GiB and more, which need streams and take minutes. */
  huge?: boolean;
  /** Adds the cases that compare the implementation's speed with itself. */
  throughput?: boolean;
  /**
   * Runs only the cases and calls of this version of the corpus, such as `"1.0.0"`, so that an
   * upgrade adds no failure. The default is the latest.
   */
  corpusVersion?: string;
  /** Runs one part of the selected cases. Each case is in exactly one of the parts. */
  shard?: {
    /** Which part, from 1 to `count`. */
    index: number;
    /** The number of parts. */
    count: number;
  };
}

/** Every case that exists, huge and measured ones included. */
export async function allCases(): Promise<SuiteCase[]> {
  return [...(await sharedCorpus()).cases, ...throughputCases()];
}

/** The cases that `selection` asks for. A pattern that selects none is an error: it cannot fail. */
export async function selectCases(selection: Selection = {}): Promise<SuiteCase[]> {
  const { filter = [], huge, throughput, shard = { index: 1, count: 1 } } = selection;
  if (!Array.isArray(filter) || filter.some((pattern) => typeof pattern !== "string")) {
    throw new TypeError(
      `Cannot select cases: filter is ${describeValue(filter)}, expected an array of strings`,
    );
  }
  const count = checkInteger("shard.count", checkObject("shard", shard).count, [1, Infinity]);
  const index = checkInteger("shard.index", shard.index, [1, count]);
  const version = corpusVersionOf(selection.corpusVersion);
  const cases = (await allCases()).flatMap((testCase): SuiteCase | [] =>
    testCase.operation === "measure" ? testCase : caseAsOf(testCase, version) ?? []
  );
  const where = version === corpusVersionOf() ? "" : ` of corpus ${version}`;
  const idle = filter.find((pattern) =>
    !pattern.startsWith("!") && !cases.some(({ id }) => matchesGlob(id, pattern))
  );
  const matching = idle === undefined ? cases.filter(({ id }) => matchesFilter(id, filter)) : [];
  const selected = matching.filter((testCase) =>
    testCase.operation === "measure" ? throughput : huge || !testCase.huge
  );
  // Neighbours cost about the same, so dealing them out in turn gives parts of equal length.
  if (selected.length > 0) return selected.filter((_, at) => at % count === index - 1);
  const found = matching.length === 0
    ? `no case${where}, expected an id or a glob such as gzip/header/*`
    : `only cases that need the ${matching[0].area} option`;
  throw new RangeError(`Cannot select cases: ${idle ?? filter.join(", ")} matches ${found}`);
}

/**
 * Whether `pattern` covers the case `id`. `*` stands for any text, slashes included, and `?` for one
 * character. A pattern also covers all that is below it: `gzip/header` covers `gzip/header/name`.
 */
export function matchesGlob(id: string, pattern: string): boolean {
  return matchesWhole(id, pattern) || matchesWhole(id, `${pattern.replace(/\/$/, "")}/*`);
}

// Only the latest star is ever retried, so no pattern takes exponential time as in a RegExp.
function matchesWhole(text: string, pattern: string): boolean {
  let at = 0;
  let next = 0;
  let afterStar = -1;
  let starEnd = 0;
  while (at < text.length) {
    if (pattern[next] === "*") {
      afterStar = ++next;
      starEnd = at;
    } else if (pattern[next] === "?" || pattern[next] === text[at]) {
      at++;
      next++;
    } else if (afterStar >= 0) {
      next = afterStar;
      at = ++starEnd;
    } else return false;
  }
  while (pattern[next] === "*") next++;
  return next === pattern.length;
}

/** Whether `filter` selects `id`. A pattern that starts with `!` excludes, and none selects all. */
export function matchesFilter(id: string, filter: readonly string[]): boolean {
  const wanted = filter.filter((pattern) => !pattern.startsWith("!"));
  return (wanted.length === 0 || wanted.some((pattern) => matchesGlob(id, pattern))) &&
    !filter.some((pattern) => pattern.startsWith("!") && matchesGlob(id, pattern.slice(1)));
}
