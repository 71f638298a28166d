import { toInspectedBlock, toInspectedMember } from "../../../lib/inspect/inspection.ts";
import type { DecoderListener } from "../../../lib/inspect/reference/structure.ts";
import { JSON_VERSION, toJson } from "../common/output.ts";
import type { Printer, View, ViewContext } from "./view.ts";

/** What `inspect` returns, as JSON with a version, and one member, block or symbol a line. */
export function jsonView({ printer, blocks, symbols }: ViewContext): View {
  const root = new OpenObject(printer, { opening: `{"version":${JSON_VERSION},"members":[` });
  const member = new OpenObject(printer, { opening: '{"blocks":[', parent: root });
  const block = new OpenObject(printer, { opening: '{"symbols":[', parent: member });
  const listener: DecoderListener = {
    memberEnd(decoded) {
      if (blocks) member.close(toInspectedMember(decoded));
      else root.add(toJson(toInspectedMember(decoded)));
    },
  };
  if (blocks) {
    listener.blockEnd = (decoded) => {
      if (symbols) block.close(toInspectedBlock(decoded));
      else member.add(JSON.stringify(toInspectedBlock(decoded)));
    };
  }
  if (symbols) listener.symbol = (symbol) => block.add(JSON.stringify(symbol));
  return {
    listener,
    finish({ memberCount: _, ...summary }) {
      root.close(summary);
      printer.write("\n");
    },
  };
}

/** An object whose list is printed first, since its other fields are known only at its end. */
class OpenObject {
  readonly #printer: Printer;
  readonly #opening: string;
  readonly #parent: OpenObject | undefined;
  #isOpen = false;

  constructor(printer: Printer, { opening, parent }: { opening: string; parent?: OpenObject }) {
    this.#printer = printer;
    this.#opening = opening;
    this.#parent = parent;
  }

  add(item: string): void {
    if (this.#isOpen) this.#printer.write(",");
    else this.#open();
    this.#printer.write(`\n${item}`);
  }

  /** The next `add` or `close` starts another object. */
  close(fields: object): void {
    if (!this.#isOpen) this.#open();
    this.#printer.write(`\n],${toJson(fields).slice(1)}`);
    this.#isOpen = false;
  }

  #open(): void {
    if (this.#parent) this.#parent.add(this.#opening);
    else this.#printer.write(this.#opening);
    this.#isOpen = true;
  }
}
