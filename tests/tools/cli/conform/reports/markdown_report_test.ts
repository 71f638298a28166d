import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { escapeMarkdown, markdownCode } from "../../../../../tools/cli/common/markdown.ts";
import { markdownReport } from "../../../../../tools/cli/conform/reports/markdown_report.ts";
import {
  AWKWARD_AS_SHOWN,
  failure,
  HEADER_CRC,
  HOSTILE,
  RESERVED,
  sampleRun,
  THREE,
} from "./sample_run.ts";

Deno.test("a job summary ranks, and leads a cause with its smallest input", async () => {
  const summary = markdownReport(await sampleRun(THREE));
  assertStringIncludes(summary, "| 1 | **strict** |  | rfc | 100% | 4/4 | 0 | 0 | 0 |\n");
  assertStringIncludes(summary, "| 3 | **lax** | 2.0 | rfc | 25% | 1/4 | 2 | 1 | 0 |\n");
  assertStringIncludes(summary, "| zlib | 1/1 | - | **✗ 0/1** |\n");
  assertStringIncludes(
    summary,
    "### lax: 3 failures\n\n1 likely cause:\n\n- **gives wrong output",
  );
  assertStringIncludes(summary, `Run it again: \`flatecheck conform lax --filter ${RESERVED}\``);
});

Deno.test("a job summary tells of excuses, stale entries and an early end", async () => {
  const run = await sampleRun({
    lax: {
      ...THREE.lax,
      excused: new Map([[HEADER_CRC, "known failure"]]),
      stale: [{ entry: "gzip/gone", problem: "matches no case" }],
    },
  });
  run.targets[0].results.pop();
  const summary = markdownReport(run);
  assertStringIncludes(summary, "(2 cases, 1 excused)");
  assertStringIncludes(summary, "The known failure gzip/gone matches no case. Remove it.");
  assertStringIncludes(summary, "The run ended after 3 of 4 cases.");
});

Deno.test("a job summary stays under GitHub's 1 MiB however much fails", async () => {
  const { cases } = await sampleRun({}, []);
  const verdicts = Object.fromEntries(
    [...cases.keys()].map((id) => [id, failure("é".repeat(500))]),
  );
  const sketches = Array.from({ length: 20 }, (_, index) => [`codec ${index}`, { verdicts }]);
  const summary = markdownReport(await sampleRun(Object.fromEntries(sketches), []));
  assert(new TextEncoder().encode(summary).length < 2 ** 20);
  assertStringIncludes(summary, `### codec 19: ${cases.size.toLocaleString("en")} failures`);
});

Deno.test("a target's text stays text in Markdown", async () => {
  const summary = markdownReport(await sampleRun(HOSTILE));
  assertStringIncludes(summary, `Happened: \`\` ${AWKWARD_AS_SHOWN} \`\`\n`);
  const live = summary.replace(/`` .* ``/g, "").replace(/\\./g, "");
  assertEquals(live.match(/[<>&]|\*a\*|_b_|\[c\]|[^\P{C}\n]/gu), null);
  const [, , ...rows] = live.split("\n\n")[3].split("\n");
  assertEquals(rows.map((row) => row.split("|").length), [11, 11]);
});

Deno.test("text opens no list, link, emoji or formula", () => {
  const escaped = {
    "- a": "\\- a",
    "1. a": "1\\. a",
    "1.5": "1.5",
    "# a": "\\# a",
    "http://a www.b": "http\\://a www\\.b",
    "node:zlib :x:": "node:zlib \\:x:",
    "$a$": "\\$a\\$",
  };
  assertEquals(Object.keys(escaped).map(escapeMarkdown), Object.values(escaped));
  assertEquals(markdownCode("a``b"), "``` a``b ```");
});
