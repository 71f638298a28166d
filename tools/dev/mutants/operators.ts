// The kinds of fault. Each is applied at every place of the subject where it fits.
import { type AnyNode, type Edit, insertion } from "./syntax.ts";

interface Site {
  node: AnyNode;
  parent: AnyNode;
  /** The script, and the TypeScript that has the same offsets. */
  code: string;
  source: string;
}

export interface Mutation {
  edits: Edit[];
  /** The part of the source that it affects, and what becomes of that part. */
  shown: Edit;
}

const NEAR_BOUNDS: Record<string, string[]> = {
  "<": ["<="],
  "<=": ["<"],
  ">": [">="],
  ">=": [">"],
  "===": ["<=", ">="],
  "!==": ["<", ">"],
};
const LOOP_LIMITS = [255, 4095, 65535];

export const OPERATORS: Record<string, (site: Site) => Mutation[]> = {
  "dropped check": (site) => isCheck(site.node) ? dropStatement(site) : dropOperand(site),
  "dropped step": (site) => isCheck(site.node) ? [] : dropStatement(site),
  "off by one": (site) => isInTable(site) ? [] : [...nudge(site), ...moveBound(site)],
  "wrong table entry": (site) => isInTable(site) ? nudge(site) : [],
  "signed for unsigned": (site) => [...signedShift(site), ...retype(site, signed)],
  "narrower integer": (site) => retype(site, narrower),
  "state not reset": keepState,
  "limit on a size or count": (site) => [...limitLoop(site), ...retype(site, limited)],
};

function replace({ start, end }: { start: number; end: number }, text: string, shown = text) {
  return { edits: [{ start, end, text }], shown: { start, end, text: shown } };
}

function textOf({ code }: Site, { start, end }: AnyNode): string {
  return code.slice(start, end);
}

function isCheck(node: AnyNode): boolean {
  if (node.type === "ThrowStatement") return true;
  return node.type === "ExpressionStatement" && node.expression.type === "CallExpression" &&
    node.expression.callee.type === "Identifier" && node.expression.callee.name === "check";
}

function isInTable({ parent }: Site): boolean {
  return parent.type === "ArrayExpression";
}

function dropStatement({ node }: Site): Mutation[] {
  return /^(Expression|Throw|Break)Statement$/.test(node.type) ? [replace(node, ";", "")] : [];
}

function dropOperand(site: Site): Mutation[] {
  const { node } = site;
  if (node.type !== "LogicalExpression" || node.operator === "??") return [];
  return [node.left, node.right].map((operand) => replace(operand, `${node.operator === "&&"}`));
}

function nudge(site: Site): Mutation[] {
  const { node, parent } = site;
  if (node.type !== "Literal" || typeof node.value !== "number") return [];
  // `| 0` and `>>> 0` are casts, and not numbers of the format.
  const isCast = parent.type === "BinaryExpression" && /^(\||>>>)$/.test(parent.operator);
  if (isCast && node.value === 0) return [];
  const spell = (value: number) =>
    node.raw!.startsWith("0x") ? `0x${value.toString(16)}` : `${value}`;
  return [node.value - 1, node.value + 1].filter((value) => value >= 0)
    .map((value) => replace(node, spell(value)));
}

function moveBound(site: Site): Mutation[] {
  const { node } = site;
  if (node.type !== "BinaryExpression" || /"|undefined/.test(textOf(site, node.right))) return [];
  return (NEAR_BOUNDS[node.operator] ?? []).map((operator) => swapOperator(site, operator));
}

function signedShift(site: Site): Mutation[] {
  const { node } = site;
  return node.type === "BinaryExpression" && node.operator === ">>>"
    ? [swapOperator(site, ">>")]
    : [];
}

function swapOperator({ node, code }: Site, replacement: string): Mutation {
  const { left, operator } = node as AnyNode & { type: "BinaryExpression" };
  const start = code.indexOf(operator, left.end);
  return replace({ start, end: start + operator.length }, replacement);
}

/** Turns a local variable that is changed later into a static one, set on first use only. */
function keepState(site: Site): Mutation[] {
  const { node, parent } = site;
  if (node.type !== "VariableDeclaration" || parent.type !== "BlockStatement") return [];
  const [{ id, init }] = node.declarations;
  if (id.type !== "Identifier" || !init) return [];
  const isContainer = init.type === "NewExpression" || init.type === "ArrayExpression";
  if (node.kind === "const" ? !isContainer : init.type !== "Literal") return [];
  const text = `if (isFirstUse()) ${id.name} = ${textOf(site, init)};`;
  return [{
    edits: [insertion(0, `let ${id.name};`), { start: node.start, end: node.end, text }],
    shown: { start: node.start, end: node.start + node.kind.length, text: "static" },
  }];
}

/** Gives up in a loop that the subject marks with the comment `Any number of ...`. */
function limitLoop({ node, source }: Site): Mutation[] {
  if (node.type !== "WhileStatement" && node.type !== "DoWhileStatement") return [];
  if (!/\/\/ Any number of [^\n]*\s*$/.test(source.slice(node.start - 80, node.start))) return [];
  const keyword = node.type === "WhileStatement" ? "while" : "do";
  return LOOP_LIMITS.map((limit) => ({
    edits: [
      insertion(node.start, "let turns = 0;"),
      insertion(node.body.start, `{ check(++turns <= ${limit}); `),
      insertion(node.body.end, " }"),
    ],
    shown: { start: node.start, end: node.start + keyword.length, text: `at most ${limit} turns` },
  }));
}

// Faults of type: a variable or field that is declared as `Bits<N>` or `Count` holds less.

/** A faulty type: its name, and what it makes of an expression. */
type Form = { name: string; convert(value: string): string };
/** The faulty types for a value of `width` bits, which is undefined for a `Count`. */
type Forms = (width?: number) => Form[];

function integer(sign: "i" | "u", width: number): Form {
  const cast = `<< ${32 - width} ${sign === "i" ? ">>" : ">>>"} ${32 - width}`;
  return { name: `${sign}${width}`, convert: (value) => `(${value}) ${cast}` };
}

const signed: Forms = (width = 32) => width % 8 === 0 ? [integer("i", width)] : [];

const narrower: Forms = (width) =>
  [...new Set([8, 16, 24, width === undefined ? 32 : width - 1])]
    .filter((narrow) => narrow < (width ?? Infinity))
    .map((narrow) => integer("u", narrow));

const limited: Forms = (width) =>
  width !== undefined ? [] : [16, 20, 24].map((power) => ({
    name: `at most 2^${power}`,
    convert: (value) => `((n) => (check(n <= ${2 ** power}), n))(${value})`,
  }));

function retype(site: Site, forms: Forms): Mutation[] {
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
