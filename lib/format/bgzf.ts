// BGZF (section 4.1 of the SAM specification) is gzip in small members, called blocks. The extra
// field of each holds a subfield "BC" with the size of the block, so a reader can step from block
// to block without decoding. An empty block with fixed bytes marks the end of the file.
import { firstDifference, readUint16LE, uint16LE } from "./bytes.ts";
import { DEFLATE_METHOD, type Header } from "./format.ts";
import { FEXTRA, FIXED_HEADER_LENGTH, ID1, ID2 } from "./gzip.ts";
import { fromHex } from "./text.ts";

/** The most bytes in a block, both as it is stored and as it is decoded. */
export const MAX_BGZF_BLOCK_SIZE = 65536;
/** The data of one block, as bgzip cuts it. It fits in a block even if it cannot be compressed. */
export const BGZF_DATA_SIZE = 0xff00;
/** The usual header: the fixed fields, XLEN, and the subfield, which ends with the size less 1. */
export const BGZF_HEADER_LENGTH = 18;
export const BGZF_END_LENGTH = 28;

const END_OF_FILE = "1f8b0804 00000000 00ff 0600 4243 0200 1b00 0300 00000000 00000000";
/** "BC" as a little-endian number. */
const SUBFIELD_ID = 0x4342;
const SUBFIELD_HEADER_LENGTH = 4;

/** The block that ends a file. Its first `BGZF_HEADER_LENGTH` bytes are the usual header. */
export function bgzfEndOfFile(): Uint8Array<ArrayBuffer> {
  return fromHex(END_OF_FILE);
}

/** Whether the last bytes of `bytes` are the end-of-file block. */
export function endsWithBgzfEnd(bytes: Uint8Array): boolean {
  return firstDifference(bytes.subarray(-BGZF_END_LENGTH), bgzfEndOfFile()) < 0;
}

export const MISSING_BGZF_END =
  "This is BGZF without its end-of-file block, so it may have been cut between two blocks";

/** Whether `last`, the last member of a valid file, is a BGZF block with data. */
export function lacksBgzfEnd(last: { header?: Header; size: number }): boolean {
  return last.size > 0 && bgzfBlockSize(last.header?.extra) !== undefined;
}

/** The offset of the 16-bit size field in a gzip extra field, or -1 if it has none. */
export function findBgzfSizeField(extra: Uint8Array): number {
  for (let at = 0; at + SUBFIELD_HEADER_LENGTH + 2 <= extra.length;) {
    const length = readUint16LE(extra, at + 2);
    if (readUint16LE(extra, at) === SUBFIELD_ID && length === 2) return at + SUBFIELD_HEADER_LENGTH;
    at += SUBFIELD_HEADER_LENGTH + length;
  }
  return -1;
}

/** The size that a gzip extra field claims for its whole member, or undefined if it is not BGZF. */
export function bgzfBlockSize(extra: Uint8Array | undefined): number | undefined {
  const at = extra ? findBgzfSizeField(extra) : -1;
  return at < 0 ? undefined : readUint16LE(extra!, at) + 1;
}

/** A copy of a BGZF extra field that claims `size`. Without `extra`, it is the usual one. */
export function withBgzfSize(size: number, extra?: Uint8Array): Uint8Array {
  const copy = (extra ?? bgzfEndOfFile().subarray(FIXED_HEADER_LENGTH + 2, BGZF_HEADER_LENGTH))
    .slice();
  copy.set(uint16LE(size - 1), findBgzfSizeField(copy));
  return copy;
}

/**
 * The size that the block at `at` claims, if it has the usual header, which is the only one that
 * bgzip writes or reads. `BGZF_HEADER_LENGTH` bytes are needed. The claim may be false.
 */
export function bgzfBlockSizeAt(bytes: Uint8Array, at: number): number | undefined {
  const extraAt = at + FIXED_HEADER_LENGTH + 2;
  const isUsual = bytes[at] === ID1 && bytes[at + 1] === ID2 && bytes[at + 2] === DEFLATE_METHOD &&
    bytes[at + 3] === FEXTRA && readUint16LE(bytes, extraAt - 2) === SUBFIELD_HEADER_LENGTH + 2;
  return isUsual ? bgzfBlockSize(bytes.subarray(extraAt, at + BGZF_HEADER_LENGTH)) : undefined;
}
