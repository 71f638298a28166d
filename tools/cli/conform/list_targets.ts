import { escapeControls } from "../../../lib/format/text.ts";
import { BUILTINS, executableOf } from "../../targets/builtin/builtin_targets.ts";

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
