// Support for the tests that need files, processes or a loopback server.
import { fileURLToPath } from "node:url";
import { findExecutable } from "../../tools/targets/process/launch.ts";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

const permitted = (["read", "write", "run", "env", "net"] as const).every((name) =>
  Deno.permissions.querySync({ name }).state === "granted"
);

/**
 * Registers a test that needs permissions, and gives it an empty folder. It is skipped under a
 * plain `deno test`, and where one of `tools` is missing, but never in CI.
 */
export function systemTest(
  name: string,
  fn: (folder: string, context: Deno.TestContext) => unknown,
  { tools = [] }: { tools?: string[] } = {},
) {
  const missing = permitted ? tools.filter((tool) => !findExecutable(tool)) : [];
  const needs = permitted ? missing.join(", ") : "deno task test";
  Deno.test({
    name: needs ? `${name} (needs ${needs})` : name,
    ignore: !permitted || (missing.length > 0 && !Deno.env.get("CI")),
    async fn(context) {
      if (needs) throw new Error(`Cannot run the test: ${needs} is not installed`);
      const folder = await Deno.makeTempDir({ prefix: "flatecheck-" });
      try {
        await fn(folder, context);
      } finally {
        await Deno.remove(folder, { recursive: true });
      }
    },
  });
}

interface RunOptions {
  input?: Uint8Array | string;
  cwd?: string;
  env?: Record<string, string>;
}

/** Runs a program to its end. `bytes` is its standard output, and `stdout` the same as text. */
export async function run(program: string, args: string[], { input, cwd, env }: RunOptions = {}) {
  const child = new Deno.Command(program, {
    args,
    cwd,
    env: { NO_COLOR: "1", ...env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  // A program may exit without reading its input.
  const fed = new Blob([input?.slice() ?? ""]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await fed;
  const text = new TextDecoder();
  return { code, bytes: stdout, stdout: text.decode(stdout), stderr: text.decode(stderr) };
}

/** The arguments that make Deno run the `flatecheck` command of this checkout. */
export const CLI = ["run", "-A", "--config", `${ROOT}deno.json`, `${ROOT}tools/cli/main.ts`];

export function runCli(args: string[], options?: RunOptions) {
  return run(Deno.execPath(), [...CLI, ...args], options);
}
