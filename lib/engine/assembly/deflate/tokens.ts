// The parse of a segment: a 32-bit token for each literal or match.
//
//   bits 0 to 8    a literal, or 256 plus the length less 3
//   bits 9 to 13   the distance symbol, or NO_DISTANCE
//   bits 16 to 28  the distance's extra bits
import {
  distanceBase,
  FIRST_LENGTH_SYMBOL,
  FIXED_DISTANCE_SYMBOLS,
  FIXED_LITERAL_SYMBOLS,
  lengthBase,
  LITERAL_SYMBOLS,
  MAX_MATCH,
  MIN_MATCH,
} from "../alphabets";
import { MAX_SEGMENT_LENGTH } from "./segment";

export const TOKENS = memory.data(4 * MAX_SEGMENT_LENGTH + 64, 64);
export const FIRST_MATCH_TOKEN: u32 = 256;
export const NO_DISTANCE: u32 = 30;

/** A histogram counts the literal/length symbols, then the distance symbols, in 32 bits each. */
export const HISTOGRAM_SYMBOLS: u32 = FIXED_LITERAL_SYMBOLS + FIXED_DISTANCE_SYMBOLS;
export const HISTOGRAM_SIZE: usize = 4 * HISTOGRAM_SYMBOLS;
export const DISTANCE_COUNTS: usize = 4 * FIXED_LITERAL_SYMBOLS;
/** Counts the tokens of the stretch being parsed. */
export const TALLY = memory.data(<i32> HISTOGRAM_SIZE, 64);

/** For each length, its symbol's offset in a histogram. */
const LENGTH_SLOTS = memory.data(2 * (MAX_MATCH + 1), 2);

export function initTokens(): void {
  for (let symbol = FIRST_LENGTH_SYMBOL; symbol < LITERAL_SYMBOLS; symbol++) {
    const end = symbol + 1 < LITERAL_SYMBOLS ? lengthBase(symbol + 1) : MAX_MATCH + 1;
    for (let length = lengthBase(symbol); length < end; length++) {
      store<u16>(length << 1, symbol << 2, LENGTH_SLOTS);
    }
  }
}

// @inline
export function lengthSlot(length: u32): u32 {
  return load<u16>(length << 1, LENGTH_SLOTS);
}

// @inline
export function distanceSymbol(distance: u32): u32 {
  const extraBits = 30 - clz((distance - 1) | 2);
  return (extraBits << 1) + ((distance - 1) >> extraBits);
}

// @inline
export function putLiteral(token: usize, byte: u32): void {
  store<u32>(token, byte | (NO_DISTANCE << 9));
  store<u32>(byte << 2, load<u32>(byte << 2, TALLY) + 1, TALLY);
}

// @inline
export function putMatch(token: usize, length: u32, distance: u32): void {
  const offset = distance - 1;
  const extraBits = 30 - clz(offset | 2);
  const symbol = (extraBits << 1) + (offset >> extraBits);
  const extra = offset & ~(<u32> -1 << extraBits);
  store<u32>(token, (length + FIRST_MATCH_TOKEN - MIN_MATCH) | (symbol << 9) | (extra << 16));
  const slot = <u32> load<u16>(length << 1, LENGTH_SLOTS);
  store<u32>(slot, load<u32>(slot, TALLY) + 1, TALLY);
  const count = load<u32>(symbol << 2, TALLY + DISTANCE_COUNTS);
  store<u32>(symbol << 2, count + 1, TALLY + DISTANCE_COUNTS);
}

/** Writes `count` matches of the greatest length. */
export function putLongestMatches(token: usize, count: u32, distance: u32): void {
  putMatch(token, MAX_MATCH, distance);
  const value = load<u32>(token);
  for (let index: u32 = 1; index < count; index++) store<u32>(token + (index << 2), value);
  const lengthCount = TALLY + lengthSlot(MAX_MATCH);
  const distanceCount = TALLY + DISTANCE_COUNTS + (distanceSymbol(distance) << 2);
  store<u32>(lengthCount, load<u32>(lengthCount) + count - 1);
  store<u32>(distanceCount, load<u32>(distanceCount) + count - 1);
}

// @inline
export function isLongestMatch(token: u32): bool {
  return (token & 0x1ff) == FIRST_MATCH_TOKEN + MAX_MATCH - MIN_MATCH;
}

export function tokenDistance(token: u32): u32 {
  return distanceBase((token >> 9) & 0x1f) + (token >> 16);
}
