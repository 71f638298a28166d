import { INFLATE_FAULTS, type Inflater, MAX_STEP_OUTPUT } from "../engine/inflate.ts";
import { InputCursor, NO_BYTES } from "../format/bytes.ts";
import { ENDS_AT_FLUSH } from "../format/diagnosis/diagnose.ts";
import { type FlateError, StreamFault, truncation } from "../format/flate_error.ts";
import { type Format, type Header, type HeaderReader, memberName } from "../format/format.ts";
import {
  chooseFormat,
  createHeaderReader,
  defaultTrailingRule,
  startsAnother,
  Trailer,
  TRAILER_LENGTH,
  type TrailingRule,
} from "../format/framing.ts";
import { plural } from "../format/text.ts";
import { checkDictionary } from "../format/zlib.ts";
import type { DecompressSettings, MemberInfo } from "./decompress_options.ts";

/** The end of a member: its trailer has been checked, or it is cut and that is tolerated. */
export interface MemberEnd extends MemberInfo {
  isCut?: true;
}

/** The stream being decoded, once its header is read. */
interface Body {
  header: Header;
  start: number;
  inflater: Inflater;
  trailer: Trailer;
}

type Stage =
  | { name: "start" }
  | { name: "header"; reader: HeaderReader; start: number }
  | { name: "data" | "trailer"; body: Body }
  /** After a member, another may follow ("between"), or only trailing bytes ("after"). */
  | { name: "between" | "after" }
  /** The input ended early, and that was tolerated. */
  | { name: "cut" };

/** A stage's result when it has more to do at once. */
const AGAIN = "again";
type Progress = Uint8Array | MemberEnd | undefined | typeof AGAIN;

/**
 * The core under every decoding call. Give it a chunk with `feed`, then call `next` until it
 * returns undefined. A piece is lent: it is valid until the next call into the codec.
 */
export class Decoder {
  readonly #settings: DecompressSettings;
  #input = new InputCursor();
  #stage: Stage = { name: "start" };
  #format: Format | undefined;
  #memberCount = 0;
  #outputLength = 0;
  /** The offset just past the last whole member. */
  #lastEnd = 0;
  /** The last four bytes that were fed, the last one lowest. */
  #tail = -1;
  #failure: { error: unknown } | undefined;

  constructor(settings: DecompressSettings) {
    this.#settings = settings;
  }

  /** How many bytes of input have been used. Ignored trailing bytes count as used. */
  get inputOffset(): number {
    return this.#input.offset;
  }

  /** Whether the last member has ended, and no other can follow. */
  get done(): boolean {
    return this.#stage.name === "after";
  }

