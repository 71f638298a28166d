import { EXIT_FAILURE } from "../common/output.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { checkOutput } from "../common/check_output.ts";
import { print } from "../common/output.ts";
import { writeReport } from "../common/write_report.ts";
import { chooseTargets } from "./choose_targets.ts";
import type { ConformFlags } from "./conform_flags.ts";
import { gradeTargets } from "./grade_targets.ts";
import { openKnownFailures } from "./known_failures_file.ts";
import { listTargets } from "./list_targets.ts";
import { failsRun } from "./reports/graded_run.ts";
import { REPORT_FORMATS } from "./reports/report_formats.ts";
import { prepareFolder, saveFailures } from "./save_failures.ts";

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
  await checkOutput(output, [...names, ...list === undefined ? [] : [list]]);
  if (folder !== undefined) await prepareFolder(folder);

  const run = await gradeTargets(chosen, { flags, knownFailures });
  if (run.targets.some(failsRun)) Deno.exitCode = EXIT_FAILURE;
  if (folder !== undefined) await saveFailures(run, folder);
  await writeReport(run, REPORT_FORMATS, flags);
}
