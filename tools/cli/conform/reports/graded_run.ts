// What every report of the `conform` command is made from.
import { causeOf } from "../../../../lib/conformance/corpus/describe_case.ts";
import type { Profile } from "../../../../lib/conformance/implementation.ts";
import type { StaleEntry } from "../../../../lib/conformance/run/known_failures.ts";
import type { Reason, Report, Result } from "../../../../lib/conformance/report.ts";
import type { SuiteCase } from "../../../../lib/conformance/corpus/suite_case.ts";

export interface GradedRun {
  corpusVersion: string;
  /** The cases that were selected, by id, in the order of the corpus. */
  cases: ReadonlyMap<string, SuiteCase>;
  /** In the order in which they were named. No two have the same name. */
  targets: readonly GradedTarget[];
}

/** Why a failure does not fail the run. */
export type Excuse = "known failure" | "must only";

/** After `--fail-fast` its results end before the cases do. */
export interface GradedTarget extends Report {
  profile: Profile;
  version?: string;
  /** The shell line that grades it alone. */
  command: string;
  /** False for a peer that is only surveyed: its failures do not fail the run. */
  decides?: boolean;
  /** By the ids of the failed cases that do not fail the run. */
  excused: ReadonlyMap<string, Excuse>;
  /** Entries of the known failures that should go. They fail the run. */
  stale: readonly StaleEntry[];
}

export interface Tally extends Record<Result["outcome"], number> {
  /** All but the skipped. */
  ran: number;
}

/** Failures of one kind. */
export interface Cause {
  /** As in `gzip/trailer: accepts invalid data`. */
  title: string;
  reason: Reason;
  results: Result[];
}

/** Silent wrong output comes first, since nothing warns its victim. */
const REASONS_BY_HARM: readonly Reason[] = [
  "wrong_output",
  "crash",
  "timeout",
  "rejected_valid",
  "accepted_invalid",
];

export function tally(results: readonly Result[]): Tally {
  const counts = { pass: 0, fail: 0, note: 0, skip: 0 };
  for (const { outcome } of results) counts[outcome]++;
  return { ...counts, ran: results.length - counts.skip };
}

/** The failures of `target` by cause, the most harmful first. */
export function causesOf({ cases }: GradedRun, { results }: Pick<Report, "results">): Cause[] {
  const causes = new Map<string, Cause>();
  for (const result of results) {
    if (result.outcome !== "fail") continue;
    const title = causeOf(cases.get(result.id)!, result);
    if (!causes.has(title)) causes.set(title, { title, reason: result.reason!, results: [] });
    causes.get(title)!.results.push(result);
  }
  const harm = ({ reason }: Cause) => REASONS_BY_HARM.indexOf(reason);
  return [...causes.values()].sort((a, b) => harm(a) - harm(b));
}

/** The shell line that runs one case alone. */
export function rerunCommand({ command }: GradedTarget, testCase: SuiteCase): string {
  const optional = testCase.operation === "measure" ? " --throughput" : testCase.huge && " --huge";
  return `${command}${optional || ""} --filter ${testCase.id}`;
}

export function failsRun({ decides = true, results, excused, stale }: GradedTarget): boolean {
  return decides && (stale.length > 0 || tally(results).fail > excused.size);
}
