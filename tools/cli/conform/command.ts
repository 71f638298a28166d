import type { Selection } from "../../../lib/conformance/run/select_cases.ts";
import { Command, InvalidArgumentError, Option } from "../common/commander.ts";
import { integerFlag, repeatedFlag } from "../common/flag_parsers.ts";
import { addTargetFlags, TARGET_HELP } from "../common/target_flags.ts";
import { REPORT_NAMES } from "./flags.ts";

const EXAMPLES = `${TARGET_HELP}

The default is flatecheck, pako, fflate, node:zlib and CompressionStream.

The exit status is 1 if a target that you named fails a case, or is graded on none. Of the targets
that the default and --all bring in, only flatecheck can fail the run.

Examples:
  flatecheck conform
  flatecheck conform ./my_codec.ts --filter 'gzip/header/*'
  flatecheck conform --format gzip --decompress 'busybox gzip -dc' --compress 'busybox gzip -c'
  flatecheck conform --libz ./libz.so
  flatecheck conform ./my_codec.ts --known-failures known.txt --update-known-failures
  flatecheck conform --all --output report.html`;

export function conformCommand(): Command {
  return addTargetFlags(new Command("conform"))
    .description("grade implementations and print a scoreboard")
    .argument("[targets...]", "the implementations to grade")
    .optionsGroup("What to grade:")
    .option("--list", "show the built-in targets, and how to get the missing ones")
    .option("--all", "grade every built-in target that is installed")
    .optionsGroup("Which cases:")
    .option(
      "--filter <glob>",
      "ids such as gzip/header/*; a leading ! excludes; may repeat",
      repeatedFlag,
    )
    .option("--corpus-version <version>", "only the cases that this version had, such as 1.0.0")
    .option("--huge", "add the cases of 2 GiB and more, which take minutes")
    .option("--throughput", "add the cases that check that time grows linearly")
    .option("--shard <part/parts>", "run one part of the cases, such as 2/4", parseShard)
    .option("--fail-fast", "stop at the first failure that fails the run")
    .optionsGroup("Limits:")
    .option(
      "--jobs <count>",
      "cases at once (default: one for each core, up to 8)",
      integerFlag(1, 256),
    )
    .optionsGroup("What fails the run:")
    .option("--must-only", "excuse failed should cases, but no crash, hang or wrong output")
    .option("--known-failures <file>", "excuse these: one id or glob a line, # before comments")
    .addOption(
      new Option("--update-known-failures", "write that file, and keep its comments")
        .conflicts("failFast"),
    )
    .optionsGroup("Reports:")
    .addOption(
      new Option("--report <format>", "by the extension of --output, or else text")
        .choices(REPORT_NAMES),
    )
    .option("--output <file>", "write the report to a file, and print the text report too")
    .option("--verbose", "show every failure, note and skip in the text report")
    .option("--save-failures <folder>", "write each failing input and its expected output")
    .addHelpText("after", EXAMPLES)
    .action(async (targets, flags) => {
      const { conform } = await import("./conform.ts");
      await conform(targets, flags);
    });
}

function parseShard(text: string): Selection["shard"] {
  const [, index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Expected a part from 1 to the number of parts, such as 2/4.");
}
