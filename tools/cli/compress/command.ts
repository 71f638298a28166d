import { FORMATS } from "../../../lib/format/format.ts";
import { Command, Option } from "../common/commander.ts";
import {
  addFileFlags,
  addLevelFlags,
  type FileFlags,
  threadsOption,
} from "../common/file_flags.ts";
import { integerFlag } from "../common/flag_parsers.ts";
import type { FramingFlags } from "../common/framing_flags.ts";
import { addHeaderFlags } from "../common/header_flags.ts";

const EXAMPLES = `
FILE becomes FILE.gz (zlib: FILE.zz, raw: FILE.deflate), with the same mode and time. Unlike gzip,
this keeps the input and stores no name or time unless asked, so equal data gives equal bytes.

Examples:
  flatecheck compress -9 app.js app.wasm
  flatecheck compress --threads 4 --rm dump.sql
  flatecheck compress --name notes.txt --mtime 2024-05-01 -o notes.gz draft.txt
  flatecheck compress --bgzf --threads 4 calls.vcf
  tar -c src | flatecheck compress > src.tar.gz`;

/** `decompress` does the work of `-d` and `-t`, as in gzip. */
export function compressCommand(
  decompress: (paths: string[], flags: FileFlags & FramingFlags) => Promise<void>,
): Command {
  const command = addFileFlags(new Command("compress").description("compress files, like gzip"))
    .option("-d, --decompress", "decompress instead")
    .optionsGroup("How to compress:")
    .option(
      "--level <level>",
      "0 (stored) to 9 (smallest), also written -0 to -9, --fast and --best (default: 6)",
      integerFlag(0, 9),
    )
    .addOption(new Option("--format <format>", "gzip unless given").choices(FORMATS))
    .option("--bgzf", "write BGZF, the gzip in small blocks that bgzip and tabix use")
    .addOption(threadsOption())
    .option("--window-bits <bits>", "8 to 15 (default: 15)", integerFlag(8, 15))
    .option("--dictionary <file>", "a preset dictionary, for zlib and raw")
    .addOption(
      new Option("--engine <engine>", "pako writes stock zlib's bytes").choices(["auto", "pako"]),
    );
  addLevelFlags(command);
  return addHeaderFlags(command.optionsGroup("The gzip header:"))
    .addOption(
      new Option("-N, --store-name", "store the name and time of the input")
        .conflicts(["decompress", "test"]),
    )
    .option("-n, --no-name", "store neither, which is the default")
    .addHelpText("after", EXAMPLES)
    .action(async (paths, flags) => {
      if (flags.decompress || flags.test) {
        return await decompress(paths, { ...flags, format: flags.format && [flags.format] });
      }
      const { compressFiles } = await import("./compress_files.ts");
      const negated = flags.name === false ? { name: undefined, storeName: false } : {};
      await compressFiles(paths, { ...flags, ...negated });
    });
}
