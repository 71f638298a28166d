import { lacksBgzfEnd, MISSING_BGZF_END } from "../format/bgzf.ts";
import { ByteBuffer, type Bytes, toBytes } from "../format/bytes.ts";
import { checkFramingOptions, type FramingOptions } from "../format/framing.ts";
import { checkBoolean, checkOptions } from "../format/validate.ts";
import { DiagnosingDecoder } from "./diagnosing_decoder.ts";
import {
  type InspectedBlock,
  type InspectedMember,
  type Inspection,
  ratioOf,
  toInspectedBlock,
  toInspectedMember,
} from "./inspection.ts";
import type { DecodedMember, DecoderListener, DeflateSymbol } from "./reference/structure.ts";

/** So much of the content is kept, to see whether it is compressed too. */
const CONTENT_SAMPLE = 8192;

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
  const { blocks: wantsBlocks = false, symbols: wantsSymbols = false } = checkOptions(options, {
    names: ["blocks", "symbols"],
  });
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

/** An inspection without its list of members, which a stream does not keep. */
export interface InspectionSummary extends Omit<Inspection, "members"> {
  memberCount: number;
}

/**
 * The core of `inspect`, for input of any size. Unlike the decoder's, its listener hears of the end
 * of every block and member, also of those that a fault has cut short.
 */
export class Inspector {
  readonly #decoder: DiagnosingDecoder;
  readonly #listener: DecoderListener;
  readonly #contentStart = new ByteBuffer(CONTENT_SAMPLE);

  constructor(options: FramingOptions | undefined, listener: DecoderListener) {
    this.#listener = listener;
    this.#decoder = new DiagnosingDecoder(checkFramingOptions(options), listener);
  }

  /** Whether more input could change the result. */
  get wantsInput(): boolean {
    return this.#decoder.wantsInput;
  }

  /** The fault, as soon as it is found. Its diagnosis comes with `finish`. */
  get fault(): Inspection["fault"] {
    return this.#decoder.fault ?? this.#decoder.reference.fault;
  }

  push(chunk: Uint8Array): void {
    const start = this.#contentStart;
    for (const piece of this.#decoder.push(chunk)) {
      start.append(piece.subarray(0, CONTENT_SAMPLE - start.length));
    }
  }

  finish(): InspectionSummary {
    this.#decoder.finish();
    const { fault, padding, reference } = this.#decoder;
    const { format, size, oddities } = reference;
    // Input that does not even begin like a stream has no member to speak of.
    const isForeign = fault?.code === "unknown_format" || this.#decoder.inputLength === 0;
    const member = isForeign ? undefined : reference.member;
    if (member) this.#endOpenParts(member);
    const notes = this.#notes();
    const compressedSize = member ? member.end ?? member.stop ?? 0 : 0;
    return {
      ...(member && { format }),
      memberCount: member?.number ?? 0,
      compressedSize,
      size,
      ratio: ratioOf(size, compressedSize),
      padding,
      oddities,
      ...(notes.length > 0 && { notes }),
      ...(fault && { fault }),
    };
  }

  #notes(): string[] {
    const { fault, reference: { member } } = this.#decoder;
    const inner = this.#decoder.formatOfContent(this.#contentStart.bytes);
    return [
      ...inner ? [`The content is ${inner} again: decompress it twice to get the data`] : [],
      ...!fault && member && lacksBgzfEnd(member) ? [MISSING_BGZF_END] : [],
    ];
  }

  #endOpenParts(member: DecodedMember): void {
    const block = this.#decoder.lastBlock;
    if (block && block.endBit === undefined) {
      block.size = member.outputStart + member.size - block.outputStart;
      this.#listener.blockEnd?.(block);
    }
    if (member.end === undefined) this.#listener.memberEnd?.(member);
  }
}
