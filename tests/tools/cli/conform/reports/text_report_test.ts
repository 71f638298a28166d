import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import type { Result } from "../../../../../lib/conformance/report.ts";
import { selectCases } from "../../../../../lib/conformance/run/select_cases.ts";
import { quoteForShell } from "../../../../../tools/cli/common/command_line.ts";
import type { GradedTarget } from "../../../../../tools/cli/conform/reports/graded_run.ts";
import { textReport } from "../../../../../tools/cli/conform/reports/text_report.ts";
import { BAD_CRC, INVALID, VALID } from "../../../../support/conform.ts";
import { run, systemTest } from "../../../../support/system.ts";

const cases = await selectCases();

function target(implementation: string, reasons: Record<string, Result["reason"]>, detail = "so") {
  const results = cases.map(({ id }): Result => ({
    ...{ id, level: id === BAD_CRC ? "should" : "must" },
    ...reasons[id] ? { outcome: "fail", reason: reasons[id], detail } : { outcome: "pass" },
  }));
  const rest = { corpusVersion: "1", command: "grade", excused: new Map(), stale: [] };
  return { implementation, profile: "rfc", results, ...rest } satisfies GradedTarget;
}

function report(targets: GradedTarget[], options = {}) {
  const byId = new Map(cases.map((testCase) => [testCase.id, testCase]));
  return textReport({ corpusVersion: "1", cases: byId, targets }, options);
}

Deno.test("a failure is told in full, and silent wrong output comes first", () => {
  const text = report([
    target("a", { [INVALID]: "crash", [BAD_CRC]: "accepted_invalid", [VALID]: "wrong_output" }),
  ]);
  assertEquals(text.match(/^ {5}\S+$/gm)?.map((id) => id.trim()), [VALID, INVALID, BAD_CRC]);
  assertMatch(
    text,
    /reserved-bit-5\n +case +Reserved.*\n +input +23 bytes as gzip: 1f 8b 08 20 [\s\da-f]+\n +expected +A decoder must reject.*\(RFC 1952 2.3.1.2\)\n +happened +so\n +run +grade --filter gzip\/header\/reserved-bit-5\n/,
  );
  assertMatch(text, new RegExp(`^total +${cases.length - 3}/${cases.length} ✗$`, "m"));
  assertMatch(text, /failed must +2\n +failed should +1\n/);
});

Deno.test("--verbose shows every failure, and a survey only an outline", () => {
  const some = cases.filter((_, index) => index % 9 === 0).map(({ id }) => id);
  const failing = target("a", Object.fromEntries(some.map((id) => [id, "crash" as const])));
  const words = new Set(report([failing], { verbose: true }).split(/[\s,]+/));
  assertEquals(some.filter((id) => !words.has(id)), []);
  const outline = report([{ ...failing, decides: false, named: false }]);
  assert(outline.split("\n").length < 40);
  const counts = [...outline.split("\nfail ")[1].matchAll(/:\s+(\d+)\s+case/g)];
  assertEquals(counts.reduce((sum, [, count]) => sum + +count, 0), some.length);
});

Deno.test("twenty targets with hostile names and messages stay text within 100 columns", () => {
  const hostile = `\x1b[2J\r\n\u202e${"x".repeat(300)}`;
  const targets = Array.from(
    { length: 20 },
    (_, index) => target(index + hostile, { [VALID]: "crash" }, hostile),
  );
  const lines = report(targets).split("\n");
  assertEquals(lines.filter((line) => line.length > 100 || /[\p{Cc}\u202e]/u.test(line)), []);
  assertEquals(lines.join().match(/rfc rules/g)?.length, 20);
});

Deno.test("colour adds nothing but colour", () => {
  const targets = [target("a", { [VALID]: "crash" }), target("b", {})];
  const [plain, colored] = [report(targets), report(targets, { color: true })];
  assertStringIncludes(colored, "\x1b[31m");
  assertEquals(colored.replace(/\p{Cc}\[\d+m/gu, ""), plain);
});

systemTest("a quoted word comes back from the shell as it was", async () => {
  for (const word of ["plain", "", "it's $HOME `x` \\ *", "two\nlines 'é'"]) {
    assertEquals((await run("bash", ["-c", `printf %s ${quoteForShell(word)}`])).stdout, word);
  }
}, { tools: ["bash"] });
