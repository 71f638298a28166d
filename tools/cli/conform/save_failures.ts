import { findVariant } from "../../../lib/conformance/corpus/variants.ts";
import { describeIoError, UsageError } from "../../targets/usage_error.ts";
import { exportVariant } from "../common/export_case.ts";
import type { GradedRun } from "./reports/graded_run.ts";

/** Makes the folder before the run, so that a wrong path costs no time. */
export async function prepareFolder(folder: string): Promise<void> {
  await Deno.mkdir(folder, { recursive: true }).catch(refusal(folder));
}

/**
 * Writes the bytes of each failing call, named after its case and so the same for every target.
 * Huge cases would fill a disk, and measured ones have no bytes.
 */
export async function saveFailures({ cases, targets }: GradedRun, folder: string): Promise<void> {
  const saved = new Set<string>();
  for (const { id, outcome, variant: name } of targets.flatMap(({ results }) => results)) {
    const testCase = cases.get(id)!;
    if (outcome !== "fail" || testCase.operation === "measure" || testCase.huge) continue;
    const variant = findVariant(testCase, name);
    if (saved.has(`${id} ${variant.name}`)) continue;
    saved.add(`${id} ${variant.name}`);
    await exportVariant(folder, testCase, variant).catch(refusal(folder));
  }
}

function refusal(folder: string): (error: unknown) => never {
  return (error) => {
    throw new UsageError(`Cannot save failures in ${folder}: ${describeIoError(error)}`);
  };
}
