// DEFLATE (RFC 1951), from the outside in: the series of blocks, a stored block, the two codes of a
// compressed block, and its symbols. Read from top to bottom, this file is the format.
//
// DEFLATE replaces bytes that came before by a match: "copy `length` bytes from `distance` back".
// It writes the matches and the remaining bytes, the literals, in Huffman codes, which give short
// bit strings to common symbols. Each block has its own codes, or none.
import { hexNumber, plural } from "../../format/text.ts";
import { HuffmanCode, NO_SYMBOL } from "./bits.ts";
import {
  type DecoderState,
  HAND_OVER,
  LONGEST_MATCH,
  type Pause,
  type Steps,
} from "./decoder_state.ts";
import { describePosition, FaultFound, noteOddity } from "./fault.ts";
import type { BlockType, DecodedBlock, DecodedMember, DeflateSymbol } from "./structure.ts";

/** Symbols below this one are literal bytes, and those above it are match lengths. */
export const END_OF_BLOCK = 256;
export const FIRST_LENGTH_SYMBOL = 257;
const LAST_LENGTH_SYMBOL = 285;
export const LAST_DISTANCE_SYMBOL = 29;

// A length or distance is its symbol's base, plus the extra bits that follow the symbol.

// deno-fmt-ignore
export const LENGTH_BASE: readonly number[] = [
  3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 15, 17, 19, 23, 27, 31, 35, 43, 51, 59, 67, 83, 99, 115,
  131, 163, 195, 227, 258,
];
// deno-fmt-ignore
export const LENGTH_EXTRA_BITS: readonly number[] = [
  0, 0, 0, 0, 0, 0, 0,  0,  1,  1,  1,  1,  2,  2,  2,  2,  3,  3,  3,  3,  4,  4,  4,   4,
    5,   5,   5,   5,   0,
];
// deno-fmt-ignore
export const DISTANCE_BASE: readonly number[] = [
  1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65, 97, 129, 193, 257, 385, 513, 769,
  1025, 1537, 2049, 3073, 4097, 6145, 8193, 12289, 16385, 24577,
];
// deno-fmt-ignore
export const DISTANCE_EXTRA_BITS: readonly number[] = [
  0, 0, 0, 0, 1, 1, 2,  2,  3,  3,  4,  4,  5,  5,   6,   6,   7,   7,   8,   8,
     9,    9,   10,   10,   11,   11,   12,    12,    13,    13,
];

/** The order in which a dynamic block gives the lengths of its code-length code. */
// deno-fmt-ignore
const CODE_LENGTH_ORDER: readonly number[] = [
  16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
];

/** Code-length symbols below this one are lengths. It repeats the last; 17 and 18 repeat zero. */
export const REPEAT_PREVIOUS = 16;
const REPEAT_BASE: readonly number[] = [3, 3, 11];
const REPEAT_EXTRA_BITS: readonly number[] = [2, 3, 7];

const BLOCK_TYPES: readonly BlockType[] = ["stored", "fixed", "dynamic"];

/**
 * Decodes the DEFLATE data of `member` into the window, to the last bit of its final block.
 *
 * Format notes (section 3.2.3): a block opens with three bits. The first, BFINAL, marks the last
 * block, and the other two give its type. A block starts wherever the one before ended, which need
 * not be on a byte. Nothing states the size of a stream: only decoding finds its end.
 */
export function* readBlocks(state: DecoderState, member: DecodedMember): Steps {
  const { bits, window, listener } = state;
  for (let number = 1, final = false; !final; number++) {
    while (bits.available < 3) yield "header of a block";
    const startBit = bits.position;
    final = bits.read(1) === 1;
    const type = BLOCK_TYPES[bits.read(2)];
    if (type === undefined) {
      const position = startBit + 1;
      const message = `the block type at ${describePosition(position)} is 3, which is reserved`;
      throw new FaultFound("reserved_block_type", { position, message });
    }
    const block: DecodedBlock = { number, type, final, startBit, outputStart: window.length };
    member.blockCounts[type]++;
    listener.blockStart?.(block);

    if (type === "stored") {
      yield* readStoredBlock(state, block);
    } else {
      const codes: BlockCodes = type === "fixed"
        ? fixedCodes()
        : yield* readDynamicCodes(state, block);
      Object.assign(block, codes).dataBit = bits.position;
      for (let pause; (pause = readSymbols(state, { codes, member }));) yield pause;
    }
    block.endBit = bits.position;
    block.size = window.length - block.outputStart;
    listener.blockEnd?.(block);
  }
}

