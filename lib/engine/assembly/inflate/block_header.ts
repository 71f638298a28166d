// The headers of the three kinds of block (RFC 1951 sections 3.2.3 to 3.2.7).
import {
  CODE_LENGTH_ORDER,
  DISTANCE_SYMBOLS,
  DYNAMIC_BLOCK,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_BLOCK,
  FIXED_DISTANCE_SYMBOLS,
  FIXED_LITERAL_SYMBOLS,
  LITERAL_SYMBOLS,
  REPEAT_PREVIOUS,
  runBase,
  STORED_BLOCK,
  writeFixedLengths,
} from "../alphabets";
import { drop, fill, giveBackBytes, has, take } from "./bit_reader";
import { BIT_COUNT, extraBits } from "./entries";
import { CODE_LENGTH_LENGTHS, CODE_LENGTHS, cursor, Stage, state, Status } from "./state";
import {
  buildCodeLengthTable,
  buildDistanceTable,
  buildLiteralTable,
  codeLengthEntry,
} from "./tables";

/** Adding pairs to a table takes about as long as they save on this many bytes of input. */
const INPUT_THAT_REPAYS_PAIRS: usize = 2000;

/** Spares a run of fixed blocks, or of small streams, the building of the same tables. */
let tablesAreFixed = false;
let lengthsAreFixed = false;

export function readBlockHeader(): Status {
  if (!has(3)) return Status.NeedsInput;
  state().isFinalBlock = take(1) == 1;
  const type = take(2);
  state().isFixedBlock = type == FIXED_BLOCK;
  if (type == FIXED_BLOCK) return buildSymbolTables();
  if (type == DYNAMIC_BLOCK) return enter(Stage.CodeCounts);
  if (type != STORED_BLOCK) return Status.BlockType;
  drop(state().bitCount & 7);
  return enter(Stage.StoredHeader);
}

export function readStoredHeader(): Status {
  if (!has(32)) return Status.NeedsInput;
  state().remaining = take(16);
  if ((state().remaining ^ take(16)) != 0xffff) return Status.StoredLength;
  giveBackBytes();
  return enter(Stage.StoredData);
}

export function readCodeCounts(): Status {
  if (!has(14)) return Status.NeedsInput;
  state().literalCount = take(5) + FIRST_LENGTH_SYMBOL;
  state().distanceCount = take(5) + 1;
  state().codeLengthCount = take(4) + 4;
  // The RFC lets a block declare 32 distance codes. zlib refuses that, and so do both engines.
  if (state().literalCount > LITERAL_SYMBOLS || state().distanceCount > DISTANCE_SYMBOLS) {
    return Status.CodeCount;
  }
  v128.store(CODE_LENGTH_LENGTHS, i32x4.splat(0));
  v128.store(CODE_LENGTH_LENGTHS + 16, i32x4.splat(0));
  state().lengthsRead = 0;
  return enter(Stage.CodeLengthCode);
}

export function readCodeLengthCode(): Status {
  while (state().lengthsRead < state().codeLengthCount) {
    if (!has(3)) return Status.NeedsInput;
    store<u8>(load<u8>(state().lengthsRead++, CODE_LENGTH_ORDER), take(3), CODE_LENGTH_LENGTHS);
  }
  if (!buildCodeLengthTable(CODE_LENGTH_LENGTHS)) return Status.CodeLengthCode;
  state().lengthsRead = 0;
  lengthsAreFixed = false;
  return enter(Stage.CodeLengths);
}

export function readCodeLengths(): Status {
  const total = state().literalCount + state().distanceCount;
  for (let index = state().lengthsRead; index < total; state().lengthsRead = index) {
    fill();
    const bits = state().bits;
    const entry = codeLengthEntry(bits);
    if ((entry & BIT_COUNT) > state().bitCount) return Status.NeedsInput;
    drop(entry & BIT_COUNT);
    const symbol = entry >> 16;
    if (symbol < REPEAT_PREVIOUS) {
      store<u8>(index++, symbol, CODE_LENGTHS);
      continue;
    }
    const end = index + runBase(symbol) + extraBits(entry, bits);
    if (end > total || (symbol == REPEAT_PREVIOUS && index == 0)) return Status.CodeLengthRun;
    const length = symbol == REPEAT_PREVIOUS ? load<u8>(index - 1, CODE_LENGTHS) : 0;
    for (; index < end; index += 16) v128.store(index, i8x16.splat(<i8> length), CODE_LENGTHS);
    index = end;
  }
  if (load<u8>(END_OF_BLOCK, CODE_LENGTHS) == 0) return Status.NoEndOfBlock;
  return buildSymbolTables();
}

/** Makes the tables those of the stream whose state was just put back. */
export function restoreTables(): void {
  lengthsAreFixed = false;
  if (state().stage == Stage.CodeLengths) buildCodeLengthTable(CODE_LENGTH_LENGTHS);
  if (state().stage == Stage.Symbols) buildSymbolTables();
}

function buildSymbolTables(): Status {
  const isFixed = state().isFixedBlock;
  if (isFixed && !lengthsAreFixed) writeFixedLengths(CODE_LENGTHS);
  lengthsAreFixed = isFixed;
  if (isFixed && tablesAreFixed) return enter(Stage.Symbols);
  tablesAreFixed = isFixed;
  const literalCount = isFixed ? FIXED_LITERAL_SYMBOLS : state().literalCount;
  const distanceCount = isFixed ? FIXED_DISTANCE_SYMBOLS : state().distanceCount;
  const pairs = cursor().inputEnd - cursor().input >= INPUT_THAT_REPAYS_PAIRS;
  if (!buildLiteralTable(CODE_LENGTHS, literalCount, pairs)) return Status.LiteralCode;
  if (!buildDistanceTable(CODE_LENGTHS + literalCount, distanceCount)) return Status.DistanceCode;
  return enter(Stage.Symbols);
}

function enter(stage: Stage): Status {
  state().stage = stage;
  return Status.Continue;
}

export function endBlock(): Status {
  return enter(state().isFinalBlock ? Stage.Finished : Stage.BlockHeader);
}
