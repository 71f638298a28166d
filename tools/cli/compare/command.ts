import { Command, Option } from "../common/commander.ts";

const EXAMPLES = `
It names the cases that newly fail, newly pass, are newly skipped, or are new. The exit status is 1
if a case newly fails, which means that the old report has it, but not as a failure.

Examples:
  flatecheck conform ./my_codec.ts --output old.json
  flatecheck conform ./my_codec.ts --output new.json
  flatecheck compare old.json new.json
  flatecheck compare old.json new.json --report markdown`;

export function compareCommand(): Command {
  return new Command("compare")
    .description("say which verdicts changed between two JSON reports of conform")
    .argument("<old>", "the earlier report, or - for standard input")
    .argument("<new>", "the later one")
    .addOption(
      new Option("--report <format>", "by the extension of --output, or else text")
        .choices(["text", "markdown"]),
    )
    .option("--output <file>", "write the comparison to a file, and print it as text too")
    .option("--verbose", "list every new case, and not only the first of those that pass")
    .addHelpText("after", EXAMPLES)
    .action(async (older, newer, flags) => {
      const { compare } = await import("./compare.ts");
      await compare([older, newer], flags);
    });
}
