// The inflater as the host drives it.
import { WINDOW_SIZE } from "../alphabets";
import { giveBackBytes } from "./bit_reader";
import {
  endBlock,
  readBlockHeader,
  readCodeCounts,
  readCodeLengthCode,
  readCodeLengths,
  readStoredHeader,
  restoreTables,
} from "./block_header";
import { decodeSymbols } from "./careful_symbols";
import { cursor, INPUT, OUTPUT, SLIDE_AFTER, Stage, STATE, state, Status } from "./state";

/** Starts a stream. The host has put `windowLength` bytes of dictionary at OUTPUT. */
export function startInflate(windowLength: usize): void {
  for (let at: usize = 0; at < 64; at += 16) v128.store(at, i32x4.splat(0), STATE);
  cursor().output = OUTPUT + windowLength;
}

/** Takes up a stream. The host has put its state at STATE and its window at OUTPUT. */
export function resumeInflate(windowLength: usize): void {
  cursor().output = OUTPUT + windowLength;
  restoreTables();
}

/** Makes room for `room` bytes of output, and returns where they will start. */
export function reserveOutput(room: usize): usize {
  if (cursor().output > OUTPUT + SLIDE_AFTER) {
    memory.copy(OUTPUT, cursor().output - WINDOW_SIZE, WINDOW_SIZE);
    cursor().output = OUTPUT + WINDOW_SIZE;
  }
  cursor().outputEnd = cursor().output + room;
  return cursor().output;
}

/** Decodes the `length` bytes at INPUT into the reserved room. CURSOR tells how far it came. */
export function inflate(length: usize): Status {
  cursor().input = INPUT;
  cursor().inputEnd = INPUT + length;
  let status = Status.Continue;
  while (status == Status.Continue) status = runStage();
  if (status != Status.NeedsInput) giveBackBytes();
  return status;
}

function runStage(): Status {
  switch (state().stage) {
    case Stage.BlockHeader:
      return readBlockHeader();
    case Stage.StoredHeader:
      return readStoredHeader();
    case Stage.StoredData:
      return copyStoredData();
    case Stage.CodeCounts:
      return readCodeCounts();
    case Stage.CodeLengthCode:
      return readCodeLengthCode();
    case Stage.CodeLengths:
      return readCodeLengths();
    case Stage.Symbols:
      return decodeSymbols();
    default:
      return Status.Done;
  }
}

function copyStoredData(): Status {
  const available = cursor().inputEnd - cursor().input;
  const count = min(
    <usize> state().remaining,
    min(available, cursor().outputEnd - cursor().output),
  );
  // This is a call out of the module, and each flush leaves an empty block.
  if (count > 0) memory.copy(cursor().output, cursor().input, count);
  cursor().input += count;
  cursor().output += count;
  state().remaining -= <u32> count;
  if (state().remaining == 0) return endBlock();
  return count == available ? Status.NeedsInput : Status.Paused;
}
