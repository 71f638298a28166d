import type { Bytes } from "./bytes.ts";
/** The three ways to carry DEFLATE data: gzip (RFC 1952), zlib (RFC 1950) and raw (RFC 1951). */
export type Format = "gzip" | "zlib" | "raw";

export const FORMATS: readonly Format[] = ["gzip", "zlib", "raw"];

/** The furthest that a DEFLATE match reaches back (RFC 1951 section 2). */
export const WINDOW_SIZE = 32768;

/** The CM value for DEFLATE in both gzip and zlib headers, and the only one defined. */
export const DEFLATE_METHOD = 8;

/** What messages call one stream of several: "gzip member 2", "zlib stream 1". */
export function memberName(format: Format, number: number): string {
  return `${format} ${format === "gzip" ? "member" : "stream"} ${number}`;
}

/**
 * The fields of a gzip header (RFC 1952 section 2.3.1). A header that was read can be written
 * again as it is, and gives the same bytes.
 */
export interface GzipHeader {
  /**
   * The original file name. It is read as UTF-8 where it is valid UTF-8, else as Latin-1, and
   * written as Latin-1 where that reads back the same, else as UTF-8. Never trust it as a path.
   */
  name?: string;
  /** The exact bytes of the name. They are written unless `name` is set to anything else. */
  nameBytes?: Uint8Array;
  /** A comment for people, encoded like the name. */
  comment?: string;
  /** The exact bytes of the comment. They are written unless `comment` is set to anything else. */
  commentBytes?: Uint8Array;
  /** The modification time in seconds since 1970. The default, 0, means none. */
  mtime?: number;
  /** The operating system byte. The default, 255, means unknown. */
  os?: number;
  /** The XFL byte. By default it is 4 at levels 0 and 1, 2 at level 9, and else 0. */
  xfl?: number;
  /** The extra field, without its length: at most 65,535 bytes. */
  extra?: Bytes;
  /** The FTEXT flag, a hint that the data is text. */
  text?: boolean;
  /** Whether the header ends with its own checksum. */
  headerCrc?: boolean;
}

/**
 * A header as it was read. The gzip fields are set for gzip only, and a raw stream has no fields.
 */
export interface Header extends GzipHeader {
  /** The format of the stream. */
  format: Format;
  /** The size of the header in bytes. */
  length: number;
  /** gzip: the extra field, without its length. */
  extra?: Uint8Array;
  /** zlib: the base-2 logarithm of the declared window, 8 to 15. */
  windowBits?: number;
  /** zlib: FLEVEL, from 0 for the fastest compression to 3 for the smallest. */
  levelHint?: number;
  /** zlib: the Adler-32 of the dictionary that the stream needs, if any. */
  dictionaryId?: number;
}

/** Reads one header from chunks of any size. Bad data throws a `StreamFault`. */
export interface HeaderReader {
  /** Set once the last byte of the header is read. */
  readonly header: Header | undefined;
  /** Takes bytes of `input` from `at` on, and returns the offset of the first that it left. */
  read(input: Uint8Array, at: number): number;
}
