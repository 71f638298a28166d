// Lists all that users can name, one thing a line. Run, it adds what is new to the pinned list.
import { pathToFileURL } from "node:url";
import { allCases } from "../../lib/conformance/run/select_cases.ts";
import type { Command } from "../../tools/cli/common/commander.ts";
import { createProgram } from "../../tools/cli/program.ts";
import { ROOT, run } from "../support/system.ts";

const PIN = `${ROOT}tests/fixtures/surface.txt`;
const ENTRIES = ["mod.ts", "codec.ts"];

/** As much of the output of `deno doc --json` as is used here. */
interface DocType {
  kind: string;
  value: unknown;
  repr?: string;
}
interface DocMember {
  name: string;
  tsType?: DocType;
}
interface DocSymbol {
  name: string;
  declarations: { def?: { tsType?: DocType; properties?: DocMember[]; methods?: DocMember[] } }[];
}

export function pinnedSurface(): string[] {
  return Deno.readTextFileSync(PIN).split(/\r?\n/).filter(Boolean);
}

export async function currentSurface(): Promise<string[]> {
  const cases = (await allCases()).map(({ id }) => `case ${id}`);
  return [...await apiSurface(), ...commandSurface(createProgram()), ...cases];
}

async function apiSurface(): Promise<string[]> {
  const { stdout } = await run(Deno.execPath(), ["doc", "--json", ...ENTRIES], { cwd: ROOT });
  const { nodes } = JSON.parse(stdout);
  return ENTRIES.flatMap((entry) => {
    const symbols: DocSymbol[] = nodes[pathToFileURL(ROOT + entry).href].symbols;
    return symbols.flatMap((symbol) => [`export ${entry} ${symbol.name}`, ...partsOf(symbol)]);
  });
}

/** The members of a class or interface, and the words of a union such as the error codes. */
function partsOf({ name, declarations }: DocSymbol): string[] {
  return declarations.flatMap(({ def: { tsType, properties = [], methods = [] } = {} }) => [
    ...wordsOf(tsType).map((word) => `word ${name} ${word}`),
    ...[...properties, ...methods].flatMap((member) => [
      `member ${name}.${member.name}`,
      ...wordsOf(member.tsType).map((word) => `word ${name}.${member.name} ${word}`),
    ]),
  ]);
}

function wordsOf(type?: DocType): string[] {
  if (type?.kind === "union") return (type.value as DocType[]).flatMap(wordsOf);
  return type?.kind === "literal" ? [type.repr!] : [];
}

function commandSurface(command: Command, path = command.name()): string[] {
  return [
    `command ${path}`,
    ...command.options.flatMap(({ short, long, argChoices = [] }) =>
      [short, long, ...argChoices.map((choice) => `${long} ${choice}`)]
        .filter(Boolean).map((flag) => `flag ${path} ${flag}`)
    ),
    ...command.commands.flatMap((child) => commandSurface(child, `${path} ${child.name()}`)),
  ];
}

if (import.meta.main) {
  const [pinned, current] = [new Set(pinnedSurface()), new Set(await currentSurface())];
  Deno.writeTextFileSync(PIN, `${[...pinned.union(current)].sort().join("\n")}\n`);
  console.log(`Pinned ${current.difference(pinned).size} more`);
  for (const line of pinned.difference(current)) {
    console.error(`Cannot find what is pinned: ${line}`);
    Deno.exitCode = 1;
  }
}
