import { escapeControls } from "../../../lib/format/text.ts";
import { inFlagTerms } from "./in_flag_terms.ts";

export { print } from "../../targets/process/child.ts";

/** Failures, a difference or bad data. */
export const EXIT_FAILURE = 1;
/** Wrong usage or an I/O error. */
export const EXIT_TROUBLE = 2;

/** Tells of trouble, on standard error. */
export function warn(message: string): void {
  console.error("%s", `flatecheck: ${escapeControls(inFlagTerms(message))}`);
}

/** Whether text on standard output may be coloured. */
export function wantsColor(): boolean {
  return !Deno.noColor && Deno.stdout.isTerminal();
}
