import { dirname, join } from "node:path";
import type { Case, Recipe } from "../../../lib/conformance/corpus/case.ts";
import { recipePieces } from "../../../lib/conformance/corpus/recipe.ts";
import type { SuiteCase } from "../../../lib/conformance/corpus/suite_case.ts";
import { findVariant, type Variant } from "../../../lib/conformance/corpus/variants.ts";
import type { Result } from "../../../lib/conformance/report.ts";
import { describeIoError, UsageError } from "../../targets/usage_error.ts";

const SUFFIXES = { gzip: "gz", zlib: "zlib", raw: "deflate" };

/** Paths with forward slashes, relative to the folder. */
interface ExportedFiles {
  input: string;
  output?: string;
  stopOutput?: string;
  dictionary?: string;
}

/** The path of a variant's files without their suffix, in characters that every system allows. */
export function stemOf({ id }: Case, { name }: Variant): string {
  const slug = name.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  return slug ? `${id}/${slug}` : id;
}

/** Writes the bytes of one variant as plain files under `folder`, in bounded memory. */
export async function exportVariant(
  folder: string,
  testCase: Case,
  variant: Variant,
): Promise<ExportedFiles> {
  const stem = stemOf(testCase, variant);

  async function write(suffix: string, recipe: Recipe): Promise<string> {
    const path = join(folder, `${stem}.${suffix}`);
    await Deno.mkdir(dirname(path), { recursive: true });
    using file = await Deno.open(path, { write: true, create: true, truncate: true });
    for (const piece of recipePieces(recipe)) {
      for (let at = 0; at < piece.length;) at += file.writeSync(piece.subarray(at));
    }
    return `${stem}.${suffix}`;
  }

  const { format, input, output, stopOutput, options: { dictionary } = {} } = variant;
  const files: ExportedFiles = {
    input: await write(testCase.operation === "compress" ? "data" : SUFFIXES[format], input),
  };
  if (output !== undefined) files.output = await write("expected", output);
  if (stopOutput !== undefined) files.stopOutput = await write("expected-stop", stopOutput);
  if (dictionary !== undefined) files.dictionary = await write("dictionary", dictionary);
  return files;
}

/** Makes the folder of `--save-failures` before the run, so that a wrong path costs no time. */
export async function prepareFolder(folder: string): Promise<void> {
  await Deno.mkdir(folder, { recursive: true }).catch(refusal(folder));
}

/**
 * Writes the bytes of each failing call, named after its case and so the same for every target.
 * Huge cases would fill a disk, and measured ones have no bytes.
 */
export async function saveFailures(
  graded: readonly { testCase: SuiteCase; result: Result }[],
  folder: string,
): Promise<void> {
  const saved = new Set<string>();
  for (const { testCase, result } of graded) {
    if (result.outcome !== "fail" || testCase.operation === "measure" || testCase.huge) continue;
    const variant = findVariant(testCase, result.variant);
    if (saved.has(stemOf(testCase, variant))) continue;
    saved.add(stemOf(testCase, variant));
    await exportVariant(folder, testCase, variant).catch(refusal(folder));
  }
}

function refusal(folder: string): (error: unknown) => never {
  return (error) => {
    throw new UsageError(`Cannot save failures in ${folder}: ${describeIoError(error)}`);
  };
}
