// Hash chains that last from one flush to the next.
//
// A message is a short segment that has a history. To link 32 KiB of history for 150 bytes of data
// would take ten times as long as the rest of the work. So a stream may keep its window and its
// chains in a slot, and each message adds only itself.
//
// A slot is a cache. Every position is linked, with fixed prefixes and table sizes, so the links
// within the window are the same whether they were kept or made again from the history. The host
// can therefore give a slot to another stream at any time, and no output changes. The price is
// tables that are smaller than those of a long segment.
import { WINDOW_SIZE } from "../alphabets";
import { linkMessage, RING_POSITIONS } from "./chains";
import { INPUT, PADDING, parse, setSegment } from "./segment";

/** Past this length, linking the history again is less than a third of the work. */
export const MAX_MESSAGE_LENGTH: u32 = 8192;
export const SLOT_COUNT: u32 = 128;

const HASH_BITS: u32 = 13;
/** The data grows to this length. Then the window slides back to the start of the slot. */
const CAPACITY: u32 = WINDOW_SIZE + MAX_MESSAGE_LENGTH + 1024;

// The parts of a slot, after its data: a long link for each byte, both tables of heads, and the
// length of the data. Short links are not kept, since only those of the message itself are read.
const LINKS: usize = (CAPACITY + PADDING + 63) & ~63;
const HEADS: usize = 3 * LINKS;
const HEADS_SIZE: usize = 2 * (4 << HASH_BITS);
const FILLED: usize = HEADS + HEADS_SIZE;
/** A multiple of the ring's length, so that a position's index in the ring is its offset. */
const SLOT_SIZE: usize = 3 * RING_POSITIONS;
if (LINKS > RING_POSITIONS || FILLED + 4 > SLOT_SIZE) ERROR("The parts of a slot do not fit");

/** The slots lie past all other data. The system gives memory only to those that are written. */
const PAGE_SIZE: usize = 1 << 16;
const SLOTS: usize = PAGE_SIZE * memory.grow(<i32> (SLOT_COUNT * SLOT_SIZE / PAGE_SIZE));

/**
 * Moves the message at INPUT to a slot, and links it. With `isKept`, the slot has the history.
 * Without, the history lies before INPUT.
 */
export function setMessage(
  index: u32,
  isKept: bool,
  historyLength: u32,
  length: u32,
  windowBits: u32,
): void {
  const slot = SLOTS + index * SLOT_SIZE;
  let filled = load<u32>(slot, FILLED);
  if (!isKept) {
    memory.fill(slot + HEADS, 0, HEADS_SIZE);
    memory.copy(slot, INPUT - historyLength, historyLength);
    filled = historyLength;
  } else if (filled + length > CAPACITY) {
    slide(slot, filled - historyLength, historyLength);
    filled = historyLength;
  }
  memory.copy(slot + filled, INPUT, length);
  store<u32>(slot, filled + length, FILLED);
  setSegment(slot + filled, historyLength, length, windowBits);
  linkMessage(isKept ? parse().first : parse().start, slot + HEADS, HASH_BITS, slot + LINKS);
}

/** Drops the first bytes of a slot. Links are distances, so they only move. */
function slide(slot: usize, dropped: u32, kept: u32): void {
  memory.copy(slot, slot + dropped, kept);
  memory.copy(slot + LINKS, slot + LINKS + 2 * dropped, 2 * kept);
  const shift = i32x4.splat(dropped);
  for (let at = slot + HEADS; at < slot + HEADS + HEADS_SIZE; at += 16) {
    // An old head stops at 0, or it would wrap around and come into reach again.
    v128.store(at, i32x4.max_s(i32x4.sub(v128.load(at), shift), i32x4.splat(0)));
  }
}
