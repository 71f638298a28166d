import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { ROOT, runCli, systemTest } from "../../../support/system.ts";

function report(outcomes: Record<string, string>) {
  const results = Object.entries(outcomes)
    .map(([id, outcome]) => ({ id, level: "must", outcome, detail: "<b>\x1b[2J" }));
  const one = { implementation: "mine", corpusVersion: "2.0.0", profile: "rfc", results };
  return JSON.stringify({ version: 1, reports: [one] });
}

const OLD = { "a/breaks": "pass", "a/mends": "fail", "a/goes": "pass", "a/stays": "fail" };

async function compare(cwd: string, newer: string | Uint8Array, ...flags: string[]) {
  Deno.writeTextFileSync(`${cwd}/old.json`, report(OLD));
  Deno.writeFileSync(`${cwd}/new.json`, await new Blob([newer.slice()]).bytes());
  return runCli(["compare", "old.json", "new.json", ...flags], { cwd });
}

systemTest("compare names each change, and exits with 1 for a new failure", async (cwd) => {
  const newer = report({
    ...OLD,
    "a/breaks": "fail",
    "a/mends": "note",
    "a/goes": "skip",
    "a/new": "pass",
  });
  const { code, stdout } = await compare(cwd, newer);
  assertEquals(code, 1);
  assertMatch(stdout, /failing: 1 case\n +a\/breaks\n +<b>\\x1b[^]*passing: 1 case\n +a\/mends\n/);
  assertMatch(stdout, /skipped: 1 case\n +a\/goes\n[^]*New, .*\n +a\/new\n/);
  assertEquals(stdout.includes("a/stays"), false);
  assertStringIncludes(
    (await compare(cwd, newer, "--report", "markdown")).stdout,
    "- `a/breaks`: `<b>",
  );
});

systemTest("compare exits with 0 if no old case newly fails, in any encoding", async (cwd) => {
  const newer = report({ ...OLD, "a/mends": "pass", "a/new": "fail" });
  const utf16 = Uint8Array.from([
    255,
    254,
    ...[...newer].flatMap((letter) => [letter.charCodeAt(0), 0]),
  ]);
  for (const text of [newer, `\ufeff${newer}`, utf16]) {
    const { code, stdout, stderr } = await compare(cwd, text);
    assertEquals(code, 0, stderr);
    assertStringIncludes(
      stdout,
      "0 newly failing, 1 newly passing, 0 newly skipped, 1 new (1 failing)",
    );
  }
});

systemTest("compare reads the reports of every release", async () => {
  const [older, newer] = ["0.1.0", "0.2.0"].map((release) =>
    `${ROOT}tests/fixtures/${release}/report.json`
  );
  for (const paths of [[older, older], [older, newer]]) {
    const { code, stdout } = await runCli(["compare", ...paths]);
    assertEquals(code, 0);
    assertStringIncludes(stdout, "No verdict changed");
  }
});

systemTest("compare refuses a file that is no report, with the cause", async (cwd) => {
  const bench = Deno.readTextFileSync(`${ROOT}tests/fixtures/0.1.0/baseline.json`);
  const later = report(OLD).replace('"version":1', '"version":9');
  for (
    const text of [
      "",
      "<testsuites/>",
      "[]",
      bench,
      later,
      report(OLD).slice(0, -9),
      report({ a: "good" }),
    ]
  ) {
    const { code, stdout, stderr } = await compare(cwd, text);
    assertEquals([code, stdout], [2, ""], text);
    assertMatch(stderr, /^flatecheck: Cannot .*new\.json.*: .+\n$/);
  }
});
