import { join } from "node:path";
import type {
  EncoderOptions,
  Feature,
  Operation,
} from "../../../lib/conformance/implementation.ts";
import { defaultTimeout } from "../../../lib/conformance/corpus/suite_case.ts";
import type { Format } from "../../../lib/format/format.ts";
import { encodeHeaderText } from "../../../lib/format/gzip.ts";
import { fromHex } from "../../../lib/format/text.ts";
import { runBriefly } from "../process/child.ts";
import type { Launch } from "../process/launch.ts";
import { scratchFolder } from "../process/supervisor.ts";
import type { Settings, Target } from "../target.ts";
import { UsageError } from "../usage_error.ts";
import { type Command, couldNotStart, openCommand } from "./open_command.ts";

export const SHELL = Deno.build.os === "windows" ? "sh" : "/bin/sh";

/** The text "foo" in each format. */
export const FOO = {
  gzip: "1f8b08000000000000034bcbcf07002165738c03000000",
  zlib: "789c4bcbcf070002820145",
  raw: "4bcbcf0700",
};

/** How shells and interpreters say that a program, a script or a module is missing. */
const MISSING = new RegExp(
  ": (command )?not found|No such file|Permission denied|can(no|')t open|Module not found|" +
    "(Cannot|Could not) find (module|package|or load)|No module named|Unable to access jarfile",
  "i",
);

interface ShellLines {
  decompress?: string;
  compress?: string;
  name?: string;
  supports?: Feature[];
}

/** The target that `--decompress` and `--compress` describe. */
export function shellTarget(lines: ShellLines): Target {
  const { decompress, compress, supports = [], name = decompress ?? compress! } = lines;
  const operations = (["decompress", "compress"] as const).filter((key) =>
    lines[key] !== undefined
  );
  return {
    args: [
      ...operations.flatMap((operation) => [`--${operation}`, lines[operation]!]),
      ...(supports.length > 0 ? ["--supports", supports.join(",")] : []),
    ],
    async open(settings) {
      const command: Command = { name, formats: settings.formats ?? ["gzip"], supports };
      for (const operation of operations) {
        const line = lines[operation]!;
        await checkLine(line, { operation, formats: command.formats, settings });
        command[operation] = (options) => launchOf(line, { operation, options });
      }
      return openCommand(command, settings);
    },
  };
}

function launchOf(line: string, call: { operation: Operation; options: EncoderOptions }): Launch {
  return { argv: [SHELL, "-c", line], env: environmentFor(call.operation, call.options) };
}

/** Refuses a line that cannot run at all. One that runs and fails is for the cases to judge. */
async function checkLine(
  line: string,
  { operation, formats, settings }: {
    operation: Operation;
    formats: readonly Format[];
    settings: Settings;
  },
): Promise<void> {
  const refuse = (problem: string) =>
    new UsageError(`Cannot run the --${operation} command: ${problem}`);
  if (line.trim() === "") throw refuse("it is empty, expected a shell line");
  const syntax = await runBriefly({ argv: [SHELL, "-n", "-c", line] });
  if (syntax && syntax.status !== 0) throw refuse(syntax.complaint);
  for (const format of formats) {
    const trial = await runBriefly(launchOf(line, { operation, options: { format } }), {
      input: fromHex(operation === "decompress" ? FOO[format] : "666f6f"),
      timeout: settings.timeout ?? defaultTimeout(),
      memoryLimit: settings.memoryLimit,
    });
    if (!trial) return;
    const { status, output, complaint } = trial;
    // In a pipeline, the status is that of the last program alone.
    const failed = status !== 0 || output === "";
    if (couldNotStart(status) || (failed && MISSING.test(complaint))) throw refuse(complaint);
  }
}

let files = 0;

/**
 * The variables that tell a command what to do. Bytes go in a file, since a variable holds neither
 * a zero byte nor more than 128 KiB. An option that is not set removes an inherited variable.
 */
export function environmentFor(
  operation: Operation,
  { format, level, windowBits, dictionary, header = {} }: EncoderOptions,
): Record<string, string | undefined> {
  const { name, comment, extra, mtime, os, text, headerCrc } = header;
  return {
    FLATECHECK_OPERATION: operation,
    FLATECHECK_FORMAT: format,
    FLATECHECK_LEVEL: asNumber(level),
    FLATECHECK_WINDOW_BITS: asNumber(windowBits),
    FLATECHECK_DICTIONARY_FILE: asFile(dictionary),
    FLATECHECK_NAME_FILE: asFile(name),
    FLATECHECK_COMMENT_FILE: asFile(comment),
    FLATECHECK_EXTRA_FILE: asFile(extra),
    FLATECHECK_MTIME: asNumber(mtime),
    FLATECHECK_OS: asNumber(os),
    FLATECHECK_TEXT: asNumber(text),
    FLATECHECK_HEADER_CRC: asNumber(headerCrc),
  };
}

function asNumber(value?: number | boolean): string | undefined {
  return value === undefined ? undefined : String(Number(value));
}

function asFile(value?: Uint8Array | string): string | undefined {
  if (value === undefined) return undefined;
  const path = join(scratchFolder(), `option-${++files}`);
  Deno.writeFileSync(path, typeof value === "string" ? encodeHeaderText(value) : value);
  return path;
}
