import { AREAS, type Case, type Corpus } from "../../../lib/conformance/corpus/case.ts";
import { TOPICS } from "./cases/mod.ts";
import { compileCase } from "./compile_case.ts";

/** Raise the minor part when cases are added, and the major part when a verdict changes. */
const VERSION = "1.0.0";
const FORMAT_VERSION = 1;

export function buildCorpus(): Corpus {
  const topics = AREAS.flatMap((area) => TOPICS.filter((topic) => topic.area === area));
  const cases = topics.flatMap((topic) => topic.drafts.map((draft) => compileCase(draft, topic)));
  return { formatVersion: FORMAT_VERSION, version: VERSION, cases };
}

/** JSON with one field or variant a line, so that it can be read and its changes reviewed. */
export function corpusText({ formatVersion, version, cases }: Corpus): string {
  return `{\n"formatVersion": ${formatVersion},\n"version": "${version}",\n"cases": [\n` +
    `${cases.map(caseText).join(",\n")}\n]\n}\n`;
}

function caseText({ variants, ...fields }: Case): string {
  const lines = Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  if (variants) {
    const rows = variants.map((variant) => `    ${JSON.stringify(variant)}`);
    lines.push(`  "variants": [\n${rows.join(",\n")}\n  ]`);
  }
  return `{\n${lines.join(",\n")}\n}`;
}
