// The gzip and zlib frames around a raw stream. Any field can be given a wrong value.
import { updateAdler32, updateCrc32 } from "../format/checksums.ts";
import type { Format } from "../format/format.ts";
import { uint16LE, uint32BE, uint32LE } from "../format/bytes.ts";
import { bytesOf, type Content, type Stream } from "./stream.ts";

/** The fields of a member (RFC 1952 section 2.3). Those left out are right, or absent. */
export interface GzipFields {
  magic?: [number, number];
  method?: number;
  /** Bits to set in FLG beside those that the fields imply. */
  flags?: number;
  text?: boolean;
  mtime?: number;
  xfl?: number;
  os?: number;
  extra?: Content;
  name?: Content;
  comment?: Content;
  /** True for the right header CRC, or a function of the header before it. */
  headerCrc?: boolean | ((header: Uint8Array) => number);
  crc?: number;
  size?: number;
}

export function gzipHeader(fields: GzipFields = {}): Uint8Array<ArrayBuffer> {
  const { magic = [0x1f, 0x8b], method = 8, mtime = 0, xfl = 0, os = 255 } = fields;
  const { text, headerCrc, extra, name, comment } = fields;
  const flags = [text, headerCrc, extra, name, comment].reduce(
    (bits: number, field, bit) => field === undefined || field === false ? bits : bits | (1 << bit),
    fields.flags ?? 0,
  );
  const header = bytesOf(
    [...magic, method, flags, ...uint32LE(mtime), xfl, os],
    extra === undefined ? "" : bytesOf(uint16LE(extra.length), extra),
    name === undefined ? "" : bytesOf(name, [0]),
    comment === undefined ? "" : bytesOf(comment, [0]),
  );
  if (!headerCrc) return header;
  return bytesOf(header, uint16LE(headerCrc === true ? updateCrc32(header) : headerCrc(header)));
}

export function gzipTrailer(crc: number, size: number): Uint8Array<ArrayBuffer> {
  return bytesOf(uint32LE(crc), uint32LE(size));
}

/** One gzip member around the raw stream `body`. */
export function gzip(body: Stream, fields: GzipFields = {}): Stream {
  const { crc = updateCrc32(body.data), size = body.data.length } = fields;
  return { ...body, bytes: bytesOf(gzipHeader(fields), body.bytes, gzipTrailer(crc, size)) };
}

/** One subfield of an extra field. `id` is two characters. */
export function subfield(id: string, content: Content = ""): Uint8Array<ArrayBuffer> {
  return bytesOf(id, uint16LE(content.length), content);
}

/** The fields of a zlib stream (RFC 1950 section 2.2). Those left out are right. */
export interface ZlibFields {
  method?: number;
  /** CINFO + 8. */
  windowBits?: number;
  /** FLEVEL. */
  level?: number;
  /** FCHECK. */
  check?: number;
  /** DICTID, which also sets FDICT. By default it follows from the body's dictionary. */
  dictionaryId?: number | null;
  adler?: number;
}

export function zlibHeader(fields: ZlibFields = {}): Uint8Array<ArrayBuffer> {
  const { method = 8, windowBits = 15, level = 2, dictionaryId = null } = fields;
  const cmf = ((windowBits - 8) << 4) | method;
  const flg = (level << 6) | (dictionaryId === null ? 0 : 0x20);
  const { check = (31 - (cmf * 256 + flg) % 31) % 31 } = fields;
  return bytesOf([cmf, flg | check], dictionaryId === null ? "" : uint32BE(dictionaryId));
}

/** A zlib stream around the raw stream `body`. */
export function zlib(body: Stream, fields: ZlibFields = {}): Stream {
  const { dictionaryId = body.dictionary && updateAdler32(body.dictionary) } = fields;
  const { adler = updateAdler32(body.data) } = fields;
  const header = zlibHeader({ ...fields, dictionaryId });
  return { ...body, bytes: bytesOf(header, body.bytes, uint32BE(adler)) };
}

/** The raw stream `body` in `format`, with the plainest header. */
export function frame(body: Stream, format: Format): Stream {
  return format === "gzip" ? gzip(body) : format === "zlib" ? zlib(body) : body;
}
