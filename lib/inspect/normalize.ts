import { ByteBuffer, type Bytes, toBytes } from "../format/bytes.ts";
import type { GzipHeader, Header } from "../format/format.ts";
import type { FramingOptions } from "../format/framing.ts";
import { Normalizer } from "./normalizer.ts";

/** What to change, and how to read the input. */
export interface NormalizeOptions extends FramingOptions {
  /**
   * The header to give every member instead of the neutral one. What `readHeader` returns is
   * reproduced byte for byte. Fields that are left out are neutral, but XFL then stays as it is.
   */
  header?: GzipHeader | Header;
  /** Whether to make one member of all, for decoders that stop after the first. */
  join?: boolean;
}

/**
 * Rewrites the framing of compressed data without recompressing it, so that copies which differ in
 * their headers become equal. Each gzip header becomes the neutral one: no name, comment or extra
 * field, MTIME 0, XFL 0 and OS 255. A zlib header becomes `78 9c`. Zero padding is dropped.
 *
 * All data is verified, and bad data throws a `FlateError`.
 *
 * @example
 * ```ts
 * import { compress, normalize, readHeader } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const original = compress("foo", { header: { name: "foo.txt", os: 3 } });
 * const copy = compress("foo", { header: { os: 0 } });
 * assertEquals(normalize(copy), normalize(original));
 * assertEquals(normalize(copy, { header: readHeader(original) }), original);
 * ```
 */
export function normalize(data: Bytes, options?: NormalizeOptions): Uint8Array<ArrayBuffer> {
  const bytes = toBytes(data);
  const output = new ByteBuffer();
  const normalizer = new Normalizer((piece) => output.append(piece), options);
  normalizer.push(bytes);
  normalizer.finish();
  return output.bytes.slice();
}
