// Choosing the cheapest kind of block, and writing it.
import {
  DISTANCE_SYMBOLS,
  distanceExtraBits,
  DYNAMIC_BLOCK,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_BLOCK,
  FIXED_DISTANCE_SYMBOLS,
  FIXED_LITERAL_SYMBOLS,
  lengthBase,
  lengthExtraBits,
  LITERAL_SYMBOLS,
  MAX_CODE_LENGTH,
  MAX_STORED_LENGTH,
  MIN_MATCH,
  STORED_BLOCK,
  writeFixedLengths,
} from "../alphabets";
import { alignToByte, writeBits, writeCode, writer } from "./bit_writer";
import { planDynamicHeader, writeDynamicHeader } from "./dynamic_header";
import { assignCodes, buildLengths } from "./huffman";
import { DISTANCE_COUNTS, FIRST_MATCH_TOKEN, HISTOGRAM_SYMBOLS, NO_DISTANCE } from "./tokens";

/** The three bits of every block's header, padded to a byte, then LEN and NLEN. */
export const STORED_HEADER_SIZE: u32 = 5;

// These three are laid out like a histogram, with a byte for each symbol.
const DYNAMIC_LENGTHS = memory.data(HISTOGRAM_SYMBOLS, 16);
const FIXED_LENGTHS = memory.data(HISTOGRAM_SYMBOLS, 16);
const EXTRA_BITS = memory.data(HISTOGRAM_SYMBOLS, 16);

/** For the low nine bits of a token: the code with its extra bits, and their number from bit 24. */
const TOKEN_CODES = memory.data(4 * 512, 64);
const LENGTH_CODES = memory.data(4 * (FIXED_LITERAL_SYMBOLS - END_OF_BLOCK), 4);
/** For a distance symbol: the code, its length from bit 16, and with extra bits from bit 24. */
const DISTANCE_CODES = memory.data(4 * FIXED_DISTANCE_SYMBOLS, 64);
/** Spares a run of small inputs the building of the same codes. */
let codesAreFixed = false;

export function initBlockCosts(): void {
  writeFixedLengths(FIXED_LENGTHS);
  for (let symbol = FIRST_LENGTH_SYMBOL; symbol < LITERAL_SYMBOLS; symbol++) {
    store<u8>(symbol, lengthExtraBits(symbol), EXTRA_BITS);
  }
  for (let symbol: u32 = 0; symbol < DISTANCE_SYMBOLS; symbol++) {
    store<u8>(symbol, distanceExtraBits(symbol), EXTRA_BITS + FIXED_LITERAL_SYMBOLS);
  }
}

/** The type of block that takes the fewest bits for `length` bytes with this histogram. */
export function planBlock(histogram: usize, length: u32): u32 {
  store<u32>(histogram, 1, 4 * END_OF_BLOCK);
  buildLengths(histogram, LITERAL_SYMBOLS, MAX_CODE_LENGTH, DYNAMIC_LENGTHS);
  const distanceLengths = DYNAMIC_LENGTHS + FIXED_LITERAL_SYMBOLS;
  buildLengths(histogram + DISTANCE_COUNTS, DISTANCE_SYMBOLS, MAX_CODE_LENGTH, distanceLengths);
  const dynamicBits = planDynamicHeader(DYNAMIC_LENGTHS) + weigh(histogram, DYNAMIC_LENGTHS);
  const fixedBits = weigh(histogram, FIXED_LENGTHS);
  const codedBits = min(dynamicBits, fixedBits) + weigh(histogram, EXTRA_BITS);
  if (storedSize(length) * 8 < codedBits + 3) return STORED_BLOCK;
  return fixedBits <= dynamicBits ? FIXED_BLOCK : DYNAMIC_BLOCK;
}

/** The sum of each symbol's count times its byte in `bitsPerSymbol`. */
function weigh(histogram: usize, bitsPerSymbol: usize): u32 {
  let sums = i32x4.splat(0);
  for (let symbol: u32 = 0; symbol < HISTOGRAM_SYMBOLS; symbol += 4) {
    const bits = i32x4.extend_low_i16x8_u(v128.load8x8_u(bitsPerSymbol + symbol));
    sums = i32x4.add(sums, i32x4.mul(bits, v128.load(histogram + (symbol << 2))));
  }
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) + i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3);
}

