import { FEATURES, PROFILES } from "../../../lib/conformance/implementation.ts";
import { FORMATS } from "../../../lib/format/format.ts";
import { Command, Option } from "../common/commander.ts";
import { choiceList, integerFlag, repeatedFlag } from "../common/flag_parsers.ts";
import { parseSeconds, parseShard } from "./conform_flags.ts";
import { REPORT_FORMATS } from "./reports/report_formats.ts";

const EXAMPLES = `
A target is a name from --list, or the path or URL of a module whose default export is an
Implementation. The default is flatecheck, pako, fflate, node:zlib and CompressionStream.

A command is a shell line that reads standard input and writes standard output. Exit status 0
accepts the input, another rejects it, and death by a signal is a crash. It finds the format in
$FLATECHECK_FORMAT, and the options of a case in other FLATECHECK_ variables.

The exit status is 1 if a target that you named fails a case. Of the targets that the default and
--all bring in, only flatecheck can fail the run.

Examples:
  flatecheck conform
  flatecheck conform ./my_codec.ts --filter 'gzip/header/*'
  flatecheck conform --format gzip --decompress 'busybox gzip -dc' --compress 'busybox gzip -c'
  flatecheck conform ./my_codec.ts --known-failures known.txt --update-known-failures
  flatecheck conform --all --output report.html`;

export function conformCommand(): Command {
  return new Command("conform")
    .description("grade implementations and print a scoreboard")
    .argument("[targets...]", "the implementations to grade")
    .optionsGroup("What to grade:")
    .option("--list", "show the built-in targets, and how to get the missing ones")
    .option("--all", "grade every built-in target that is installed")
    .option("--decompress <command>", "a shell line that decodes")
    .option("--compress <command>", "a shell line that encodes")
    .option("--name <name>", "what reports call those commands")
    .option(
      "--supports <list>",
      `the options that they honour: ${FEATURES.join(", ")}`,
      choiceList(FEATURES),
    )
    .option(
      "--format <list>",
      `${FORMATS.join(", ")}; may repeat (default: gzip for a command, else all that it offers)`,
      choiceList(FORMATS),
    )
    .addOption(
      new Option("--profile <profile>", "the rules, instead of the target's own").choices(PROFILES),
    )
    .optionsGroup("Which cases:")
    .option(
      "--filter <glob>",
      "ids such as gzip/header/*; a leading ! excludes; may repeat",
      repeatedFlag,
    )
    .option("--huge", "add the cases of 2 GiB and more, which take minutes")
    .option("--throughput", "add the cases that check that time grows linearly")
    .option("--shard <part/parts>", "run one part of the cases, such as 2/4", parseShard)
    .option("--fail-fast", "stop at the first failure that fails the run")
    .optionsGroup("Limits:")
    .option(
      "--timeout <seconds>",
      "for one call (default: 10, and 1 more for each MiB)",
      parseSeconds,
    )
    .option(
      "--max-memory <MiB>",
      "for one process, on Linux (default: 2048)",
      integerFlag(1, 2 ** 24),
    )
    .option(
      "--jobs <count>",
      "cases at once (default: one for each core, up to 8)",
      integerFlag(1, 256),
    )
    .optionsGroup("What fails the run:")
    .option("--must-only", "show failed should cases, but excuse them")
    .option("--known-failures <file>", "excuse these: one id or glob a line, # before comments")
    .addOption(
      new Option("--update-known-failures", "write that file, and keep its comments")
        .conflicts("failFast"),
    )
    .optionsGroup("Reports:")
    .addOption(
      new Option("--report <format>", "by the extension of --output, or else text")
        .choices(Object.keys(REPORT_FORMATS)),
    )
    .option("--output <file>", "write the report to a file, and print the text report too")
    .option("--verbose", "show every failure and every note in the text report")
    .option("--save-failures <folder>", "write each failing input and its expected output")
    .addHelpText("after", EXAMPLES)
    .action(async (targets, flags) => {
      const { conform } = await import("./conform.ts");
      await conform(targets, flags);
    });
}
