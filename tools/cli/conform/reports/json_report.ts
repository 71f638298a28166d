import { toJson } from "../../common/json.ts";
import type { GradedRun, GradedTarget } from "./graded_run.ts";

/** Raised only when a field is removed or changes its meaning. */
const VERSION = 1;

/** docs/report.schema.json describes it. */
export function jsonReport({ targets }: GradedRun): string {
  return `${toJson({ version: VERSION, reports: targets.map(reportOf) }, 2)}\n`;
}

function reportOf(target: GradedTarget): object {
  const { implementation, version, corpusVersion, profile, excused, stale, results } = target;
  return {
    implementation,
    implementationVersion: version,
    corpusVersion,
    profile,
    excused: excused.size > 0 ? [...excused.keys()] : undefined,
    staleKnownFailures: stale.length > 0 ? stale.map(({ entry }) => entry) : undefined,
    results,
  };
}