  /** How many bytes of the input so far belong to the compressed data. */
  get read(): number {
    const { name } = this.#stage;
    if (name === "between" || name === "after") return this.#lastEnd;
    const { offset, available } = this.#input;
    // A trailer is left in the input until all of it is there.
    const held = name === "trailer" ? Math.min(available, TRAILER_LENGTH[this.#format!]) : 0;
    return offset + held;
  }

  /** The chunk is read until `next` returns undefined. */
  feed(chunk: Uint8Array): void {
    this.#input.feed(chunk);
    for (let at = Math.max(0, chunk.length - 4); at < chunk.length; at++) {
      this.#tail = this.#tail << 8 | chunk[at];
    }
  }

  /** Says that no input follows what was fed. */
  end(): void {
    this.#input.ended = true;
  }

  /** The next piece of output, of at most `room` bytes. */
  next(room = MAX_STEP_OUTPUT): Uint8Array | undefined {
    for (;;) {
      const event = this.nextEvent(room);
      if (event === undefined || event instanceof Uint8Array) return event;
    }
  }

  /** Like `next`, and it also stops at the end of each stream. */
  nextEvent(room = MAX_STEP_OUTPUT): Uint8Array | MemberEnd | undefined {
    let progress: Progress = AGAIN;
    while (progress === AGAIN) {
      if (this.#failure) throw this.#failure.error;
      try {
        progress = this.#advanceOrCut(room);
      } catch (error) {
        this.#fail(error);
      }
    }
    if (progress === undefined) this.#input.release();
    return progress;
  }

  /**
   * A decoder that goes on from here when it is fed the input from `inputOffset` on. Call it only
   * straight after `next` has returned a piece.
   */
  fork(): Decoder {
    const copy = new Decoder(this.#settings);
    const { name, body } = this.#stage as Extract<Stage, { body: Body }>;
    const { inflater, trailer } = body;
    copy.#stage = { name, body: { ...body, inflater: inflater.clone(), trailer: trailer.clone() } };
    copy.#input = new InputCursor(this.inputOffset);
    copy.#format = this.#format;
    copy.#memberCount = this.#memberCount;
    copy.#outputLength = this.#outputLength;
    copy.#failure = this.#failure;
    return copy;
  }

  /** A decoder that is fed from `offset` on, where `count` gzip members of `size` bytes end. */
  static after(
    { offset, count, size }: { offset: number; count: number; size: number },
    settings: DecompressSettings,
  ): Decoder {
    const decoder = new Decoder(settings);
    decoder.#stage = { name: "between" };
    decoder.#format = "gzip";
    decoder.skip(offset, size);
    decoder.#memberCount = count;
    return decoder;
  }

  /**
   * Passes over a gzip member that was decoded and verified elsewhere, instead of being fed it.
   * Call `canSkip` first.
   */
  skip(length: number, size: number): void {
    this.#input = new InputCursor(this.#lastEnd += length);
    this.#memberCount++;
    this.#outputLength += size;
  }

  /** Whether a gzip member may start at the next byte, and give `size` bytes within the limit. */
  canSkip(size: number): boolean {
    return this.#stage.name === "between" && this.#format === "gzip" && !this.#failure &&
      this.#input.available === 0 && this.#outputLength + size <= this.#settings.maxOutputLength;
  }

  #advanceOrCut(room: number): Progress {
    try {
      return this.#advance(room);
    } catch (error) {
      if (!(error instanceof StreamFault) || error.code !== "truncated") throw error;
      const stage = this.#stage;
      if (stage.name === "trailer" && this.#settings.tolerate?.includes("truncated")) {
        this.#checkTrailer(stage.body.trailer);
      }
      if (stage.name === "data" && this.#endsAtFlush(stage.body)) error.hint = ENDS_AT_FLUSH;
      this.#tolerate(error);
      this.#input.at = this.#input.bytes.length;
      this.#stage = { name: "cut" };
      if (!("body" in stage)) return undefined;
      const { header, start, trailer } = stage.body;
      return { header, start, end: error.offset, size: trailer.size, isCut: true };
    }
  }

  /** The marker of a flush may also be data. Only between two blocks can a final one follow. */
  #endsAtFlush({ inflater }: Body): boolean {
    if (this.#tail !== 0x0000ffff) return false;
    const { status, next, output } = inflater.clone().inflate(
      Uint8Array.of(1, 0, 0, 255, 255),
      0,
      1,
    );
    return status === "done" && next === 5 && output.length === 0;
  }

  #advance(room: number): Progress {
    const stage = this.#stage;
    switch (stage.name) {
      case "start":
        this.#format = chooseFormat(this.#input, this.#settings.formats);
        return this.#format && this.#beginMember(this.#format);
      case "header":
        return this.#readHeader(stage.reader, stage.start);
      case "data":
        return this.#inflate(stage.body, room);
      case "trailer":
        return this.#readTrailer(stage.body);
      case "between":
        return this.#lookForMember(this.#format!);
      case "after":
        return this.#skipTrailingBytes();
      case "cut":
        return undefined;
    }
  }

  #beginMember(format: Format): Progress {
    const start = this.#input.offset;
    this.#memberCount++;
    const reader = createHeaderReader(format, start, (fault) => this.#tolerate(fault));
    this.#stage = { name: "header", reader, start };
    return AGAIN;
  }

  #readHeader(reader: HeaderReader, start: number): Progress {
    const input = this.#input;
    input.at = reader.read(input.bytes, input.at);
    const { header } = reader;
    if (!header) return this.#waitForInput("header");
    const { engine, dictionary, dictionaryId } = this.#settings;
    checkDictionary(header, { id: dictionaryId, start });
    const usesDictionary = header.format === "raw" || header.dictionaryId !== undefined;
    const likelyLength = this.#memberCount > 1 ? start / (this.#memberCount - 1) >>> 0 : undefined;
    const inflater = engine.createInflater(usesDictionary ? dictionary : NO_BYTES, likelyLength);
    const trailer = new Trailer(header.format, engine);
    this.#stage = { name: "data", body: { header, start, inflater, trailer } };
    return AGAIN;
  }

  #inflate(body: Body, room: number): Progress {
    const input = this.#input;
    const limit = this.#settings.maxOutputLength;
    const allowed = limit - this.#outputLength;
    // One byte more than is allowed tells a stream that passes the limit from one that meets it.
    const step = body.inflater.inflate(input.bytes, input.at, Math.min(room, allowed + 1));
    input.at = step.next;
    let { output } = step;

    // A failure is thrown by the next call, once the output before it is handed over.
    if (output.length > allowed) {
      output = output.subarray(0, allowed);
      const clause = `the output passes the limit of ${plural(limit, "byte")}`;
      this.#fail(new StreamFault(clause, { code: "limit_exceeded", offset: input.offset }));
    } else if (step.status === "fault") {
      const offset = input.offset - 1;
      const clause = `${INFLATE_FAULTS[step.fault!]}, at byte ${offset}`;
      this.#fail(new StreamFault(clause, { code: "bad_data", offset }));
    } else if (step.status === "done") {
      this.#stage = { name: "trailer", body };
    }
    if (output.length === 0) {
      return step.status === "needs_input" && !this.#failure
        ? this.#waitForInput("DEFLATE data")
        : AGAIN;
    }
    this.#outputLength += output.length;
    body.trailer.update(output);
    return output;
  }

  #readTrailer({ header, start, trailer }: Body): Progress {
    const input = this.#input;
    const length = TRAILER_LENGTH[header.format];
    if (input.available < length) return this.#waitForInput("trailer");
    this.#checkTrailer(trailer);
    input.at += length;
    this.#lastEnd = input.offset;
    const { concatenated = header.format === "gzip" } = this.#settings;
    this.#stage = { name: concatenated ? "between" : "after" };
    return { header, start, end: input.offset, size: trailer.size };
  }

