// The entry of the encoder's module, which parses a segment, chooses its blocks and writes them.
// `DeflateExports` in lib/engine/deflate.ts is the host's view of it.
//
// The host copies the input, calls `startSegment` or `startMessage`, and then calls `step` until it
// gives the size of the output. A step takes a few milliseconds at most, so that the host can let
// the event loop run between two.
import { initAlphabets, STORED_BLOCK } from "../alphabets";
import { alignToByte, startWriting, writer } from "./bit_writer";
import { type Block, joinBlocks, MAX_BLOCKS } from "./blocks";
import { type Effort, effortOf, messageEffortOf, Parser } from "./levels";
import { setMessage } from "./messages";
import { parseStretch, startMatchFinder, startParse } from "./parse";
import { INPUT, MAX_SEGMENT_LENGTH, parse, setSegment } from "./segment";
import { initTokens, TOKENS } from "./tokens";
import {
  initBlockCosts,
  planBlock,
  STORED_HEADER_SIZE,
  storedSize,
  writeCodedBlock,
  writeStoredBlocks,
} from "./write_block";

export * from "../checksums";
export { INPUT as DEFLATE_INPUT } from "./segment";
export { MAX_MESSAGE_LENGTH, SLOT_COUNT } from "./messages";

initAlphabets();
initTokens();
initBlockCosts();

/**
 * No block takes more than its stored form. That has a header for the block, and one for each
 * 65,535 bytes. A flush adds one more, and the bit writer stores eight bytes at once.
 */
const MAX_OUTPUT: u32 = MAX_SEGMENT_LENGTH + STORED_HEADER_SIZE * (MAX_BLOCKS + 16 + 1) + 8;
/** Has room for the outputs of two passes. */
export const DEFLATE_OUTPUT = memory.data(2 * MAX_OUTPUT, 64);

/** What follows the segment. */
enum End {
  More,
  Flush,
  Finish,
}

/**
 * The optimal parser learns its prices from its own parse, and they can settle badly, as on a list
 * of numbers. So a pass at this level comes first, and the smaller output is kept.
 */
const FIRST_PASS_LEVEL = 6;
/** Less data is too little to learn prices from, and takes the best level of the lazy parser. */
const SHORTEST_OPTIMAL: u32 = 512;
const BEST_LAZY_LEVEL = 7;
const UNFINISHED = -1;

let ending = End.More;
let isMessage = false;
let passLevel: u32 = 0;
/** The level of the pass that is still to come, or 0. */
let nextLevel: u32 = 0;
/** The size of the first pass's output during the second, and otherwise 0. */
let firstSize: u32 = 0;

export function startSegment(
  historyLength: u32,
  length: u32,
  level: u32,
  windowBits: u32,
  end: End,
): void {
  setSegment(INPUT, historyLength, length, windowBits);
  isMessage = false;
  startPasses(level, length, end);
}

/** The same for a message. `setMessage` explains `slot` and `isKept`. */
export function startMessage(
  slot: u32,
  isKept: bool,
  historyLength: u32,
  length: u32,
  level: u32,
  windowBits: u32,
  end: End,
): void {
  setMessage(slot, isKept, historyLength, length, windowBits);
  isMessage = true;
  startPasses(level, length, end);
}

/** Parses one stretch. After the last, it gives the number of bytes at DEFLATE_OUTPUT. */
export function step(): i32 {
  parseStretch(effort());
  if (parse().at < parse().end) return UNFINISHED;
  const size = writeSegment(DEFLATE_OUTPUT + firstSize);
  if (nextLevel > 0) {
    firstSize = size;
    startPass(nextLevel);
    nextLevel = 0;
    return UNFINISHED;
  }
  if (firstSize == 0) return size;
  if (firstSize < size) return firstSize;
  memory.copy(DEFLATE_OUTPUT, DEFLATE_OUTPUT + firstSize, size);
  return size;
}

function startPasses(level: u32, length: u32, end: End): void {
  ending = end;
  firstSize = nextLevel = 0;
  if (effortOf(level).parser != Parser.Optimal) return startPass(level);
  if (length < SHORTEST_OPTIMAL) return startPass(BEST_LAZY_LEVEL);
  nextLevel = level;
  startPass(FIRST_PASS_LEVEL);
}

function startPass(level: u32): void {
  passLevel = level;
  if (!isMessage) startMatchFinder(effort().parser);
  startParse();
}

function effort(): Effort {
  return isMessage ? messageEffortOf(passLevel) : effortOf(passLevel);
}

/** Writes whole bytes, and returns their number. */
function writeSegment(output: usize): u32 {
  const length = <u32> (parse().end - parse().first);
  const isFinal = ending == End.Finish;
  startWriting(output);
  if (length > 0 || isFinal) {
    writeBlocks(joinBlocks(), isFinal);
    // An empty stored block pads to a byte, so that segments can be made apart and joined.
    if (isFinal) alignToByte();
    else if (writer().bitCount > 0 && ending == End.More) writeStoredBlocks(0, 0, false);
    if (writer().output - output > storedSize(length)) {
      startWriting(output);
      writeStoredBlocks(parse().first, parse().end, isFinal);
    }
  }
  if (ending == End.Flush) writeStoredBlocks(0, 0, false);
  return <u32> (writer().output - output);
}

function writeBlocks(first: Block, isFinal: bool): void {
  let input = parse().first;
  let tokens = TOKENS;
  /** Stored data is held back, so that neighbours share their headers. */
  let unwritten = input;
  for (let block: Block | null = first; block; block = block.next) {
    const type = planBlock(block.histogram, <u32> (block.inputEnd - input));
    if (type != STORED_BLOCK) {
      if (unwritten < input) writeStoredBlocks(unwritten, input, false);
      writeCodedBlock(type, tokens, block.tokensEnd, isFinal && !block.next);
      unwritten = block.inputEnd;
    }
    input = block.inputEnd;
    tokens = block.tokensEnd;
  }
  if (unwritten < input) writeStoredBlocks(unwritten, input, isFinal);
}
