// The error that ends a command with a message and no stack trace, and the words for its causes.
import { messageOf } from "../../lib/format/text.ts";

/** Wrong usage or an I/O error, with a message that says what to do. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** Deno turns the bytes of an argument that are not UTF-8 into U+FFFD, so the name is lost. */
export const NAME_NOT_UTF8 = "its name is not UTF-8, and Deno cannot use such a name. Rename the " +
  "file, or let the shell open it, as in flatecheck compress < IN > OUT";

/** The cause of a failed file operation, without the error number, system call and path. */
export function describeIoError(error: unknown): string {
  if (error instanceof Deno.errors.IsADirectory) return "it is a folder, expected a file";
  if (error instanceof Deno.errors.NotFound && error.message.includes("\ufffd")) {
    return NAME_NOT_UTF8;
  }
  const cause = messageOf(error).replace(/ \(os error \d+\).*$/s, "");
  return cause.charAt(0).toLowerCase() + cause.slice(1);
}

/**
 * Why `path` is not a file that can be loaded, or undefined if it is one. `expected` says what it
 * should hold, as in `a module`.
 */
export function whyNoFile(path: string, expected: string): string | undefined {
  try {
    return Deno.statSync(path).isDirectory ? `it is a folder, expected ${expected}` : undefined;
  } catch (error) {
    const isMissing = error instanceof Deno.errors.NotFound && !path.includes("\ufffd");
    return isMissing ? "there is no such file" : describeIoError(error);
  }
}
