import { uint16LE } from "../format/bytes.ts";
import type { Deflater, SegmentEnd } from "./engine.ts";

export const MAX_STORED_LENGTH = 0xffff;
const BLOCK_HEADER_LENGTH = 5;

let output: Uint8Array | undefined;

/** Level 0 for every engine: stored blocks of the greatest length (RFC 1951 section 3.2.4). */
export const storedDeflater: Deflater = {
  segmentSize: MAX_STORED_LENGTH,

  deflate(segment: Uint8Array, end: SegmentEnd): Uint8Array {
    output ??= new Uint8Array(MAX_STORED_LENGTH + 2 * BLOCK_HEADER_LENGTH);
    let length = 0;
    if (segment.length > 0 || end === "finish") {
      output.set(blockHeader(segment.length, end === "finish"));
      output.set(segment, BLOCK_HEADER_LENGTH);
      length = BLOCK_HEADER_LENGTH + segment.length;
    }
    // Protocols such as WebSocket rely on a flush ending in an empty block.
    if (end === "sync" || end === "full") {
      output.set(blockHeader(0, false), length);
      length += BLOCK_HEADER_LENGTH;
    }
    return output.subarray(0, length);
  },
};

function blockHeader(length: number, isFinal: boolean): number[] {
  return [Number(isFinal), ...uint16LE(length), ...uint16LE(~length)];
}
