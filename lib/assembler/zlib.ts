import { updateAdler32 } from "../format/adler32.ts";
import { uint32BE } from "../format/integers.ts";
import { bytesOf, type Stream } from "./stream.ts";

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