/** The bytes that stored blocks take for `length` bytes of data. */
export function storedSize(length: u32): u32 {
  return length +
    STORED_HEADER_SIZE * max(<u32> 1, (length + MAX_STORED_LENGTH - 1) / MAX_STORED_LENGTH);
}

/** Writes at least one stored block, and as few as will do. */
export function writeStoredBlocks(start: usize, end: usize, isFinal: bool): void {
  do {
    const length = min(<u32> (end - start), MAX_STORED_LENGTH);
    writeBits(u32(isFinal && start + length == end) | (STORED_BLOCK << 1), 3);
    alignToByte();
    writeBits(length | (~length << 16), 32);
    memory.copy(writer().output, start, length);
    writer().output += length;
    start += length;
  } while (start < end);
}

/** Writes the tokens from `start` to `end` as the fixed or dynamic block that was planned last. */
export function writeCodedBlock(type: u32, start: usize, end: usize, isFinal: bool): void {
  writeBits(u32(isFinal) | (type << 1), 3);
  const isFixed = type == FIXED_BLOCK;
  if (!isFixed) writeDynamicHeader();
  if (!(isFixed && codesAreFixed)) buildCodes(isFixed ? FIXED_LENGTHS : DYNAMIC_LENGTHS);
  codesAreFixed = isFixed;
  writeTokens(start, end);
  writeCode(load<u32>(LENGTH_CODES));
}

function buildCodes(lengths: usize): void {
  assignCodes(lengths, FIXED_LITERAL_SYMBOLS, TOKEN_CODES);
  memory.copy(LENGTH_CODES, TOKEN_CODES + 4 * END_OF_BLOCK, 4 * (LITERAL_SYMBOLS - END_OF_BLOCK));
  // In rising order, so that length 258 ends up with its own symbol.
  for (let symbol = FIRST_LENGTH_SYMBOL; symbol < LITERAL_SYMBOLS; symbol++) {
    const code = load<u32>((symbol - END_OF_BLOCK) << 2, LENGTH_CODES);
    if (code == 0) continue;
    const extraBits = lengthExtraBits(symbol);
    const first = FIRST_MATCH_TOKEN + lengthBase(symbol) - MIN_MATCH;
    for (let extra: u32 = 0; extra < <u32> 1 << extraBits; extra++) {
      const tokenCode = code + (extra << (code >> 24)) + (extraBits << 24);
      store<u32>((first + extra) << 2, tokenCode, TOKEN_CODES);
    }
  }
  assignCodes(lengths + FIXED_LITERAL_SYMBOLS, FIXED_DISTANCE_SYMBOLS, DISTANCE_CODES);
  for (let symbol: u32 = 0; symbol < DISTANCE_SYMBOLS; symbol++) {
    const code = load<u32>(symbol << 2, DISTANCE_CODES);
    const widened = code + ((code >> 24) << 16) + (distanceExtraBits(symbol) << 24);
    store<u32>(symbol << 2, widened, DISTANCE_CODES);
  }
  store<u32>(NO_DISTANCE << 2, 0, DISTANCE_CODES);
}

/** A literal is written like a match whose distance takes no bits, so nothing here branches. */
function writeTokens(start: usize, end: usize): void {
  let bits = writer().bits;
  let count = writer().bitCount;
  let output = writer().output;
  for (let at = start; at < end; at += 4) {
    const token = load<u32>(at);
    const first = load<u32>((token << 2) & 0x7fc, TOKEN_CODES);
    const second = load<u32>((token >> 7) & 0x7c, DISTANCE_CODES);
    const distance = (second & 0xffff) | ((token >> 16) << (second >> 16));
    bits |= (<u64> (first & 0xffffff) | (<u64> distance << (first >> 24))) << count;
    count += (first >> 24) + (second >> 24);
    store<u64>(output, bits);
    output += count >> 3;
    bits >>= count & 56;
    count &= 7;
  }
  writer().bits = bits;
  writer().bitCount = count;
  writer().output = output;
}
