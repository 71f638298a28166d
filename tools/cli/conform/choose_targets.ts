import { BUILTINS, executableOf } from "../../targets/builtin_targets.ts";
import { shellTarget } from "../../targets/command/shell_target.ts";
import { DEFAULT_TARGETS } from "../../targets/load_implementation.ts";
import { resolveTarget } from "../../targets/resolve_target.ts";
import type { Target } from "../../targets/target.ts";
import { UsageError } from "../../targets/usage_error.ts";
import type { ConformFlags } from "./conform_flags.ts";

export interface ChosenTarget extends Target {
  /** A peer that is only surveyed does not fail the run, even if it cannot start. */
  decides: boolean;
}

/** The targets of a run: those named, then the commands, then those that are surveyed. */
export function chooseTargets(names: readonly string[], flags: ConformFlags): ChosenTarget[] {
  const named = [...new Set(names)].map(resolveTarget);
  if (flags.decompress !== undefined || flags.compress !== undefined) {
    named.push(shellTarget(flags));
  } else if (flags.name !== undefined || flags.supports) {
    const flag = flags.supports ? "--supports" : "--name";
    throw new UsageError(`Cannot use ${flag}: it describes a command, expected --decompress too`);
  }
  const installed = () => BUILTINS.filter(executableOf).map(({ name }) => name);
  const surveyed = flags.all ? installed() : named.length === 0 ? DEFAULT_TARGETS : [];
  return [
    ...named.map((target) => ({ ...target, decides: true })),
    ...surveyed.filter((name) => !names.includes(name))
      .map((name) => ({ ...resolveTarget(name), decides: name === "flatecheck" })),
  ];
}
