import { print } from "../common/output.ts";
import type { Progress } from "../common/progress.ts";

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

  flush(): void {
    if (this.#backlog === "") return;
    if (Deno.stdout.isTerminal()) this.#progress.clear();
    print(this.#backlog);
    this.#backlog = "";
  }
}
