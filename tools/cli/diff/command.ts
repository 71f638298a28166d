import { Command } from "../common/commander.ts";
import { addFramingFlags } from "../common/framing_flags.ts";

const EXAMPLES = `
The verdict is identical, header (only header fields differ), encoding (the same content, written
in another way) or content. The exit status is 0 for identical valid data, and else 1.

Examples:
  flatecheck diff windows.gz linux.gz
  gzip -9 < notes.txt | flatecheck diff notes.txt.gz -
  flatecheck diff --json old.gz new.gz | jq -r .verdict`;

export function diffCommand(): Command {
  const command = new Command("diff")
    .description("say why two compressed files differ")
    .argument("<first>", "a compressed file, or - for standard input")
    .argument("<second>", "the one to compare it with")
    .option("--json", "print JSON");
  return addFramingFlags(command)
    .addHelpText("after", EXAMPLES)
    .action(async (first, second, flags) => {
      const { diffFiles } = await import("./diff_files.ts");
      await diffFiles([first, second], flags);
    });
}
