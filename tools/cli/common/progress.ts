import { escapeControls } from "../../../lib/format/text.ts";

const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 24;

/** One line of progress on standard error, shown on a terminal only. */
export class Progress implements Disposable {
  readonly #enabled = Deno.stderr.isTerminal();
  #drawnAt = performance.now();
  #visible = false;

  /** Shows `label`, after a bar if the `fraction` done is known. */
  update(label: string, fraction?: number): void {
    if (!this.#enabled || performance.now() - this.#drawnAt < REDRAW_MILLISECONDS) return;
    this.#drawnAt = performance.now();
    const line = (fraction === undefined ? "" : `${bar(fraction)} `) + escapeControls(label);
    // A line that wraps could not be erased.
    this.#draw(line.slice(0, terminalWidth() - 1));
  }

  clear(): void {
    if (this.#visible) this.#draw("");
  }

  [Symbol.dispose](): void {
    this.clear();
  }

  #draw(line: string): void {
    Deno.stderr.writeSync(new TextEncoder().encode(`\r\x1b[K${line}`));
    this.#visible = line !== "";
  }
}

function bar(fraction: number): string {
  const done = Math.min(1, fraction || 0);
  const percent = String(Math.floor(done * 100)).padStart(3);
  return `[${"#".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, ".")}] ${percent}%`;
}

function terminalWidth(): number {
  try {
    return Deno.consoleSize().columns || 80;
  } catch {
    return 80;
  }
}
