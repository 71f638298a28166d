// Trial decodes, which turn a guess about the input into evidence.
import { detectFormat } from "../framing.ts";
import type { FlateErrorCode } from "../flate_error.ts";
import { DEFLATE_METHOD, type Format } from "../format.ts";

/** All trials for one failure read and write no more than this together. */
const BUDGET = 6 << 20;
/** Other data that passes for DEFLATE goes wrong within a few bytes. */
export const CONVINCING_LENGTH = 128;

/** How far a decode came. Without a `code`, the input was valid to its end. */
export interface TrialResult {
  code?: FlateErrorCode;
  /** Bytes of input that were used. */
  read: number;
  written: number;
}

/** Decodes with default options, and stops with `limit_exceeded` after about `limit` bytes. */
export type TryDecode = (
  bytes: Uint8Array,
  options: { format: Format; limit: number },
) => TrialResult;

export class Trials {
  readonly #tryDecode: TryDecode;
  #budget = BUDGET;

  constructor(tryDecode: TryDecode) {
    this.#tryDecode = tryDecode;
  }

  get exhausted(): boolean {
    return this.#budget <= 0;
  }

  /** The size of the data, if `bytes` is valid from its first byte to its last. */
  sizeOf(bytes: Uint8Array, format: Format): number | undefined {
    const { code, written } = this.run(bytes, format);
    return code === undefined ? written : undefined;
  }

  /** Whether `bytes` is valid in `format`, or at least for longer than chance would have it. */
  isConvincing(bytes: Uint8Array, format: Format): boolean {
    const { code, read, written } = this.run(bytes, format);
    return code === undefined || (code !== "bad_data" && written > 0 && read >= CONVINCING_LENGTH);
  }

  /** The format of which `bytes` is a stream or the start of one, if that is beyond chance. */
  formatOf(bytes: Uint8Array): Format | undefined {
    const byHeader = detectFormat(bytes);
    if (byHeader === "gzip") {
      return (bytes[2] ?? DEFLATE_METHOD) === DEFLATE_METHOD ? "gzip" : undefined;
    }
    // One pair of bytes in a thousand is a zlib header, but nearly all real ones start with 0x78.
    if (byHeader === "zlib") {
      const { code, read } = this.run(bytes, "zlib");
      const isPlausible = bytes[0] === 0x78 && code !== "bad_data";
      if (!code || code === "trailing_data" || isPlausible || read >= CONVINCING_LENGTH) {
        return "zlib";
      }
    }
    return this.isConvincing(bytes, "raw") ? "raw" : undefined;
  }

  run(bytes: Uint8Array, format: Format): TrialResult {
    if (this.exhausted) return { code: "limit_exceeded", read: 0, written: 0 };
    const result = this.#tryDecode(bytes, { format, limit: this.#budget });
    this.#budget -= bytes.length + result.written;
    return result;
  }
}

/** What advice calls a format. */
export function formatLabel(format: Format): string {
  return format === "raw" ? "raw DEFLATE" : format;
}