/**
 * Format notes (section 3.2.4): a stored block skips to the next byte. Then come LEN, the same 16
 * bits inverted, and LEN bytes as they are. An empty one is how an encoder flushes: `00 00 ff ff`.
 */
function* readStoredBlock({ bits, window }: DecoderState, block: DecodedBlock): Steps {
  bits.alignToByte();
  while (bits.available < 32) yield "header of a block";
  const length = bits.read(16);
  const complement = bits.read(16);
  if (complement !== (length ^ 0xffff)) {
    throw new FaultFound("stored_length", {
      position: bits.position - 16,
      message: `NLEN at byte ${bits.offset - 2} is ${hexNumber(complement, 4)}, ` +
        `expected ${hexNumber(length ^ 0xffff, 4)} for a LEN of ${hexNumber(length, 4)}`,
    });
  }
  block.dataBit = bits.position;
  for (let left = length; left > 0;) {
    while (bits.available === 0) yield "data of a block";
    if (window.full) yield HAND_OVER;
    const count = window.write(bits.unread().subarray(0, left));
    bits.skip(8 * count);
    left -= count;
  }
}

/**
 * A compressed block has two codes. Literals, match lengths and the end of the block share one, so
 * that a single symbol says what comes next. The other is for the distance after a length.
 */
interface BlockCodes {
  literalLengthCode: HuffmanCode;
  distanceCode: HuffmanCode;
}

type CodeName = "code-length" | "literal/length" | "distance";

let fixed: BlockCodes | undefined;

/**
 * Format notes (section 3.2.6): the fixed codes cost no header, so they suit short data. They have
 * two symbols more than each alphabet, 286 and 287, and 30 and 31, which must not occur.
 */
function fixedCodes(): BlockCodes {
  const lengthOf = (symbol: number) => symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8;
  return fixed ??= {
    literalLengthCode: new HuffmanCode(Array.from({ length: 288 }, (_, at) => lengthOf(at))),
    distanceCode: new HuffmanCode(Array.from({ length: 32 }, () => 5)),
  };
}

/**
 * Format notes (section 3.2.7): a dynamic block gives each code as a list of code lengths, which is
 * all that a decoder needs (see `HuffmanCode`). The two lists are themselves compressed, with runs
 * and a third code that comes first. That code's own lengths take three bits each, in an order that
 * puts the rarely used ones last, where they can be left out.
 *
 * Each code is put in `block` before it is checked, so that a wrong one can be shown.
 */
