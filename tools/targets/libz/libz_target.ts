// Shared libraries with zlib's C API as targets. They are loaded in processes of their own.
import { resolve } from "node:path";
import { openModule } from "../module/open_module.ts";
import type { Grader, Settings, Target } from "../target.ts";
import { UsageError, whyNoFile } from "../usage_error.ts";

const SYSTEM_NAMES: Record<string, string> = { darwin: "libz.1.dylib", windows: "zlib1.dll" };

/** The name under which the system's loader finds its zlib. */
export const SYSTEM_ZLIB: string = SYSTEM_NAMES[Deno.build.os] ?? "libz.so.1";

/** The target of `--libz`. */
export function libzTarget(libz: string, name?: string): Target {
  const problem = whyNoFile(libz, "a shared library");
  if (problem) throw new UsageError(`Cannot load ${libz}: ${problem}`);
  return {
    args: ["--libz", libz],
    async open(settings) {
      // The loader would look for a bare name in the system's folders, and not in this one.
      const grader = await openLibz({ target: libz, file: resolve(libz) }, settings);
      return { ...grader, name: name ?? grader.name };
    },
  };
}

export function openLibz(
  { target, file }: { target: string; file: string },
  settings: Settings,
): Promise<Grader> {
  return openModule({ target, loader: import.meta.resolve("./coders.ts"), source: file }, settings);
}

/** Whether the system's loader finds the library `name`. */
export function canLoad(name: string): boolean {
  try {
    Deno.dlopen(name, {}).close();
    return true;
  } catch {
    return false;
  }
}
