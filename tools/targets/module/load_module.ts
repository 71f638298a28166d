import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Implementation } from "../../../lib/conformance/implementation.ts";
import {
  InvalidImplementation,
  validateImplementation,
} from "../../../lib/conformance/validate_implementation.ts";
import { messageOf } from "../../../lib/format/text.ts";
import { UsageError, whyNoFile } from "../usage_error.ts";

export interface Loaded {
  implementation: Implementation;
  version?: string;
}

/** Makes this file a loader for `host.ts`. */
export async function load(target: string, url: string): Promise<Loaded> {
  return { implementation: await loadModule(target, url) };
}

/** Loads the default export of the module at `url`, which the user called `target`. */
export async function loadModule(target: string, url: string): Promise<Implementation> {
  try {
    const module = await import(url);
    if (!("default" in module)) {
      throw new InvalidImplementation("it has no default export, expected an Implementation");
    }
    validateImplementation(module.default);
    return module.default;
  } catch (error) {
    const problem = error instanceof InvalidImplementation ? error.problem : inOneLine(error);
    throw new UsageError(`Cannot load ${target}: ${problem}`);
  }
}

/** For a syntax error, Deno draws the faulty line between its message and the position. */
function inOneLine(error: unknown): string {
  const lines = messageOf(error).split("\n").filter((line) => !/^\s*(\d*\s*\||$)/.test(line));
  return lines.map((line) => line.trim()).join(" ");
}

/** Where the module `target` is. A word that is no file is refused as none of `names`. */
export function moduleUrl(target: string, names: readonly string[]): URL {
  if (/^(https?|file|data|jsr|npm):/.test(target) && URL.canParse(target)) return new URL(target);
  const problem = whyNoFile(target, "a module");
  if (problem === undefined) return pathToFileURL(resolve(target));
  if (/[./\\]/.test(target)) throw new UsageError(`Cannot load ${target}: ${problem}`);
  throw new UsageError(
    `Cannot find the target "${target}": expected a module's path or URL, or one of ${
      names.join(", ")
    }`,
  );
}