function* readDynamicCodes(state: DecoderState, block: DecodedBlock): Steps<BlockCodes> {
  const { bits, oddities } = state;
  while (bits.available < 14) yield "header of a block";
  let position = bits.position;
  const literalLengthCount = bits.read(5) + 257;
  const distanceCount = bits.read(5) + 1;
  const codeLengthCount = bits.read(4) + 4;
  if (literalLengthCount > LAST_LENGTH_SYMBOL + 1) {
    const message = `HLIT at ${describePosition(position)} declares ${literalLengthCount} ` +
      "literal/length codes, expected at most 286";
    throw new FaultFound("too_many_length_codes", { position, message });
  }
  // The section lets HDIST declare 32 codes, though only 30 symbols have a meaning.
  if (distanceCount > LAST_DISTANCE_SYMBOL + 1) {
    noteOddity(oddities, "reserved_distance_codes", position + 5);
  }

  while (bits.available < 3 * codeLengthCount) yield "code lengths of a block";
  position = bits.position;
  const codeLengths = CODE_LENGTH_ORDER.map(() => 0);
  for (let i = 0; i < codeLengthCount; i++) {
    codeLengths[CODE_LENGTH_ORDER[i]] = bits.read(3);
  }
  const code = block.codeLengthCode = new HuffmanCode(codeLengths);
  checkCode(state, { code, name: "code-length", position });

  // Both lists are one sequence, and a run may cross from the first into the second.
  position = bits.position;
  const lengths: number[] = [];
  const count = literalLengthCount + distanceCount;
  while (lengths.length < count) {
    while (!readLengthOrRun(state, { code, lengths, count })) yield "code lengths of a block";
  }
  const literalLengthCode = new HuffmanCode(lengths.slice(0, literalLengthCount));
  const distanceCode = new HuffmanCode(lengths.slice(literalLengthCount));
  Object.assign(block, { literalLengthCode, distanceCode });
  if (lengths[END_OF_BLOCK] === 0) {
    const message = `the code lengths at ${describePosition(position)} give symbol 256, ` +
      "the end of the block, no code";
    throw new FaultFound("no_end_of_block", { position, message });
  }
  checkCode(state, { code: literalLengthCode, name: "literal/length", position });
  checkCode(state, { code: distanceCode, name: "distance", position });
  return { literalLengthCode, distanceCode };
}

/** Adds one code length or one run to `lengths`. Returns false if its bits have not all come. */
function readLengthOrRun(
  { bits }: DecoderState,
  { code, lengths, count }: { code: HuffmanCode; lengths: number[]; count: number },
): boolean {
  const start = bits.mark();
  const position = bits.position;
  const symbol = code.read(bits);
  if (symbol === NO_SYMBOL) throw unassignedCode("code-length", position);
  const run = symbol - REPEAT_PREVIOUS;
  const times = run < 0 ? 1 : REPEAT_BASE[run] + bits.read(REPEAT_EXTRA_BITS[run]);
  if (bits.overrun) {
    bits.rewind(start);
    return false;
  }
  if (symbol === REPEAT_PREVIOUS && lengths.length === 0) {
    const message = `the first code length, at ${describePosition(position)}, ` +
      "repeats a previous one";
    throw new FaultFound("repeat_without_previous", { position, message });
  }
  if (lengths.length + times > count) {
    const message = `the run at ${describePosition(position)} gives ${times} code lengths, ` +
      `expected at most ${count - lengths.length}`;
    throw new FaultFound("repeat_past_end", { position, message });
  }
  const length = run < 0 ? symbol : run === 0 ? lengths[lengths.length - 1] : 0;
  for (let i = 0; i < times; i++) lengths.push(length);
  return true;
}

function checkCode(
  { oddities }: DecoderState,
  { code, name, position }: { code: HuffmanCode; name: CodeName; position: number },
): void {
  if (code.coverage > 1) {
    const message = `the code lengths at ${describePosition(position)} ask for more ${name} ` +
      "codes than there is room for";
    throw new FaultFound("oversubscribed_code", { position, message });
  }
  // Section 3.2.7 provides for two incomplete sets: no distance code, and one of one bit.
  const providedFor = name === "distance" &&
    (code.size === 0 || (code.size === 1 && code.coverage === 1 / 2));
  if (code.coverage < 1 && !providedFor) noteOddity(oddities, "incomplete_code", position);
}

function unassignedCode(name: CodeName, position: number): FaultFound {
  const message = `the bits at ${describePosition(position)} are no ${name} code of this block`;
  return new FaultFound("unassigned_code", { position, message });
}

/**
 * Format notes (section 3.2.5): a symbol below 256 is a literal, 256 ends the block, and a higher
 * one starts a match of 3 to 258 bytes. A match reaches up to 32 KiB back, also into earlier blocks.
 * It may be longer than its distance: length 100 at distance 1 repeats the last byte 100 times.
 *
 * Decodes symbols until the block ends, or until it has to pause, and then returns why. A symbol
 * is read whole or not at all, so the next call simply goes on. It is no generator, because nearly
 * all of the decoder's time is spent here.
 */
