import { checkFramingOptions, type FramingOptions } from "../format/framing.ts";
import { DiagnosingDecoder } from "./diagnosing_decoder.ts";
import { type Inspection, ratioOf } from "./inspection.ts";
import type { DecodedBlock, DecodedMember, DecoderListener } from "./reference/structure.ts";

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
  #lastBlock: DecodedBlock | undefined;

  constructor(options: FramingOptions | undefined, listener: DecoderListener) {
    this.#listener = listener;
    this.#decoder = new DiagnosingDecoder(checkFramingOptions(options), {
      ...listener,
      blockStart: (block) => {
        this.#lastBlock = block;
        listener.blockStart?.(block);
      },
    });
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
    this.#decoder.skim(chunk);
  }

  finish(): InspectionSummary {
    this.#decoder.finish();
    const { fault, padding, reference } = this.#decoder;
    const { format, size, oddities } = reference;
    // Input that does not even begin like a stream has no member to speak of.
    const isForeign = fault?.code === "unknown_format" || this.#decoder.inputLength === 0;
    const member = isForeign ? undefined : reference.member;
    if (member) this.#endOpenParts(member);
    const compressedSize = member ? member.end ?? member.stop ?? 0 : 0;
    return {
      ...(member && { format }),
      memberCount: member?.number ?? 0,
      compressedSize,
      size,
      ratio: ratioOf(size, compressedSize),
      padding,
      oddities,
      ...(fault && { fault }),
    };
  }

  #endOpenParts(member: DecodedMember): void {
    const block = this.#lastBlock;
    if (block && block.endBit === undefined) {
      block.size = member.outputStart + member.size - block.outputStart;
      this.#listener.blockEnd?.(block);
    }
    if (member.end === undefined) this.#listener.memberEnd?.(member);
  }
}
