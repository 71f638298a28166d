// Takes one input through `compress` or `decompress` to its output.
import { normalize } from "node:path";
import { isSameFile, resolveDots } from "../../../lib/codec/files/file_system.ts";
import { FlateError } from "../../../lib/format/flate_error.ts";
import { describeIoError, UsageError } from "../../targets/usage_error.ts";
import type { FileFlags } from "./file_flags.ts";
import { readChunks, refuseToRead } from "./input.ts";
import { Progress } from "./progress.ts";
import { writeOutput } from "./write_output.ts";

export interface Input {
  path: string;
  /** Is missing for standard input. */
  info?: Deno.FileInfo;
  chunks: AsyncIterable<Uint8Array>;
  /** Where the conversion notes what the user has to know. */
  remarks: Remarks;
}

/** From the offset `start` up to the offset `end`, which is not included. */
export interface Range {
  start: number;
  end: number;
}

/** What `--salvage` made of a file. */
export interface Salvaged {
  /** The ranges of the input that are no whole members. */
  lost: Range[];
  /** The ranges of the output that a checksum confirms, and the others. */
  verified: Range[];
  unverified: Range[];
}

interface Remarks {
  warnings?: string[];
  /** How many faults `--tolerate` let pass. */
  tolerated?: number;
  salvaged?: Salvaged;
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

export interface FileResult extends Remarks {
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
export async function convertFile(given: string, conversion: Conversion): Promise<FileResult> {
  const result: FileResult = { input: given, read: 0, written: 0 };
  const { flags } = conversion;
  try {
    const path = await resolveDots(given).catch(refuseToRead(given));
    const info = path === "-" ? undefined : await statInput(path);
    if (flags.test) {
      for await (const _ of convertCounting(result, { info, conversion }));
      return result;
    }
    const named = flags.output === undefined
      ? flags.stdout || !info ? "-" : undefined
      : await resolveDots(flags.output);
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
    if (!flags.rm || !info || result.error) return result;
    // What was tolerated may be lost with the input.
    if (result.tolerated) result.warnings?.push("The input is kept");
    else await removeInput(path, { before: info, output });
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
    const input = { path: result.input, info, chunks: chunks(), remarks: result };
    for await (const piece of conversion.convert(input)) {
      result.written += piece.length;
      yield piece;
    }
  } catch (error) {
    if (!(conversion.salvages && error instanceof FlateError && result.written > 0)) throw error;
    result.error = error;
  }
}

async function statInput(path: string): Promise<Deno.FileInfo> {
  const info = await Deno.stat(path).catch(refuseToRead(path));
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
    // Deno may drop `folder/..` from the text of a path, so both readings have to name this file.
    const byText = await Deno.stat(normalize(path)).catch(() => undefined);
    if (!before.isFile) problem = "it is a pipe or a device";
    else if (!isUnchanged) problem = "it changed while it was read";
    else if (!byText || !isSameFile(byText, now)) problem = "its path may name two files";
    else if (output === "-" || !(await Deno.stat(output)).isFile) {
      problem = "the output did not go to a file";
    } else return await Deno.remove(path);
  } catch (error) {
    problem = describeIoError(error);
  }
  throw new UsageError(`Cannot remove ${path}: ${problem}`);
}
