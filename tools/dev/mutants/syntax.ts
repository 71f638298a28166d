// The little that the mutation of source text needs from a parser.
import { stripTypeScriptTypes } from "node:module";
import { type AnyNode, parse } from "npm:acorn@^8";

export type { AnyNode };

/** Replaces the text from `start` to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Every node of `code` with its parent, in the order of the text. */
export function* nodesOf(code: string): Generator<[node: AnyNode, parent: AnyNode]> {
  yield* descendants(parse(code, { ecmaVersion: "latest", sourceType: "module" }));
}

function* descendants(parent: AnyNode): Generator<[AnyNode, AnyNode]> {
  for (const child of Object.values(parent).flat()) {
    if (typeof child?.type !== "string") continue;
    yield [child, parent];
    yield* descendants(child);
  }
}

/** `edits` may not overlap. */
export function applyEdits(code: string, edits: Edit[]): string {
  return edits.toSorted((a, b) => b.start - a.start).reduce(
    (edited, { start, end, text }) => edited.slice(0, start) + text + edited.slice(end),
    code,
  );
}

/** A TypeScript module as part of a plain script, with all that is left at its old offset. */
export function toScript(source: string): string {
  const blank = (text: string) => text.replace(/\S/g, " ");
  return stripTypeScriptTypes(source).replace(/^import [^;]*;|^export /gm, blank);
}

/** Makes each loop call `exhausted` once `fuel` runs out, so that no mutant can hang. */
export function withFuel(code: string): string {
  const edits = Array.from(nodesOf(code)).flatMap(([node]) => {
    if (!/^(While|DoWhile|For|ForOf)Statement$/.test(node.type)) return [];
    const { start, end } = (node as { body: AnyNode }).body;
    return [insertion(start, "{ if (--fuel < 0) exhausted(); "), insertion(end, " }")];
  });
  return applyEdits(code, edits);
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}
