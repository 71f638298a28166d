// Faults of type: a variable or field that is declared as `Bits<N>` or `Count` holds less.
import type { Mutation, Site } from "./operators.ts";
import type { Edit } from "./syntax.ts";

/** A faulty type: its name, and what it makes of an expression. */
type Form = { name: string; convert(value: string): string };
/** The faulty types for a value of `width` bits, which is undefined for a `Count`. */
type Forms = (width?: number) => Form[];

function integer(sign: "i" | "u", width: number): Form {
  const cast = `<< ${32 - width} ${sign === "i" ? ">>" : ">>>"} ${32 - width}`;
  return { name: `${sign}${width}`, convert: (value) => `(${value}) ${cast}` };
}

export const signed: Forms = (width = 32) => width % 8 === 0 ? [integer("i", width)] : [];

export const narrower: Forms = (width) =>
  [...new Set([8, 16, 24, width === undefined ? 32 : width - 1])]
    .filter((narrow) => narrow < (width ?? Infinity))
    .map((narrow) => integer("u", narrow));

export const limited: Forms = (width) =>
  width !== undefined ? [] : [16, 20, 24].map((power) => ({
    name: `at most 2^${power}`,
    convert: (value) => `((n) => (check(n <= ${2 ** power}), n))(${value})`,
  }));

export function retype(site: Site, forms: Forms): Mutation[] {
  const { node, source } = site;
  if (node.type !== "VariableDeclarator" && node.type !== "PropertyDefinition") return [];
  const declared = /^((\w+): )(Count|Bits<(\d+)>)/.exec(source.slice(node.start));
  if (!declared) return [];
  const [, lead, name, type, width] = declared;
  const start = node.start + lead.length;
  return forms(width ? Number(width) : undefined).map((form) => ({
    edits: writesTo(site, name, form),
    shown: { start, end: start + type.length, text: form.name },
  }));
}

/** Converts the value at each place that sets what `site` declares. */
function writesTo({ node, code }: Site, name: string, { convert }: Form): Edit[] {
  // A field is set anywhere in its file, and a variable up to the end of its outermost function.
  const end = node.type === "PropertyDefinition" ? code.length : code.indexOf("\n}", node.end);
  const assignment = new RegExp(`(?<![.\\w])((?:this\\.)?${name}) +([-+]?)= ([^;]*)`, "g");
  return Array.from(code.slice(node.start, end).matchAll(assignment), (found) => {
    const [whole, target, operator, value] = found;
    const start = node.start + found.index;
    const text = `${target} = ${convert(operator ? `${target} ${operator} (${value})` : value)}`;
    return { start, end: start + whole.length, text };
  });
}
