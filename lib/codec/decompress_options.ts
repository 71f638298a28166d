import { type InflateEngine, selectInflateEngine } from "../engine/inflate.ts";
import { NO_BYTES } from "../format/bytes.ts";
import { WINDOW_SIZE } from "../format/format.ts";
import { checkFramingOptions, type Framing, type FramingOptions } from "../format/framing.ts";
import { checkInteger } from "../format/validate.ts";

/** How to decompress. */
export interface DecompressOptions extends FramingOptions {
  /** The most output to give. The default is 2 GiB for a result in memory, and else no limit. */
  maxOutputLength?: number;
  /** `"auto"`, the default, is the fastest. Both give the same output. */
  engine?: "auto" | "pako";
}

export const DEFAULT_MEMORY_LIMIT = 2 ** 31;

/** Checked options. */
export interface DecompressSettings extends Framing {
  maxOutputLength: number;
  /** A copy of as much of the dictionary as a match can reach. */
  dictionary: Uint8Array;
  dictionaryId?: number;
  engine: InflateEngine;
}

export function checkDecompressOptions(
  options: DecompressOptions = {},
  defaultLimit = Infinity,
): DecompressSettings {
  const { formats, concatenated, trailing, dictionary } = checkFramingOptions(options);
  const { maxOutputLength = defaultLimit } = options;
  const engine = selectInflateEngine(options.engine);
  return {
    formats,
    concatenated,
    trailing,
    maxOutputLength: checkInteger("maxOutputLength", maxOutputLength, [0, Infinity]),
    dictionary: dictionary?.slice(-WINDOW_SIZE) ?? NO_BYTES,
    dictionaryId: dictionary && engine.adler32(dictionary, 1),
    engine,
  };
}
