// Sends a command's data to a file or to standard output.
import {
  findDestination,
  replaceFile,
  type ReplaceOptions,
  resolveDots,
  unlessMissing,
} from "../../../lib/codec/files/file_system.ts";
import { dieBy, type StopSignal } from "../../targets/process/supervisor.ts";
import { describeIoError, NAME_NOT_UTF8, UsageError } from "../../targets/usage_error.ts";
import { print } from "./output.ts";

interface OutputOptions extends Pick<ReplaceOptions, "follow" | "like"> {
  /** Whether a file that exists may be replaced. */
  force?: boolean;
  /** Whether the data is compressed, and so of no use on a terminal. */
  isCompressed?: boolean;
}

/**
 * Writes lent `chunks` to `path`, or to standard output for `-`. A file appears whole or not at
 * all. What `chunks` throws is passed on as it is.
 */
export async function writeOutput(
  path: string,
  chunks: AsyncIterable<Uint8Array>,
  options: OutputOptions = {},
): Promise<void> {
  let isReading = false;
  async function* watched(): AsyncGenerator<Uint8Array> {
    isReading = true;
    for await (const chunk of chunks) {
      isReading = false;
      yield chunk;
      isReading = true;
    }
    isReading = false;
  }
  const name = path === "-" ? "standard output" : path;
  try {
    if (options.isCompressed && await isTerminal(path)) {
      throw new UsageError(
        "Cannot write compressed data to a terminal: redirect it, or name a file with --output",
      );
    }
    if (path !== "-") return await writeToFile(await resolveDots(path), watched(), options);
    for await (const chunk of watched()) print(chunk);
  } catch (error) {
    if (isReading || error instanceof UsageError || error instanceof Deno.errors.BrokenPipe) {
      throw error;
    }
    if (error instanceof Deno.errors.AlreadyExists) throw alreadyExists(path);
    throw new UsageError(`Cannot write ${name}: ${describeIoError(error)}`);
  }
}

async function isTerminal(path: string): Promise<boolean> {
  if (path === "-") return Deno.stdout.isTerminal();
  if (!(await Deno.stat(path).catch(() => undefined))?.isCharDevice) return false;
  using device = await Deno.open(path, { write: true });
  return device.isTerminal();
}

async function writeToFile(
  path: string,
  chunks: AsyncIterable<Uint8Array>,
  { force = false, follow = true, like }: OutputOptions,
): Promise<void> {
  if (path === "") throw new UsageError("Cannot write: --output is empty, expected a path");
  const entry = await Deno.lstat(path).catch(unlessMissing);
  // Such a name would be written as another one.
  if (follow && !entry && path.includes("\ufffd")) {
    throw new UsageError(`Cannot write ${path}: ${NAME_NOT_UTF8}`);
  }
  if (entry && (await (follow ? Deno.stat(path).catch(unlessMissing) : entry))?.isDirectory) {
    throw new UsageError(`Cannot write ${path}: it is a folder, expected a file`);
  }
  if (entry && !force && !(follow && await holdsNothing(path))) throw alreadyExists(path);
  let temporary: string | undefined;
  using _listeners = onInterrupt(() => temporary && Deno.removeSync(temporary));
  const onTemporary = (created: string) => void (temporary = created);
  await replaceFile(path, chunks, { overwrite: force, follow, like, onTemporary });
}

/** Whether it is a pipe or the like, where writing destroys nothing. */
async function holdsNothing(path: string): Promise<boolean> {
  const { isSpecial, info } = await findDestination(path);
  return isSpecial && !info?.isBlockDevice;
}

function alreadyExists(path: string): UsageError {
  return new UsageError(`Cannot write ${path}: it exists, use -f to replace it`);
}

/** Until it is disposed of, a signal that ends the process runs `cleanUp` first. */
function onInterrupt(cleanUp: () => void): Disposable {
  const endBy = (signal: StopSignal) => () => {
    try {
      cleanUp();
    } finally {
      stopListening();
      dieBy(signal);
    }
  };
  const listeners = new Map<Deno.Signal, () => void>([["SIGINT", endBy("SIGINT")]]);
  if (Deno.build.os !== "windows") {
    listeners.set("SIGTERM", endBy("SIGTERM"));
    // A listener would undo nohup, which leaves no output on a terminal.
    if (Deno.stderr.isTerminal()) listeners.set("SIGHUP", endBy("SIGHUP"));
    // With a listener, a limit on the size of files fails the write instead of ending the process.
    // It stays, since the signal may be handled only after the failed write has been reported.
    Deno.addSignalListener("SIGXFSZ", ignore);
  }
  const stopListening = () =>
    listeners.forEach((listener, signal) => Deno.removeSignalListener(signal, listener));
  listeners.forEach((listener, signal) => Deno.addSignalListener(signal, listener));
  return { [Symbol.dispose]: stopListening };
}

function ignore(): void {}
