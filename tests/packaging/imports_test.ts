import { assert, assertEquals } from "@std/assert";
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { ROOT, systemTest } from "../support/system.ts";
import { succeed } from "./outside.ts";

const BASE = pathToFileURL(ROOT).href;

const commands = () =>
  readdirSync(`${ROOT}tools/cli`).filter((name) => !/^common$|\.ts$/.test(name));
const UNDER_TOOLS = ["lib/", "corpus/", "mod.ts", "codec.ts", "deno.json", "npm:", "node:"];

/**
 * What each folder may import besides itself; the first row that fits a file counts. The judge
 * shares no DEFLATE code with the codec, and no command imports another.
 */
const mayImport = (): Record<string, string[]> => ({
  "lib/format/": [],
  "lib/engine/": ["lib/format/", "npm:pako@"],
  "lib/codec/": ["lib/format/", "lib/engine/"],
  "lib/inspect/": ["lib/format/"],
  "lib/assembler/": ["lib/format/"],
  "lib/conformance/": ["lib/format/", "lib/inspect/", "lib/assembler/", "corpus/"],
  "tools/targets/": UNDER_TOOLS,
  "tools/cli/common/": [...UNDER_TOOLS, "tools/targets/"],
  ...Object.fromEntries(
    commands().map((name) => [
      `tools/cli/${name}/`,
      [...UNDER_TOOLS, "tools/targets/", "tools/cli/common/"],
    ]),
  ),
  "tools/cli/": [...UNDER_TOOLS, "tools/targets/"],
  "tools/dev/": [...UNDER_TOOLS, "tools/targets/", "tools/cli/"],
});

interface Import {
  from: string;
  /** A path from the root, or else the specifier as it is written. */
  to: string;
}

/** Every import that `paths` lead to, of types too, as Deno sees it without our import map. */
async function importsOf(paths: string[], folder: string): Promise<Import[]> {
  const entry = `${folder}/entry.ts`;
  Deno.writeTextFileSync(entry, paths.map((path) => `import "${BASE}${path}";`).join("\n"));
  const { stdout } = await succeed(Deno.execPath(), ["info", "--json", "--no-config", entry]);
  const imports: Import[] = [];
  for (const { specifier: from, dependencies = [] } of JSON.parse(stdout).modules) {
    if (!from.startsWith(BASE)) continue;
    for (const { specifier } of dependencies) {
      const to = specifier.startsWith(".") ? new URL(specifier, from).href : specifier;
      imports.push({ from: from.replace(BASE, ""), to: to.replace(BASE, "") });
    }
  }
  return imports;
}

function sourcesIn(folder: string): string[] {
  return readdirSync(ROOT + folder, { recursive: true, encoding: "utf8" })
    .map((path) => `${folder}/${path}`)
    .filter((path) => path.endsWith(".ts") && !path.startsWith("lib/engine/assembly/"));
}

function findCycle(imports: Import[]): string[] | undefined {
  const byFile = Map.groupBy(imports, ({ from }) => from);
  const cleared = new Set<string>();
  function walk(file: string, trail: string[]): string[] | undefined {
    if (trail.includes(file)) return [...trail.slice(trail.indexOf(file)), file];
    if (cleared.has(file)) return;
    for (const { to } of byFile.get(file) ?? []) {
      const cycle = walk(to, [...trail, file]);
      if (cycle) return cycle;
    }
    cleared.add(file);
  }
  return [...byFile.keys()].map((file) => walk(file, [])).find(Boolean);
}

systemTest("imports point one way", async (folder) => {
  const imports = await importsOf([...sourcesIn("lib"), ...sourcesIn("tools")], folder);
  const rules = mayImport();
  const layers = Object.keys(rules);
  for (const layer of layers) assert(imports.some(({ from }) => from.startsWith(layer)), layer);
  const wrong = imports.filter(({ from, to }) => {
    const layer = layers.find((one) => from.startsWith(one));
    const allowed = layer ? [layer, ...rules[layer]] : ["lib/", "codec.ts"];
    const isPlaced = layer !== undefined || !from.includes("/");
    return !isPlaced || !allowed.some((start) => to.startsWith(start));
  });
  assertEquals(wrong, []);
  assertEquals(findCycle(imports), undefined);
  // A folder and those inside it are one room, so only imports between separate folders count.
  const betweenFolders = imports.map(({ from, to }) => {
    const [a, b] = [from, to].map((path) => path.split("/").slice(0, -1));
    const depth = a.findIndex((name, at) => name !== b[at]);
    const [first, second] = [a, b].map((names) => names.slice(0, depth + 1).join("/"));
    return { from: first, to: second, isNested: depth < 0 || depth >= b.length };
  });
  assertEquals(findCycle(betweenFolders.filter(({ isNested }) => !isNested)), undefined);
});

systemTest("the graph of mod.ts holds pako alone, named in one file", async (folder) => {
  const imports = await importsOf(["mod.ts"], folder);
  const outside = imports.filter(({ to }) => !/^(lib\/|corpus\/|codec\.ts)/.test(to));
  assertEquals(outside.map(({ to }) => to), ["npm:pako@3.0.3"]);
});

systemTest("the command loads nothing of tools/dev", async (folder) => {
  const imports = await importsOf(["tools/cli/main.ts"], folder);
  assert(imports.some(({ to }) => to === "tools/cli/fuzz/fuzz.ts"));
  assertEquals(imports.filter(({ to }) => to.startsWith("tools/dev/")), []);
});
