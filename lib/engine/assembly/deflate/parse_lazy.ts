// Takes the best match on a chain, unless one that starts a byte or two later is better.
//
// A candidate is packed into one integer, so that `max` picks the best with no branch:
//
//   bits 0 to 15   the distance
//   bits 16, 17    how many literals come before it
//   bits 18 on     its worth: 4 for each byte that it covers, less 1 for each bit of its distance
import { MAX_MATCH, MIN_MATCH } from "../alphabets";
import { longLink, longLinks, longPrefix, shortLink, shortPrefix } from "./chains";
import type { Effort } from "./levels";
import { clipToEnd, differences, matchLength, mismatch, parse, reachAt } from "./segment";
import { literalQuarterBits } from "./prices";
import { putLiteral, putMatch } from "./tokens";

const SKIP_SHIFT = 16;
const WORTH_SHIFT = 18;
const BELOW_WORTH = (1 << WORTH_SHIFT) - 1;
/** A candidate this good is within a few bytes of the greatest length. */
const LONGEST = (4 * MAX_MATCH + 16) << WORTH_SHIFT;
/** A match costs about this many quarter bits, less four for each leading zero of its distance. */
const MATCH_QUARTER_BITS = 152;

export function parseLazy(stop: usize, effort: Effort): void {
  const prefixMask: u32 = (1 << shortPrefix) - 1;
  const links = longLinks;
  let at = parse().at;
  let token = parse().token;
  for (; at < stop; token += 4) {
    const near = shortLink(at);
    const different = differences(at, near);
    if (mismatch(different, prefixMask, near) != 0) {
      putLiteral(token, load<u8>(at++));
      continue;
    }
    const reach = reachAt(at);
    let best = candidate(matchLength(at, near, different), near);
    for (
      let far = longLink(links, at), tries = effort.depth;
      far <= reach && best < LONGEST;
      far += longLink(links, at - far)
    ) {
      best = max(best, candidate(matchLength(at, far, differences(at, far)), far));
      if (--tries == 0) break;
    }
    if (effort.shortDepth > 0 && lengthOf(best) < longPrefix) {
      best = findShort(at, best, reach, effort.shortDepth);
    }
    let length = lengthOf(best);
    if (length < MIN_MATCH || !beatsLiterals(length, distanceOf(best))) {
      putLiteral(token, load<u8>(at++));
      continue;
    }
    while (length < effort.enoughLength && at + length + 2 < parse().end && at < stop) {
      const later = findLater(links, at, best, reach, effort.lazyDepth);
      if (later == (best | BELOW_WORTH) || lengthOf(later) < MIN_MATCH) break;
      length = lengthOf(later);
      best = candidate(length, distanceOf(later));
      for (let skip = (later >> SKIP_SHIFT) & 3; skip > 0; skip--, token += 4) {
        putLiteral(token, load<u8>(at++));
      }
    }
    length = clipToEnd(at, length);
    putMatch(token, length, distanceOf(best));
    at += length;
  }
  parse().at = at;
  parse().token = token;
}

/** The matches that are too short to be on the long chain, beyond the nearest. */
// @inline
function findShort(at: usize, best: i32, reach: u32, depth: i32): i32 {
  const near = shortLink(at);
  for (let far = near + shortLink(at - near); far <= reach; far += shortLink(at - far)) {
    best = max(best, candidate(ctz(differences(at, far) | (1 << longPrefix)), far));
    if (--depth == 0) break;
  }
  return best;
}

/**
 * A candidate worth more than `current`, or else `current | BELOW_WORTH`. A better match nearly
 * always covers the byte at which this one ends, so the chain to follow is the one that ends there.
 */
// @inline
function findLater(links: usize, at: usize, current: i32, reach: u32, depth: i32): i32 {
  let best = current | BELOW_WORTH;
  const near = shortLink(at + 1);
  if (near <= reach) best = max(best, laterCandidate(at, near));
  const anchor = at + <usize> max<i32>(1, lengthOf(current) + 1 - longPrefix);
  for (let far = longLink(links, anchor); far <= reach; far += longLink(links, anchor - far)) {
    best = max(best, laterCandidate(at, far));
    if (--depth == 0) break;
  }
  return best;
}

// @inline
function candidate(length: u32, distance: u32): i32 {
  return (((length << 2) + clz(distance)) << WORTH_SHIFT) | distance;
}

/** The match at `distance`, after as many of the first two bytes as have to be literals. */
// @inline
function laterCandidate(at: usize, distance: u32): i32 {
  const different = differences(at, distance);
  const skip = min(different & 3, 2);
  const withSkipped = candidate(matchLength(at, distance, different & ~3), distance);
  return withSkipped - skip * ((4 << WORTH_SHIFT) - (1 << SKIP_SHIFT));
}

// @inline
function distanceOf(packed: i32): u32 {
  return packed & 0xffff;
}

// @inline
function lengthOf(packed: i32): u32 {
  return <u32> ((packed >> WORTH_SHIFT) - clz(distanceOf(packed))) >> 2;
}

// @inline
function beatsLiterals(length: u32, distance: u32): bool {
  return <i32> length * literalQuarterBits + clz(distance) * 4 >= MATCH_QUARTER_BITS;
}
