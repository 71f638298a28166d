import { join } from "node:path";
import type { Case } from "../../../lib/conformance/corpus/case.ts";
import { sharedCorpus } from "../../../lib/conformance/corpus/load_corpus.ts";
import { recipeBytes } from "../../../lib/conformance/corpus/recipe.ts";
import { type Variant, variantsOf } from "../../../lib/conformance/corpus/variants.ts";
import { messageOf, plural, toHex } from "../../../lib/format/text.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { exportVariant } from "../common/export_case.ts";
import { print } from "../common/output.ts";
import { Progress } from "../common/progress.ts";
import { findCases } from "./show_cases.ts";

const MANIFEST = "manifest.json";
const MANIFEST_VERSION = 1;

/** Writes the cases that `globs` select as plain files, which corpus/README.md describes. */
export async function exportCorpus(folder: string, globs: string[]): Promise<void> {
  const cases = (await findCases(globs)).filter(({ huge }) => !huge);
  if (cases.length === 0) {
    throw new UsageError("Cannot export huge cases: each would take gigabytes, use their recipes");
  }
  try {
    await writeCases(folder, cases);
  } catch (error) {
    throw new UsageError(`Cannot export to ${folder}: ${messageOf(error)}`);
  }
  print(`Wrote ${plural(cases.length, "case")}, listed in ${join(folder, MANIFEST)}\n`);
}

async function writeCases(folder: string, cases: Case[]): Promise<void> {
  await Deno.mkdir(folder, { recursive: true });
  if (!await isOurs(folder)) throw new Error("it holds other files, expected an empty folder");
  const { version: corpusVersion } = await sharedCorpus();
  const heading = { version: MANIFEST_VERSION, corpusVersion };
  const save = (manifest: object) =>
    Deno.writeTextFile(join(folder, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
  // An export that is cut short can be run again, and is not taken for a whole one.
  await save(heading);
  using progress = new Progress();
  const entries = [];
  for (const testCase of cases) {
    progress.update(testCase.id, entries.length / cases.length);
    const { id, area, purpose, section, operation, needs, expect, examine, producer } = testCase;
    const calls = [];
    for (const variant of variantsOf(testCase)) {
      calls.push({ ...plainCall(variant), ...await exportVariant(folder, testCase, variant) });
    }
    entries.push({
      id,
      area,
      purpose,
      section,
      operation,
      needs,
      expect,
      examine,
      producer,
      calls,
    });
  }
  await save({ ...heading, cases: entries });
}

async function isOurs(folder: string): Promise<boolean> {
  if ((await Array.fromAsync(Deno.readDir(folder))).length === 0) return true;
  const manifest = await Deno.readTextFile(join(folder, MANIFEST)).then(JSON.parse).catch(() => {});
  return typeof manifest?.corpusVersion === "string";
}

/** The options without recipes: the dictionary becomes a file, and the extra field hex. */
function plainCall(variant: Variant): Variant {
  if (!variant.options) return variant;
  const { dictionary: _dictionary, header, ...options } = variant.options;
  const extra = header?.extra === undefined ? undefined : toHex(recipeBytes(header.extra));
  return { ...variant, options: { ...options, header: header && { ...header, extra } } };
}
