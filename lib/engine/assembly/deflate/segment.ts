// The encoder's input, the place of the parse in it, and the comparison of two positions.
//
// A segment is the data of one call, and its history is the window before it. The output depends on
// those two alone, so it is the same wherever and whenever the segment is encoded. A position is
// an address in memory.
import { MAX_MATCH, MAX_STORED_LENGTH, WINDOW_SIZE } from "../alphabets";

/** Just under 1 MiB, and a whole number of stored blocks. */
export const MAX_SEGMENT_LENGTH: u32 = 16 * MAX_STORED_LENGTH;
/** A segment is parsed in stretches of about this length, and a block is made of whole ones. */
export const STRETCH: u32 = 16384;
/** How much `repeatLength` compares in one turn. */
const REPEAT_STEP: u32 = 64;
/** Comparisons read this far past the end. The bytes there are zeroed, so they change nothing. */
export const PADDING: u32 = MAX_MATCH + REPEAT_STEP;
/** A candidate is read before it is found to be too far, so every 16-bit distance must be safe. */
const MARGIN: u32 = 1 << 16;

const AREA = memory.data(MARGIN + WINDOW_SIZE + MAX_SEGMENT_LENGTH + PADDING, 64);
/** The host puts the segment here, and the history straight before it. */
export const INPUT: usize = AREA + MARGIN + WINDOW_SIZE;

@unmanaged
export class Parse {
  /** The next byte to parse. */
  at: usize;
  /** Where the next token goes. */
  token: usize;
  /** The first byte of the history. */
  start: usize;
  /** The first byte of the segment. */
  first: usize;
  end: usize;
  windowSize: u32;
}

const PARSE = memory.data(<i32> offsetof<Parse>(), 16);

// @inline
export function parse(): Parse {
  return changetype<Parse>(PARSE);
}

export function setSegment(first: usize, historyLength: u32, length: u32, windowBits: u32): void {
  parse().start = first - historyLength;
  parse().first = first;
  parse().end = first + length;
  parse().windowSize = 1 << windowBits;
  memory.fill(first + length, 0, PADDING);
}

/** The greatest distance that a match at `at` may have. */
// @inline
export function reachAt(at: usize): u32 {
  return min(parse().windowSize, <u32> (at - parse().start));
}

/** A bit for each of the next 16 bytes that differs from the byte `distance` before it. */
// @inline
export function differences(at: usize, distance: u32): u32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at - distance))) ^ 0xffff;
}

/** Not zero if a byte in `prefixMask` differs, or the distance is too far: one branch for both. */
// @inline
export function mismatch(different: u32, prefixMask: u32, distance: u32): u32 {
  return (different & prefixMask) | ((parse().windowSize - distance) >> 31);
}

/** The length, up to 258, of a match with these first `differences`. It may pass the end. */
// @inline
export function matchLength(at: usize, distance: u32, different: u32): u32 {
  let length: u32 = 0;
  while (different == 0) {
    length += 16;
    different = differences(at + length, distance) | (u32(length == 256) << 2);
  }
  return length + ctz(different);
}

// @inline
export function clipToEnd(at: usize, length: u32): u32 {
  return min(length, <u32> (parse().end - at));
}

/** How many bytes from `from` on equal those `distance` before them, with no limit but the end. */
export function repeatLength(from: usize, distance: u32): u32 {
  const end = parse().end;
  let at = from;
  for (; at < end; at += REPEAT_STEP) {
    const back = at - distance;
    const low = v128.or(
      v128.xor(v128.load(at), v128.load(back)),
      v128.xor(v128.load(at, 16), v128.load(back, 16)),
    );
    const high = v128.or(
      v128.xor(v128.load(at, 32), v128.load(back, 32)),
      v128.xor(v128.load(at, 48), v128.load(back, 48)),
    );
    if (v128.any_true(v128.or(low, high))) {
      at += matchLength(at, distance, differences(at, distance));
      break;
    }
  }
  return <u32> (min(at, end) - from);
}
