import { wordHint } from "../../../lib/format/flate_error.ts";
import { memberName } from "../../../lib/format/format.ts";
import { plural } from "../../../lib/format/text.ts";
import type { InspectionSummary } from "../../../lib/inspect/inspect.ts";
import { describePosition, type Fault, type Oddity } from "../../../lib/inspect/reference/fault.ts";
import { asFlag } from "../common/output.ts";
import { paragraph } from "../common/text_layout.ts";
import type { FaultExcerpt } from "./fault_excerpt.ts";

/** The last lines of `inspect`: whether the input is valid, and if not, where and why. */
export function conclusion(summary: InspectionSummary, excerpt: FaultExcerpt): string[] {
  const { format, memberCount, compressedSize, size, ratio, padding, oddities, fault } = summary;
  const lines = [...oddities.map(describeOddity), ...summary.notes ?? []]
    .flatMap((remark) => paragraph(remark));
  if (fault) return [...lines, ...describeFault(fault, { summary, excerpt })];
  const zeros = padding > 0 ? `, then ${plural(padding, "zero byte")}` : "";
  return [
    ...lines,
    `Valid ${format}: ${plural(memberCount, format === "gzip" ? "member" : "stream")} in ` +
    `${plural(compressedSize, "byte")}${zeros}, for ${plural(size, "byte")} of content ` +
    `(ratio ${ratio.toFixed(2)})`,
  ];
}

function describeOddity({ offset, bit, count, message, section }: Oddity): string {
  const times = count > 1 ? ` and ${plural(count - 1, "more place")}` : "";
  return `Some decoders refuse this: at ${describePosition(8 * offset + bit)}${times}, ` +
    `${message} (${section})`;
}

function describeFault(
  fault: Fault,
  { summary: { format, size }, excerpt }: { summary: InspectionSummary; excerpt: FaultExcerpt },
): string[] {
  const { offset, bit, member, code, message, rule, section, hint } = fault;
  const place = format && member ? `, in ${memberName(format, member)}` : "";
  const salvage = size > 0 ? ", which decompress --salvage keeps" : "";
  return [
    `Invalid at ${describePosition(8 * offset + bit)}${place} (${code})`,
    ...excerpt.lines(offset),
    ...paragraph(message, "  Found:    "),
    ...paragraph(`${rule} (${section})`, "  Rule:     "),
    ...format ? [`  Decoded:  ${plural(size, "byte")} before that${salvage}`] : [],
    ...hint ? paragraph(wordHint(hint, asFlag), "  Cause:    ") : [],
  ];
}
