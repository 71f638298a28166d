/**
 * The `flatecheck` command. Run it with `--help` for its subcommands.
 *
 * @module
 */
import { FlateError } from "../../lib/format/flate_error.ts";
import { CommanderError } from "./common/commander.ts";
import {
  describeError,
  EXIT_CLOSED_PIPE,
  EXIT_FAILURE,
  EXIT_TROUBLE,
  warn,
} from "./common/output.ts";
import { createProgram } from "./program.ts";

function exitStatusFor(error: unknown): number {
  // Commander has printed its own message or help by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_TROUBLE;
  // The reader has all that it wants, as with `| head`. That needs no message, but the rest of the
  // input was not looked at, so it is no success either.
  if (error instanceof Deno.errors.BrokenPipe) return Deno.exitCode || EXIT_CLOSED_PIPE;
  warn(describeError(error));
  return error instanceof FlateError ? EXIT_FAILURE : EXIT_TROUBLE;
}

if (import.meta.main) {
  try {
    await createProgram().parseAsync(Deno.args, { from: "user" });
  } catch (error) {
    Deno.exit(exitStatusFor(error));
  }
}
