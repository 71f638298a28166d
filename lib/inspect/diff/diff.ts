import { type Bytes, toBytes } from "../../format/bytes.ts";
import type { FramingOptions } from "../../format/framing.ts";
import { Differ } from "./differ.ts";
import type { Diff, Side } from "./difference.ts";

/**
 * Says why two compressed inputs differ: in header fields only, in how the same content is
 * encoded, or in content. Bad data never throws, and is listed as damage. Unless `options` names a
 * format, an input that is neither gzip nor zlib is taken as raw DEFLATE if it is valid as that.
 *
 * @example
 * ```ts
 * import { compress, diff } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const windows = compress("foo", { header: { os: 10 } });
 * const linux = compress("foo", { header: { os: 3 } });
 * assertEquals(diff(windows, linux).verdict, "header");
 * assertEquals(diff(linux, compress("foo", { level: 0 })).verdict, "encoding");
 * assertEquals(diff(linux, compress("bar")).verdict, "content");
 * ```
 */
export function diff(a: Bytes, b: Bytes, options?: FramingOptions): Diff {
  const unread: Partial<Record<Side, Uint8Array>> = { a: toBytes(a, "a"), b: toBytes(b, "b") };
  const differ = new Differ(options);
  for (let side; (side = differ.advance());) {
    differ.feed(side, unread[side]);
    unread[side] = undefined;
  }
  return differ.result();
}
