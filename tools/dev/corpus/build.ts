// Writes the corpus and the map from sections to cases. With --check, fails if they are stale.
import { buildCorpus, corpusText } from "./build_corpus.ts";
import { sectionMap } from "./section_map.ts";

const corpus = buildCorpus();
const files = { "corpus/cases.json": corpusText(corpus), "docs/sections.md": sectionMap(corpus) };

for (const [path, text] of Object.entries(files)) {
  const url = new URL(`../../../${path}`, import.meta.url);
  if (!Deno.args.includes("--check")) await Deno.writeTextFile(url, text);
  else if (text !== await Deno.readTextFile(url).catch(() => "")) {
    console.error(`${path} is stale: run deno task build:corpus`);
    Deno.exitCode = 1;
  }
}
