import { toJson } from "../../common/output.ts";
import { causesOf, failsRun, type GradedRun, type GradedTarget, problemOf } from "./graded_run.ts";

/** Raised only when a field is removed or changes its meaning. */
const VERSION = 1;

/** docs/report.schema.json describes it. */
export function jsonReport(run: GradedRun): string {
  const reports = run.targets.map((target) => reportOf(run, target));
  const partial = run.interruption === undefined ? undefined : true;
  return `${toJson({ version: VERSION, partial, problem: problemOf(run), reports }, 2)}\n`;
}

function reportOf(run: GradedRun, target: GradedTarget): object {
  const { implementation, version, corpusVersion, profile, excused, stale, results } = target;
  const causes = causesOf(run, target)
    .map(({ title, results }) => ({ title, cases: results.map(({ id }) => id) }));
  return {
    implementation,
    implementationVersion: version,
    corpusVersion,
    profile,
    failsRun: failsRun(target),
    excused: excused.size > 0 ? [...excused.keys()] : undefined,
    staleKnownFailures: stale.length > 0 ? stale.map(({ entry }) => entry) : undefined,
    likelyCauses: causes.length > 0 ? causes : undefined,
    results,
  };
}
