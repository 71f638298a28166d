import { type InflateEngine, selectInflateEngine } from "../engine/inflate.ts";
import { describeValue, NO_BYTES } from "../format/bytes.ts";
import { type Header, WINDOW_SIZE } from "../format/format.ts";
import { checkFramingOptions, type Framing, type FramingOptions } from "../format/framing.ts";
import type { FlateError } from "../format/flate_error.ts";
import {
  checkCallback,
  checkChoice,
  checkInteger,
  checkOptions,
  type OptionNames,
} from "../format/validate.ts";

/** How to decompress. */
export interface DecompressOptions extends FramingOptions {
  /** The most output to give. The default is 2 GiB for a result in memory, and else no limit. */
  maxOutputLength?: number;
  /** `"auto"`, the default, is the fastest. Both give the same output. */
  engine?: "auto" | "pako";
  /**
   * The faults to accept. With `"truncated"`, input that ends early gives all that decodes before
   * the cut. With `"bad_checksum"`, a wrong checksum or length is ignored. The default is none.
   */
  tolerate?: readonly ("truncated" | "bad_checksum")[];
  /** Called for each fault that `tolerate` accepts, with the error that it would have been. */
  onTolerated?(error: FlateError): void;
}

/** A gzip member, or a zlib or raw stream, that has been decoded. */
export interface MemberInfo {
  /** Its header. */
  header: Header;
  /** The offset of its first byte in the input. */
  start: number;
  /** The offset just past its last byte. */
  end: number;
  /** The length of its decoded data. */
  size: number;
}

/** How to decompress data that arrives in chunks. */
export interface DecompressorOptions extends DecompressOptions {
  /**
   * Called once for each member, in order, after its trailer is checked. That may be before the
   * last piece of its data is read. What it throws ends the decoding.
   */
  onMember?(member: MemberInfo): void;
}

export const DEFAULT_MEMORY_LIMIT = 2 ** 31;

/** Checked options. */
export interface DecompressSettings extends Framing {
  maxOutputLength: number;
  /** A copy of as much of the dictionary as a match can reach. */
  dictionary: Uint8Array;
  dictionaryId?: number;
  engine: InflateEngine;
  tolerate?: readonly string[];
  onTolerated?(error: FlateError): void;
}

/** zlib's Z_FINISH. Any other `finishFlush` makes node:zlib accept a cut stream. */
const FINISH = 4;

const DECODING_NAMES: OptionNames<DecompressorOptions> = {
  names: ["maxOutputLength", "engine", "tolerate", "onTolerated", "onMember"],
  lookAlikes: {
    maxOutputLength:
      /^max(imum)?(out|output|decoded|(de|un)compressed)?(len|length|size|bytes)$|^(maxoutput|outputlimit)$/,
    tolerate: /^(toleran(t|ce)|lenient|(allow|ignore)(truncat\w+|checksums?|crc))$/,
  },
  adviceFor(key, value, { tolerate }) {
    if (key === "to" ? value === "string" : key === "toText" && value) return "decompressText";
    if (key === "out") return ArrayBuffer.isView(value) && "decompressInto";
    if (key === "info") return value === true && "members, or a Decompressor and its read";
    return key === "finishFlush" && value !== FINISH && !tolerate && 'tolerate: ["truncated"]';
  },
};

export function checkDecompressOptions(
  options: DecompressOptions = {},
  defaultLimit = Infinity,
): DecompressSettings {
  const { formats, concatenated, trailing, dictionary } = checkFramingOptions(options);
  const { maxOutputLength = defaultLimit, tolerate } = checkOptions(options, DECODING_NAMES);
  const engine = selectInflateEngine(options.engine);
  return {
    formats,
    concatenated,
    trailing,
    maxOutputLength: checkInteger("maxOutputLength", maxOutputLength, [0, Infinity]),
    dictionary: dictionary?.slice(-WINDOW_SIZE) ?? NO_BYTES,
    dictionaryId: dictionary && engine.adler32(dictionary, 1),
    engine,
    tolerate: tolerate === undefined ? undefined : checkTolerate(tolerate),
    onTolerated: checkCallback("onTolerated", options.onTolerated) && onceEach(options),
  };
}

function checkTolerate(codes: unknown): string[] {
  if (Array.isArray(codes)) {
    return codes.map((code) => checkChoice("tolerate", code, ["truncated", "bad_checksum"]));
  }
  throw new TypeError(
    `Cannot use tolerate: got ${describeValue(codes)}, expected an array such as ["truncated"]`,
  );
}

/** A file in which the caller seeks is decoded more than once, but each fault is reported once. */
function onceEach(options: DecompressOptions): (error: FlateError) => void {
  let reportedOffset = -1;
  return (error) => {
    if (error.offset <= reportedOffset) return;
    reportedOffset = error.offset;
    options.onTolerated?.(error);
  };
}
