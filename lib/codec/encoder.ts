// The options of all encoding calls, and the core under them.
import {
  type Deflater,
  type DeflateSettings,
  type SegmentEnd,
  storedDeflater,
} from "../engine/deflater.ts";
import { type DeflateEngine, selectDeflateEngine } from "../engine/deflate.ts";
import {
  BGZF_DATA_SIZE,
  BGZF_HEADER_LENGTH,
  bgzfEndOfFile,
  MAX_BGZF_BLOCK_SIZE,
} from "../format/bgzf.ts";
import {
  ByteBuffer,
  type Bytes,
  concatBytes,
  NO_BYTES,
  toBytes,
  uint16LE,
} from "../format/bytes.ts";
import { type Format, FORMATS, type GzipHeader } from "../format/format.ts";
import { Trailer, TRAILER_LENGTH } from "../format/framing.ts";
import { FIXED_HEADER_LENGTH, writeGzipHeader } from "../format/gzip.ts";
import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkOptions,
  type OptionNames,
} from "../format/validate.ts";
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
  /**
   * Writes BGZF: gzip in independent blocks of 64 KiB, which bgzip and tabix can index. Its header
   * can have `mtime`, `os` and `xfl`, but no other field.
   */
  bgzf?: boolean;
}

/** Checked options. `dictionary` is the caller's, so a deflater copies what it needs at once. */
export interface CompressSettings extends DeflateSettings {
  format: Format;
  header: Uint8Array;
  engine: DeflateEngine;
  /** `header` is then that of each block, with its size still to be filled in. */
  bgzf: boolean;
}

/** zlib's Z_FINISH, and the defaults of the two settings that we do not offer. */
const FINISH = 4;
const STOCK_SETTINGS: Record<string, number> = { memLevel: 8, strategy: 0 };

const ENCODING_NAMES: OptionNames<CompressOptions & { flush?: unknown }> = {
  names: ["format", "level", "windowBits", "dictionary", "header", "engine", "bgzf", "flush"],
  lookAlikes: {
    format: /^fmt$/,
    level: /^(compress(ion)?|gzip|zlib)level$|^lvl$/,
    windowBits: /^(max)?(w|win|window)(bits|size|log)$/,
    dictionary: /^(z|preset)?dict(ionary)?$/,
    header: /^gz(ip)?header$/,
    bgzf: /^(bgz|bgzip|blockgzip)$/,
    flush: /^(auto|sync)flush$|^flushmode$/,
  },
  adviceFor(key, value, { format = "gzip", header, engine }) {
    if (key === "raw" || key === "gzip" || key === "zlib") {
      if (value === true) return format !== key && `format: "${key}"`;
      return value === false && format === key && "format";
    }
    if (key === "filename") return format === "gzip" && !header?.name && "header: { name }";
    if (key === "mtime") {
      return format === "gzip" && !!value && !header?.mtime && "header: { mtime }, in seconds";
    }
    if (key === "to") return value === "string" && "the bytes of the result";
    if (key === "info") return value === true && "the bytes of the result";
    if (key === "finishFlush") return value !== FINISH && "a Compressor and its flush";
    // Only the pako engine promises zlib's bytes. Elsewhere these two are mere tuning.
    return engine === "pako" && (key === "memLevel" || key === "strategy") &&
      value !== STOCK_SETTINGS[key] && "pako itself for its bytes with that setting";
  },
};

export function checkCompressOptions(options: CompressOptions = {}): CompressSettings {
  const { format = "gzip", level = 6, windowBits = 15, bgzf = false } = checkOptions(
    options,
    ENCODING_NAMES,
  );
  checkChoice("format", format, FORMATS);
  checkInteger("level", level, [0, 9]);
  checkInteger("windowBits", windowBits, [8, 15]);
  if (checkBoolean("bgzf", bgzf) && format !== "gzip") {
    throw new TypeError(`Cannot use bgzf: the format is "${format}", and BGZF is a kind of gzip`);
  }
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
  if (bgzf) header = writeBgzfHeader(options.header ?? {});
  else if (format === "gzip") header = writeGzipHeader(options.header ?? {}, level);
  if (format === "zlib") {
    const dictionaryId = dictionary.length > 0 ? engine.adler32(dictionary, 1) : undefined;
    header = writeZlibHeader({ windowBits, levelHint: levelHintFor(level), dictionaryId });
  }
  return { format, level, windowBits, dictionary, header, engine, bgzf };
}

/** bgzip and the tools built on it expect a header of exactly 18 bytes. */
function writeBgzfHeader(fields: GzipHeader): Uint8Array<ArrayBuffer> {
  const plain = writeGzipHeader(fields);
  if (plain.length > FIXED_HEADER_LENGTH || fields.text) {
    throw new TypeError("Cannot use header with bgzf: a block can have only mtime, os and xfl");
  }
  const header = bgzfEndOfFile().subarray(0, BGZF_HEADER_LENGTH);
  const mtimeAt = 4;
  header.set(plain.subarray(mtimeAt), mtimeAt);
  return header;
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

  constructor({ format, header, engine, bgzf }: CompressSettings, deflater: Deflater<Output>) {
    this.#deflater = deflater;
    // A deflater for BGZF writes whole members.
    this.#header = bgzf ? undefined : header;
    this.#trailer = new Trailer(bgzf ? "raw" : format, engine);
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

/** The deflater that works on the calling thread. */
export function createDeflater(settings: CompressSettings): Deflater {
  if (!settings.bgzf) return settings.engine.createDeflater(settings);
  const deflate = (data: Uint8Array, end: SegmentEnd): Uint8Array => {
    const deflater = data.length > 0 ? settings.engine.createDeflater(settings) : undefined;
    const blocks = deflater ? [{ data, deflated: deflater.deflate(data, "finish") }] : [];
    return writeBgzfBlocks(blocks, { settings, end });
  };
  return { segmentSize: BGZF_DATA_SIZE, deflate };
}

/** Frames each block as a member. A flush adds nothing, since the last block simply ends there. */
export function writeBgzfBlocks(
  blocks: { data: Uint8Array; deflated: Uint8Array }[],
  { settings: { header, engine }, end }: { settings: CompressSettings; end: SegmentEnd },
): Uint8Array<ArrayBuffer> {
  const framing = BGZF_HEADER_LENGTH + TRAILER_LENGTH.gzip;
  const parts = blocks.flatMap(({ data, deflated }) => {
    // With a small window, pako cannot fall back to a stored block by itself.
    const body = deflated.length + framing > MAX_BGZF_BLOCK_SIZE
      ? storedDeflater.deflate(data, "finish").slice()
      : deflated;
    const trailer = new Trailer("gzip", engine);
    trailer.update(data);
    const size = new Uint8Array(uint16LE(framing + body.length - 1));
    return [header.subarray(0, -size.length), size, body, trailer.write()];
  });
  if (end === "finish") parts.push(bgzfEndOfFile());
  return concatBytes(parts);
}

export function createEncoder(settings: CompressSettings): Encoder {
  return new Encoder(settings, createDeflater(settings));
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