  #checkTrailer(trailer: Trailer): void {
    const { bytes, at, offset } = this.#input;
    try {
      trailer.check(bytes.subarray(at, at + TRAILER_LENGTH[trailer.format]), offset);
    } catch (fault) {
      this.#tolerate(fault as StreamFault);
    }
  }

  #lookForMember(format: Format): Progress {
    const input = this.#input;
    if (input.available === 0 && !input.ended) return undefined;
    let verdict = input.available === 0 ? "no" : startsAnother(input, format);
    if (verdict === "maybe") {
      if (!input.ended) return undefined;
      // A last byte that could open a header is a cut stream, unless junk is expected there.
      verdict = this.#trailingRule === "ignore" ? "no" : "yes";
    }
    if (verdict === "yes") return this.#beginMember(format);
    this.#stage = { name: "after" };
    return AGAIN;
  }

  #skipTrailingBytes(): Progress {
    const input = this.#input;
    const rule = this.#trailingRule;
    if (rule === "ignore") input.at = input.bytes.length;
    if (rule === "zeros") { while (input.bytes[input.at] === 0) input.at++; }
    if (input.available === 0) return undefined;
    const { offset } = input;
    const wanted = rule === "zeros" ? "zero padding or the end" : "the end";
    throw new StreamFault(
      `other data follows it at byte ${offset}, expected ${wanted} of the input`,
      { code: "trailing_data", offset },
    );
  }

  get #trailingRule(): TrailingRule {
    return this.#settings.trailing ?? defaultTrailingRule(this.#format!);
  }

  #waitForInput(part: string): undefined {
    if (this.#input.ended) throw truncation(this.#input.offset + this.#input.available, part);
    return undefined;
  }

  /** Throws `fault`, unless the caller accepts it. */
  #tolerate(fault: StreamFault): void {
    const { tolerate, onTolerated } = this.#settings;
    if (!tolerate?.includes(fault.code)) throw fault;
    onTolerated?.(this.#toFlateError(fault));
  }

  /** `error` is a fault in the data, or what a callback threw. */
  #fail(error: unknown): void {
    this.#failure = { error: error instanceof StreamFault ? this.#toFlateError(error) : error };
  }

  #toFlateError(fault: StreamFault): FlateError {
    const member = this.#format ? ` ${memberName(this.#format, this.#memberCount)}` : "";
    return fault.toFlateError(`decompress${member}`);
  }
}
