import { fileURLToPath } from "node:url";
import { escapeControls, toHex } from "../../../lib/format/text.ts";

/** The shell line that runs this command again, with other arguments. */
export function commandLine(args: readonly string[]): string {
  return [...invocation(), ...args].map(quoteForShell).join(" ");
}

/** How this command was started, as far as it can tell. */
function invocation(): string[] {
  const viaNpx = Deno.env.get("npm_command") === "exec" && Deno.execPath().includes("_npx");
  const deno = viaNpx ? ["npx", "-y", `deno@${Deno.version.deno}`] : ["deno"];
  const main = new URL("../main.ts", import.meta.url);
  if (main.protocol !== "file:") return [...deno, "run", "-A", main.href];
  const root = fileURLToPath(new URL("../..", main)).slice(0, -1);
  return root === Deno.cwd() ? [...deno, "task"] : [...deno, "run", "-A", fileURLToPath(main)];
}

export function quoteForShell(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (escapeControls(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  // A report may not hold a control character, so the shell has to make it.
  const bytesOf = (text: string) => `\\x${toHex(new TextEncoder().encode(text), "\\x")}`;
  return `$'${word.replace(/[^ -~]|['\\]/gu, bytesOf)}'`;
}
