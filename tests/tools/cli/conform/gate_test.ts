// The exit status, which must not be 0 by accident.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { BAD_CRC, conform, filtersFor, grade, VALID, verdicts } from "../../../support/conform.ts";
import { CLI, systemTest } from "../../../support/system.ts";

const CUT = "gzip/truncated/in-data";
const gzipTest = (name: string, fn: (folder: string) => unknown) =>
  systemTest(name, fn, { tools: ["gzip"] });

systemTest("a decoder that rejects everything passes no case on invalid data", async () => {
  for (const flags of [[], ["--must-only"]]) {
    const { code, stdout } = await conform(
      ["--decompress", "false", ...flags, ...filtersFor("gzip/truncated/*")],
    );
    assertEquals(code, 1);
    assertStringIncludes(stdout, "does not decompress the simplest gzip data");
  }
});

systemTest("a run that grades nothing exits with 1, and says why", async () => {
  const skipped = await conform(["--decompress", "cat", ...filtersFor("zlib/header/*")]);
  assertEquals(skipped.code, 1);
  assertMatch(skipped.stdout, /need the zlib format: add it to --format[^]*graded on nothing/);
  const shard = await conform(["flatecheck", "--shard", "2/2", ...filtersFor(VALID)]);
  assertEquals(shard.code, 1);
  assertStringIncludes(shard.stdout, "this shard has no case");
});

gzipTest("--must-only excuses no crash and no hang, and every report agrees", async () => {
  const statuses = { "gzip -dc; true": 0, "kill -SEGV $$": 1, "sleep 5": 1 };
  for (const [line, status] of Object.entries(statuses)) {
    const args = ["--decompress", line, "--must-only", "--timeout", "0.5", ...filtersFor(CUT)];
    const [junit, markdown] = await Promise.all(
      ["junit", "markdown"].map((format) => conform([...args, "--report", format])),
    );
    assertEquals([junit.code, markdown.code], [status, status], line);
    assertStringIncludes(junit.stdout, `failures="${status}"`);
    assertStringIncludes(markdown.stdout, `Failed cases that count: ${status}.`);
  }
});

systemTest("a pinned corpus has the cases of its version, and no later one", async () => {
  const args = ["flatecheck", ...filtersFor(VALID, "deflate/table/*")];
  const { reports: [pinned] } = await grade([...args.slice(0, 3), "--corpus-version", "1"]);
  assertEquals([pinned.corpusVersion, pinned.results.length], ["1.0.0", 1]);
  const later = await conform([...args, "--corpus-version", "1.0.0"]);
  assertEquals(later.code, 2);
  assertStringIncludes(later.stderr, "deflate/table/* matches no case of corpus 1.0.0");
  assertStringIncludes((await conform([...args, "--corpus-version", "9"])).stderr, "1.0.0");
});

systemTest("a known failure whose verdict was changed is told why it passes", async (folder) => {
  const id = "gzip/name/any-byte";
  Deno.writeTextFileSync(`${folder}/known`, `${id}\n`);
  const { stdout } = await conform(
    ["flatecheck", "--known-failures", "known", ...filtersFor(id)],
    folder,
  );
  assertStringIncludes(stdout.replace(/\s+/g, " "), "RFC 1952 asks for Latin-1 characters");
});

gzipTest("after Ctrl-C the report holds what was graded, and is marked", async (folder) => {
  // The case of two members has more than 40 bytes, and there the command interrupts the run.
  const line = `cat > in; if [ $(wc -c < in) -gt 40 ]; then touch waiting; sleep 60; fi
    gzip -dc < in`;
  const flags = ["--decompress", line, "--jobs", "1", "--output", "report.json"];
  const child = new Deno.Command(Deno.execPath(), {
    args: [...CLI, "conform", ...flags, ...filtersFor(BAD_CRC, VALID)],
    cwd: folder,
    stdout: "piped",
  }).spawn();
  while (!await Deno.stat(`${folder}/waiting`).catch(() => false)) {
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  child.kill("SIGINT");
  const { success, stdout } = await child.output();
  assert(!success);
  assertStringIncludes(new TextDecoder().decode(stdout), "this report is partial");
  const { partial, reports } = JSON.parse(Deno.readTextFileSync(`${folder}/report.json`));
  assertEquals([partial, verdicts(reports[0].results)], [true, { [BAD_CRC]: "pass" }]);
});
