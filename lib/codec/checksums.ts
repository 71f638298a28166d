import { selectChecksums } from "../engine/engine.ts";
import { type Bytes, toBytes } from "../format/bytes.ts";
import { checkInteger } from "../format/validate.ts";

/**
 * The CRC-32 that gzip uses.
 *
 * @param data The bytes to sum.
 * @param previous The result for the bytes before `data`, to continue it.
 * @returns The checksum, as an unsigned integer.
 * @throws {TypeError | RangeError} If `data` is not bytes, or `previous` is not a 32-bit integer.
 *
 * @example
 * ```ts
 * import { crc32 } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * const foo = new TextEncoder().encode("foo");
 * assertEquals(crc32(foo.subarray(1), crc32(foo.subarray(0, 1))), 0x8c736521);
 * ```
 */
export function crc32(data: Bytes, previous = 0): number {
  return selectChecksums().crc32(toBytes(data), checkPrevious(previous));
}

/**
 * The Adler-32 that zlib uses.
 *
 * @param data The bytes to sum.
 * @param previous The result for the bytes before `data`, to continue it.
 * @returns The checksum, as an unsigned integer.
 * @throws {TypeError | RangeError} If `data` is not bytes, or `previous` is not a 32-bit integer.
 *
 * @example
 * ```ts
 * import { adler32 } from "@flatecheck/flatecheck";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(adler32(new TextEncoder().encode("foo")), 0x02820145);
 * ```
 */
export function adler32(data: Bytes, previous = 1): number {
  return selectChecksums().adler32(toBytes(data), checkPrevious(previous));
}

/** Other libraries give checksums as signed integers, so those are taken too. */
function checkPrevious(previous: number): number {
  return checkInteger("previous", previous, [-(2 ** 31), 2 ** 32 - 1]) >>> 0;
}
