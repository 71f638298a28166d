import { join } from "node:path";
import type { EncoderOptions } from "../../../lib/conformance/implementation.ts";
import { encodeHeaderText } from "../../../lib/format/gzip.ts";
import { scratchFolder } from "../process/supervisor.ts";

export type Operation = "decompress" | "compress";

let files = 0;

/**
 * The variables that tell a command what to do. Bytes go in a file, since a variable holds neither
 * a zero byte nor more than 128 KiB. An option that is not set removes an inherited variable.
 */
export function environmentFor(
  operation: Operation,
  { format, level, windowBits, dictionary, header = {} }: EncoderOptions,
): Record<string, string | undefined> {
  const { name, comment, extra, mtime, os, text, headerCrc } = header;
  return {
    FLATECHECK_OPERATION: operation,
    FLATECHECK_FORMAT: format,
    FLATECHECK_LEVEL: asNumber(level),
    FLATECHECK_WINDOW_BITS: asNumber(windowBits),
    FLATECHECK_DICTIONARY_FILE: asFile(dictionary),
    FLATECHECK_NAME_FILE: asFile(name),
    FLATECHECK_COMMENT_FILE: asFile(comment),
    FLATECHECK_EXTRA_FILE: asFile(extra),
    FLATECHECK_MTIME: asNumber(mtime),
    FLATECHECK_OS: asNumber(os),
    FLATECHECK_TEXT: asNumber(text),
    FLATECHECK_HEADER_CRC: asNumber(headerCrc),
  };
}

function asNumber(value?: number | boolean): string | undefined {
  return value === undefined ? undefined : String(Number(value));
}

function asFile(value?: Uint8Array | string): string | undefined {
  if (value === undefined) return undefined;
  const path = join(scratchFolder(), `option-${++files}`);
  Deno.writeFileSync(path, typeof value === "string" ? encodeHeaderText(value) : value);
  return path;
}
