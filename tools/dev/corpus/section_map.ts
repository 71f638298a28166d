// The page that leads from each section of a specification to the cases that rest on it.
import type { Case, Corpus } from "../../../lib/conformance/corpus/case.ts";
import { ruleOf, RULES, sectionOf, sectionUrl } from "../../../lib/conformance/corpus/basis.ts";
import { summarizeExpectation } from "../../../lib/conformance/corpus/describe_case.ts";
import { escapeMarkdown, markdownTable } from "../../cli/common/markdown.ts";

const TITLES: Record<string, string> = {
  "RFC 1950 1.4": "Compliance",
  "RFC 1950 2.2": "Data format",
  "RFC 1950 2.3": "Compliance",
  "RFC 1951 1.4": "Compliance",
  "RFC 1951 2": "Compressed representation overview",
  "RFC 1951 3.1.1": "Packing into bytes",
  "RFC 1951 3.2.2": "Use of Huffman coding",
  "RFC 1951 3.2.3": "Details of block format",
  "RFC 1951 3.2.4": "Non-compressed blocks",
  "RFC 1951 3.2.5": "Length and distance codes",
  "RFC 1951 3.2.6": "Fixed Huffman codes",
  "RFC 1951 3.2.7": "Dynamic Huffman codes",
  "RFC 1951 3.3": "Compliance",
  "RFC 1951 4": "Compression algorithm details",
  "RFC 1952 1.4": "Compliance",
  "RFC 1952 2.2": "File format",
  "RFC 1952 2.3": "Member format",
  "RFC 1952 2.3.1": "Member header and trailer",
  "RFC 1952 2.3.1.1": "Extra field",
  "RFC 1952 2.3.1.2": "Compliance",
  "WHATWG Compression 3": "Supported formats",
  "WHATWG Compression 4": "CompressionStream",
  "WHATWG Compression 5": "DecompressionStream",
  ...RULES,
};

export function sectionMap({ version, cases }: Corpus): string {
  const stray = cases.find(({ section }) => !(section in TITLES));
  if (stray) throw new Error(`Cannot map ${stray.id}: ${stray.section} is no known section`);
  const sections = Object.entries(TITLES).map(([section, title]) => ({
    section,
    title,
    cases: cases.filter((testCase) =>
      testCase.section === section || sectionOf(testCase, "web") === section
    ),
  })).filter(({ cases }) => cases.length > 0);
  const index = sections.map(({ section, title, cases }) => [
    `[${section}](#${section.toLowerCase().replace(/[.:]/g, "").replaceAll(" ", "-")})`,
    ruleOf(section) ? "" : title,
    `${cases.length}`,
  ]);
  return [
    "<!-- deno-fmt-ignore-file -->",
    "# Cases by section",
    `The ${cases.length} cases of corpus ${version}, under the section or the rule that each rests on. ` +
    "`deno task build:corpus` writes this page, and [corpus.md](corpus.md) explains the verdicts.",
    markdownTable([["section", "subject", "cases"], ...index], 2),
    ...sections.flatMap(({ section, title, cases }) => [
      `## ${section}`,
      ruleOf(section) ?? `[${title}](${sectionUrl(section)})`,
      section.startsWith("WHATWG") ? overruled(cases) : catalogue(cases),
    ]),
  ].join("\n\n") + "\n";
}

function catalogue(cases: Case[]): string {
  const rows = cases.map(({ id, expect, purpose }) => {
    const [rfc, web] = [expect.rfc, expect.web].map(summarizeExpectation);
    return [`\`${id}\``, escapeMarkdown(purpose), rfc === web ? rfc : `${rfc}; web: ${web}`];
  });
  return markdownTable([["case", "purpose", "verdict"], ...rows], 3);
}

function overruled(cases: Case[]): string {
  const folders = Map.groupBy(cases, ({ id }) => id.slice(0, id.lastIndexOf("/") + 1));
  const items = Array.from(
    folders,
    ([folder, cases]) =>
      `- \`${folder}\`: ${cases.map(({ id }) => id.slice(folder.length)).join(", ")}`,
  );
  return "Under the `web` profile, this section sets the verdict of these cases, which are " +
    `described under their other section.\n\n${items.join("\n")}`;
}
