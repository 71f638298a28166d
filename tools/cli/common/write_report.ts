// What `--report` and `--output` do, for `conform` and `bench`.
import { describeIoError, UsageError } from "../../targets/usage_error.ts";
import { print, wantsColor } from "./output.ts";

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
  if (output === "-") return print(render(run, { verbose, color: wantsColor() }));
  await Deno.writeTextFile(output, render(run, { verbose })).catch((error) => {
    throw new UsageError(`Cannot write ${output}: ${describeIoError(error)}`);
  });
  print(formats.text(run, { verbose, color: wantsColor() }));
}
