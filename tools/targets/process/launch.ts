// How a program is found and started.
import { existsSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const CONFIG_FILES = ["deno.json", "deno.jsonc", "package.json"];
/** The environment in which Deno adds neither colours nor notices to what is printed. */
export const QUIET_DENO = { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" };
/** Where Node is missing, Deno puts itself on PATH under that name, in this folder. */
const NODE_STAND_IN = "node_compat_bin";

export interface Launch {
  /** The program and its arguments. */
  argv: string[];
  cwd?: string;
  /** Changes to our own environment. `undefined` removes a variable. */
  env?: Record<string, string | undefined>;
}

/**
 * Makes a new Deno call the function `main` of our module `entry` with `argument`.
 *
 * Deno takes its import map and lockfile from the folder that it starts in. That is the project of
 * the user's `module` if there is one, so that the module's imports mean what they mean at home.
 */
export function denoLaunch(
  entry: string,
  { argument, module }: { argument: unknown; module?: URL },
): Launch {
  const isLocal = entry.startsWith("file:");
  const project = projectOf(module ?? new URL(entry));
  const flags = [];
  if (!project && !module) flags.push("--no-config");
  // A lockfile is not to gain our URLs, or the imports of a module from elsewhere.
  if (!project || !isLocal) flags.push("--no-lock");
  const [folder, url, data] = [Deno.cwd(), entry, argument].map((value) => JSON.stringify(value));
  const script = `Deno.chdir(${folder}); await (await import(${url})).main(${data});`;
  return {
    argv: [Deno.execPath(), "eval", "--quiet", ...flags, script],
    cwd: project,
    env: QUIET_DENO,
  };
}

function projectOf(module: URL): string | undefined {
  if (module.protocol !== "file:") return undefined;
  for (let path = fileURLToPath(module); dirname(path) !== path;) {
    path = dirname(path);
    if (CONFIG_FILES.some((name) => existsSync(join(path, name)))) return path;
  }
}

/** Returns the path of the program `name` on PATH, or undefined where there is none. */
export function findExecutable(name: string): string | undefined {
  const suffix = Deno.build.os === "windows" ? ".exe" : "";
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter)
    .filter((folder) => folder !== "" && basename(folder) !== NODE_STAND_IN);
  return folders.map((folder) => join(folder, name + suffix)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    const { isFile, mode } = Deno.statSync(path);
    return isFile && (Deno.build.os === "windows" || ((mode ?? 0) & 0o111) !== 0);
  } catch {
    return false;
  }
}
