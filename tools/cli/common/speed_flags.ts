// The flags that trade size and cores for speed.
import { MAX_THREADS } from "../../../lib/engine/worker_pool.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { type Command, Option } from "./commander.ts";
import { integerFlag } from "./flag_parsers.ts";

const LEVEL_FLAGS = ["-0", "-1, --fast", "-2", "-3", "-4", "-5", "-6", "-7", "-8", "-9, --best"];

export function threadsOption(): Option {
  return new Option("--threads <count>", "any count gives the same bytes (default: 1)")
    .argParser(integerFlag(1, MAX_THREADS));
}

/** Adds gzip's `-0` to `-9`, which set the option `level`. */
export function addLevelFlags(command: Command): Command {
  LEVEL_FLAGS.forEach((flags, level) => {
    const option = new Option(flags).hideHelp();
    // As in gzip, the last level that is given counts.
    command.addOption(option)
      .on(`option:${option.name()}`, () => command.setOptionValue("level", level));
  });
  return command.hook("preAction", () => refuseLongLevel(command.parent!.args));
}

/** Read as two flags, `-10` would mean level 0. */
function refuseLongLevel(args: string[]): void {
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const level = flags.map((flag) => /^-[a-z]*(\d\d+)[a-z]*$/i.exec(flag)?.[1]).find(Boolean);
  if (level) throw new UsageError(`Cannot use level ${level}: expected 0 to 9`);
}
