// Writes the corpus and the map from sections to cases. With --check, fails if they are stale.
import { AREAS, type Case, type Corpus } from "../../../lib/conformance/corpus/case.ts";
import { corpusVersionOf } from "../../../lib/conformance/corpus/load_corpus.ts";
import { compileCase } from "./compile_case.ts";
import { sectionMap } from "./section_map.ts";
import { TOPICS } from "./topics.ts";

const FORMAT_VERSION = 2;

function buildCorpus(): Corpus {
  const topics = AREAS.flatMap((area) => TOPICS.filter((topic) => topic.area === area));
  const cases = topics.flatMap((topic) => topic.drafts.map((draft) => compileCase(draft, topic)));
  return { formatVersion: FORMAT_VERSION, version: corpusVersionOf(), cases };
}

/** JSON with one field or variant a line, so that it can be read and its changes reviewed. */
function corpusText({ formatVersion, version, cases }: Corpus): string {
  return `{\n"formatVersion": ${formatVersion},\n"version": "${version}",\n"cases": [\n` +
    `${cases.map(caseText).join(",\n")}\n]\n}\n`;
}

function caseText({ variants, ...fields }: Case): string {
  const lines = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `"${key}":${JSON.stringify(value)}`);
  if (variants) {
    const rows = variants.map((variant) => JSON.stringify(variant));
    lines.push(`"variants":[\n${rows.join(",\n")}\n]`);
  }
  return `{\n${lines.join(",\n")}\n}`;
}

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
