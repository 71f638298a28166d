import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import type { Result } from "../../../../lib/conformance/report.ts";
import { matchesGlob, selectCases } from "../../../../lib/conformance/run/select_cases.ts";
import { FINDINGS, LIBRARIES } from "../../../../tools/dev/docs/results/findings.ts";
import { renderResults, UNCONFIRMED } from "../../../../tools/dev/docs/results/render_results.ts";
import { BUILTINS } from "../../../../tools/targets/builtin/builtin_targets.ts";

const cases = await selectCases();

function page(implementation: string, failures: Record<string, Result["reason"]>) {
  const results = Object.entries(failures)
    .map(([id, reason]): Result => ({ id, level: "must", outcome: "fail", reason }));
  const rest = { corpusVersion: "1", command: "", excused: new Map(), stale: [] };
  return renderResults({
    corpusVersion: "1",
    cases: new Map(cases.map((testCase) => [testCase.id, testCase])),
    targets: [{ implementation, profile: "rfc", results, ...rest }],
  }, FINDINGS);
}

Deno.test("the results page tells only the faults that the run showed", () => {
  const text = page("busybox", {
    "gzip/header/reserved-bit-5": "accepted_invalid",
    "gzip/header/reserved-bit-6": "accepted_invalid",
  });
  assertEquals(text.match(/^- .*/gm)?.slice(), [
    "- Ignores the reserved bits of FLG. (`gzip/header/reserved-bit-5` and 1 more)",
  ]);
  assertStringIncludes(text, "| busybox |  | rfc | 0/2 | 2 | 0 | 0 | 0 |");
});

Deno.test("a failure that no finding explains is shown as unconfirmed", () => {
  const text = page("pako", {
    "gzip/stream/member-per-chunk": "crash",
    "gzip/members/two": "wrong_output",
  });
  assertStringIncludes(text, `${UNCONFIRMED}: gives wrong output or crashes`);
});

Deno.test("every finding names a target of the page and cases that exist", () => {
  for (const [target, findings] of Object.entries(FINDINGS)) {
    assert([...BUILTINS.map(({ name }) => name), ...LIBRARIES].includes(target), target);
    for (const glob of findings.flatMap((finding) => finding.cases)) {
      assert(cases.some(({ id }) => matchesGlob(id, glob)), glob);
    }
  }
});
