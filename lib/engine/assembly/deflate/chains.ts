// The hash chains. For every position, a link holds the distance to the last position whose first
// bytes (its prefix) have the same hash.
//
// Links are made ahead of the parse, in a loop of their own. That loop hashes eight positions at
// once, mispredicts no branch, and lets the processor wait for many table entries together. The
// price is that positions inside a match are linked too, which parse.ts avoids for long repeats.
//
// There are two kinds of link. A short prefix finds the nearest match of any use. A long prefix
// makes a chain that is worth following, since nearly all of its entries are good matches.
import { MAX_MATCH, WINDOW_SIZE } from "../alphabets";
import { parse, STRETCH } from "./segment";

/** The long prefix for ordinary data. */
export const LONG_PREFIX: u32 = 6;
/** A hash covers at most three 32-bit words. */
export const MAX_PREFIX: u32 = 12;
/** How far a parser may pass the end of its batch: two literals and a match. */
export const LOOKAHEAD: u32 = 2 + MAX_MATCH;
/** How many positions are linked in one turn. */
const GROUP: usize = 8;

const MAX_HASH_BITS: u32 = 16;
/** The latest position with each hash. A cleared head is address 0, which is out of reach. */
const SHORT_HEADS = memory.data(4 << MAX_HASH_BITS, 64);
const LONG_HEADS = memory.data(4 << MAX_HASH_BITS, 64);

/** Links are 16-bit, in a ring that the low bits of a position index. 65,535 means too far. */
export const RING_POSITIONS: u32 = 1 << 16;
/** The parser may look a window back, while links are made up to a stretch and a match ahead. */
const LIVE_POSITIONS: u32 = WINDOW_SIZE + STRETCH + LOOKAHEAD + <u32> GROUP;
if (LIVE_POSITIONS > RING_POSITIONS) ERROR("The ring of links is too small");
const SHORT_LINKS = memory.data(2 * RING_POSITIONS, 64);
const LONG_LINKS = memory.data(2 * RING_POSITIONS, 64);

export let shortPrefix: u32 = 0;
/** 0 if there is no long chain. */
export let longPrefix: u32 = 0;
/** The ring of long links in use. A message has that of its stream. */
export let longLinks: usize = 0;
/** Turns a hash into the offset of its head. */
let headMask: u32 = 0;
/** The first position that has no link. */
let linkedTo: usize = 0;

/** Starts empty chains for the segment and its history. */
export function startChains(short: u32, long: u32): void {
  shortPrefix = short;
  longPrefix = long;
  longLinks = LONG_LINKS;
  // Small inputs take small tables, which are quick to clear.
  const maxBits = long > 0 ? MAX_HASH_BITS : MAX_HASH_BITS - 1;
  const bits = min(maxBits, 33 - clz(<u32> (parse().end - parse().start) | 1));
  headMask = (4 << bits) - 4;
  memory.fill(SHORT_HEADS, 0, 4 << bits);
  if (long > 0) memory.fill(LONG_HEADS, 0, 4 << bits);
  // From a multiple of GROUP on, no group lies across the end of a ring.
  linkedTo = parse().start;
  if (linkedTo & (GROUP - 1)) extendChains(linkedTo + 1);
}

/** Links all positions before `end`, and up to seven more. */
export function extendChains(end: usize): void {
  end = (end + GROUP - 1) & -GROUP;
  if (end <= linkedTo) return;
  if (longPrefix > 0) link(linkedTo, end, longPrefix, LONG_HEADS, LONG_LINKS);
  link(linkedTo, end, shortPrefix, SHORT_HEADS, SHORT_LINKS);
  linkedTo = end;
}

/** Leaves the positions before `end` out of the chains. No link will lead to them. */
export function skipChains(end: usize): void {
  linkedTo = max(linkedTo, end & -GROUP);
}

/** A match of three bytes seldom pays in a message. */
const MESSAGE_SHORT_PREFIX: u32 = 4;

/**
 * Links a whole message into the tables of its stream, in which the positions before `knownEnd`
 * have been seen. `heads` is two tables of 2^`bits` entries.
 */
export function linkMessage(knownEnd: usize, heads: usize, bits: u32, links: usize): void {
  shortPrefix = MESSAGE_SHORT_PREFIX;
  longPrefix = LONG_PREFIX;
  longLinks = links;
  headMask = (4 << bits) - 4;
  linkWholePrefixes(knownEnd, shortPrefix, heads, SHORT_LINKS);
  linkWholePrefixes(knownEnd, longPrefix, heads + (4 << bits), links);
  linkedTo = usize.MAX_VALUE;
}

