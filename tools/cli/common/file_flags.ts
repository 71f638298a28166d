// The flags that `compress` and `decompress` share with gzip.
import { type Command, InvalidArgumentError, Option } from "./commander.ts";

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
    .option("-q, --quiet", "say nothing of files that are skipped")
    .option("--json", "print the result for each file as JSON");
}

function parseSuffix(text: string): string {
  if (/^[^/\\]+$/.test(text)) return text;
  throw new InvalidArgumentError("Expected the end of a file name, such as .gzip.");
}
