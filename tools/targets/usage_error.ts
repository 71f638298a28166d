import { messageOf } from "../../lib/format/text.ts";

/** Wrong usage or an I/O error, with a message that says what to do. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The cause of a failed file operation, without the error number, system call and path. */
export function describeIoError(error: unknown): string {
  if (error instanceof Deno.errors.IsADirectory) return "it is a folder, expected a file";
  const cause = messageOf(error).replace(/ \(os error \d+\).*$/s, "");
  return cause.charAt(0).toLowerCase() + cause.slice(1);
}
