// CRC-32 without a carry-less multiply.
//
// x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC polynomial, and stays one when x is
// replaced by x^128. So a 16-byte word can be cancelled by XORing it into four later words. That
// folds any input onto its last 300 words, and tables do those.

const REFLECTED_POLYNOMIAL: u32 = 0xedb88320;
/** Entry `256 * n + byte` is the remainder of `byte` followed by `n` zero bytes. */
const TABLES = memory.data(8 * 1024, 64);

const REACH: usize = 300 * 16;
const BATCH: usize = 1024 * 16;
/** The folded words: the last REACH bytes of earlier batches, then the current batch. */
const FOLDED = memory.data(<i32> (REACH + BATCH), 64);
const REMAINDER = memory.data(<i32> REACH, 64);

initTables();

function initTables(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) {
      remainder = (remainder >> 1) ^ (remainder & 1 ? REFLECTED_POLYNOMIAL : 0);
    }
    store<u32>(byte << 2, remainder, TABLES);
  }
  for (let at: usize = 0; at < 7 * 1024; at += 4) {
    const shorter = load<u32>(at, TABLES);
    store<u32>(at, (shorter >> 8) ^ load<u32>((shorter & 0xff) << 2, TABLES), TABLES + 1024);
  }
}

export function crc32(data: usize, length: usize, previous: u32): u32 {
  if (length < 2 * REACH) return ~byTables(data, length, ~previous);
  const end = data + length;
  const foldEnd = data + (length & ~15) - REACH;

  // The state before the data acts like one word that is folded into the first.
  memory.fill(FOLDED, 0, REACH);
  store<u32>(FOLDED, ~previous);
  while (data < foldEnd) {
    const batch = min(BATCH, foldEnd - data);
    fold(data, batch, FOLDED + REACH);
    memory.copy(FOLDED, FOLDED + batch, REACH);
    data += batch;
  }
  // The last words take what is folded into them, and pass nothing on.
  memory.fill(FOLDED + REACH, 0, REACH);
  fold(data, REACH, REMAINDER);
  data += REACH;
  return ~byTables(data, end - data, byTables(REMAINDER, REACH, 0));
}

function fold(data: usize, length: usize, target: usize): void {
  for (let at: usize = 0; at < length; at += 16) {
    const far = v128.xor(v128.load(at, FOLDED), v128.load(at, FOLDED + 89 * 16));
    const near = v128.xor(v128.load(at, FOLDED + 117 * 16), v128.load(at, FOLDED + 155 * 16));
    v128.store(target + at, v128.xor(v128.xor(far, near), v128.load(data + at)));
  }
}

function byTables(data: usize, length: usize, state: u32): u32 {
  const end = data + length;
  for (; data + 8 <= end; data += 8) {
    const low = load<u32>(data) ^ state;
    const high = load<u32>(data, 4);
    const rest = load<u32>((high << 2) & 0x3fc, TABLES + 3 * 1024) ^
      load<u32>((high >> 6) & 0x3fc, TABLES + 2 * 1024) ^
      load<u32>((high >> 14) & 0x3fc, TABLES + 1024) ^ load<u32>((high >> 22) & 0x3fc, TABLES);
    state = (rest ^ load<u32>((low << 2) & 0x3fc, TABLES + 7 * 1024) ^
      load<u32>((low >> 6) & 0x3fc, TABLES + 6 * 1024)) ^
      (load<u32>((low >> 14) & 0x3fc, TABLES + 5 * 1024) ^
        load<u32>((low >> 22) & 0x3fc, TABLES + 4 * 1024));
  }
  for (; data < end; data++) {
    state = (state >> 8) ^ load<u32>(((state ^ load<u8>(data)) & 0xff) << 2, TABLES);
  }
  return state;
}
