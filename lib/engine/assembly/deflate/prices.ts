// What symbols are likely to cost, learnt from the stretches that were parsed before.
import {
  DISTANCE_SYMBOLS,
  distanceExtraBits,
  lengthExtraBits,
  MAX_MATCH,
  MIN_MATCH,
} from "../alphabets";
import { DISTANCE_COUNTS, distanceSymbol, HISTOGRAM_SIZE, lengthSlot, TALLY } from "./tokens";

/** Prices are in eighths of a bit, above the 17 bits in which a parser keeps its choice. */
const PRICE_SHIFT = 17;
export const PRICE_OF_A_BIT = 8 << PRICE_SHIFT;

/** A histogram of floats, in which each stretch weighs half as much as the next. */
const RECENT = memory.data(<i32> HISTOGRAM_SIZE, 64);
/** Laid out like a histogram. A distance's price includes its extra bits. */
const SYMBOL_PRICES = memory.data(<i32> HISTOGRAM_SIZE, 64);
/** Starts at a length of -3. */
const LENGTH_PRICES = memory.data(4 * (MAX_MATCH + 4), 64);

/** The mean cost of a literal, which is all that the lazy parser needs. */
export let literalQuarterBits: i32 = 0;

export function forgetPrices(): void {
  memory.fill(RECENT, 0, HISTOGRAM_SIZE);
  literalQuarterBits = 24;
}

export function learnLiteralCost(): void {
  let total = f32x4.splat(0);
  let weighted = total;
  for (let at: usize = 0; at < 4 * 256; at += 16) {
    const counts = f32x4.convert_i32x4_s(v128.load(at, TALLY));
    total = f32x4.add(total, counts);
    weighted = f32x4.add(weighted, f32x4.mul(counts, log2(counts)));
  }
  const count = sumLanes(total);
  if (count >= 256) literalQuarterBits = <i32> (entropy(count, weighted) / count * 4);
}

export function learnPrices(): void {
  priceAlphabet(0, DISTANCE_COUNTS);
  priceAlphabet(DISTANCE_COUNTS, HISTOGRAM_SIZE);
  for (let symbol: u32 = 0; symbol < DISTANCE_SYMBOLS; symbol++) {
    const at = SYMBOL_PRICES + DISTANCE_COUNTS + (symbol << 2);
    store<u32>(at, load<u32>(at) + distanceExtraBits(symbol) * PRICE_OF_A_BIT);
  }
  for (let length = MIN_MATCH; length <= MAX_MATCH; length++) {
    const slot = lengthSlot(length);
    const price = load<u32>(slot, SYMBOL_PRICES) + lengthExtraBits(slot >> 2) * PRICE_OF_A_BIT;
    store<u32>(length << 2, price, LENGTH_PRICES + 12);
  }
}

function priceAlphabet(start: usize, end: usize): void {
  const half = f32x4.splat(0.5);
  let total = f32x4.splat(0);
  for (let at = start; at < end; at += 16) {
    const latest = f32x4.convert_i32x4_s(v128.load(at, TALLY));
    const counts = f32x4.add(f32x4.mul(v128.load(at, RECENT), half), latest);
    v128.store(at, counts, RECENT);
    total = f32x4.add(total, counts);
  }
  // Every symbol counts as seen half a time more, so that a new one has a price.
  const all = log2(f32x4.splat(sumLanes(total) + 16));
  for (let at = start; at < end; at += 16) {
    const bits = f32x4.sub(all, log2(f32x4.add(v128.load(at, RECENT), half)));
    const eighths = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(bits, f32x4.splat(8))));
    v128.store(at, i32x4.shl(i32x4.max_s(eighths, i32x4.splat(8)), PRICE_SHIFT), SYMBOL_PRICES);
  }
}

// @inline
export function literalPrice(byte: u32): i32 {
  return load<i32>(byte << 2, SYMBOL_PRICES);
}

// @inline
export function distancePrice(distance: u32): i32 {
  return load<i32>(distanceSymbol(distance) << 2, SYMBOL_PRICES + DISTANCE_COUNTS);
}

/** The prices of the four lengths that end with `length`. */
// @inline
export function lengthPrices(length: u32): v128 {
  return v128.load(length << 2, LENGTH_PRICES);
}

// Estimates of size from counts. Wasm's floats give the same results on every machine.

/** The exponent, plus a cubic in the mantissa. */
// @inline
export function log2(values: v128): v128 {
  const roughly = f32x4.mul(f32x4.convert_i32x4_s(values), f32x4.splat(1.0 / 8388608));
  const t = f32x4.sub(roughly, f32x4.floor(roughly));
  const bend = f32x4.sub(f32x4.splat(0.4229), f32x4.mul(t, f32x4.splat(0.1592)));
  const correction = f32x4.mul(f32x4.mul(t, f32x4.sub(f32x4.splat(1), t)), bend);
  return f32x4.add(f32x4.sub(roughly, f32x4.splat(127)), correction);
}

export function sumLanes(lanes: v128): f32 {
  return f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3);
}

/** The bits that `count` symbols need, given the sum of n log n over the count of each. */
export function entropy(count: f32, weighted: v128): f32 {
  return count * f32x4.extract_lane(log2(f32x4.splat(count)), 0) - sumLanes(weighted);
}
