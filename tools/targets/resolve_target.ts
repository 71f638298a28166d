import { BUILTINS, executableOf } from "./builtin_targets.ts";
import { moduleUrl } from "./load_module.ts";
import { openModule } from "./module/open_module.ts";
import type { Target } from "./target.ts";
import { UsageError } from "./usage_error.ts";

/** The target that an argument names: one that is built in, or a module. */
export function resolveTarget(target: string): Target {
  const builtin = BUILTINS.find(({ name }) => name === target);
  if (!builtin) {
    const url = moduleUrl(target, BUILTINS.map(({ name }) => name));
    return { args: [target], open: (settings) => openModule({ target, url }, settings) };
  }
  const executable = executableOf(builtin);
  if (executable) return { args: [target], open: (settings) => builtin.open(settings, executable) };
  const { names: [program], install } = builtin.program!;
  throw new UsageError(
    `Cannot grade ${target}: ${program} is not on PATH, get it with a command such as "${install}"`,
  );
}
