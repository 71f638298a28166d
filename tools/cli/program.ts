import manifest from "../../deno.json" with { type: "json" };
import { escapeControls } from "../../lib/format/text.ts";
import { benchCommand } from "./bench/command.ts";
import { Command } from "./common/commander.ts";
import { compareCommand } from "./compare/command.ts";
import { compressCommand } from "./compress/command.ts";
import { conformCommand } from "./conform/command.ts";
import { corpusCommand } from "./corpus/command.ts";
import { decompressCommand, runDecompress } from "./decompress/command.ts";
import { diffCommand } from "./diff/command.ts";
import { fuzzCommand } from "./fuzz/command.ts";
import { inspectCommand } from "./inspect/command.ts";
import { normalizeCommand } from "./normalize/command.ts";

/** Builds the command line. A command reports failures by setting `Deno.exitCode`. */
export function createProgram(): Command {
  const program = new Command("flatecheck")
    .description("Grade, measure and examine gzip, zlib and raw DEFLATE.")
    .version(manifest.version)
    .enablePositionalOptions();
  const commands: Command[] = [
    conformCommand(),
    fuzzCommand(),
    compareCommand(),
    benchCommand(),
    inspectCommand(),
    diffCommand(),
    normalizeCommand(),
    compressCommand(runDecompress),
    decompressCommand(),
    corpusCommand(),
  ];
  for (const command of commands) program.addCommand(command);
  return throwInsteadOfExiting(program);
}

function throwInsteadOfExiting(command: Command): Command {
  command.commands.forEach(throwInsteadOfExiting);
  // Commander quotes the arguments as they are. Its own second line, a suggestion, joins the first.
  const outputError = (text: string, write: (text: string) => void) =>
    write(`${escapeControls(text.trimEnd().replace(/\n(?=\(Did you mean .*\)$)/, " "))}\n`);
  return command.exitOverride().configureOutput({ outputError });
}
