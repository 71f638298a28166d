import { type Bytes, toBytes } from "../format/bytes.ts";
import type { FramingOptions } from "../format/framing.ts";
import { checkBoolean, checkObject } from "../format/validate.ts";
import {
  type InspectedBlock,
  type InspectedMember,
  type Inspection,
  toInspectedBlock,
  toInspectedMember,
} from "./inspection.ts";
import { Inspector } from "./inspector.ts";
import type { DecoderListener, DeflateSymbol } from "./reference/structure.ts";

/** How to read the input, and how deep to look. */
export interface InspectOptions extends FramingOptions {
  /** Whether to list the blocks of each member, with their code tables. */
  blocks?: boolean;
  /** Whether to list the blocks and their symbols, which take far more memory than the data. */
  symbols?: boolean;
}

/**
 * Lists the members of compressed data with their headers, true sizes and checksums. Bad data never
 * throws: `fault` says at which byte and bit it goes wrong, and which rule it breaks. The decoded
 * data is not kept.
 *
 * @example
 * ```ts
 * import { compress, inspect } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const data = compress("foo");
 * data[15] ^= 1;
 * const { size, fault } = inspect(data);
 * assertEquals([size, fault?.kind, fault?.offset], [3, "crc32", 15]);
 * ```
 */
export function inspect(data: Bytes, options: InspectOptions = {}): Inspection {
  const bytes = toBytes(data);
  const { blocks: wantsBlocks = false, symbols: wantsSymbols = false } = checkObject(
    "options",
    options,
  );
  checkBoolean("blocks", wantsBlocks);
  checkBoolean("symbols", wantsSymbols);

  const members: InspectedMember[] = [];
  const blocks: InspectedBlock[] = [];
  const symbols: DeflateSymbol[] = [];
  const listener: DecoderListener = {
    memberEnd(decoded) {
      const member = toInspectedMember(decoded);
      if (listener.blockEnd) member.blocks = blocks.splice(0);
      members.push(member);
    },
  };
  if (wantsSymbols) listener.symbol = (symbol) => symbols.push(symbol);
  if (wantsBlocks || wantsSymbols) {
    listener.blockEnd = (decoded) => {
      const block = toInspectedBlock(decoded);
      if (wantsSymbols) block.symbols = symbols.splice(0);
      blocks.push(block);
    };
  }
  const inspector = new Inspector(options, listener);
  inspector.push(bytes);
  const { memberCount: _, ...summary } = inspector.finish();
  return { ...summary, members };
}
