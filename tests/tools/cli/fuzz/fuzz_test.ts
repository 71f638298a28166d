import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { writeModule } from "../../../support/conform.ts";
import { listFolder } from "../../../support/folders.ts";
import { CLI, runCli, systemTest } from "../../../support/system.ts";

systemTest("zlib, a bridge and a command survive, with status 0", async () => {
  for (const target of [["zlib"], ["node"], ["--compress", "gzip -c"]]) {
    const { code, stdout } = await runCli(["fuzz", ...target, "--seconds", "1", "--seed", "1"]);
    assertEquals(code, 0, stdout);
    assertMatch(stdout, /^ok +.*: no finding in [\d,]+ trials? from seed 1\n$/);
  }
}, { tools: ["node", "gzip"] });

/** It fails on any name, and notes when a trial has passed since. */
const FAULTY = `decompress(data) {
  if (data[3] & 8) { globalThis.failures = (globalThis.failures ?? 0) + 1; throw new Error("No names"); }
  if (globalThis.failures > 30) Deno.writeTextFileSync("found", "");
  return gunzipSync(data);
}`;

systemTest("after Ctrl-C a finding is saved, and its command replays it", async (cwd) => {
  const args = ["fuzz", writeModule(cwd, FAULTY), "--seconds", "600", "--seed", "1"];
  const child = new Deno.Command(Deno.execPath(), {
    args: [...CLI, ...args, "--save-failures", "out"],
    cwd,
    stdout: "piped",
  }).spawn();
  while (!listFolder(cwd).includes("found")) {
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  child.kill("SIGINT");
  const { code, stdout } = await child.output();
  const text = new TextDecoder().decode(stdout);
  assertEquals(code, 1);
  assertStringIncludes(text, "Stopped by SIGINT");
  assertEquals(listFolder(`${cwd}/out/fuzz`), ["1.expected", "1.gz"]);
  assert(Deno.readFileSync(`${cwd}/out/fuzz/1.gz`)[3] & 8);

  const again = await runCli(/ run .* (fuzz .*)/.exec(text)![1].split(" "), { cwd });
  assertEquals(again.code, 1);
  assertStringIncludes(again.stdout, "decompress threw: No names");
});

systemTest("wrong usage of fuzz exits with 2, and names the cause", async () => {
  for (
    const [args, cause] of [
      [["--replay", "nonsense"], "expected a token"],
      [["pako", "--decompress", "cat"], "2 targets"],
      [["--seconds", "0"], "Expected seconds"],
      [["--seed", "-1"], "Expected a number"],
    ] as [string[], string][]
  ) {
    const { code, stderr } = await runCli(["fuzz", ...args]);
    assertEquals(code, 2);
    assertStringIncludes(stderr, cause);
  }
});