/** The last positions wait for the next message, which has the rest of their prefixes. */
function linkWholePrefixes(knownEnd: usize, prefix: u32, heads: usize, links: usize): void {
  const end = max(parse().start, parse().end - (prefix - 1));
  link(max(parse().start, knownEnd - (prefix - 1)), end, prefix, heads, links);
  v128.store(links + ringOffset(end), i16x8.splat(-1));
}

/** Odd numbers with well-mixed bits, one for each word of a prefix. */
const FIRST_FACTOR: u32 = 0x9e3779b1;
const SECOND_FACTOR: u32 = 0x85ebca6b;
const THIRD_FACTOR: u32 = 0xc2b2ae35;
/** Leaves the best-mixed bits of a product, times the four bytes of a head. */
const HASH_SHIFT: u32 = 32 - MAX_HASH_BITS - 2;

/** A factor that is shifted left ignores all but the first `bytes` of a word. */
// @inline
function factorFor(factor: u32, bytes: i32): v128 {
  return i32x4.splat(bytes > 0 ? factor << (32 - 8 * min(bytes, 4)) : 0);
}

/** Links the positions from `at` to `end` by their first `prefix` bytes. */
function link(at: usize, end: usize, prefix: u32, heads: usize, links: usize): void {
  const firstFactor = factorFor(FIRST_FACTOR, prefix);
  const secondFactor = factorFor(SECOND_FACTOR, prefix - 4);
  const thirdFactor = factorFor(THIRD_FACTOR, prefix - 8);
  const mask = i32x4.splat(headMask);
  const base = i32x4.splat(<i32> heads);
  const four = i32x4.splat(4);
  let positions = i32x4.add(i32x4.splat(<i32> at), i32x4(0, 1, 2, 3));
  for (; at + GROUP <= end; at += GROUP) {
    const first = wordsAt(at);
    const second = wordsAt(at + 4);
    let low = i32x4.mul(first, firstFactor);
    let high = i32x4.mul(second, firstFactor);
    if (prefix > 4) {
      const third = wordsAt(at + 8);
      low = i32x4.add(low, i32x4.mul(second, secondFactor));
      high = i32x4.add(high, i32x4.mul(third, secondFactor));
      if (prefix > 8) {
        low = i32x4.add(low, i32x4.mul(third, thirdFactor));
        high = i32x4.add(high, i32x4.mul(wordsAt(at + 12), thirdFactor));
      }
    }
    low = exchange(i32x4.add(v128.and(i32x4.shr_u(low, HASH_SHIFT), mask), base), positions);
    positions = i32x4.add(positions, four);
    high = exchange(i32x4.add(v128.and(i32x4.shr_u(high, HASH_SHIFT), mask), base), positions);
    positions = i32x4.add(positions, four);
    v128.store(links + ringOffset(at), i16x8.narrow_i32x4_u(low, high));
  }
  for (; at < end; at++) {
    const hash = load<u32>(at) * i32x4.extract_lane(firstFactor, 0) +
      load<u32>(at, 4) * i32x4.extract_lane(secondFactor, 0) +
      load<u32>(at, 8) * i32x4.extract_lane(thirdFactor, 0);
    const head = heads + ((hash >> HASH_SHIFT) & headMask);
    store<u16>(links + ringOffset(at), min(<u32> at - load<u32>(head), 0xffff));
    store<u32>(head, at);
  }
}

/** The 32-bit words that start at `at` and at the next three bytes. */
// @inline
function wordsAt(at: usize): v128 {
  return i8x16.swizzle(v128.load(at), i8x16(0, 1, 2, 3, 1, 2, 3, 4, 2, 3, 4, 5, 3, 4, 5, 6));
}

/** Enters four positions in their heads, and gives the distances to those that they replace. */
// @inline
function exchange(heads: v128, positions: v128): v128 {
  let head = i32x4.extract_lane(heads, 0);
  let previous = v128.load32_zero(head);
  v128.store32_lane(head, positions, 0);
  head = i32x4.extract_lane(heads, 1);
  previous = v128.load32_lane(head, previous, 1);
  v128.store32_lane(head, positions, 1);
  head = i32x4.extract_lane(heads, 2);
  previous = v128.load32_lane(head, previous, 2);
  v128.store32_lane(head, positions, 2);
  head = i32x4.extract_lane(heads, 3);
  previous = v128.load32_lane(head, previous, 3);
  v128.store32_lane(head, positions, 3);
  return i32x4.sub(positions, previous);
}

// @inline
function ringOffset(at: usize): usize {
  return (at & (RING_POSITIONS - 1)) << 1;
}

// @inline
export function shortLink(at: usize): u32 {
  return load<u16>(ringOffset(at), SHORT_LINKS);
}

/** `links` is `longLinks`, which the caller keeps in a register. */
// @inline
export function longLink(links: usize, at: usize): u32 {
  return load<u16>(links + ringOffset(at));
}