function readSymbols(
  state: DecoderState,
  { codes, member }: { codes: BlockCodes; member: DecodedMember },
): Pause | undefined {
  const { bits, window, oddities } = state;
  const { literalLengthCode, distanceCode } = codes;
  const listening = state.listener.symbol !== undefined;
  const declaredWindow = 1 << (member.header?.windowBits ?? 15);

  while (!window.full) {
    const start = bits.mark();
    const symbol = literalLengthCode.read(bits);
    if (bits.overrun) return waitForInput(state, start);
    if (symbol === NO_SYMBOL) throw unassignedCode("literal/length", bits.position);
    if (symbol <= END_OF_BLOCK) {
      if (listening) report(state, start, { symbol });
      if (symbol === END_OF_BLOCK) return undefined;
      window.writeByte(symbol);
      continue;
    }

    // Anything else is a match: a length and then a distance, each a symbol with extra bits.
    if (symbol > LAST_LENGTH_SYMBOL) throw reservedSymbol("length", symbol, bits.positionOf(start));
    const row = symbol - FIRST_LENGTH_SYMBOL;
    const length = LENGTH_BASE[row] + bits.read(LENGTH_EXTRA_BITS[row]);
    const distanceStart = bits.mark();
    const distanceSymbol = distanceCode.read(bits);
    if (bits.overrun) return waitForInput(state, start);
    if (distanceSymbol === NO_SYMBOL) throw unassignedCode("distance", bits.position);
    if (distanceSymbol > LAST_DISTANCE_SYMBOL) {
      throw reservedSymbol("distance", distanceSymbol, bits.positionOf(distanceStart));
    }
    const distance = DISTANCE_BASE[distanceSymbol] + bits.read(DISTANCE_EXTRA_BITS[distanceSymbol]);
    if (bits.overrun) return waitForInput(state, start);
    if (distance > window.reach) {
      throw tooFar(distance, window.reach, bits.positionOf(distanceStart));
    }

    // The table gives symbol 284 the lengths 227 to 257, but its five extra bits reach 258.
    if (length === LONGEST_MATCH && symbol !== LAST_LENGTH_SYMBOL) {
      noteOddity(oddities, "length_258_as_284", bits.positionOf(start));
    }
    if (distance > declaredWindow) {
      noteOddity(oddities, "distance_past_window", bits.positionOf(distanceStart));
    }
    if (distance > member.maxDistance) member.maxDistance = distance;
    if (listening) report(state, start, { symbol, length, distance, distanceSymbol });
    window.copy(length, distance);
  }
  return HAND_OVER;
}

function waitForInput({ bits }: DecoderState, symbolStart: number): Pause {
  bits.rewind(symbolStart);
  return "data of a block";
}

function report(
  { bits, window, listener }: DecoderState,
  start: number,
  meaning: Omit<DeflateSymbol, "startBit" | "bits" | "outputOffset">,
): void {
  const startBit = bits.positionOf(start);
  listener.symbol?.({
    startBit,
    bits: bits.mark() - start,
    outputOffset: window.length,
    ...meaning,
  });
}

function reservedSymbol(alphabet: "length" | "distance", symbol: number, position: number): Error {
  const last = alphabet === "length" ? LAST_LENGTH_SYMBOL : LAST_DISTANCE_SYMBOL;
  const message = `the ${alphabet} symbol at ${describePosition(position)} is ${symbol}, ` +
    `expected at most ${last}`;
  return new FaultFound(`reserved_${alphabet}_symbol`, { position, message });
}

function tooFar(distance: number, reach: number, position: number): Error {
  const message = `the distance at ${describePosition(position)} is ${distance}, ` +
    `with ${plural(reach, "byte")} to copy from`;
  return new FaultFound("distance_before_start", { position, message });
}
