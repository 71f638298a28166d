// From a path to its content: decoded if it is gzip, and else as it is.

import { OutputCollector } from "../../format/bytes.ts";
import { LEAST_EVIDENCE } from "../../format/diagnosis/diagnose.ts";
import { FlateError } from "../../format/flate_error.ts";
import { DEFLATE_METHOD } from "../../format/format.ts";
import { startsFormat } from "../../format/framing.ts";
import { ID1, ID2 } from "../../format/gzip.ts";
import { plural, toHex } from "../../format/text.ts";
import { Decoder } from "../decoder.ts";
import {
  checkDecompressOptions,
  type DecompressOptions,
  type DecompressSettings,
  DEFAULT_MEMORY_LIMIT,
} from "../decompress_options.ts";
import { type Content, DecodedContent, StoredContent } from "./content.ts";
import { checkPath, resolveDots } from "./file_system.ts";

export interface ReadSettings extends DecompressSettings {
  /** Whether a file that is not gzip is passed through. */
  allowsPlain: boolean;
}

export function checkReadOptions(options?: DecompressOptions, defaultLimit?: number): ReadSettings {
  const settings = checkDecompressOptions(options, defaultLimit);
  // Plain text may start like zlib, as "x^2" does, so zlib is decoded only when it is asked for.
  const allowsPlain = (options?.format ?? "auto") === "auto";
  return { ...settings, allowsPlain, formats: allowsPlain ? ["gzip"] : settings.formats };
}

export async function openSource(
  path: string | URL,
): Promise<{ source: Deno.FsFile; isSeekable: boolean }> {
  checkPath(path);
  const source = await Deno.open(typeof path === "string" ? await resolveDots(path) : path);
  try {
    const { isDirectory, isFile, isBlockDevice } = await source.stat();
    if (!isDirectory) return { source, isSeekable: isFile || isBlockDevice === true };
    throw new Deno.errors.IsADirectory(`Cannot read ${path}: it is a folder, expected a file`);
  } catch (error) {
    source.close();
    throw error;
  }
}

export async function openContent(stored: StoredContent, settings: ReadSettings): Promise<Content> {
  let head = await stored.head(LEAST_EVIDENCE);
  // A pipe is waited for only if its first bytes could be those of damaged gzip.
  if (startsFormat("gzip", head) === "no" && head.subarray(0, LEAST_EVIDENCE).includes(ID1)) {
    head = await stored.head(MANGLED_LENGTH);
  }
  return settings.allowsPlain && !isGzip(head)
    ? limitContent(stored, settings.maxOutputLength)
    : new DecodedContent(stored, { settings, head });
}

function limitContent(stored: Content, limit: number): Content {
  const refuse = (): never => {
    const message = `Cannot read the file: it passes the limit of ${plural(limit, "byte")}`;
    throw new FlateError(message, { code: "limit_exceeded", offset: limit });
  };
  return {
    async at(position) {
      const bytes = await stored.at(position);
      if (position + bytes.length <= limit || bytes.length === 0) return bytes;
      return position < limit ? bytes.subarray(0, limit - position) : refuse();
    },
    async size() {
      const size = await stored.size();
      return size > limit ? refuse() : size;
    },
  };
}

const MANGLED_LENGTH = 16;
/** How 1f 8b 08 and its flags look in hex after they were handled as text. */
const MANGLED_STARTS = [
  // After a byte-order mark or a line end.
  /^(efbbbf|fffe|feff|0d0a|0a|20){1,2}1f8b08[01]/,
  // Through a string: 8b became U+FFFD, or its character in Latin-1 or another code page.
  /^(efbbbf)?1f(efbfbd|[cd].[89ab].|e2[89ab]...)08[01]/,
  /^(fffe)?1f00....0800[01].00|^(feff)?001f....000800[01]/,
  // Through ASCII: 8b lost its high bit, or became ? or a space. XFL and OS have to fit too.
  /^(efbbbf)?1f(0b|3f|1a|20)08[01].(..){4}0[024](0.|[137]f|1[3a]|20)/,
  // Or 8b was dropped, as were the bytes of MTIME and OS that are not ASCII.
  /^(efbbbf)?1f08[01].(..){0,4}0[024]/,
];
/** Other data that passes for DEFLATE goes wrong long before it gives this much. */
const CONVINCING_OUTPUT = 32 * 1024;

/** Whether a file that starts with `head` is gzip, even if the damage is in its magic number. */
export function isGzip(head: Uint8Array): boolean {
  if (startsFormat("gzip", head) === "yes") return true;
  const start = toHex(head.subarray(0, MANGLED_LENGTH));
  if (MANGLED_STARTS.some((pattern) => pattern.test(start))) return true;
  return (head[0] === ID1 || head[1] === ID2) && head[2] === DEFLATE_METHOD && decodesMended(head);
}

function decodesMended(head: Uint8Array): boolean {
  const mended = head.slice();
  mended.set([ID1, ID2]);
  const decoder = new Decoder(checkDecompressOptions({ maxOutputLength: CONVINCING_OUTPUT }));
  decoder.feed(mended);
  try {
    let event = decoder.nextEvent();
    while (event instanceof Uint8Array) event = decoder.nextEvent();
    return event !== undefined;
  } catch (error) {
    if (!(error instanceof FlateError)) throw error;
    return error.code === "limit_exceeded";
  }
}

/**
 * Reads a file that may or may not be gzipped. Its content decides, not its name: gzip is decoded,
 * and anything else is passed through. Damaged gzip throws a `FlateError`. With a `format`, the
 * file must be in that format. Needs Deno, and permission to read.
 *
 * @param path The file.
 * @param options How to decompress.
 * @returns Its content.
 * @throws {FlateError} As a rejection, if the data is bad or the content passes the limit.
 * @throws {TypeError | RangeError} As a rejection, if an argument is wrong.
 *
 * @example
 * ```ts
 * import { readFile } from "@flatecheck/flatecheck";
 *
 * async function readConfig(path: string): Promise<unknown> {
 *   const bytes = await readFile(path, { maxOutputLength: 1 << 20 });
 *   return JSON.parse(new TextDecoder().decode(bytes));
 * }
 * ```
 */
export async function readFile(
  path: string | URL,
  options?: DecompressOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const settings = checkReadOptions(options, DEFAULT_MEMORY_LIMIT);
  const { source, isSeekable } = await openSource(path);
  try {
    const content = await openContent(new StoredContent(source, { isSeekable }), settings);
    const size = content instanceof DecodedContent ? 0 : (await source.stat()).size;
    // A plain file that is too long is refused before it is read.
    if (size > settings.maxOutputLength) await content.size();
    const output = new OutputCollector(size);
    for (;;) {
      const bytes = await content.at(output.length);
      if (bytes.length === 0) return output.take();
      output.append(bytes);
    }
  } finally {
    source.close();
  }
}
