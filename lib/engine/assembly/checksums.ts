// The entry of the checksum module. The other two modules export all of this as well, so that each
// can sum data where it lies in its own memory.
export { adler32 } from "./adler32";
export { crc32 } from "./crc32";

/** Data from outside is copied here in pieces that stay in the processor's cache. */
export const CHECKSUM_INPUT_SIZE: usize = 256 * 1024;
export const CHECKSUM_INPUT = memory.data(<i32> CHECKSUM_INPUT_SIZE, 64);
