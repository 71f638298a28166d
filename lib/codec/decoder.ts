import { INFLATE_FAULTS, type Inflater, MAX_STEP_OUTPUT } from "../engine/inflate.ts";
import { InputCursor, NO_BYTES } from "../format/bytes.ts";
import { diagnose, withDiagnosis } from "../format/diagnosis/diagnose.ts";
import type { TrialResult } from "../format/diagnosis/trial.ts";
import { FlateError, StreamFault, truncation } from "../format/flate_error.ts";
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
import type { DecompressSettings } from "./decompress_options.ts";

/** A stream whose trailer has been verified, with its place in the input. */
export interface MemberEnd {
  header: Header;
  start: number;
  end: number;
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
  | { name: "between" | "after" };

/** A stage's result when it has more to do at once. */
const AGAIN = Symbol("again");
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
  #failure: FlateError | undefined;

  constructor(settings: DecompressSettings) {
    this.#settings = settings;
  }

  /** How many bytes of input have been used. Ignored trailing bytes count as used. */
  get inputOffset(): number {
    return this.#input.offset;
  }

  /** The chunk is read until `next` returns undefined. */
  feed(chunk: Uint8Array): void {
    this.#input.feed(chunk);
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
      if (this.#failure) throw this.#failure;
      try {
        progress = this.#advance(room);
      } catch (error) {
        if (!(error instanceof StreamFault)) throw error;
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
    }
  }

  #beginMember(format: Format): Progress {
    const start = this.#input.offset;
    this.#memberCount++;
    this.#stage = { name: "header", reader: createHeaderReader(format, start), start };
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
    const inflater = engine.createInflater(usesDictionary ? dictionary : NO_BYTES);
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
    trailer.check(input.bytes.subarray(input.at, input.at + length), input.offset);
    input.at += length;
    const { concatenated = header.format === "gzip" } = this.#settings;
    this.#stage = { name: concatenated ? "between" : "after" };
    return { header, start, end: input.offset };
  }

  #lookForMember(format: Format): Progress {
    const input = this.#input;
    if (input.available === 0) return undefined;
    let verdict = startsAnother(input, format);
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
      {
        code: "trailing_data",
        offset,
      },
    );
  }

  get #trailingRule(): TrailingRule {
    return this.#settings.trailing ?? defaultTrailingRule(this.#format!);
  }

  #waitForInput(part: string): undefined {
    if (this.#input.ended) throw truncation(this.#input.offset + this.#input.available, part);
    return undefined;
  }

  #fail(fault: StreamFault): void {
    const member = this.#format ? ` ${memberName(this.#format, this.#memberCount)}` : "";
    this.#failure = fault.toFlateError(`decompress${member}`);
  }
}

/** What a failed call knows of its input. */
interface Evidence {
  /** The input from its first byte on. */
  bytes: Uint8Array;
  /** Whether `bytes` is all of it. */
  isWhole: boolean;
}

/** Adds the likely cause to a `FlateError`, where the input shows one. Other errors pass. */
export function explainFailure(
  error: unknown,
  { bytes, isWhole, settings }: Evidence & { settings: DecompressSettings },
): unknown {
  if (!(error instanceof FlateError)) return error;
  const diagnosis = diagnose({
    bytes,
    isWhole,
    formats: settings.formats,
    code: error.code,
    offset: error.offset,
    tryDecode: (candidate, { format, limit }) =>
      tryDecode(candidate, {
        ...settings,
        formats: [format],
        concatenated: undefined,
        trailing: undefined,
        maxOutputLength: limit,
      }),
  });
  return diagnosis ? new FlateError(withDiagnosis(error.message, diagnosis), error) : error;
}

function tryDecode(bytes: Uint8Array, settings: DecompressSettings): TrialResult {
  const decoder = new Decoder(settings);
  decoder.feed(bytes);
  decoder.end();
  let written = 0;
  try {
    for (let piece = decoder.next(); piece; piece = decoder.next()) written += piece.length;
    return { read: bytes.length, written };
  } catch (error) {
    if (!(error instanceof FlateError)) throw error;
    return { code: error.code, read: error.offset, written };
  }
}
