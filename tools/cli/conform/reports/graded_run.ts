// What every report of the `conform` command is made from, and the one rule for what fails a run.
import {
  explainFailure,
  type Explanation,
} from "../../../../lib/conformance/corpus/describe_case.ts";
import type { SuiteCase } from "../../../../lib/conformance/corpus/suite_case.ts";
import type { Profile } from "../../../../lib/conformance/implementation.ts";
import type { Report, Result } from "../../../../lib/conformance/report.ts";
import type { Excuse, StaleEntry } from "../../../../lib/conformance/run/known_failures.ts";
import type { Format } from "../../../../lib/format/format.ts";
import { plural } from "../../../../lib/format/text.ts";
import { type Cause, likelyCauses } from "../../../../lib/conformance/causes/causes.ts";

export interface GradedRun {
  corpusVersion: string;
  /** The cases that were selected, by id, in the order of the corpus. */
  cases: ReadonlyMap<string, SuiteCase>;
  /** In the order in which they were named. No two have the same name. */
  targets: readonly GradedTarget[];
  /** What stopped the run early, as in `Stopped by SIGINT`. */
  interruption?: string;
}

export type TargetKind = "command" | "bridge" | "library" | "module" | "built-in";

/** After `--fail-fast` or an interruption, some cases have no result. */
export interface GradedTarget extends Report {
  profile: Profile;
  version?: string;
  kind?: TargetKind;
  /** The formats that it was graded on. The default is all. */
  formats?: readonly Format[];
  /** Those that it offers, but that `--format` left out. */
  leftOutFormats?: readonly Format[];
  /** The shell line that grades it alone. */
  command: string;
  /** False for a peer that is only surveyed: its failures do not fail the run. */
  decides?: boolean;
  /** False if the default or `--all` brought it in. */
  named?: boolean;
  /** By the ids of the failed cases that the user excuses. */
  excused: ReadonlyMap<string, Excuse>;
  /** Entries of the known failures that should go. */
  stale: readonly StaleEntry[];
}

export interface Tally extends Record<Result["outcome"], number> {
  /** All but the skipped. */
  ran: number;
}

export function tally(results: readonly Result[]): Tally {
  const counts = { pass: 0, fail: 0, note: 0, skip: 0 };
  for (const { outcome } of results) counts[outcome]++;
  return { ...counts, ran: results.length - counts.skip };
}

/** Why the failure of the case `id` does not fail the run, if it does not. */
export function excuseOf(target: GradedTarget, id: string): Excuse | "only surveyed" | undefined {
  return target.excused.get(id) ?? (target.decides === false ? "only surveyed" : undefined);
}

export function unexcusedFailures(target: GradedTarget): Result[] {
  return target.results.filter(({ id, outcome }) => outcome === "fail" && !excuseOf(target, id));
}

/** Whether a target that the user named skipped every case. That must not look like a pass. */
export function isUngraded({ named = true, results }: GradedTarget): boolean {
  return named && results.length > 0 && tally(results).ran === 0;
}

export function failsRun(target: GradedTarget): boolean {
  return unexcusedFailures(target).length > 0 || isUngraded(target) ||
    target.stale.some(({ excused }) => !excused);
}

/** What fails the run as a whole, as a sentence. */
export function problemOf({ cases, targets, interruption }: GradedRun): string | undefined {
  if (interruption) return `${interruption}: this report is partial.`;
  if (cases.size === 0) return "Nothing was graded: this shard has no case. Use fewer parts.";
  const isIdle = targets.every(({ results }) => tally(results).ran === 0);
  if (isIdle && !targets.some(isUngraded)) return "Nothing was graded: every case was skipped.";
}

export function runFails(run: GradedRun): boolean {
  return problemOf(run) !== undefined || run.targets.some(failsRun);
}

/** Several reports of one run may ask, and it takes a while. */
const knownCauses = new WeakMap<object, Cause[]>();

/** The failures of `target` by likely cause: those that fail the run first, then by harm. */
export function causesOf({ cases }: GradedRun, target: GradedTarget): Cause[] {
  if (!knownCauses.has(target)) {
    const isExcused = ({ results }: Cause) => results.every(({ id }) => target.excused.has(id));
    const causes = likelyCauses(cases, target);
    knownCauses.set(target, causes.sort((a, b) => +isExcused(a) - +isExcused(b)));
  }
  return knownCauses.get(target)!;
}

/** The failure with the smallest input. One that fails the run matters more than an excused one. */
export function exampleOf({ results }: Cause, { excused }: GradedTarget): Result {
  return results.find(({ id }) => !excused.has(id)) ?? results[0];
}

/** As in `41 cases, 2 excused`. */
export function countCases({ results }: Cause, { excused }: GradedTarget): string {
  const count = results.filter(({ id }) => excused.has(id)).length;
  const part = count < results.length ? `${count} excused` : "excused";
  return plural(results.length, "case") + (count > 0 ? `, ${part}` : "");
}

/** The shell line that runs one case alone. */
export function rerunCommand(
  { command }: Pick<GradedTarget, "command">,
  testCase: SuiteCase,
): string {
  const optional = testCase.operation === "measure" ? " --throughput" : testCase.huge && " --huge";
  return `${command}${optional || ""} --filter ${testCase.id}`;
}

/** All that it takes to understand a failure and to see it again, as plain text. */
export function explainResult(
  { cases }: GradedRun,
  target: GradedTarget,
  result: Result,
): Explanation & { rerun: string } {
  const testCase = cases.get(result.id)!;
  const rerun = rerunCommand(target, testCase);
  return { ...explainFailure(testCase, result, target.profile), rerun };
}
