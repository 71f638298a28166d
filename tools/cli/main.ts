/**
 * The `flatecheck` command. Run it with `--help` for its subcommands.
 *
 * @module
 */
import { FlateError } from "../../lib/format/flate_error.ts";
import { messageOf } from "../../lib/format/text.ts";
import { CommanderError } from "./common/commander.ts";
import { EXIT_FAILURE, EXIT_TROUBLE, warn } from "./common/output.ts";
import { createProgram } from "./program.ts";

function exitStatusFor(error: unknown): number {
  // Commander has printed its own message or help by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_TROUBLE;
  // The reader has all that it wants, as with `| head`.
  if (error instanceof Deno.errors.BrokenPipe) return Deno.exitCode;
  warn(messageOf(error));
  return error instanceof FlateError ? EXIT_FAILURE : EXIT_TROUBLE;
}

if (import.meta.main) {
  try {
    await createProgram().parseAsync(Deno.args, { from: "user" });
  } catch (error) {
    Deno.exit(exitStatusFor(error));
  }
}
