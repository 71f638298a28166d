import { NO_BYTES } from "../../format/bytes.ts";
import { truncation } from "../../format/flate_error.ts";
import type { Format } from "../../format/format.ts";
import { Trailer, type TrailingRule } from "../../format/framing.ts";
import { DecoderState, HAND_OVER, type Pause, type Steps } from "./decoder_state.ts";
import { type Fault, FaultFound } from "./fault.ts";
import type { Oddity } from "./oddity.ts";
import { readBlocks } from "./read_blocks.ts";
import type { DecodedMember, DecoderListener } from "./structure.ts";
import * as framing from "./read_framing.ts";

export interface ReferenceOptions {
  /** One format, or a list that is tried by header. */
  format: Format | readonly Format[];
  dictionary?: Uint8Array;
  /** Whether stream may follow stream. By default, in gzip only. */
  concatenated?: boolean;
  /** What may follow the end. By default, nothing. */
  trailing?: TrailingRule | ((format: Format) => TrailingRule);
  listener?: DecoderListener;
}

/**
 * The decoder that judges all others: written from RFC 1950, 1951 and 1952 to be read, and sharing
 * no DEFLATE code with the codec. It takes input in chunks of any size and needs fixed memory.
 * Bad data never throws. It sets `fault`, and all later input is ignored.
 */
export class ReferenceDecoder {
  /** The first thing that is wrong. */
  fault: Fault | undefined;
  /** Known once the first bytes have come. */
  format: Format | undefined;
  /** The member that is being read, or else the last. */
  member: DecodedMember | undefined;
  /** The greatest distance of any match so far. */
  maxDistance = 0;
  /** Whether it has stopped: at a fault, at data to be ignored, or after `finish`. */
  done = false;

  readonly #options: ReferenceOptions;
  readonly #state: DecoderState;
  readonly #steps: Steps = this.#readMembers();
  #trailer: Trailer | undefined;
  /** While inside DEFLATE data: the first byte of it that the listener has not been given. */
  #unreported: number | undefined;

  constructor(options: ReferenceOptions) {
    this.#options = options;
    this.#state = new DecoderState(options.listener ?? {});
  }

  /** What decoded, but what another correct decoder may refuse: one entry for each kind. */
  get oddities(): Oddity[] {
    return this.#state.oddities;
  }

  /** Bytes of input used so far. */
  get offset(): number {
    return this.#state.bits.offset;
  }

  /** Bytes decoded so far. */
  get size(): number {
    return this.#state.window.length;
  }

  /**
   * Decodes all that can be decoded with `chunk`, as the result is iterated. Iterate it to its
   * end. Each piece is at most 128 KiB, and is good until the next is asked for.
   */
  *push(chunk: Uint8Array): Generator<Uint8Array, void, void> {
    const { bits, window } = this.#state;
    for (let at = 0; at < chunk.length && !this.done;) {
      at += bits.append(chunk.subarray(at));
      for (let pause: Pause | undefined = HAND_OVER; pause === HAND_OVER;) {
        pause = this.#resume();
        const piece = this.#takeOutput();
        if (piece.length > 0) yield piece;
        window.makeRoom();
      }
    }
  }

  /** Says that the input has ended. All output has been handed over by then. */
  finish(): void {
    this.#state.inputEnded = true;
    let pause: Pause | undefined = HAND_OVER;
    while (pause === HAND_OVER) pause = this.#resume();
    if (pause === undefined) return;
    const { position, available } = this.#state.bits;
    const { message } = truncation((position + available) / 8, pause);
    this.#stopAt(new FaultFound("truncated", { position: position + available, message }));
  }

  *#readMembers(): Steps {
    const state = this.#state;
    const format = this.format = yield* framing.chooseFormat(state, [this.#options.format].flat());
    const { concatenated = format === "gzip", trailing: rule = "error" } = this.#options;
    const trailing = typeof rule === "function" ? rule(format) : rule;
    do yield* this.#readMember(format); while (
      concatenated && (yield* framing.startsAnother(state, { format, trailing }))
    );
    if (trailing !== "ignore") yield* framing.readPadding(state, { zeros: trailing === "zeros" });
  }

  *#readMember(format: Format): Steps {
    const state = this.#state;
    const { bits, window, listener } = state;
    const trailer = this.#trailer = new Trailer(format);
    const member: DecodedMember = this.member = {
      number: (this.member?.number ?? 0) + 1,
      format,
      start: bits.offset,
      headerBytes: NO_BYTES,
      trailerBytes: NO_BYTES,
      outputStart: window.length,
      size: 0,
      checksum: trailer.checksum,
      blockCounts: { stored: 0, fixed: 0, dynamic: 0 },
      maxDistance: 0,
    };
    member.header = yield* framing.readHeader(state, member);
    listener.memberStart?.(member);
    window.restart(framing.dictionaryFor(member, this.#options.dictionary));

    this.#unreported = bits.offset;
    yield* readBlocks(state, member);
    member.dataEndBit = bits.position;
    bits.alignToByte();
    yield HAND_OVER;
    this.#unreported = undefined;

    yield* framing.readTrailer(state, { member, trailer });
    member.end = bits.offset;
    listener.memberEnd?.(member);
  }

  /** Runs to the next pause, and returns its reason unless the decoder has stopped. */
  #resume(): Pause | undefined {
    if (this.done) return undefined;
    try {
      const step = this.#steps.next();
      if (!step.done) return step.value;
      this.done = true;
    } catch (error) {
      if (!(error instanceof FaultFound)) throw error;
      this.#stopAt(error);
    }
    return undefined;
  }

  #stopAt({ fault }: FaultFound): void {
    this.fault = fault;
    this.done = true;
    const { member } = this;
    if (!member || member.end !== undefined) return;
    fault.member = member.number;
    member.stop = Math.max(fault.offset, this.offset + member.trailerBytes.length);
  }

  /** Brings the member and the listener up to date, and returns the new output. */
  #takeOutput(): Uint8Array {
    const { bits, window, listener } = this.#state;
    const piece = window.take();
    if (this.#unreported === undefined || !this.member || !this.#trailer) return piece;
    this.#trailer.update(piece);
    this.member.size = this.#trailer.size;
    this.member.checksum = this.#trailer.checksum;
    this.maxDistance = Math.max(this.maxDistance, this.member.maxDistance);
    if (bits.offset > this.#unreported) {
      listener.deflateData?.(bits.readSince(this.#unreported), this.#unreported);
      this.#unreported = bits.offset;
    }
    return piece;
  }
}
