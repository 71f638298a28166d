import { Command, Option } from "../common/commander.ts";
import {
  addFileFlags,
  addLevelFlags,
  type FileFlags,
  threadsOption,
} from "../common/file_flags.ts";
import { choiceList } from "../common/flag_parsers.ts";
import { addFramingFlags, type FramingFlags } from "../common/framing_flags.ts";

const EXAMPLES = `
FILE.gz becomes FILE, and FILE.tgz becomes FILE.tar, with the same mode and time. The name in the
header is never used. If the data is not valid, the exit status is 1 and no file is written.

Examples:
  flatecheck decompress logs.gz
  flatecheck decompress -c logs.gz | head
  flatecheck decompress -t --json backups/*.gz
  flatecheck decompress -c --tolerate truncated still-open.log.gz
  flatecheck decompress --salvage damaged.gz -o rescued.txt
  flatecheck decompress --format raw < message.bin`;

export function decompressCommand(): Command {
  const command = addFileFlags(new Command("decompress"))
    .description("decompress or verify files, like gunzip")
    .option(
      "--tolerate <faults>",
      "accept these with a warning: truncated, bad_checksum; may repeat",
      choiceList(["truncated", "bad_checksum"]),
    )
    .addOption(
      new Option("--salvage", "keep all that decodes, go on after damage, and still exit with 1")
        .conflicts("tolerate"),
    )
    .addOption(threadsOption("decode BGZF blocks side by side"))
    // These change nothing here. Scripts give one set of flags to both directions.
    .addOption(new Option("-d, --decompress").hideHelp())
    .addOption(new Option("-n, --no-name").hideHelp());
  return addFramingFlags(addLevelFlags(command))
    .addHelpText("after", EXAMPLES)
    .action(runDecompress);
}

export async function runDecompress(
  paths: string[],
  flags: FileFlags & FramingFlags,
): Promise<void> {
  const { decompressFiles } = await import("./decompress_files.ts");
  await decompressFiles(paths, flags);
}
