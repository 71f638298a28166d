// Decoding tables. The next bits of input index a root table, and codes that are too long for it go
// on in a subtable.
//
// The root table for literals and lengths is large, because one entry may then hold two symbols, or
// a length with its extra bits. That saves look-ups and, above all, branches. The price is the time
// to build it for each block, so it grows by doubling, with a copy for each code length, and pairs
// are added only when enough input follows to repay them.
import {
  CODE_LENGTH_SYMBOLS,
  DISTANCE_SYMBOLS,
  LITERAL_SYMBOLS,
  MAX_CODE_LENGTH,
  reverseCode,
} from "../alphabets";
import { lowBits } from "./bit_reader";
import {
  BIT_COUNT,
  CODE_LENGTH_ENTRIES,
  DISTANCE_ENTRIES,
  INVALID,
  isLink,
  KIND,
  LINK,
  LITERAL_ENTRIES,
  LITERALS_ONLY,
  LONG_LENGTH,
  withCodeLength,
} from "./entries";

export const LITERAL_ROOT_BITS: u32 = 12;
export const DISTANCE_ROOT_BITS: u32 = 10;
const CODE_LENGTH_ROOT_BITS: u32 = 7;

// All subtables of a code are as wide as its longest codeword needs. In a complete code, each holds
// at least two symbols, so there are at most half as many subtables as symbols.
const LITERAL_TABLE_ENTRIES: u32 = (1 << LITERAL_ROOT_BITS) +
  (LITERAL_SYMBOLS / 2 << MAX_CODE_LENGTH - LITERAL_ROOT_BITS);
const DISTANCE_TABLE_ENTRIES: u32 = (1 << DISTANCE_ROOT_BITS) +
  (DISTANCE_SYMBOLS / 2 << MAX_CODE_LENGTH - DISTANCE_ROOT_BITS);
/** A link has the 12 bits below KIND for the place of its subtable. */
const MOST_SUBTABLE_ENTRIES: u32 = 1 << 12;
if (LITERAL_TABLE_ENTRIES - (1 << LITERAL_ROOT_BITS) > MOST_SUBTABLE_ENTRIES) {
  ERROR("A link cannot reach every subtable");
}
export const LITERAL_TABLE = memory.data(4 * LITERAL_TABLE_ENTRIES, 64);
export const DISTANCE_TABLE = memory.data(4 * DISTANCE_TABLE_ENTRIES, 64);
/** No code of this alphabet is longer than its root. */
const CODE_LENGTH_TABLE = memory.data(4 << CODE_LENGTH_ROOT_BITS, 64);

/** For each code length, how many symbols have it and, in a row of 1 KiB, which. */
const COUNTS = memory.data(16 * 4, 16);
const SYMBOLS_BY_LENGTH = memory.data(16 * 1024, 64);
/** For each number of bits, the lengths whose code and extra bits come to that: place and entry. */
const WHOLE_LENGTH_COUNTS = memory.data(32 * 4, 16);
const WHOLE_LENGTHS = memory.data(16 * 256, 64);
/** From entry 2^n on, for each n bits: what they add to an entry that holds one literal. */
const FOLLOWERS = memory.data((4 << LITERAL_ROOT_BITS) + 16, 64);

// @inline
export function literalEntry(bits: u64): u32 {
  return lookUp(LITERAL_TABLE, LITERAL_ROOT_BITS, bits);
}

// @inline
export function distanceEntry(bits: u64): u32 {
  return lookUp(DISTANCE_TABLE, DISTANCE_ROOT_BITS, bits);
}

// @inline
export function codeLengthEntry(bits: u64): u32 {
  return load<u32>(lowBits(bits, CODE_LENGTH_ROOT_BITS) << 2, CODE_LENGTH_TABLE);
}

// @inline
function lookUp(table: usize, rootBits: u32, bits: u64): u32 {
  const entry = load<u32>(table + (lowBits(bits, rootBits) << 2));
  if (!isLink(entry)) return entry;
  const start = (<u32> 1 << rootBits) + ((entry & ~KIND) >> 16);
  return load<u32>(table + ((start + lowBits(bits >> rootBits, (entry >> 8) & 15)) << 2));
}

