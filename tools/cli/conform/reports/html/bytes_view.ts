import type { Case, Recipe } from "../../../../../lib/conformance/corpus/case.ts";
import { recipeBytes, recipeLength } from "../../../../../lib/conformance/corpus/recipe.ts";
import {
  findVariant,
  type Variant,
  variantsOf,
} from "../../../../../lib/conformance/corpus/variants.ts";
import { decodeLatin1, plural, toHex } from "../../../../../lib/format/text.ts";
import { annotate, type Annotation } from "../../../../../lib/inspect/annotate.ts";
import { quoteText } from "../../../../../lib/inspect/field_meanings.ts";
import { type Content, type Markup, markup } from "../../../common/markup.ts";

/** A stream is decoded to label it only if it and its data are no larger than this. */
const LARGEST_LABELLED = 256 * 1024;
const PREVIEW_LENGTH = 48;
/** How much is kept of each end of a long range of bytes, and of a long list of ranges. */
const KEPT_BYTES = 16;
const KEPT_RANGES = 9;

/** The bytes of the variant called `name`, or of the first. */
export function bytesView(testCase: Case, name: string): Markup {
  const variant = findVariant(testCase, name);
  const { format, input, output } = variant;
  const decodes = testCase.operation === "decompress";
  const count = variantsOf(testCase).length;
  const facts = [
    decodes
      ? `${plural(recipeLength(input), "byte")} as ${format}`
      : `${plural(recipeLength(input), "byte")} to write as ${format}`,
    ...describeCall(variant),
  ];
  return markup`<h4>Input</h4><p>${facts.join("; ")}.${
    count > 1 && markup` <span class="muted">One of ${count} variants: ${variant.name}.</span>`
  }</p>${decodes ? labelledStream(variant) : preview(input)}${
    decodes && output !== undefined &&
    markup`<h4>Data, ${plural(recipeLength(output), "byte")}</h4>${preview(output)}`
  }`;
}

function describeCall({ options = {}, chunks, view }: Variant): string[] {
  const { level, windowBits, flush, dictionary, header } = options;
  const sizes = chunks && [...chunks.slice(0, 8), ...chunks.length > 8 ? ["…"] : []];
  return [
    level !== undefined && `level ${level}`,
    windowBits !== undefined && `windowBits ${windowBits}`,
    flush && `${flush} flush`,
    dictionary !== undefined && `a dictionary of ${plural(recipeLength(dictionary), "byte")}`,
    header && `header fields: ${Object.keys(header).join(", ") || "none"}`,
    sizes && `chunk sizes ${sizes.join(", ")}`,
    view && `a view at offset ${recipeLength(view.before)} of a ${view.buffer ?? "larger"} buffer`,
  ].filter((fact) => typeof fact === "string");
}

function preview(recipe: Recipe): Content {
  const bytes = recipeBytes(recipe, PREVIEW_LENGTH);
  const text = decodeLatin1(bytes);
  const shown = /^[\n -~]*$/.test(text) ? quoteText(text) : toHex(bytes, " ");
  const more = recipeLength(recipe) > bytes.length && " …";
  return bytes.length > 0 && markup`<p class="preview"><code>${shown}${more}</code></p>`;
}

function labelledStream({ format, input, output = "", options }: Variant): Content {
  if (Math.max(recipeLength(input), recipeLength(output)) > LARGEST_LABELLED) return preview(input);
  const bytes = recipeBytes(input);
  const dictionary = options?.dictionary === undefined
    ? undefined
    : recipeBytes(options.dictionary);
  const ranges = annotate(bytes, { format, dictionary });
  const wrongAt = ranges.findIndex(({ wrong }) => wrong);
  const isKept = (index: number) =>
    index < KEPT_RANGES || index >= ranges.length - KEPT_RANGES || Math.abs(index - wrongAt) <= 1;
  const rows = ranges.map((range, index) =>
    isKept(index)
      ? rangeRow(range, bytes)
      : isKept(index - 1) && markup`<tr><td></td><td colspan="2">⋮</td></tr>`
  );
  return rows.length > 0 && markup`<table class="bytes">${rows}</table>`;
}

function rangeRow(
  { start, end, part, label, value, wrong }: Annotation,
  input: Uint8Array,
): Markup {
  const hex = (from: number, to: number) => toHex(input.subarray(from, to), " ");
  const shown = end - start > 3 * KEPT_BYTES
    ? `${hex(start, start + KEPT_BYTES)} … ${hex(end - KEPT_BYTES + 1, end)}`
    : hex(start, end);
  return markup`<tr class="${part}${wrong && " wrong"}"><td>${start}</td><td>${shown}</td><td><b>${
    wrong && "✗ "
  }${label}</b> ${value}</td></tr>`;
}
