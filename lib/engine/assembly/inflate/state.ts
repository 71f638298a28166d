// The inflater's memory. One stream is resident at a time: the host saves STATE and the window to
// make way for another, and the tables are rebuilt from the code lengths.
import { WINDOW_SIZE } from "../alphabets";

export enum Stage {
  BlockHeader,
  StoredHeader,
  StoredData,
  CodeCounts,
  CodeLengthCode,
  CodeLengths,
  Symbols,
  Finished,
}

/** How a step ends. The faults are in the order of INFLATE_FAULTS. */
export enum Status {
  Continue = -1,
  NeedsInput,
  Paused,
  Done,
  BlockType,
  StoredLength,
  CodeCount,
  CodeLengthCode,
  CodeLengthRun,
  NoEndOfBlock,
  LiteralCode,
  DistanceCode,
  LiteralSymbol,
  DistanceSymbol,
  DistanceTooFar,
}

@unmanaged
export class State {
  /** Input that was taken but not yet used, lowest bit first. */
  bits: u64;
  bitCount: u32;
  stage: Stage;
  isFinalBlock: bool;
  isFixedBlock: bool;
  /** What is left of a stored block, or of a match that the end of the output cut. */
  remaining: u32;
  distance: u32;
  literalCount: u32;
  distanceCount: u32;
  codeLengthCount: u32;
  /** How many lengths of the list being read have arrived. */
  lengthsRead: u32;
}

/** The window is moved back to the start only once the output has run this far. */
export const SLIDE_AFTER: usize = 3 * WINDOW_SIZE;
const MAX_STEP_OUTPUT: usize = 512 * 1024;
/** Wide copies may write this far past the end of a match. */
const OVERSHOOT: usize = 64;

/** The fields above, then the code-length code's lengths, then 320 lengths and one vector to spare. */
export const STATE_SIZE: usize = 64 + 32 + 352;
export const STATE = memory.data(
  <i32> (STATE_SIZE + SLIDE_AFTER + MAX_STEP_OUTPUT + OVERSHOOT),
  64,
);
/** The stream's output so far, or at least the last window of it. A match cannot start before. */
export const OUTPUT = STATE + STATE_SIZE;
export const CODE_LENGTH_LENGTHS = STATE + 64;
/** The literal/length code's lengths, and straight after them the distance code's. */
export const CODE_LENGTHS = STATE + 96;

// @inline
export function state(): State {
  return changetype<State>(STATE);
}

export const INPUT_SIZE: usize = 32 * 1024;
export const INPUT = memory.data(<i32> INPUT_SIZE, 64);

/** The places that a step has reached and may reach. */
@unmanaged
export class Cursor {
  input: usize;
  output: usize;
  inputEnd: usize;
  outputEnd: usize;
}

export const CURSOR = memory.data(32, 16);

// @inline
export function cursor(): Cursor {
  return changetype<Cursor>(CURSOR);
}
