import { catchInterruption, dieBy, type Interrupted } from "../../targets/process/supervisor.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { checkOutput, type ReportFormats, writeReport } from "../common/write_report.ts";
import { prepareFolder, saveFailures } from "../common/export_case.ts";
import { EXIT_FAILURE, print } from "../common/output.ts";
import { chooseTargets, listTargets } from "./choose_targets.ts";
import type { ConformFlags, REPORT_NAMES } from "./flags.ts";
import { gradeTargets } from "./grade_targets.ts";
import { openKnownFailures } from "./known_failures_file.ts";
import { type GradedRun, runFails } from "./reports/graded_run.ts";
import { htmlReport } from "./reports/html/html_report.ts";
import { jsonReport } from "./reports/json_report.ts";
import { junitReport } from "./reports/junit_report.ts";
import { markdownReport } from "./reports/markdown_report.ts";
import { textReport } from "./reports/text_report.ts";

const REPORTS: Record<typeof REPORT_NAMES[number], ReportFormats<GradedRun>[string]> = {
  text: textReport,
  json: jsonReport,
  junit: junitReport,
  markdown: markdownReport,
  html: htmlReport,
};

/** The work of the `conform` command. */
export async function conform(names: string[], flags: ConformFlags): Promise<void> {
  if (flags.list) return print(listTargets());
  const { output, knownFailures: list, saveFailures: folder } = flags;
  const chosen = await chooseTargets(names, flags);
  const knownFailures = await openKnownFailures(flags);
  if (knownFailures && chosen.length > 1) {
    throw new UsageError(
      `Cannot use known failures with ${chosen.length} targets: expected the one that they are of`,
    );
  }
  await checkOutput(output, [...names, ...[list, flags.libz].flatMap((path) => path ?? [])]);
  if (folder !== undefined) await prepareFolder(folder);

  using interruption = catchInterruption();
  const { signal } = interruption;
  const run = await gradeTargets(chosen, { flags, knownFailures, signal });
  if (runFails(run)) Deno.exitCode = EXIT_FAILURE;
  if (folder !== undefined) {
    const all = run.targets.flatMap(({ results }) => results);
    await saveFailures(
      all.map((result) => ({ result, testCase: run.cases.get(result.id)! })),
      folder,
    );
  }
  await writeReport(run, REPORTS, flags);
  if (signal.aborted) dieBy((signal.reason as Interrupted).signal);
}
