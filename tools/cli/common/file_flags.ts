// The flags that `compress` and `decompress` share with gzip.
import { basename } from "node:path";
import { MAX_THREADS } from "../../../lib/engine/worker_pool.ts";
import type { Format } from "../../../lib/format/format.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { type Command, InvalidArgumentError, Option } from "./commander.ts";
import { integerFlag } from "./flag_parsers.ts";

export interface FileFlags {
  stdout?: boolean;
  output?: string;
  suffix?: string;
  force?: boolean;
  rm?: boolean;
  test?: boolean;
  verbose?: boolean;
  quiet?: boolean;
  json?: boolean;
}

export function addFileFlags(command: Command): Command {
  return command
    .argument("[files...]", "none, or -, is standard input, which goes to standard output")
    .option("-c, --stdout", "write to standard output")
    .addOption(
      new Option("-o, --output <file>", "write to this file").conflicts(["stdout", "test"]),
    )
    .option("-S, --suffix <suffix>", "the suffix of compressed files, instead of .gz", parseSuffix)
    .option("-f, --force", "replace an output that exists")
    .option("-k, --keep", "keep the input, which is the default")
    .addOption(
      new Option("--rm", "remove the input once its output is whole")
        .conflicts(["keep", "stdout", "test"]),
    )
    .option("-t, --test", "only verify compressed input")
    .option("-v, --verbose", "give the sizes of each file on standard error")
    .option("-q, --quiet", "print no warnings")
    .option("--json", "print the result for each file as JSON");
}

function parseSuffix(text: string): string {
  if (/^[^/\\]+$/.test(text)) return text;
  throw new InvalidArgumentError("Expected the end of a file name, such as .gzip.");
}

// The flags that trade size and cores for speed.

const LEVEL_FLAGS = ["-0", "-1, --fast", "-2", "-3", "-4", "-5", "-6", "-7", "-8", "-9, --best"];

export function threadsOption(effect = "any count gives the same bytes"): Option {
  return new Option("--threads <count>", `${effect} (default: 1)`)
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

// The names of compressed files.

export const SUFFIXES: Record<Format, string> = { gzip: ".gz", zlib: ".zz", raw: ".deflate" };

/** Each suffix with what it stands for. */
const KNOWN = [
  ...[...Object.values(SUFFIXES), ".gzip", ".bgz", ".zlib", ".z"].map((suffix) => [suffix, ""]),
  [".tgz", ".tar"],
  [".svgz", ".svg"],
];

/** The path of the plain file, or undefined if `path` has neither `suffix` nor a known one. */
export function plainPath(path: string, suffix?: string): string | undefined {
  for (const [from, to] of suffix ? [[suffix, ""], ...KNOWN] : KNOWN) {
    const fits = path.slice(-from.length).toLowerCase() === from.toLowerCase();
    if (fits && basename(path).length > from.length) return path.slice(0, -from.length) + to;
  }
}
