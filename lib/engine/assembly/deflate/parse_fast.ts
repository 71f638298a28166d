// The parsers of levels 1 and 2. Both are greedy: they take the first match that they find.
//
// The quick parser needs no chains, since only the positions where it stops enter its hash table.
// That saves the work for the bytes inside matches, and loses the matches that start there. The
// greedy parser has a link for every position, and tries the nearest candidate.
import { shortLink } from "./chains";
import { clipToEnd, differences, matchLength, mismatch, parse } from "./segment";
import { putLiteral, putMatch } from "./tokens";

const HASH_BITS: u32 = 13;
const PREFIX: u32 = 5;
/** An entry has a position and its first four bytes, so a miss is known without looking there. */
const TABLE = memory.data(8 << HASH_BITS, 64);

export function startQuick(): void {
  memory.fill(TABLE, 0, 8 << HASH_BITS);
  for (let at = parse().start; at < parse().first; at++) enter(at);
}

export function parseQuick(stop: usize): void {
  const windowSize = <u64> parse().windowSize;
  let at = parse().at;
  let token = parse().token;
  for (; at < stop; token += 4) {
    const gap = enter(at);
    if (gap <= windowSize) {
      const distance = <u32> gap;
      const length = clipToEnd(at, matchLength(at, distance, differences(at, distance)));
      putMatch(token, length, distance);
      at += length;
    } else {
      putLiteral(token, load<u8>(at++));
    }
  }
  parse().at = at;
  parse().token = token;
}

/** Gives the distance to the position that `at` replaces, or 2^32 or more if their bytes differ. */
// @inline
function enter(at: usize): u64 {
  const bytes = load<u64>(at);
  const factor = (<u64> 0x9e3779b1 << 32 | 0x85ebca6b) << (64 - 8 * PREFIX);
  const offset = <u32> ((bytes * factor) >> (64 - HASH_BITS)) << 3;
  const entry = (bytes << 32) | <u64> at;
  const previous = load<u64>(offset, TABLE);
  store<u64>(offset, entry, TABLE);
  return entry - previous;
}

/** With one candidate to try, a longer prefix than the shortest match finds a better one. */
export const GREEDY_PREFIX: u32 = 5;
const FIRST_FOUR_BYTES: u32 = 0b1111;

export function parseGreedy(stop: usize): void {
  let at = parse().at;
  let token = parse().token;
  for (; at < stop; token += 4) {
    const distance = shortLink(at);
    const different = differences(at, distance);
    if (mismatch(different, FIRST_FOUR_BYTES, distance) == 0) {
      const length = clipToEnd(at, matchLength(at, distance, different));
      putMatch(token, length, distance);
      at += length;
    } else {
      putLiteral(token, load<u8>(at++));
    }
  }
  parse().at = at;
  parse().token = token;
}