/** With `pairs`, an entry that holds a literal holds the next symbol too, where that fits. */
export function buildLiteralTable(lengths: usize, count: u32, pairs: bool): bool {
  if (!sortSymbols(lengths, count)) return false;
  for (let at: usize = 0; at < 128; at += 16) v128.store(at, i32x4.splat(0), WHOLE_LENGTH_COUNTS);
  store<u32>(LITERAL_TABLE, INVALID | 1);
  let code: u32 = 0;
  for (let length: u32 = 1; length <= LITERAL_ROOT_BITS; length++) {
    code = addCodes(LITERAL_TABLE, LITERAL_ENTRIES, length, code << 1);
    addWholeLengths(length, code);
    if (pairs && length < LITERAL_ROOT_BITS) noteFollowers(length);
  }
  if (pairs) addPairs();
  addSubtables(LITERAL_TABLE, LITERAL_ROOT_BITS, LITERAL_ENTRIES, code);
  return true;
}

export function buildDistanceTable(lengths: usize, count: u32): bool {
  return build(DISTANCE_TABLE, DISTANCE_ROOT_BITS, DISTANCE_ENTRIES, lengths, count);
}

export function buildCodeLengthTable(lengths: usize): bool {
  const count = CODE_LENGTH_SYMBOLS;
  return build(CODE_LENGTH_TABLE, CODE_LENGTH_ROOT_BITS, CODE_LENGTH_ENTRIES, lengths, count) &&
    countOf(0) < count - 1;
}

function build(table: usize, rootBits: u32, entries: usize, lengths: usize, count: u32): bool {
  if (!sortSymbols(lengths, count)) return false;
  store<u32>(table, INVALID | 1);
  let code: u32 = 0;
  for (let length: u32 = 1; length <= rootBits; length++) {
    code = addCodes(table, entries, length, code << 1);
  }
  addSubtables(table, rootBits, entries, code);
  return true;
}

let longest: u32 = 0;

/**
 * Groups the symbols by length, and says whether they make a complete code. As in zlib, a code may
 * also have no symbol or a single one-bit symbol (RFC 1951 section 3.2.7).
 */
function sortSymbols(lengths: usize, count: u32): bool {
  for (let at: usize = 0; at < 64; at += 16) v128.store(at, i32x4.splat(0), COUNTS);
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const length = <u32> load<u8>(lengths + symbol);
    const index = countOf(length);
    store<u32>(length << 2, index + 1, COUNTS);
    store<u16>((length << 10) + (index << 1), symbol, SYMBOLS_BY_LENGTH);
  }
  let space: u32 = 0;
  longest = 0;
  for (let length: u32 = 1; length <= MAX_CODE_LENGTH; length++) {
    space += countOf(length) << (MAX_CODE_LENGTH - length);
    longest = select(length, longest, countOf(length));
  }
  return space == 1 << MAX_CODE_LENGTH || (space < 1 << MAX_CODE_LENGTH && longest <= 1);
}

// @inline
function countOf(length: u32): u32 {
  return load<u32>(length << 2, COUNTS);
}

// @inline
function entryOf(entries: usize, length: u32, index: u32): u32 {
  const symbol = <u32> load<u16>((length << 10) + (index << 1), SYMBOLS_BY_LENGTH);
  return withCodeLength(load<u32>(entries + (symbol << 2)), length);
}

/**
 * The table for `length` bits is two copies of the one for a bit less, with the codes of that length
 * added from `code` on. Returns the code after them.
 */
function addCodes(table: usize, entries: usize, length: u32, code: u32): u32 {
  const size = <usize> 2 << length;
  if (size >= 512) memory.copy(table + size, table, size);
  else for (let at = table; at < table + size; at += 16) v128.store(at + size, v128.load(at));
  for (let index: u32 = 0, end = countOf(length); index < end; index++) {
    store<u32>(table + (reverseCode(code++, length) << 2), entryOf(entries, length, index));
  }
  return code;
}

