// The reference decoder. Read its files in this order:
//
// 1. this one: members, with their headers and trailers (RFC 1952 and RFC 1950)
// 2. inflate.ts: the DEFLATE data inside a member (RFC 1951)
// 3. bits.ts: how bits are packed, and Huffman codes
// 4. decoder_state.ts: the window that matches copy from
//
// structure.ts and fault.ts only describe what it reports.
import { ByteBuffer, concatBytes, NO_BYTES } from "../../format/bytes.ts";
import { updateAdler32 } from "../../format/checksums.ts";
import { type StreamFault, truncation } from "../../format/flate_error.ts";
import type { Format, Header } from "../../format/format.ts";
import {
  createHeaderReader,
  startsFormat,
  Trailer,
  TRAILER_LENGTH,
  type TrailingRule,
} from "../../format/framing.ts";
import { plural, toHex } from "../../format/text.ts";
import { checkDictionary } from "../../format/zlib.ts";
import { DecoderState, HAND_OVER, type Pause, type Steps } from "./decoder_state.ts";
import { classifying, type Fault, FaultFound, type FaultKind, type Oddity } from "./fault.ts";
import { readBlocks } from "./inflate.ts";
import type { DecodedMember, DecoderListener } from "./structure.ts";

interface ReferenceOptions {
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
    const format = this.format = yield* chooseFormat(state, [this.#options.format].flat());
    const { concatenated = format === "gzip", trailing: rule = "error" } = this.#options;
    const trailing = typeof rule === "function" ? rule(format) : rule;
    do yield* this.#readMember(format); while (
      concatenated && (yield* startsAnother(state, { format, trailing }))
    );
    if (trailing !== "ignore") yield* readPadding(state, { zeros: trailing === "zeros" });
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
    member.header = yield* readHeader(state, member);
    listener.memberStart?.(member);
    window.restart(dictionaryFor(member, this.#options.dictionary));

    this.#unreported = bits.offset;
    yield* readBlocks(state, member);
    member.dataEndBit = bits.position;
    bits.alignToByte();
    yield HAND_OVER;
    this.#unreported = undefined;

    yield* readTrailer(state, { member, trailer });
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

// Format notes: a gzip member is a header of ten bytes and optional fields, DEFLATE data, and the
// CRC-32 and size of the decoded data. A gzip file is any number of members. A zlib stream is a
// header of two bytes, DEFLATE data and an Adler-32. lib/format reads the fields themselves.

/** Waits until `count` bytes have arrived or the input has ended, and returns what there is. */
function* lookAhead(state: DecoderState, count: number): Steps<Uint8Array> {
  while (state.bits.available < 8 * count && !state.inputEnded) yield "header";
  return state.bits.unread();
}

/** The first of `formats` whose header fits. Raw has none, so it is always the last resort. */
function* chooseFormat(state: DecoderState, formats: readonly Format[]): Steps<Format> {
  if (formats.length === 1) return formats[0];
  const start = yield* lookAhead(state, 2);
  const format = formats.find((name) => name !== "raw" && startsFormat(name, start) !== "no");
  if (format) return format;
  if (formats.includes("raw")) return "raw";
  const message = `the data starts with ${toHex(start.subarray(0, 2), " ")}, ` +
    `expected a ${formats.join(" or ")} header`;
  throw new FaultFound("unknown_format", { position: 0, message });
}

export function* readHeader({ bits }: DecoderState, member: DecodedMember): Steps<Header> {
  const reader = createHeaderReader(member.format, member.start);
  const kindOf = ({ code }: StreamFault): FaultKind => {
    if (code === "bad_header") return member.format === "gzip" ? "gzip_header" : "zlib_header";
    if (code === "limit_exceeded") return "header_text_limit";
    return code === "bad_checksum" ? "header_crc" : "unknown_format";
  };
  const seen = new ByteBuffer();
  while (!reader.header) {
    while (bits.available === 0) yield "header";
    const input = bits.unread();
    let count = input.length;
    try {
      count = classifying(() => reader.read(input, 0), kindOf);
    } finally {
      seen.append(input.subarray(0, count));
      member.headerBytes = seen.bytes;
    }
    bits.skip(8 * count);
  }
  return reader.header;
}

/** The dictionary that applies: raw data cannot say, zlib names one, and gzip has none. */
function dictionaryFor(member: DecodedMember, given?: Uint8Array): Uint8Array | undefined {
  const { header, start } = member;
  if (member.format === "raw") return given;
  if (header?.dictionaryId === undefined) return undefined;
  const id = given && updateAdler32(given);
  classifying(() => checkDictionary(header, { id, start }), () => "dictionary");
  return given;
}

function* readTrailer(
  { bits }: DecoderState,
  { member, trailer }: { member: DecodedMember; trailer: Trailer },
): Steps {
  const length = TRAILER_LENGTH[member.format];
  while ((member.trailerBytes = bits.unread().slice(0, length)).length < length) yield "trailer";
  const { offset } = bits;
  const kindOf = (fault: StreamFault): FaultKind =>
    member.format === "zlib" ? "adler32" : fault.offset === offset ? "crc32" : "isize";
  classifying(() => trailer.check(member.trailerBytes, offset), kindOf);
  bits.skip(8 * length);
}

/** Whether another stream follows one that has ended. */
function* startsAnother(
  state: DecoderState,
  { format, trailing }: { format: Format; trailing: TrailingRule },
): Steps<boolean> {
  // Raw data has no header, but four zeros cannot begin it: NLEN would not match a LEN of 0.
  const length = format === "raw" ? 4 : 2;
  let next = yield* lookAhead(state, 1);
  if (next.length === 0) return false;
  if (format === "raw" && next[0] !== 0) return true;
  next = (yield* lookAhead(state, length)).subarray(0, length);
  if (format === "raw") return next.some((byte) => byte !== 0);
  // A last byte that could open a header is a cut stream, unless anything may follow.
  const verdict = startsFormat(format, next);
  return verdict === "yes" || (verdict === "maybe" && trailing !== "ignore");
}

/** Reads to the end of the input, where nothing may be left but, if allowed, zeros. */
function* readPadding(state: DecoderState, { zeros }: { zeros: boolean }): Steps {
  const { bits } = state;
  const end = bits.offset;
  for (let rest; (rest = yield* lookAhead(state, 1)).length > 0;) {
    const at = zeros ? rest.findIndex((byte) => byte !== 0) : 0;
    if (at >= 0) {
      const offset = bits.offset + at;
      const padding = offset > end ? `, after ${plural(offset - end, "zero byte")}` : "";
      const message = `other data follows it at byte ${offset}${padding}`;
      throw new FaultFound("trailing_data", { position: 8 * offset, message });
    }
    bits.skip(8 * rest.length);
  }
}

interface ReferenceResult {
  /** All that decoded, also before a fault. */
  output: Uint8Array<ArrayBuffer>;
  /** The members that are whole and right. */
  members: DecodedMember[];
  fault: Fault | undefined;
  oddities: Oddity[];
  maxDistance: number;
}

/** Runs the reference decoder over a whole input, and keeps all of the output. */
export function referenceDecode(data: Uint8Array, options: ReferenceOptions): ReferenceResult {
  const members: DecodedMember[] = [];
  const memberEnd = (member: DecodedMember) => {
    members.push(member);
    options.listener?.memberEnd?.(member);
  };
  const decoder = new ReferenceDecoder({
    ...options,
    listener: { ...options.listener, memberEnd },
  });
  const pieces = Array.from(decoder.push(data), (piece) => piece.slice());
  decoder.finish();
  const { fault, oddities, maxDistance } = decoder;
  return { output: concatBytes(pieces), members, fault, oddities, maxDistance };
}
