import { BUILTINS, executableOf, resolveTarget } from "../../targets/builtin/builtin_targets.ts";
import { DEFAULT_TARGETS } from "../../targets/module/load_implementation.ts";
import type { Target } from "../../targets/target.ts";
import { namedTargets } from "../common/target_flags.ts";
import type { ConformFlags } from "./conform_flags.ts";

export interface ChosenTarget extends Target {
  /** A peer that is only surveyed does not fail the run, even if it cannot start. */
  decides: boolean;
}

/** The targets of a run: those named, then the commands, then those that are surveyed. */
export async function chooseTargets(
  names: readonly string[],
  flags: ConformFlags,
): Promise<ChosenTarget[]> {
  const named = await namedTargets(names, flags);
  const installed = () => BUILTINS.filter(executableOf).map(({ name }) => name);
  const surveyed = flags.all ? installed() : named.length === 0 ? DEFAULT_TARGETS : [];
  return [
    ...named.map((target) => ({ ...target, decides: true })),
    ...surveyed.filter((name) => !names.includes(name))
      .map((name) => ({ ...resolveTarget(name), decides: name === "flatecheck" })),
  ];
}
