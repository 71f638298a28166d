import type { Deflater, DeflateSettings, SegmentEnd } from "../engine/deflater.ts";
import { type DeflateEngine, selectDeflateEngine } from "../engine/deflate.ts";
import { ByteBuffer, type Bytes, concatBytes, NO_BYTES, toBytes } from "../format/bytes.ts";
import { type Format, FORMATS, type GzipHeader } from "../format/format.ts";
import { Trailer } from "../format/framing.ts";
import { writeGzipHeader } from "../format/gzip.ts";
import { checkChoice, checkInteger, checkObject } from "../format/validate.ts";
import { levelHintFor, writeZlibHeader } from "../format/zlib.ts";

/**
 * How to compress. With one release and one set of options, the output depends on the data alone.
 */
export interface CompressOptions {
  /** The default is `"gzip"`. */
  format?: Format;
  /** From 0 (stored) to 9 (smallest). The default is 6. */
  level?: number;
  /** The base-2 logarithm of the furthest that a match may reach, 8 to 15. The default is 15. */
  windowBits?: number;
  /** Data that matches may refer to, for zlib and raw. The decoder needs the same bytes. */
  dictionary?: Bytes;
  /** The fields of the gzip header. The default has mtime 0 and OS 255. */
  header?: GzipHeader;
  /** `"auto"`, the default, is the fastest. `"pako"` writes stock zlib's bytes at levels 1 to 9. */
  engine?: "auto" | "pako";
}

/** The most workers that a stream may ask for. */
export const MAX_THREADS = 256;

/** Checked options. `dictionary` is the caller's, so a deflater copies what it needs at once. */
export interface CompressSettings extends DeflateSettings {
  format: Format;
  header: Uint8Array;
  engine: DeflateEngine;
}

export function checkCompressOptions(options: CompressOptions = {}): CompressSettings {
  const { format = "gzip", level = 6, windowBits = 15 } = checkObject("options", options);
  checkChoice("format", format, FORMATS);
  checkInteger("level", level, [0, 9]);
  checkInteger("windowBits", windowBits, [8, 15]);
  if (options.header !== undefined && format !== "gzip") {
    throw new TypeError(`Cannot use header: the format is "${format}", and only gzip has one`);
  }
  if (options.dictionary !== undefined && format === "gzip") {
    throw new TypeError(`Cannot use dictionary: the format is "gzip", expected "zlib" or "raw"`);
  }
  const engine = selectDeflateEngine(options.engine);
  const dictionary = options.dictionary === undefined
    ? NO_BYTES
    : toBytes(options.dictionary, "dictionary");

  let header = NO_BYTES;
  if (format === "gzip") header = writeGzipHeader(options.header ?? {}, level);
  if (format === "zlib") {
    const dictionaryId = dictionary.length > 0 ? engine.adler32(dictionary, 1) : undefined;
    header = writeZlibHeader({ windowBits, levelHint: levelHintFor(level), dictionaryId });
  }
  return { format, level, windowBits, dictionary, header, engine };
}

/** The core under every encoding call. `feed` it a chunk, then call `next` until `isDrained`. */
export class Encoder<Output = Uint8Array> {
  /** Whether the last chunk has been taken in, and is no longer referred to. */
  isDrained = true;
  readonly #deflater: Deflater<Output>;
  readonly #trailer: Trailer;
  #header: Uint8Array | undefined;
  /** The start of a segment, from earlier chunks. */
  #pending: ByteBuffer | undefined;
  #input: Uint8Array = NO_BYTES;
  #end: SegmentEnd = "more";

  constructor({ format, header, engine }: CompressSettings, deflater: Deflater<Output>) {
    this.#deflater = deflater;
    this.#header = header;
    this.#trailer = new Trailer(format, engine);
  }

  /** `end` is what follows the chunk. */
  feed(chunk: Uint8Array, end: SegmentEnd = "more"): void {
    this.#input = chunk;
    this.#end = end;
    this.isDrained = false;
  }

  /** Encodes at most one segment. The parts are lent until the next call into the codec. */
  next(): (Uint8Array | Output)[] {
    const parts: (Uint8Array | Output)[] = this.#header ? [this.#header] : [];
    this.#header = undefined;
    const input = this.#input;
    const room = this.#deflater.segmentSize - (this.#pending?.length ?? 0);
    // A full segment waits for one more byte, which shows that it is not the last.
    if (input.length > room) {
      this.#input = input.subarray(room);
      parts.push(this.#deflate(input.subarray(0, room), "more"));
      return parts;
    }
    this.#input = NO_BYTES;
    this.isDrained = true;
    if (this.#end === "more") {
      (this.#pending ??= new ByteBuffer(this.#deflater.segmentSize)).append(input);
      return parts;
    }
    parts.push(this.#deflate(input, this.#end));
    if (this.#end === "finish") {
      this.#pending = undefined;
      parts.push(this.#trailer.write());
    }
    return parts;
  }

  #deflate(rest: Uint8Array, end: SegmentEnd): Output {
    let segment = rest;
    if (this.#pending?.length) {
      this.#pending.append(rest);
      segment = this.#pending.bytes;
      this.#pending.keepLast(0);
    }
    this.#trailer.update(segment);
    return this.#deflater.deflate(segment, end);
  }
}

/** An encoder that works on the calling thread. */
export function createEncoder(settings: CompressSettings): Encoder {
  return new Encoder(settings, settings.engine.createDeflater(settings));
}

/** Feeds `encoder` a chunk, and joins all the output that it gives. */
export function encodeChunk(
  encoder: Encoder,
  chunk: Uint8Array,
  end: SegmentEnd,
): Uint8Array<ArrayBuffer> {
  encoder.feed(chunk, end);
  const pieces: Uint8Array[] = [];
  for (;;) {
    const parts = encoder.next();
    if (encoder.isDrained) return concatBytes(pieces.length > 0 ? pieces.concat(parts) : parts);
    pieces.push(concatBytes(parts));
  }
}
