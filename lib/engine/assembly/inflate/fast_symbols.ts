// The loop that decodes nearly everything. It runs only while a whole turn fits in both buffers,
// and leaves each rare or faulty symbol, unconsumed, to the careful loop.
//
// Its time goes to branches that the processor cannot predict, so it has few. A turn refills the bit
// buffer without a test, writes two bytes for any literal entry, and copies at least 32 bytes for
// any match. The bytes that it writes too many lie in our own memory, and later output replaces
// them. The next entry is loaded before a match is copied, so that the two overlap.
import { MAX_MATCH } from "../alphabets";
import { cursor, OUTPUT, state } from "./state";
import { LINK, LONG_LENGTH } from "./entries";
import { DISTANCE_ROOT_BITS, DISTANCE_TABLE, LITERAL_ROOT_BITS, LITERAL_TABLE } from "./tables";

/** A refill reads eight bytes. */
const INPUT_MARGIN: usize = 8;
/** Three literals and a match. */
const OUTPUT_MARGIN: usize = 3 + MAX_MATCH;

/** For each distance below 16: how to repeat that many bytes across a vector, and then step on. */
const PATTERNS = memory.data(16 * 16, 16);
const PATTERN_STEPS = memory.data(16);

export function initPatterns(): void {
  for (let distance: u32 = 1; distance < 16; distance++) {
    for (let lane: u32 = 0; lane < 16; lane++) {
      store<u8>((distance << 4) + lane, lane % distance, PATTERNS);
    }
    store<u8>(distance, 16 - 16 % distance, PATTERN_STEPS);
  }
}

export function decodeFast(): void {
  let input = cursor().input;
  let output = cursor().output;
  const inputLimit = cursor().inputEnd - INPUT_MARGIN;
  const outputLimit = cursor().outputEnd - OUTPUT_MARGIN;
  if (input >= inputLimit || output >= outputLimit) return;

  // `bits` keeps two spent bits at its low end, so that a mask alone makes it an offset in a table.
  // Whole entries are subtracted from `count`, so only its low six bits mean anything. After a
  // refill 62 bits are input, of which a turn consumes at most 47 before it looks up 12 more.
  let count = state().bitCount;
  if (count >= 56) {
    count -= 8;
    input--;
  }
  let bits = (state().bits | (load<u64>(input) << count)) << 2;
  count += 2;
  let entry = rootLiteralEntry(bits);
  do {
    bits |= load<u64>(input) << count;
    input += (~count >> 3) & 7;
    count |= 56;

    if (<i32> entry < 0) {
      bits >>= entry;
      count -= entry;
      output = putLiterals(output, entry);
      entry = rootLiteralEntry(bits);
      if (<i32> entry < 0) {
        bits >>= entry;
        count -= entry;
        output = putLiterals(output, entry);
        entry = rootLiteralEntry(bits);
        if (<i32> entry < 0) {
          bits >>= entry;
          count -= entry;
          output = putLiterals(output, entry);
          entry = rootLiteralEntry(bits);
        }
        continue;
      }
    }
    if (entry >= LONG_LENGTH) break;

    const distanceBits = bits >> entry;
    const second = load<u32>(<u32> distanceBits & ((4 << DISTANCE_ROOT_BITS) - 4), DISTANCE_TABLE);
    if (second >= LINK) break;
    const target = putLiterals(output, entry);
    const extra = ((<u32> distanceBits >> 2) & ~(<u32> -1 << second)) >> (second >> 8);
    const distance = (second >> 16) + extra;
    const source = target - distance;
    if (<isize> source < <isize> OUTPUT) break;
    bits = distanceBits >> second;
    count -= entry + second;
    const length = entry >> 16;
    entry = rootLiteralEntry(bits);

    copyMatch(target, source, distance, length);
    output = target + length;
  } while (input < inputLimit && output < outputLimit);

  cursor().input = input;
  cursor().output = output;
  state().bits = bits >> 2;
  state().bitCount = (count & 63) - 2;
}

// @inline
function rootLiteralEntry(shiftedBits: u64): u32 {
  return load<u32>(<u32> shiftedBits & ((4 << LITERAL_ROOT_BITS) - 4), LITERAL_TABLE);
}

/** Writes two bytes, and returns the place after those that the entry really has. */
// @inline
function putLiterals(output: usize, entry: u32): usize {
  store<u16>(output, entry >> 8);
  return output + ((entry >> 6) & 3);
}

// @inline
export function copyMatch(target: usize, source: usize, distance: u32, length: u32): void {
  if (distance >= 16) {
    v128.store(target, v128.load(source));
    v128.store(target, v128.load(source, 16), 16);
    for (let done: u32 = 32; done < length; done += 32) {
      v128.store(target + done, v128.load(source + done));
      v128.store(target + done, v128.load(source + done, 16), 16);
    }
  } else {
    const pattern = i8x16.swizzle(v128.load(source), v128.load(distance << 4, PATTERNS));
    const step = <u32> load<u8>(distance, PATTERN_STEPS);
    v128.store(target, pattern);
    for (let done = step; done < length; done += step) v128.store(target + done, pattern);
  }
}
