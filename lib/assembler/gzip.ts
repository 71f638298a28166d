import { updateCrc32 } from "../format/crc32.ts";
import { uint16LE, uint32LE } from "../format/integers.ts";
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
