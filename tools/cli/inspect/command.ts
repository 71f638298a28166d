import { Command } from "../common/commander.ts";
import { addFramingFlags } from "../common/framing_flags.ts";

const EXAMPLES = `
Positions are written as byte.bit, with bit 0 the lowest, and codes in the order in which their
bits are read. In a code table, L11+ is a match length of 11 plus extra bits, and D5+ such a
distance. The exit status is 1 if the data is not valid.

Examples:
  flatecheck inspect logs.gz
  flatecheck inspect --symbols --format raw message.bin
  flatecheck inspect --json logs.gz | jq '.members[].header.name'
  head -c 1000 logs.gz | flatecheck inspect --blocks -`;

export function inspectCommand(): Command {
  const command = new Command("inspect")
    .description("list what is in compressed data, or say where and why it is invalid")
    .argument("<file>", "the compressed file, or - for standard input")
    .option("--hex", "show the header and trailer of every member, not only of the first three")
    .option("--blocks", "list the DEFLATE blocks with their code tables")
    .option("--symbols", "list the blocks, and every literal and match in them")
    .option("--json", "print JSON");
  return addFramingFlags(command)
    .addHelpText("after", EXAMPLES)
    .action(async (path, flags) => {
      const { inspectFile } = await import("./inspect_file.ts");
      await inspectFile(path, flags);
    });
}
