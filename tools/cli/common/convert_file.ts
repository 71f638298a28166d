// Takes one input through `compress` or `decompress` to its output.
import { isSameFile } from "../../../lib/codec/files/file_system.ts";
import { FlateError } from "../../../lib/format/flate_error.ts";
import { describeIoError, UsageError } from "../../targets/usage_error.ts";
import type { FileFlags } from "./file_flags.ts";
import { readChunks } from "./input.ts";
import { Progress } from "./progress.ts";
import { writeOutput } from "./write_output.ts";

export interface Input {
  path: string;
  /** Is missing for standard input. */
  info?: Deno.FileInfo;
  chunks: AsyncIterable<Uint8Array>;
}

export interface Conversion {
  flags: FileFlags;
  compresses?: boolean;
  /** Whether the output before bad data is kept. */
  salvages?: boolean;
  /** The output beside the input at `path`, or undefined to skip one that is compressed already. */
  outputFor(path: string): string | undefined;
  convert(input: Input): AsyncIterable<Uint8Array>;
}

export interface FileResult {
  input: string;
  /** Where data was written, if any was. */
  output?: string;
  /** The bytes that went into the codec, and those that came out. */
  read: number;
  written: number;
  skipped?: true;
  error?: unknown;
}

/** Never throws: what goes wrong is in the result. */
export async function convertFile(path: string, conversion: Conversion): Promise<FileResult> {
  const result: FileResult = { input: path, read: 0, written: 0 };
  const { flags } = conversion;
  try {
    const info = path === "-" ? undefined : await statInput(path);
    if (flags.test) {
      for await (const _ of convertCounting(result, { info, conversion }));
      return result;
    }
    const named = flags.output ?? (flags.stdout || !info ? "-" : undefined);
    const output = named ?? conversion.outputFor(path);
    if (output === undefined) return { ...result, skipped: true };
    if (info?.isFile && output !== "-") await refuseInputAsOutput(output, info);

    await writeOutput(output, convertCounting(result, { info, conversion }), {
      force: flags.force,
      isCompressed: conversion.compresses,
      // A link that lies in wait beside the input must not send the data elsewhere.
      follow: named !== undefined,
      like: info?.isFile ? info : undefined,
    });
    result.output = output;
    if (flags.rm && info && !result.error) await removeInput(path, { before: info, output });
  } catch (error) {
    result.error = error;
  }
  return result;
}

async function* convertCounting(
  result: FileResult,
  { info, conversion }: { info?: Deno.FileInfo; conversion: Conversion },
): AsyncGenerator<Uint8Array> {
  using progress = new Progress();
  // The bar would be drawn into the text.
  const showsText = !conversion.flags.test && Deno.stdout.isTerminal() &&
    (conversion.flags.stdout || (conversion.flags.output ?? result.input) === "-");
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of readChunks(result.input, showsText ? undefined : progress)) {
      result.read += chunk.length;
      yield chunk;
    }
  }
  try {
    for await (const piece of conversion.convert({ path: result.input, info, chunks: chunks() })) {
      result.written += piece.length;
      yield piece;
    }
  } catch (error) {
    if (!(conversion.salvages && error instanceof FlateError && result.written > 0)) throw error;
    result.error = error;
  }
}

async function statInput(path: string): Promise<Deno.FileInfo> {
  const info = await Deno.stat(path).catch((error) => {
    throw new UsageError(`Cannot read ${path}: ${describeIoError(error)}`);
  });
  if (!info.isDirectory) return info;
  throw new UsageError(`Cannot read ${path}: it is a folder, expected a file`);
}

async function refuseInputAsOutput(output: string, input: Deno.FileInfo): Promise<void> {
  const info = await Deno.stat(output).catch(() => undefined);
  if (info && isSameFile(info, input)) {
    throw new UsageError(`Cannot write ${output}: it is also the input, expected another file`);
  }
}

/** Refuses unless all of the input's data is now in a file. */
async function removeInput(
  path: string,
  { before, output }: { before: Deno.FileInfo; output: string },
): Promise<void> {
  let problem: string;
  try {
    const now = await Deno.stat(path);
    const isUnchanged = isSameFile(now, before) && now.size === before.size &&
      Number(now.mtime) === Number(before.mtime);
    if (!before.isFile) problem = "it is a pipe or a device";
    else if (!isUnchanged) problem = "it changed while it was read";
    else if (output === "-" || !(await Deno.stat(output)).isFile) {
      problem = "the output did not go to a file";
    } else return await Deno.remove(path);
  } catch (error) {
    problem = describeIoError(error);
  }
  throw new UsageError(`Cannot remove ${path}: ${problem}`);
}
