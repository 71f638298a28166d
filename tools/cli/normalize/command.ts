import { Command } from "../common/commander.ts";
import { addFramingFlags } from "../common/framing_flags.ts";
import { addHeaderFlags } from "../common/header_flags.ts";

const EXAMPLES = `
The neutral gzip header has no name, comment or extra field, MTIME 0, XFL 0 and OS 255. With header
flags, XFL stays as it is unless it is given. All data is verified: if it is not valid, no file is
written and the exit status is 1.

Examples:
  flatecheck normalize copy.gz | sha256sum
  flatecheck normalize copy.gz --header-from original.gz -o restored.gz
  flatecheck normalize copy.gz --os 3 --mtime 2024-05-01 -o restored.gz
  flatecheck normalize --join logs.gz -f -o logs.gz`;

export function normalizeCommand(): Command {
  const command = new Command("normalize")
    .description("rewrite headers or join members, without recompressing")
    .argument("<file>", "the compressed file, or - for standard input")
    .option("-o, --output <file>", "where to write (default: standard output)")
    .option("-f, --force", "replace the output if it exists, even if it is the input")
    .option("--join", "make one member of all, for decoders that stop after the first")
    .optionsGroup("The header to write instead of the neutral one:")
    .option("--header-from <file>", "the first header of this file, changed by the flags below");
  return addFramingFlags(addHeaderFlags(command))
    .addHelpText("after", EXAMPLES)
    .action(async (path, flags) => {
      const { normalizeFile } = await import("./normalize_file.ts");
      await normalizeFile(path, flags);
    });
}
