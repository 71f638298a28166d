import { assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { filtersFor, grade, VALID, writeModule } from "../../../support/conform.ts";
import { listFolder, waitUntil } from "../../../support/folders.ts";
import { CLI, run, systemTest } from "../../../support/system.ts";

const PS = { tools: ["ps"] };
const ROOT_URL = new URL("../../../../", import.meta.url).href;

/** Starts a grandchild that ignores polite signals, and records the ids of both. */
const SPAWNER = "(trap '' INT TERM HUP; exec sleep 600) & echo $$ $! >>pids";

function survivors(folder: string) {
  const pids = Deno.readTextFileSync(`${folder}/pids`).trim().split(/\s+/);
  const { stdout } = new Deno.Command("ps", { args: ["-o", "stat=", "-p", pids.join()] })
    .outputSync();
  // A zombie has ended, and only waits for init.
  return new TextDecoder().decode(stdout).split("\n").filter((state) => /^[^Z]/.test(state.trim()));
}

systemTest("what a command leaves running neither delays nor outlives the run", async (folder) => {
  const { code } = await grade(
    ["--decompress", `gzip -dc; ${SPAWNER}`, ...filtersFor(VALID)],
    folder,
  );
  assertEquals(code, 0);
  await waitUntil(() => survivors(folder).length === 0);
}, { tools: ["ps", "gzip"] });

for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"] as const) {
  for (const kind of ["command", "module"]) {
    systemTest(`no process or file of a ${kind} is left after ${signal}`, async (folder) => {
      const line = `${SPAWNER}; wait`;
      const target = kind === "command" ? ["--decompress", line] : [writeModule(
        folder,
        `decompress() { new Deno.Command("sh", { args: ["-c", "${line}"] }).outputSync(); }`,
      )];
      Deno.mkdirSync(`${folder}/tmp`);
      const runner = new Deno.Command(Deno.execPath(), {
        args: [...CLI, "conform", ...target, "--timeout", "600", ...filtersFor(VALID)],
        cwd: folder,
        env: { TMPDIR: `${folder}/tmp` },
      }).spawn();
      try {
        await waitUntil(() => existsSync(`${folder}/pids`) && survivors(folder).length === 2);
      } finally {
        runner.kill(signal);
      }
      assertEquals((await runner.status).code, { SIGINT: 130, SIGTERM: 143, SIGKILL: 137 }[signal]);
      await waitUntil(() => survivors(folder).length === 0);
      await waitUntil(() => listFolder(`${folder}/tmp`).length === 0);
    }, PS);
  }
}

/** Judges one case on the shell line in its argument, and prints how that ended. */
const OWNER = `
import { selectCases } from "${ROOT_URL}lib/conformance/run/select_cases.ts";
import { openCommand } from "${ROOT_URL}tools/targets/command/open_command.ts";
import { catchInterruption } from "${ROOT_URL}tools/targets/process/supervisor.ts";
using interruption = catchInterruption();
const decompress = () => ({ argv: ["sh", "-c", Deno.args[0]] });
const grader = openCommand({ name: "sh", formats: ["gzip"], decompress }, {});
const [testCase] = await selectCases({ filter: ["gzip/truncated/in-data"] });
const ending = await grader.judge(testCase, { job: 0 }).catch((error) => error);
console.log(ending.reason ?? ending.signal, interruption.signal.aborted);`;

for (
  const [title, line, printed] of [
    ["lives on, and its targets end", `${SPAWNER}; kill -INT $PPID; wait`, "SIGINT true"],
    ["sees no crash in a target that got the signal too", "kill -TERM $PPID $$", "SIGTERM true"],
    ["sees a crash in a target that got the signal alone", "kill -TERM $$", "crash false"],
  ]
) {
  systemTest(`a caller that catches interruptions ${title}`, async (folder) => {
    Deno.writeTextFileSync(`${folder}/owner.js`, OWNER);
    const args = ["run", "-A", "owner.js", line];
    const { code, stdout } = await run(Deno.execPath(), args, { cwd: folder });
    assertEquals([code, stdout.trim()], [0, printed]);
    if (existsSync(`${folder}/pids`)) await waitUntil(() => survivors(folder).length === 0);
  }, PS);
}
