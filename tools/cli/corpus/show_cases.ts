import { sectionOf } from "../../../lib/conformance/corpus/basis.ts";
import type { Case, Recipe } from "../../../lib/conformance/corpus/case.ts";
import { sharedCorpus } from "../../../lib/conformance/corpus/load_corpus.ts";
import { recipeBytes, recipeLength } from "../../../lib/conformance/corpus/recipe.ts";
import { type Variant, variantsOf } from "../../../lib/conformance/corpus/variants.ts";
import {
  describeExpectation,
  summarizeExpectation,
} from "../../../lib/conformance/corpus/describe_case.ts";
import { matchesFilter } from "../../../lib/conformance/run/select_cases.ts";
import { type Profile, PROFILES } from "../../../lib/conformance/implementation.ts";
import { decodeLatin1, plural, toHex } from "../../../lib/format/text.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { print } from "../common/output.ts";
import { wrap } from "../common/text_layout.ts";

const LABEL_WIDTH = 12;
const BYTES_PER_ROW = 16;
const MOST_BYTES = 256;
const MOST_NAMES = 24;
const LONGEST_SETTING = 240;

export async function showCase(id: string, flags: { variant?: string }): Promise<void> {
  const cases = await findCases([id]);
  if (cases.length > 1) {
    throw new UsageError(
      `Cannot show ${id}: it matches ${cases.length} cases, expected one such as ${cases[0].id}`,
    );
  }
  const [testCase] = cases;
  const variants = variantsOf(testCase);
  const variant = chooseVariant(variants, flags.variant);
  const names = variants.map(({ name }, index) => `${index + 1}: ${name}`);
  if (names.length > MOST_NAMES) names.splice(MOST_NAMES - 1, names.length - MOST_NAMES, "...");
  const lines = [
    testCase.id,
    ...describe(testCase, variant),
    ...field("variants", variants.length > 1 ? names.join("; ") : undefined),
    "",
    ...field("variant", variant.name || undefined),
    ...describeCall(variant),
  ];
  print(`${lines.join("\n")}\n`);
}

function chooseVariant(variants: Variant[], choice = "1"): Variant {
  const variant = variants.find(({ name }) => name === choice) ?? variants[Number(choice) - 1];
  if (variant) return variant;
  throw new UsageError(
    `Cannot show variant ${choice}: expected its name or a number from 1 to ${variants.length}`,
  );
}

function describe(testCase: Case, { output }: Variant): string[] {
  const { purpose, area, formats, needs, producer } = testCase;
  return [
    ...field("purpose", purpose),
    ...field("area", area),
    ...PROFILES.flatMap((profile) => {
      const expectation = describeExpectation({ ...testCase, output }, profile);
      return field(profile, `${expectation} (${sectionOf(testCase, profile)})`);
    }),
    ...field("formats", formats.join(", ")),
    ...field("needs", needs?.join(", ")),
    ...field("producer", producer && `${producer.tool} ${producer.version}: ${producer.command}`),
  ];
}

function describeCall(variant: Variant): string[] {
  const { name: _name, format: _format, input, output, stopOutput, options, ...rest } = variant;
  const { dictionary, ...plainOptions } = options ?? {};
  const settings = Object.entries({ ...plainOptions, ...rest }).flatMap(([key, value]) => {
    const text = JSON.stringify(value);
    return field(
      key,
      text?.length > LONGEST_SETTING ? `${text.slice(0, LONGEST_SETTING)}...` : text,
    );
  });
  return [
    ...settings,
    ...dump("dictionary", dictionary),
    ...dump("input", input),
    ...dump("output", output),
    ...dump("on stopping", stopOutput),
  ];
}

function field(label: string, text?: string): string[] {
  return text === undefined ? [] : wrap(text, label.padEnd(LABEL_WIDTH));
}

function dump(label: string, recipe?: Recipe): string[] {
  if (recipe === undefined) return [];
  const length = recipeLength(recipe);
  const bytes = recipeBytes(recipe, MOST_BYTES);
  const cut = length > bytes.length ? `, of which the first ${bytes.length}` : "";
  const lines = field(label, `${plural(length, "byte")}${cut}`);
  for (let at = 0; at < bytes.length; at += BYTES_PER_ROW) {
    const row = bytes.subarray(at, at + BYTES_PER_ROW);
    const hex = toHex(row, " ").padEnd(3 * BYTES_PER_ROW);
    const text = decodeLatin1(row).replace(/[^ -~]/g, ".");
    lines.push(`${String(at).padStart(LABEL_WIDTH - 2)}  ${hex} ${text}`);
  }
  return lines;
}

/** The cases that `globs` select, huge ones included. There is at least one. */
export async function findCases(globs: string[]): Promise<Case[]> {
  const cases = (await sharedCorpus()).cases.filter(({ id }) => matchesFilter(id, globs));
  if (cases.length > 0) return cases;
  throw new UsageError(
    `Cannot select cases: ${globs.join(", ")} matches no case, expected an id or a glob ` +
      "such as gzip/header/*",
  );
}

export async function listCases(globs: string[], { profile }: { profile: Profile }): Promise<void> {
  const rows = (await findCases(globs)).map(({ id, expect, purpose }) => (
    { id, verdict: summarizeExpectation(expect[profile]), purpose }
  ));
  const idWidth = Math.max(...rows.map(({ id }) => id.length));
  const verdictWidth = Math.max(...rows.map(({ verdict }) => verdict.length));
  const lines = rows.map(({ id, verdict, purpose }) =>
    `${id.padEnd(idWidth)}  ${verdict.padEnd(verdictWidth)}  ${purpose}\n`
  );
  print(lines.join(""));
}
