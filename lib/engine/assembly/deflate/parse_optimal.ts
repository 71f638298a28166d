// The cheapest way through a stretch at the current prices. It works from the end backwards, so
// that each match is priced together with all that follows it, and no match needs to be stored.
//
// A way forward is packed into one integer, so that `min` picks the cheapest with no branch:
//
//   bits 0, 1      how many bytes short of its full length the match is cut
//   bits 2 to 16   its distance, less 1
//   bits 17 on     the price of the rest of the stretch, less that from the next position
import { MAX_MATCH, MIN_MATCH } from "../alphabets";
import { longLink, longLinks, shortLink } from "./chains";
import type { Effort } from "./levels";
import { clipToEnd, differences, matchLength, parse, reachAt, STRETCH } from "./segment";
import { distancePrice, lengthPrices, literalPrice, PRICE_OF_A_BIT } from "./prices";
import { putLiteral, putMatch } from "./tokens";

const CHOICE_MASK = (1 << 17) - 1;
const LITERAL = -1;
/** What a match earns for each byte that it covers of the next stretch. */
const OVERRUN_CREDIT = 2 * PRICE_OF_A_BIT;

/** For each position, the price from there on. Only differences count, so it may wrap. */
const TOTALS = memory.data(4 * (STRETCH + MAX_MATCH + 8), 64) + 16;
const CHOICES = memory.data(4 * STRETCH, 64);

export function parseOptimal(stop: usize, effort: Effort): void {
  choose(parse().at, stop, effort);
  followChoices(parse().at, stop);
}

function choose(first: usize, stop: usize, effort: Effort): void {
  for (let past: u32 = 0; past <= MAX_MATCH; past++) {
    store<i32>((stop - first + past) << 2, -past * OVERRUN_CREDIT, TOTALS);
  }
  const links = longLinks;
  let total: i32 = 0;
  /** The longest match at the next position: its length from bit 16, and its distance. */
  let longest: u32 = 1;
  for (let at = stop - 1; at >= first; at--) {
    const index = (at - first) << 2;
    const reach = reachAt(at);
    let ways = i32x4.splat(i32.MAX_VALUE);
    const inherited = longest & 0xffff;
    if (inherited <= reach && load<u8>(at) == load<u8>(at - inherited)) {
      const length = min((longest >> 16) + 1, MAX_MATCH);
      longest = (length << 16) | inherited;
      if (length >= MIN_MATCH) ways = waysWith(index, length, inherited, total);
    } else {
      longest = 1;
    }
    if (longest >> 16 < effort.enoughLength) {
      const near = shortLink(at);
      if (near <= reach) {
        const length = fullLength(at, near);
        ways = i32x4.min_s(ways, waysWith(index, length, near, total));
        longest = max(longest, (length << 16) | near);
      }
      for (
        let far = longLink(links, at), tries = effort.depth;
        far <= reach;
        far += longLink(links, at - far)
      ) {
        const length = fullLength(at, far);
        ways = i32x4.min_s(ways, waysWith(index, length, far, total));
        longest = max(longest, (length << 16) | far);
        if (--tries == 0) break;
      }
    }
    const match = leastLane(ways);
    const literal = literalPrice(load<u8>(at));
    total += min(match, literal) & ~CHOICE_MASK;
    store<i32>(index, total, TOTALS);
    store<i32>(index, select(match & CHOICE_MASK, LITERAL, match < literal), CHOICES);
  }
}

function followChoices(first: usize, stop: usize): void {
  let at = first;
  let token = parse().token;
  for (; at < stop; token += 4) {
    const choice = load<i32>((at - first) << 2, CHOICES);
    if (choice == LITERAL) {
      putLiteral(token, load<u8>(at++));
    } else {
      const distance = (choice >> 2) + 1;
      const length = fullLength(at, distance) - (choice & 3);
      putMatch(token, length, distance);
      at += length;
    }
  }
  parse().at = at;
  parse().token = token;
}

/** The four ways that take this match: three, two and one byte short, and whole. */
// @inline
function waysWith(index: usize, length: u32, distance: u32, nextTotal: i32): v128 {
  const prices = i32x4.add(v128.load(index + (length << 2), TOTALS - 12), lengthPrices(length));
  const common = i32x4.splat(distancePrice(distance) - nextTotal + ((distance - 1) << 2));
  const ways = i32x4.add(i32x4.add(prices, common), i32x4(3, 2, 1, 0));
  const tooShort = i32x4.gt_s(i32x4(6, 5, 4, 3), i32x4.splat(length));
  return i32x4.max_s(ways, v128.xor(tooShort, i32x4.splat(i32.MIN_VALUE)));
}

// @inline
function fullLength(at: usize, distance: u32): u32 {
  return clipToEnd(at, matchLength(at, distance, differences(at, distance)));
}

// @inline
function leastLane(lanes: v128): i32 {
  const pairs = i32x4.min_s(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.min_s(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}
