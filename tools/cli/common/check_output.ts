import { dirname } from "node:path";
import { UsageError } from "../../targets/usage_error.ts";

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