/** Treats a length's extra bits as more bits of its code. `codeEnd` follows the newest codes. */
function addWholeLengths(length: u32, codeEnd: u32): void {
  // Length symbols come last among the codes of one length.
  for (let index = countOf(length), code = codeEnd; index > 0;) {
    const entry = entryOf(LITERAL_ENTRIES, length, --index);
    const place = reverseCode(--code, length);
    if (<i32> entry < 0) break;
    const bits = entry & BIT_COUNT;
    if ((entry & KIND) != LONG_LENGTH || bits > LITERAL_ROOT_BITS) continue;
    const waiting = load<u32>(bits << 2, WHOLE_LENGTH_COUNTS);
    store<u32>(bits << 2, waiting + 8, WHOLE_LENGTH_COUNTS);
    store<u32>((bits << 8) + waiting, place, WHOLE_LENGTHS);
    store<u32>((bits << 8) + waiting, entry, WHOLE_LENGTHS + 4);
  }
  const end = (length << 8) + load<u32>(length << 2, WHOLE_LENGTH_COUNTS);
  for (let at = length << 8; at < end; at += 8) {
    const entry = load<u32>(at, WHOLE_LENGTHS + 4);
    const step: u32 = 4 << (entry >> 8);
    let whole = entry & 0x1ff00ff;
    for (let slot = load<u32>(at, WHOLE_LENGTHS) << 2; slot < <u32> 4 << length; slot += step) {
      store<u32>(slot, whole, LITERAL_TABLE);
      whole += 1 << 16;
    }
  }
}

/** Turns the table so far, which has the symbols of at most `length` bits, into followers. */
function noteFollowers(length: u32): void {
  const size = <usize> 4 << length;
  for (let at: usize = 0; at < size; at += 16) {
    const entries = v128.load(at, LITERAL_TABLE);
    const secondLiteral = v128.or(
      v128.and(i32x4.shl(entries, 8), i32x4.splat(0xff0000)),
      v128.and(entries, i32x4.splat(0xff)),
    );
    // Adding the sign a second time clears it.
    const length = v128.and(
      v128.or(entries, i32x4.splat(LITERALS_ONLY)),
      i32x4.lt_s(entries, i32x4.splat(LONG_LENGTH)),
    );
    v128.store(
      size + at,
      v128.bitselect(secondLiteral, length, i32x4.shr_s(entries, 31)),
      FOLLOWERS,
    );
  }
}

function addPairs(): void {
  let firstCode: u32 = 0;
  for (let length: u32 = 1; length < LITERAL_ROOT_BITS; length++) {
    const step: u32 = 4 << length;
    const size: u32 = 4 << (LITERAL_ROOT_BITS - length);
    for (let index: u32 = 0, end = countOf(length); index < end; index++) {
      const entry = entryOf(LITERAL_ENTRIES, length, index);
      if (<i32> entry >= 0) break;
      let slot = reverseCode(firstCode + index, length) << 2;
      for (let at = size; at < size << 1; at += 8, slot += step << 1) {
        const followers = load<u64>(at, FOLLOWERS);
        store<u32>(slot, entry + <u32> followers, LITERAL_TABLE);
        store<u32>(slot + step, entry + <u32> (followers >> 32), LITERAL_TABLE);
      }
    }
    firstCode = (firstCode + countOf(length)) << 1;
  }
}

/** `firstPrefix` is the first root code that no shorter symbol took. All later ones are links. */
function addSubtables(table: usize, rootBits: u32, entries: usize, firstPrefix: u32): void {
  if (longest <= rootBits) return;
  const subBits = longest - rootBits;
  const rootSize: u32 = 1 << rootBits;
  const capacity = table == LITERAL_TABLE ? LITERAL_TABLE_ENTRIES : DISTANCE_TABLE_ENTRIES;
  if (rootSize + (rootSize - firstPrefix << subBits) > capacity) unreachable();
  for (let prefix = firstPrefix; prefix < rootSize; prefix++) {
    const link = LINK | ((prefix - firstPrefix) << (subBits + 16)) | (subBits << 8);
    store<u32>(table + (reverseCode(prefix, rootBits) << 2), link);
  }
  let code = firstPrefix;
  for (let length = rootBits + 1; length <= longest; length++) {
    const tailBits = length - rootBits;
    code <<= 1;
    for (let index: u32 = 0, end = countOf(length); index < end; index++, code++) {
      const start = rootSize + (((code >> tailBits) - firstPrefix) << subBits);
      const entry = entryOf(entries, length, index);
      const first = reverseCode(code, length) >> rootBits;
      for (let slot = first; slot < <u32> 1 << subBits; slot += 1 << tailBits) {
        store<u32>(table + ((start + slot) << 2), entry);
      }
    }
  }
}
