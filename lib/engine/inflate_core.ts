// A core decodes one raw DEFLATE stream at a time, inside one fixed block of memory. There are two:
// the Wasm module of assembly/inflate, and the JavaScript one below, for where Wasm cannot run.
import { WINDOW_SIZE } from "../format/format.ts";

/** The most output that one inflate step gives. */
export const MAX_STEP_OUTPUT = 512 * 1024;

/** Every way in which DEFLATE data can be invalid. A core numbers them in this order. */
export const INFLATE_FAULTS = {
  blockType: "a block has the reserved type 3",
  storedLength: "a stored block's LEN and NLEN disagree",
  codeCount: "a block declares more than 286 literal/length codes or 30 distance codes",
  codeLengthCode: "a block's code-length code is over-subscribed or incomplete",
  codeLengthRun: "a run of code lengths has nothing to repeat or passes the last code",
  noEndOfBlock: "a block has no end-of-block code",
  literalCode: "a block's literal/length code is over-subscribed or incomplete",
  distanceCode: "a block's distance code is over-subscribed or incomplete",
  literalSymbol: "a literal/length code is unused or reserved",
  distanceSymbol: "a distance code is unused or reserved",
  distanceTooFar: "a match reaches back before the start of the data",
} as const;

export type InflateFault = keyof typeof INFLATE_FAULTS;

/** How a call of a core ends. Higher numbers are faults. */
export const NEEDS_INPUT = 0;
export const PAUSED = 1;
export const DONE = 2;
export const FIRST_FAULT = 3;

/** assembly/inflate/index.ts describes each call. The numbers are places in `heap`. */
export interface InflateCore {
  heap: Uint8Array;
  /** How far the last call came: in the input, and in the output. */
  cursor: Uint32Array;
  input: number;
  inputSize: number;
  /** All that a stream needs to go on is its state, and the output that lies straight after it. */
  state: number;
  output: number;
  startInflate(windowLength: number): void;
  resumeInflate(windowLength: number): void;
  reserveOutput(room: number): number;
  inflate(length: number): number;
}

const MAX_CODE_LENGTH = 15;
const END_OF_BLOCK = 256;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** The table entry of bits that are no code: a symbol outside every alphabet, of one bit. */
const NO_SYMBOL = (511 << 4) | 1;

// What a stream reads next.
const BLOCK_HEADER = 0, STORED_DATA = 1, SYMBOLS = 2, FINISHED = 3;

// The 32-bit fields at the start of the state. REMAINING is of a stored block or of a match.
const STAGE = 0, IS_FINAL = 1, REMAINING = 2, DISTANCE = 3, LITERAL_COUNT = 4, DISTANCE_COUNT = 5;
const HELD_BITS = 6;

// The memory map. The state is those fields, the code lengths and the held bytes.
const CODE_LENGTHS = 32;
const HELD = CODE_LENGTHS + 288 + 32;
/** The longest item is a dynamic header: 74 bits, and at most 7 for each of 316 code lengths. */
const MAX_HELD = 288;
const OUTPUT = HELD + MAX_HELD;
const SLIDE_AFTER = 3 * WINDOW_SIZE;
const INPUT = OUTPUT + SLIDE_AFTER + MAX_STEP_OUTPUT + MAX_HELD;
const INPUT_SIZE = 32 * 1024;
/** A match is read whole before its end is compared with the end of the input. */
const OVERREAD = 16;

/**
 * The core without Wasm. It is written to be small, because every bundle that decodes carries it.
 *
 * It reads at a bit position, with no bit buffer. An item, which is a block's whole header or one
 * literal or match, is taken whole or not at all: if the input ends inside one, its bytes are held
 * back, and it is read again from its start with the next input. A code has a single table, as wide
 * as its longest code, so there are no subtables.
 */
