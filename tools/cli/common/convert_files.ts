// Runs `compress` or `decompress` over its inputs, and says what became of each.
import { FlateError } from "../../../lib/format/flate_error.ts";
import { escapeControls, formatSize, messageOf, plural } from "../../../lib/format/text.ts";
import { UsageError } from "../../targets/usage_error.ts";
import {
  type Conversion,
  convertFile,
  type FileResult,
  type Range,
  type Salvaged,
} from "./convert_file.ts";
import type { FileFlags } from "./file_flags.ts";
import { inputName } from "./input.ts";
import {
  describeError,
  EXIT_FAILURE,
  EXIT_TROUBLE,
  JSON_VERSION,
  printLast,
  toJson,
  warn,
} from "./output.ts";

/** As in gzip, a file that fails does not stop the others. */
export async function convertFiles(given: string[], conversion: Conversion): Promise<void> {
  const paths = given.length > 0 ? given : ["-"];
  const { flags } = conversion;
  checkUsage(paths, flags);
  const results: FileResult[] = [];
  for (const path of paths) {
    const result = await convertFile(path, conversion);
    if (result.error instanceof Deno.errors.BrokenPipe) throw result.error;
    report(result, flags);
    results.push(result);
  }
  if (flags.json) {
    printLast(`${toJson({ version: JSON_VERSION, files: results.map(asData) }, 2)}\n`);
  }
}

function checkUsage(paths: string[], { output, stdout, test, json }: FileFlags): void {
  if (output !== undefined && output !== "-" && paths.length > 1) {
    throw new UsageError(`Cannot use --output: got ${paths.length} inputs, expected one`);
  }
  if (paths.indexOf("-") !== paths.lastIndexOf("-")) {
    throw new UsageError("Cannot read standard input twice: expected at most one -");
  }
  if (json && !test && (stdout || (output === undefined ? paths : [output]).includes("-"))) {
    throw new UsageError("Cannot use --json: the data goes to standard output, use -o or -t");
  }
}

function report(
  { input, output, read, written, skipped, error, warnings = [], salvaged }: FileResult,
  flags: FileFlags,
): void {
  const name = inputName(input);
  const target = output === "-" ? "standard output" : output;
  for (const warning of flags.quiet ? [] : warnings) warn(`${name}: ${warning}`);
  if (error instanceof FlateError) {
    Deno.exitCode ||= EXIT_FAILURE;
    warn(`${name}: ${describeError(error)}`);
    for (const line of salvaged && written > 0 ? describeSalvage(salvaged) : []) {
      warn(`${name}: ${line}`);
    }
    const checked = salvaged?.unverified.length === 0 ? "all verified" : "not all verified";
    if (target) warn(`${name}: Kept ${plural(written, "byte")} in ${target}, ${checked}`);
  } else if (error) {
    Deno.exitCode = EXIT_TROUBLE;
    warn(messageOf(error));
  } else if (skipped) {
    if (!flags.quiet) warn(`Skipped ${name}: it has the suffix of a compressed file, use -f`);
  } else if (flags.verbose) {
    const outcome = target ? `in ${target}` : "of valid data";
    const line = `${name}: ${formatSize(read)} gave ${formatSize(written)} ${outcome}`;
    console.error("%s", escapeControls(line));
  }
}

function describeSalvage({ lost, verified, unverified }: Salvaged): string[] {
  const bytes = ({ start, end }: Range) => `bytes ${start} to ${end - 1}`;
  const parts = [
    ...verified.map((range) => ({ range, state: "verified" })),
    ...unverified.map((range) => ({ range, state: "not verified" })),
  ].sort((a, b) => a.range.start - b.range.start);
  return [
    ...lost.map((range) => `Input ${bytes(range)} are damaged`),
    ...parts.map(({ range, state }) => `Output ${bytes(range)} are ${state}`),
  ];
}

function asData({ error, ...result }: FileResult): object {
  if (!error) return result;
  const { code, offset } = error instanceof FlateError ? error : {} as Partial<FlateError>;
  return { ...result, error: { message: messageOf(error), code, offset } };
}
