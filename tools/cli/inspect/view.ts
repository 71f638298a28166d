import type { InspectionSummary } from "../../../lib/inspect/inspect.ts";
import type { Fault } from "../../../lib/inspect/reference/fault.ts";
import type { DecoderListener } from "../../../lib/inspect/reference/structure.ts";
import { print } from "../common/output.ts";
import type { Progress } from "../common/progress.ts";

/** One way to print an inspection. It prints as the input goes by, and keeps little. */
export interface View {
  listener: DecoderListener;
  finish(summary: InspectionSummary): void;
}

export interface ViewContext {
  printer: Printer;
  /** Whether to list the blocks, which `symbols` implies. */
  blocks: boolean;
  symbols: boolean;
  /** The fault, which is known by the end of the member that it is in. */
  fault(): Fault | undefined;
}

const LONGEST_BACKLOG = 64 * 1024;

/** Standard output for a listing of any length, in few writes and clear of the progress line. */
export class Printer {
  readonly #progress: Progress;
  #backlog = "";

  constructor(progress: Progress) {
    this.#progress = progress;
  }

  write(text: string): void {
    this.#backlog += text;
    if (this.#backlog.length >= LONGEST_BACKLOG) this.flush();
  }

  lines(lines: readonly string[]): void {
    for (const line of lines) this.write(`${line}\n`);
  }

  flush(send: (text: string) => void = print): void {
    if (this.#backlog === "") return;
    if (Deno.stdout.isTerminal()) this.#progress.clear();
    send(this.#backlog);
    this.#backlog = "";
  }
}
