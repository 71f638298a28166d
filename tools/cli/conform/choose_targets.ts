import { escapeControls } from "../../../lib/format/text.ts";
import { BUILTINS, executableOf, resolveTarget } from "../../targets/builtin/builtin_targets.ts";
import { DEFAULT_TARGETS } from "../../targets/module/load_implementation.ts";
import type { Target } from "../../targets/target.ts";
import { namedTargets } from "../common/target_flags.ts";
import type { ConformFlags } from "./flags.ts";
import type { TargetKind } from "./reports/graded_run.ts";

export interface ChosenTarget extends Target {
  /** A peer that is only surveyed does not fail the run, even if it cannot start. */
  decides: boolean;
  /** Whether the user asked for it by itself. */
  named: boolean;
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
    ...named.map((target) => ({ ...target, decides: true, named: true })),
    ...surveyed.filter((name) => !names.includes(name))
      .map((name) => ({ ...resolveTarget(name), decides: name === "flatecheck", named: false })),
  ];
}

/** How a target is reached, which decides how it would offer more. */
export function kindOf({ args: [first] }: Target): TargetKind {
  if (first === "--decompress" || first === "--compress") return "command";
  if (first === "--bridge") return "bridge";
  if (first === "--libz") return "library";
  return BUILTINS.some(({ name }) => name === first) ? "built-in" : "module";
}

/** The text of `--list`. */
export function listTargets(): string {
  const rows = BUILTINS.map((builtin) => {
    const { name, summary, program } = builtin;
    const path = executableOf(builtin);
    if (!program) return [name, summary, "installed: runs in Deno"];
    return [name, summary, path ? `installed: ${path}` : `missing: ${program.install}`];
  });
  const widths = [0, 1].map((column) => Math.max(...rows.map((cells) => cells[column].length)));
  return rows.map(([name, summary, state]) =>
    `${name.padEnd(widths[0])}  ${summary.padEnd(widths[1])}  ${escapeControls(state)}\n`
  ).join("");
}
