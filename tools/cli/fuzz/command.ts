import { Command, Option } from "../common/commander.ts";
import { integerFlag } from "../common/flag_parsers.ts";
import { addTargetFlags, parseSeconds, TARGET_HELP } from "../common/target_flags.ts";

const EXAMPLES = `${TARGET_HELP}

The default target is flatecheck. The exit status is 1 if there is a finding.

Examples:
  flatecheck fuzz ./my_codec.ts --seconds 300 --save-failures found
  flatecheck fuzz --libz ./libz.so --seed 7
  flatecheck fuzz --decompress 'busybox gzip -dc' --compress 'busybox gzip -c'`;

export function fuzzCommand(): Command {
  return addTargetFlags(new Command("fuzz"))
    .description("try generated inputs on one implementation, and shrink those that fail")
    .argument("[target]", "the implementation to try")
    .optionsGroup("The search:")
    .option("--seconds <seconds>", "how long to search", parseSeconds, 30)
    .option(
      "--seed <number>",
      "the same seed gives the same trials (default: a random one)",
      integerFlag(0, 2 ** 32 - 1),
    )
    .addOption(
      new Option("--replay <token>", "run only the trial that a report names").conflicts("seed"),
    )
    .option("--save-failures <folder>", "write each failing input and its expected output")
    .addHelpText("after", EXAMPLES)
    .action(async (target, flags) => {
      const { fuzz } = await import("./fuzz.ts");
      await fuzz(target, flags);
    });
}
