import { type Mutation, OPERATORS } from "./operators.ts";
import { applyEdits, nodesOf, toScript, withFuel } from "./syntax.ts";

export const ROLES = ["decoder", "encoder"] as const;
export type Role = typeof ROLES[number];

/** The files of subject/ that are mutated, in the order in which they are joined. */
const FILES: Record<Role, string[]> = {
  decoder: ["tables", "checksums", "input", "window", "inflate", "decode"],
  encoder: ["tables", "checksums", "output", "write_block", "deflater", "encode"],
};

export interface Program {
  role: Role;
  script(): string;
}

export interface Mutant extends Program {
  /** Its role, its file and its line, with the change between « and ». */
  id: string;
  kind: string;
}

/** The correct program of `role`, and every mutant of it. */
export async function generate(role: Role): Promise<{ original: Program; mutants: Mutant[] }> {
  const files = await Promise.all(["given", ...FILES[role]].map(readFile));
  const fuelled = files.map(({ code }) => withFuel(code));
  const seen = new Map<string, number>();
  const mutants: Mutant[] = [];
  for (const [index, { name, source, code }] of files.entries()) {
    if (name === "given") continue;
    for (const [node, parent] of nodesOf(code)) {
      for (const [kind, operator] of Object.entries(OPERATORS)) {
        for (const mutation of operator({ node, parent, code, source })) {
          const label = `${role}/${name}: ${describe(source, mutation)}`;
          const count = seen.set(label, (seen.get(label) ?? 0) + 1).get(label)!;
          const script = () =>
            fuelled.with(index, withFuel(applyEdits(code, mutation.edits))).join("\n");
          mutants.push({ id: count > 1 ? `${label} (${count})` : label, kind, role, script });
        }
      }
    }
  }
  return { original: { role, script: () => fuelled.join("\n") }, mutants };
}

async function readFile(name: string) {
  const source = await Deno.readTextFile(new URL(`subject/${name}.ts`, import.meta.url));
  return { name, source, code: toScript(source) };
}

function describe(source: string, { shown: { start, end, text } }: Mutation): string {
  const before = source.slice(source.lastIndexOf("\n", start) + 1, start);
  const after = source.slice(end, source.indexOf("\n", end));
  const change = text ? `${source.slice(start, end)} → ${text}` : `no ${source.slice(start, end)}`;
  return `${before}«${change}»${after}`.replace(/\s+/g, " ").trim();
}
