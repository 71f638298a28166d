// Where blocks end. Each stretch of the parse starts as a block of its own, and neighbours are
// joined, the best pair first, for as long as one code for both costs less than a second header.
import { entropy, log2, sumLanes } from "./prices";
import { MAX_SEGMENT_LENGTH, STRETCH } from "./segment";
import { DISTANCE_COUNTS, HISTOGRAM_SIZE, TALLY } from "./tokens";

/** Every stretch but the last has at least STRETCH bytes. */
export const MAX_BLOCKS: u32 = MAX_SEGMENT_LENGTH / STRETCH + 1;
/** A dynamic header takes about this many bits, and these for each symbol in use. */
const HEADER_BITS: f32 = 200;
const HEADER_BITS_A_SYMBOL: f32 = 3.5;

@unmanaged
export class Block {
  inputEnd: usize;
  tokensEnd: usize;
  histogram: usize;
  next: Block | null;
  previous: Block | null;
  bits: f32;
  /** The bits of this block and the next as one. */
  joinedBits: f32;
}

const BLOCKS = memory.data(32 * MAX_BLOCKS, 32);
const HISTOGRAMS = memory.data(<i32> HISTOGRAM_SIZE * MAX_BLOCKS, 64);
const NO_COUNTS = memory.data(<i32> HISTOGRAM_SIZE, 64);
let blockCount: u32 = 0;

// @inline
function blockAt(index: u32): Block {
  return changetype<Block>(BLOCKS + (index << 5));
}

export function clearBlocks(): void {
  blockCount = 0;
}

/** Makes a block of the stretch that was just parsed, and clears the tally for the next. */
export function addBlock(inputEnd: usize, tokensEnd: usize): void {
  const block = blockAt(blockCount);
  block.inputEnd = inputEnd;
  block.tokensEnd = tokensEnd;
  block.histogram = HISTOGRAMS + HISTOGRAM_SIZE * blockCount;
  block.next = null;
  block.previous = blockCount > 0 ? blockAt(blockCount - 1) : null;
  if (blockCount > 0) blockAt(blockCount - 1).next = block;
  blockCount++;
  for (let at: usize = 0; at < HISTOGRAM_SIZE; at += 16) {
    v128.store(block.histogram + at, v128.load(at, TALLY));
    v128.store(at, i32x4.splat(0), TALLY);
  }
}

/** Joins the blocks that should be one, and returns the first. */
export function joinBlocks(): Block {
  const first = blockAt(0);
  if (blockCount == 1) return first;
  for (let index: u32 = 0; index < blockCount; index++) {
    blockAt(index).bits = estimateBits(blockAt(index).histogram, NO_COUNTS);
    estimateJoin(blockAt(index));
  }
  for (let block = bestToJoin(); block; block = bestToJoin()) joinWithNext(block);
  return first;
}

function bestToJoin(): Block | null {
  let best: Block | null = null;
  let bestSaving: f32 = 0;
  let block = blockAt(0);
  for (let next = block.next; next; next = block.next) {
    const saving = block.bits + next.bits - block.joinedBits;
    if (saving > bestSaving) {
      best = block;
      bestSaving = saving;
    }
    block = next;
  }
  return best;
}

function joinWithNext(block: Block): void {
  const next = changetype<Block>(block.next);
  for (let at: usize = 0; at < HISTOGRAM_SIZE; at += 16) {
    const sum = i32x4.add(v128.load(block.histogram + at), v128.load(next.histogram + at));
    v128.store(block.histogram + at, sum);
  }
  block.inputEnd = next.inputEnd;
  block.tokensEnd = next.tokensEnd;
  block.bits = block.joinedBits;
  block.next = next.next;
  if (next.next) changetype<Block>(next.next).previous = block;
  estimateJoin(block);
  if (block.previous) estimateJoin(changetype<Block>(block.previous));
}

function estimateJoin(block: Block): void {
  const next = block.next;
  if (next) block.joinedBits = estimateBits(block.histogram, next.histogram);
}

/** The bits of a block with the symbols of both histograms, without their extra bits. */
function estimateBits(a: usize, b: usize): f32 {
  return HEADER_BITS + codeBits(a, b, DISTANCE_COUNTS) +
    codeBits(a + DISTANCE_COUNTS, b + DISTANCE_COUNTS, HISTOGRAM_SIZE - DISTANCE_COUNTS);
}

/** The entropy of one alphabet, and its share of the header. */
function codeBits(a: usize, b: usize, size: usize): f32 {
  let total = f32x4.splat(0);
  let weighted = total;
  let used = total;
  for (let at: usize = 0; at < size; at += 16) {
    const counts = f32x4.convert_i32x4_s(i32x4.add(v128.load(a + at), v128.load(b + at)));
    total = f32x4.add(total, counts);
    weighted = f32x4.add(weighted, f32x4.mul(counts, log2(counts)));
    used = f32x4.add(used, f32x4.pmin(counts, f32x4.splat(1)));
  }
  return entropy(sumLanes(total), weighted) + HEADER_BITS_A_SYMBOL * sumLanes(used);
}
