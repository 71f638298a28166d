// The figures and phrases that the reports share.
import type { Result } from "../../../../lib/conformance/report.ts";
import type { Excuse, StaleEntry } from "../../../../lib/conformance/run/known_failures.ts";
import { type GradedRun, type GradedTarget, isUngraded, type Tally, tally } from "./graded_run.ts";

export const UNGRADED = "Nothing was graded: it skipped every case. That fails the run.";
export const UNPROVEN =
  "It does not accept valid data, so its rejections of invalid data count for nothing.";

export const RANKING_RULE = "Ranked by the share of the cases that each ran and did not fail, " +
  "then by how many it ran. A case is skipped where it needs something that is not offered.";

export interface Standing extends Tally {
  target: GradedTarget;
  /** Equal results share a rank. */
  rank: number;
}

/** The targets of `run`, best first. */
export function rankTargets({ targets }: GradedRun): Standing[] {
  const tallies = targets.map((target) => ({ target, ...tally(target.results) }));
  return tallies.sort(compareTallies).map((own) => ({
    ...own,
    rank: 1 + tallies.findIndex((other) => compareTallies(own, other) === 0),
  }));
}

function compareTallies(a: Tally, b: Tally): number {
  return passedShare(b) - passedShare(a) || b.ran - a.ran;
}

function passedShare({ ran, fail }: Tally): number {
  return ran === 0 ? 0 : (ran - fail) / ran;
}

/** Rounds down, so that 100% means no failure. */
export function formatScore({ ran, fail }: Tally): string {
  return ran === 0 ? "-" : `${Math.floor(1000 * (ran - fail) / ran) / 10}%`;
}

/** A failed `may` case did none of what is allowed, so it counts as a failed `must`. */
export function failuresAt({ results }: GradedTarget, level: "must" | "should"): number {
  const countsAs = (result: Result) => result.level === "may" ? "must" : result.level;
  return tally(results.filter((result) => countsAs(result) === level)).fail;
}

export function areasOf({ cases }: GradedRun): string[] {
  return [...new Set([...cases.values()].map(({ area }) => area))];
}

export function resultsIn({ cases }: GradedRun, target: GradedTarget, area: string): Result[] {
  return target.results.filter(({ id }) => cases.get(id)!.area === area);
}

/** What a reader has to know about a target beside its counts, as sentences. */
export function remarksOn({ cases }: GradedRun, target: GradedTarget): string[] {
  const { results, stale, decides } = target;
  const [known, optional] = [excusedAs(target, "known failure"), excusedAs(target, "must only")];
  return [
    isUngraded(target) && UNGRADED,
    results.some(({ unproven }) => unproven) && UNPROVEN,
    results.length < cases.size && `The run ended after ${results.length} of ${cases.size} cases.`,
    decides === false && tally(results).fail > 0 &&
    "Only surveyed, so these failures do not fail the run.",
    known > 0 && `Known failures, which do not fail the run: ${known}.`,
    optional > 0 && `Failures that --must-only excuses: ${optional}.`,
    ...stale.map((entry) => `${describeStale(entry)}.`),
  ].filter((remark) => remark !== false);
}

export function excusedAs({ excused }: GradedTarget, excuse: Excuse): number {
  return [...excused.values()].filter((one) => one === excuse).length;
}

export function describeStale({ entry, problem, excused }: StaleEntry): string {
  const advice = excused ? "You can remove it" : "Remove it";
  return `The known failure ${entry} ${problem}. ${advice}`;
}