export function createPlainCore(): InflateCore {
  const heap = new Uint8Array(INPUT + INPUT_SIZE + OVERREAD);
  const view = new DataView(heap.buffer);
  const state = new Int32Array(heap.buffer, 0, CODE_LENGTHS / 4);
  const lengths = heap.subarray(CODE_LENGTHS, HELD);
  const cursor = new Uint32Array(2);
  const literalTable = new Uint16Array(1 << MAX_CODE_LENGTH);
  const distanceTable = new Uint16Array(1 << MAX_CODE_LENGTH);
  let literalMask = 0, distanceMask = 0, tablesAreFixed = false;
  /** `position` and `inputEnd` count bits. */
  let position = 0, inputEnd = 0, outputEnd = 0;

  /** At least 25 bits. Those past the end of the input are garbage. */
  const peek = (at: number) => view.getInt32(at >> 3, true) >> (at & 7);
  const take = (count: number) => peek((position += count) - count) & ((1 << count) - 1);
  const fault = (name: InflateFault) => FIRST_FAULT + Object.keys(INFLATE_FAULTS).indexOf(name);

  function endBlock(): undefined {
    state[STAGE] = state[IS_FINAL] ? FINISHED : BLOCK_HEADER;
  }

  function buildTables(): number | undefined {
    const count = state[LITERAL_COUNT];
    // Only the fixed code has 288 symbols.
    if (count !== 288 || !tablesAreFixed) {
      tablesAreFixed = count === 288;
      literalMask = buildTable(literalTable, lengths.subarray(0, count));
      if (!literalMask) return fault("literalCode");
      distanceMask = buildTable(
        distanceTable,
        lengths.subarray(count, count + state[DISTANCE_COUNT]),
      );
      if (!distanceMask) return fault("distanceCode");
    }
    state[STAGE] = SYMBOLS;
  }

  /** The caller drops the result if `position` has passed the end of the input. */
  function readBlockHeader(): number | undefined {
    state[IS_FINAL] = take(1);
    const type = take(2);
    if (type === 3) return fault("blockType");
    if (type === 2) return readCodes();
    if (type === 1) {
      lengths.fill(8).fill(9, 144, 256).fill(7, 256, 280).fill(5, 288);
      state[LITERAL_COUNT] = 288;
      state[DISTANCE_COUNT] = 32;
      return buildTables();
    }
    take(-position & 7);
    const length = take(16);
    if ((length ^ take(16)) !== 0xffff) return fault("storedLength");
    state[REMAINING] = length;
    state[STAGE] = STORED_DATA;
  }

  function readCodes(): number | undefined {
    const literalCount = state[LITERAL_COUNT] = take(5) + 257;
    const distanceCount = state[DISTANCE_COUNT] = take(5) + 1;
    const codeLengthCount = take(4) + 4;
    if (literalCount > 286 || distanceCount > 30) return fault("codeCount");
    if (position + 3 * codeLengthCount > inputEnd) {
      position = inputEnd + 1;
      return;
    }
    const code = lengths.subarray(0, CODE_LENGTH_ORDER.length).fill(0);
    for (let index = 0; index < codeLengthCount; index++) code[CODE_LENGTH_ORDER[index]] = take(3);
    tablesAreFixed = false;
    const mask = buildTable(literalTable, code);
    // This code must be complete. In one that is not, the last entry has no symbol.
    if (!mask || literalTable[mask] === NO_SYMBOL) return fault("codeLengthCode");

    const total = literalCount + distanceCount;
    for (let index = 0; index < total && position <= inputEnd;) {
      const entry = literalTable[peek(position) & mask];
      const symbol = entry >> 4;
      position += entry & 15;
      if (symbol < 16) {
        lengths[index++] = symbol;
        continue;
      }
      const end = index + (symbol === 18 ? 11 + take(7) : 3 + take(symbol - 14));
      if (end > total || (symbol === 16 && index === 0)) return fault("codeLengthRun");
      lengths.fill(symbol === 16 ? lengths[index - 1] : 0, index, end);
      index = end;
    }
    if (position > inputEnd) return;
    return lengths[END_OF_BLOCK] ? buildTables() : fault("noEndOfBlock");
  }

  function copyStoredData(): number | undefined {
    const start = position >> 3;
    const available = (inputEnd >> 3) - start;
    const count = Math.min(state[REMAINING], available, outputEnd - cursor[1]);
    heap.copyWithin(cursor[1], start, start + count);
    position += 8 * count;
    cursor[1] += count;
    if ((state[REMAINING] -= count) === 0) return endBlock();
    return count === available ? NEEDS_INPUT : PAUSED;
  }

  /** The formulas for lengths and distances give the tables of RFC 1951 section 3.2.5. */
  function decodeSymbols(): number | undefined {
    const end = inputEnd, limit = outputEnd;
    let at = position, output = cursor[1] | 0;
    let remaining = state[REMAINING], distance = state[DISTANCE];
    let status: number | undefined = NEEDS_INPUT;
    for (;;) {
      const count = Math.min(remaining, limit - output);
      const stop = output + count;
      remaining -= count;
      if (distance >= 4) {
        // This may write three bytes too many, which later output replaces.
        for (; output < stop; output += 4) {
          view.setInt32(output, view.getInt32(output - distance, true), true);
        }
      } else for (; output < stop; output++) heap[output] = heap[output - distance];
      output = stop;
      if (output === limit) {
        status = PAUSED;
        break;
      }

      let entry = literalTable[peek(at) & literalMask];
      let next = at + (entry & 15);
      let symbol = entry >> 4;
      if (next > end) break;
      if (symbol < END_OF_BLOCK) {
        heap[output++] = symbol;
        at = next;
        continue;
      }
      if (symbol === END_OF_BLOCK || symbol > 285) {
        at = next;
        status = symbol === END_OF_BLOCK ? endBlock() : fault("literalSymbol");
        break;
      }
      let length = symbol === 285 ? 258 : symbol - 254;
      if (symbol >= 265 && symbol < 285) {
        const extra = (symbol - 261) >> 2;
        length = 3 + ((4 | ((symbol - 257) & 3)) << extra) + (peek(next) & ((1 << extra) - 1));
        next += extra;
      }

      entry = distanceTable[peek(next) & distanceMask];
      next += entry & 15;
      symbol = entry >> 4;
      distance = symbol + 1;
      if (symbol >= 4 && symbol < 30) {
        const extra = (symbol >> 1) - 1;
        distance = 1 + ((2 | (symbol & 1)) << extra) + (peek(next) & ((1 << extra) - 1));
        next += extra;
      }
      if (next > end) break;
      at = next;
      if (symbol >= 30 || distance > output - OUTPUT) {
        status = fault(symbol >= 30 ? "distanceSymbol" : "distanceTooFar");
        break;
      }
      remaining = length;
    }
    position = at;
    cursor[1] = output;
    state[REMAINING] = remaining;
    state[DISTANCE] = distance;
    return status;
  }

  function runStage(): number | undefined {
    if (state[STAGE] === SYMBOLS) return decodeSymbols();
    if (state[STAGE] === STORED_DATA) return copyStoredData();
    if (state[STAGE] === FINISHED) return DONE;
    const start = position;
    const status = readBlockHeader();
    if (position <= inputEnd) return status;
    position = start;
    state[STAGE] = BLOCK_HEADER;
    state[REMAINING] = 0;
    return NEEDS_INPUT;
  }

  return {
    heap,
    cursor,
    input: INPUT,
    inputSize: INPUT_SIZE,
    state: 0,
    output: OUTPUT,
    startInflate(windowLength) {
      state.fill(0);
      cursor[1] = OUTPUT + windowLength;
    },
    resumeInflate(windowLength) {
      cursor[1] = OUTPUT + windowLength;
      if (state[STAGE] === SYMBOLS) buildTables();
    },
    reserveOutput(room) {
      if (cursor[1] > OUTPUT + SLIDE_AFTER) {
        heap.copyWithin(OUTPUT, cursor[1] - WINDOW_SIZE, cursor[1]);
        cursor[1] = OUTPUT + WINDOW_SIZE;
      }
      outputEnd = cursor[1] + room;
      return cursor[1];
    },
    inflate(length) {
      position = 8 * INPUT - state[HELD_BITS];
      inputEnd = 8 * (INPUT + length);
      heap.copyWithin(position >> 3, HELD, HELD + INPUT - (position >> 3));
      let status: number | undefined;
      while (status === undefined) status = runStage();
      // Whole bytes go back to the caller, unless they start an item that needs more input.
      const used = status === NEEDS_INPUT ? INPUT + length : Math.max(INPUT, (position + 7) >> 3);
      heap.copyWithin(HELD, position >> 3, cursor[0] = used);
      state[HELD_BITS] = 8 * used - position;
      return status;
    },
  };
}

/**
 * Fills `table` with `symbol << 4 | length` for every value of the next bits, and returns the mask
 * for those bits. Returns 0 for a code that is over-subscribed or incomplete. As in zlib, a code may
 * have no symbol or a single one-bit symbol.
 */
function buildTable(table: Uint16Array, lengths: Uint8Array): number {
  let longest = 1;
  for (const length of lengths) if (length > longest) longest = length;
  table[0] = NO_SYMBOL;
  let unused = 1;
  // Codes arrive highest bit first, so `code` is kept reversed, and counts from its top bit down.
  for (let length = 1, code = 0; length <= longest; length++) {
    const half = 1 << (length - 1);
    table.copyWithin(half, 0, half);
    unused *= 2;
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== length) continue;
      if (--unused < 0) return 0;
      table[code] = (symbol << 4) | length;
      let bit = half;
      for (; code & bit; bit >>= 1) code ^= bit;
      code |= bit;
    }
  }
  return unused === 0 || longest === 1 ? (1 << longest) - 1 : 0;
}
