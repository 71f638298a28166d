// What `--report` and `--output` do, for `conform` and `bench`.
import { dirname } from "node:path";
import { describeIoError, UsageError } from "../../targets/usage_error.ts";
import { printLast, wantsColor } from "./output.ts";

const FILE_NAMES: Record<string, RegExp> = {
  json: /\.json$/i,
  junit: /\.xml$/i,
  markdown: /\.(md|markdown)$/i,
  html: /\.html?$/i,
};

export interface ReportFlags {
  report?: string;
  output?: string;
}

export interface TextOptions {
  color?: boolean;
  verbose?: boolean;
}

/** The ways to write a run, by the names that `--report` takes. One of them is `text`. */
export type ReportFormats<Run> = Record<string, (run: Run, options: TextOptions) => string>;

/** Prints the report. If that goes to a file, it prints the text, so a log says why a run failed. */
export async function writeReport<Run>(
  run: Run,
  formats: ReportFormats<Run>,
  { report, output = "-", verbose }: ReportFlags & Pick<TextOptions, "verbose">,
): Promise<void> {
  const byName = Object.keys(formats).find((name) => FILE_NAMES[name]?.test(output));
  const render = formats[report ?? byName ?? "text"];
  if (output === "-") return printLast(render(run, { verbose, color: wantsColor() }));
  await Deno.writeTextFile(output, render(run, { verbose })).catch((error) => {
    throw new UsageError(`Cannot write ${output}: ${describeIoError(error)}`);
  });
  printLast(formats.text(run, { verbose, color: wantsColor() }));
}

/** Refuses, before a long run, an `--output` that could not be written or is one of the `inputs`. */
export async function checkOutput(path: string | undefined, inputs: string[] = []): Promise<void> {
  if (path === undefined || path === "-") return;
  const refuse = (problem: string): never => {
    throw new UsageError(`Cannot write ${path}: ${problem}`);
  };
  if (path === "") {
    throw new UsageError("Cannot write the report: --output is empty, expected a path");
  }
  // Where these may not be read, the write itself will tell.
  const [file, folder] = await Promise.all(
    [path, dirname(path)].map((one) => Deno.stat(one).catch((error: Error) => error)),
  );
  if (folder instanceof Deno.errors.NotFound) refuse(`there is no folder ${dirname(path)}`);
  if (file instanceof Error) return;
  if (file.isDirectory) refuse("it is a folder, expected a file");
  const realPath = (one: string) => Deno.realPath(one).catch(() => one);
  const [output, ...sources] = await Promise.all([path, ...inputs].map(realPath));
  if (sources.includes(output)) refuse("it is also an input, expected another file");
}
