// Text for a terminal. Whatever goes in comes out without control characters.
import type { Explanation } from "../../../lib/conformance/corpus/describe_case.ts";
import { escapeControls } from "../../../lib/format/text.ts";

export const WIDTH = 100;
/** Between the columns of a table. */
export const GAP = "  ";
const WIDEST_CELL = 24;
const WIDEST_HEADING = 12;

/** Breaks `text` at spaces. The first line starts with `lead`, and the others with as many spaces. */
export function wrap(text: string, lead = ""): string[] {
  const room = WIDTH - lead.length;
  const lines = escapeControls(text).match(new RegExp(`.{1,${room}}(?: |$)|.{${room}}`, "gu")) ??
    [];
  return lines.map((line, index) => (index > 0 ? " ".repeat(lead.length) : lead) + line.trimEnd());
}

/** A long name such as CompressionStream takes two lines, so that it does not widen its column. */
export function breakHeading(heading: string): string[] {
  const halves = heading.length > WIDEST_HEADING && /^([A-Z]?[a-z]+)([A-Z]\w*)$/.exec(heading);
  return halves ? halves.slice(1) : ["", heading];
}

/** Keeps both ends, since names of files often differ only in the last part. */
export function shorten(cell: string): string {
  const characters = [...escapeControls(cell)];
  if (characters.length > WIDEST_CELL) {
    characters.splice(WIDEST_CELL / 2, characters.length - WIDEST_CELL + 1, "…");
  }
  return characters.join("");
}

/** A message after `lead`: wrapped on a terminal, and else on one line, for grep. */
export function paragraph(message: string, lead = ""): string[] {
  return Deno.stdout.isTerminal() ? wrap(message, lead) : [lead + message];
}

/** A failure as labelled lines, for `conform` and `fuzz`. */
export function failureLines(explanation: Explanation & { rerun: string }): string[] {
  const { purpose, input, call, expected, section, rule, happened, rerun } = explanation;
  return [
    ...field("case", purpose),
    ...field("input", input),
    ...field("call", call),
    ...field("expected", `${expected} (${section})`),
    ...field("rule", rule),
    ...field("happened", happened),
    // A command stays on one line, to be pasted.
    label("run") + escapeControls(rerun),
  ];
}

export function field(name: string, text = ""): string[] {
  return wrap(text, label(name));
}

function label(name: string): string {
  return `       ${name.padEnd(10)}`;
}
