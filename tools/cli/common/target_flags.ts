import {
  type Feature,
  HEADER_FIELDS,
  type Profile,
  PROFILES,
} from "../../../lib/conformance/implementation.ts";
import { type Format, FORMATS } from "../../../lib/format/format.ts";
import type { Grader, Settings, Target } from "../../targets/target.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { type Command, InvalidArgumentError, Option } from "./commander.ts";
import { choiceList, integerFlag } from "./flag_parsers.ts";

// The flags that name a target and set its limits, for every command that runs targets.

/** The words of `--supports`: the options that a command can be told through its environment. */
export const COMMAND_FEATURES: readonly Feature[] = [
  "level",
  "windowBits",
  "dictionary",
  "header",
  ...HEADER_FIELDS.map((field) => `header.${field}` as const),
];

const DEFAULT_MEBIBYTES = 2048;
const LONGEST_TIMEOUT = 86_400;

export interface TargetFlags {
  decompress?: string;
  compress?: string;
  bridge?: string;
  libz?: string;
  name?: string;
  supports?: Feature[];
  format?: Format[];
  profile?: Profile;
  /** In seconds. */
  timeout?: number;
  /** In MiB. */
  maxMemory?: number;
}

export const TARGET_HELP = `
A target is a name from "conform --list", or the path or URL of a module whose default export is
an Implementation.

A command is a shell line that reads standard input and writes standard output. Exit status 0
accepts the input, another rejects it, and death by a signal is a crash. It finds the format in
$FLATECHECK_FORMAT, and the options of a case in other FLATECHECK_ variables.

A bridge is one program that serves all calls on standard input and output, streams and steps too.
It says itself what it offers.

A library for --libz is a shared library with zlib's C API, or with zlib-ng's zng_ names. It needs
no adapter and no compiler.`;

/** Adds the flags to `command`. Its last group of options is then "Limits:". */
export function addTargetFlags(command: Command): Command {
  return command
    .optionsGroup("What to grade:")
    .option("--decompress <command>", "a shell line that decodes")
    .option("--compress <command>", "a shell line that encodes")
    .option("--bridge <command>", "a shell line that starts a bridge (see docs/bridge.md)")
    .option("--libz <path>", "a shared library with zlib's C API (see docs/steps.md)")
    .option("--name <name>", "what reports call those commands, that bridge or that library")
    .option(
      "--supports <list>",
      "the options that the commands honour: level, windowBits, dictionary, and header or single " +
        "fields such as header.name",
      // A pipe cannot show a flush, so that word is accepted and has no effect.
      choiceList([...COMMAND_FEATURES, "flush"]),
    )
    .option(
      "--format <list>",
      `${FORMATS.join(", ")}; may repeat (default: gzip for a command, else all that it offers)`,
      choiceList(FORMATS),
    )
    .addOption(
      new Option("--profile <profile>", "the rules, instead of the target's own").choices(PROFILES),
    )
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
    );
}

export function parseSeconds(text: string): number {
  const seconds = /^\d*\.?\d+$/.test(text) ? Number(text) : NaN;
  if (seconds >= 0.001 && seconds <= LONGEST_TIMEOUT) return seconds;
  throw new InvalidArgumentError(`Expected seconds from 0.001 to ${LONGEST_TIMEOUT}.`);
}

/** The targets that the arguments `names` and the flags ask for, in that order. There may be none. */
export async function namedTargets(
  names: readonly string[],
  flags: TargetFlags,
): Promise<Target[]> {
  // Every command loads this file for its flags, and most of them run no target.
  const { resolveTarget } = await import("../../targets/builtin/builtin_targets.ts");
  const { shellTarget } = await import("../../targets/command/shell_target.ts");
  const targets = [...new Set(names)].map(resolveTarget);
  const named = targets.length;
  // The name goes to the first target that a flag describes.
  const unusedName = () => targets.length === named ? flags.name : undefined;
  if (flags.decompress !== undefined || flags.compress !== undefined) {
    targets.push(shellTarget(flags));
  } else if (flags.supports) {
    throw new UsageError(
      "Cannot use --supports: it describes a command, expected --decompress too",
    );
  }
  if (flags.bridge !== undefined) {
    const { bridgeTarget } = await import("../../targets/bridge/open_bridge.ts");
    targets.push(bridgeTarget(flags.bridge, unusedName()));
  }
  if (flags.libz !== undefined) {
    const { libzTarget } = await import("../../targets/libz/libz_target.ts");
    targets.push(libzTarget(flags.libz, unusedName()));
  }
  if (unusedName() !== undefined) {
    throw new UsageError(
      "Cannot use --name: it describes a command, expected --decompress, --bridge or --libz too",
    );
  }
  return targets;
}

export function settingsOf({ profile, format, timeout, maxMemory }: TargetFlags): Settings {
  return {
    profile,
    formats: format && [...new Set(format)],
    timeout: timeout && Math.round(timeout * 1000),
    memoryLimit: (maxMemory ?? DEFAULT_MEBIBYTES) * 2 ** 20,
  };
}

/** The arguments that name `target` alone, with the flags that can change a verdict. */
export function targetArguments({ args }: Target, flags: TargetFlags): string[] {
  const { format, profile, timeout, maxMemory } = flags;
  const settings = Object.entries({ format, profile, timeout, "max-memory": maxMemory })
    .flatMap(([flag, value]) => value === undefined ? [] : [`--${flag}`, String(value)]);
  return [...args, ...settings];
}

/** Refuses a target that offers none of the formats asked for, since every case would be skipped. */
export function checkFormats({ name, formats }: Grader, { format: wanted }: TargetFlags): void {
  if (!wanted || wanted.some((format) => formats.includes(format))) return;
  throw new UsageError(
    `Cannot grade ${name} on ${wanted.join(" or ")}: it offers only ${formats.join(" and ")}`,
  );
}

/** `name`, with a number after it if it is one of `used`: `pako (2)`. */
export function unusedName(name: string, used: readonly string[]): string {
  let unused = name;
  for (let number = 2; used.includes(unused); number++) unused = `${name} (${number})`;
  return unused;
}
