// What every command prints with: exit statuses, messages, colour and JSON.
import { FlateError, type OptionWords, withHint } from "../../../lib/format/flate_error.ts";
import { escapeControls, messageOf, toHex } from "../../../lib/format/text.ts";
import { print } from "../../targets/process/child.ts";

export { print };

/** Failures, a difference or bad data. */
export const EXIT_FAILURE = 1;
/** Wrong usage or an I/O error. */
export const EXIT_TROUBLE = 2;

/** What a shell reports for a program that SIGPIPE ended. */
export const EXIT_CLOSED_PIPE = 141;

/** Prints the result of work that is finished. A reader that has gone then changes no status. */
export function printLast(text: string): void {
  try {
    print(text);
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

/** Names an option of the library as the flag that sets it. */
export const asFlag: OptionWords = (name, value) =>
  value === true ? `--${name}` : `--${name} ${value}`;

/** The message of `error`, with its advice in flags. */
export function describeError(error: unknown): string {
  return error instanceof FlateError
    ? withHint(error.problem, error.hint, asFlag)
    : messageOf(error);
}

/** Tells of trouble, on standard error. */
export function warn(message: string): void {
  console.error("%s", `flatecheck: ${escapeControls(message)}`);
}

/** Whether text on standard output may be coloured. */
export function wantsColor(): boolean {
  return !Deno.noColor && Deno.stdout.isTerminal();
}

const CODES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39] };

export type Style = keyof typeof CODES;

/** Styles text for a terminal. Nothing is said by colour alone. */
export type Paint = (style: Style, text: string) => string;

export function painter(color: boolean): Paint {
  return (style, text) => color ? `\x1b[${CODES[style][0]}m${text}\x1b[${CODES[style][1]}m` : text;
}

/** Of what `--json` prints. The reports of `conform` and `bench` have versions of their own. */
export const JSON_VERSION = 1;

/** JSON that is safe on a terminal, with bytes as hex. */
export function toJson(value: unknown, indent?: number): string {
  const bytesAsHex = (_key: string, item: unknown) =>
    item instanceof Uint8Array ? toHex(item) : item;
  // JSON.stringify escapes only the controls below 0x20.
  return JSON.stringify(value, bytesAsHex, indent).replace(
    /[\x7f-\x9f\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
