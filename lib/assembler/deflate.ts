// A raw DEFLATE stream and its three types of block: stored, fixed and dynamic.
import { ByteBuffer } from "../format/bytes.ts";
import {
  balanced,
  BitWriter,
  type Encoder,
  encoderOf,
  type Lengths,
  symbolsOf,
  uniform,
} from "./codes.ts";
import { bytesOf, type Content, range, type Stream } from "./stream.ts";
import { type Coded, END_OF_BLOCK, type Step, stepsOf, type Token } from "./symbols.ts";

export interface Block {
  /** BTYPE. */
  type: number;
  /** Writes all that follows BTYPE. */
  write(writer: BitWriter): void;
  /** What it adds to the data. */
  content: readonly Step[] | Uint8Array;
}

export interface DeflateOptions {
  dictionary?: Uint8Array;
  /** Whether the last block has BFINAL set. The default is true. */
  final?: boolean;
  /** The bits that fill the last byte. */
  padding?: 0 | 1;
}

/** A raw DEFLATE stream. A match that reaches before the start copies zeros. */
export function deflate(blocks: readonly Block[], options: DeflateOptions = {}): Stream {
  const { dictionary, final = true, padding } = options;
  const writer = new BitWriter();
  const history = new ByteBuffer();
  if (dictionary) history.append(dictionary);
  blocks.forEach((block, index) => {
    writer.number(final && index === blocks.length - 1 ? 1 : 0, 1);
    writer.number(block.type, 2);
    block.write(writer);
    if (block.content instanceof Uint8Array) history.append(block.content);
    else play(block.content, history);
  });
  return {
    bytes: writer.finish(padding),
    data: history.bytes.slice(dictionary?.length),
    dictionary,
  };
}

function play(steps: readonly Step[], history: ByteBuffer): void {
  const isLiteral = (step: Step) =>
    step.literal !== undefined && step.literal.symbol < END_OF_BLOCK;
  let at = history.length;
  const size = steps.reduce((sum, step) => sum + (step.copy?.length ?? Number(isLiteral(step))), 0);
  history.append(new Uint8Array(size));
  const { bytes } = history;
  for (const step of steps) {
    if (step.copy) {
      const { length, distance } = step.copy;
      for (const end = at + length; at < end; at++) {
        bytes[at] = at < distance ? 0 : bytes[at - distance];
      }
    } else if (isLiteral(step)) bytes[at++] = step.literal!.symbol;
  }
}

/** A stored block. `complement` replaces NLEN, and `padding` is the bits before LEN. */
export function stored(
  content: Content = "",
  { complement, padding }: { complement?: number; padding?: 0 | 1 } = {},
): Block {
  const bytes = bytesOf(content);
  return {
    type: 0,
    content: bytes,
    write(writer) {
      writer.align(padding);
      writer.number(bytes.length, 16);
      writer.number(complement ?? bytes.length ^ 0xffff, 16);
      writer.bytes(bytes);
    },
  };
}

const FIXED_CODES = {
  literals: encoderOf({
    ...uniform(range(0, 143), 8),
    ...uniform(range(144, 255), 9),
    ...uniform(range(256, 279), 7),
    ...uniform(range(280, 287), 8),
  }),
  distances: encoderOf(uniform(range(0, 31), 5)),
};

/** A block in the fixed codes. `end` replaces its end-of-block symbol. */
export function fixed(tokens: readonly Token[] = [], { end }: { end?: Step } = {}): Block {
  const steps = withEnd(tokens, end);
  return { type: 1, content: steps, write: (writer) => writeSteps(writer, steps, FIXED_CODES) };
}

function withEnd(tokens: readonly Token[], end?: Step): Step[] {
  return stepsOf([...tokens, end ?? { literal: { symbol: END_OF_BLOCK } }]);
}

function writeSteps(
  writer: BitWriter,
  steps: readonly Step[],
  { literals, distances }: { literals: Encoder; distances: Encoder },
): void {
  for (const { literal, distance, bits = "" } of steps) {
    for (const [coded, encode] of [[literal, literals], [distance, distances]] as const) {
      if (!coded) continue;
      encode(writer, coded.symbol);
      writer.number(coded.extra ?? 0, coded.extraBits ?? 0);
    }
    for (const bit of bits) writer.number(Number(bit), 1);
  }
}

export const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

export const REPEATS = {
  16: { first: 3, last: 6, extraBits: 2 },
  17: { first: 3, last: 10, extraBits: 3 },
  18: { first: 11, last: 138, extraBits: 7 },
} as const;

/** Each default is the plainest choice: a complete code of two or more symbols, and no slack. */
export interface DynamicOptions {
  literals?: Lengths;
  distances?: Lengths;
  /** HLIT + 257. */
  literalCount?: number;
  /** HDIST + 1. */
  distanceCount?: number;
  /** Writes the two lists of code lengths in the code-length alphabet. */
  runs?(literals: number[], distances: number[]): Coded[];
  /** The code of the code-length alphabet. */
  codeLengths?: Lengths;
  /** What the header says of that code, where it is not the one that the lists are written in. */
  declaredCodeLengths?: Lengths;
  /** HCLEN + 4. */
  codeLengthCount?: number;
  /** Replaces the end-of-block symbol. */
  end?: Step;
}

/** A block that carries its own codes (RFC 1951 section 3.2.7). */
export function dynamic(tokens: readonly Token[] = [], options: DynamicOptions = {}): Block {
  const steps = withEnd(tokens, options.end);
  const {
    literals = codeFor(steps.map((step) => step.literal)),
    distances = codeFor(steps.map((step) => step.distance)),
    literalCount = Math.max(256, ...symbolsOf(literals)) + 1,
    distanceCount = Math.max(0, ...symbolsOf(distances)) + 1,
    runs = (first, second) => [...shortRuns(first), ...shortRuns(second)],
  } = options;
  const table = runs(listOf(literals, literalCount), listOf(distances, distanceCount));
  const {
    codeLengths = codeFor(table),
    declaredCodeLengths = codeLengths,
    codeLengthCount = Math.max(3, CODE_LENGTH_ORDER.findLastIndex((at) => codeLengths[at])) + 1,
  } = options;
  const encodeLength = encoderOf(codeLengths);
  const codes = { literals: encoderOf(literals), distances: encoderOf(distances) };
  return {
    type: 2,
    content: steps,
    write(writer) {
      writer.number(literalCount - 257, 5);
      writer.number(distanceCount - 1, 5);
      writer.number(codeLengthCount - 4, 4);
      for (const symbol of CODE_LENGTH_ORDER.slice(0, codeLengthCount)) {
        writer.number(declaredCodeLengths[symbol] ?? 0, 3);
      }
      for (const { symbol, extra = 0, extraBits = 0 } of table) {
        encodeLength(writer, symbol);
        writer.number(extra, extraBits);
      }
      writeSteps(writer, steps, codes);
    },
  };
}

function codeFor(used: readonly (Coded | undefined)[]): Lengths {
  const symbols = new Set(used.flatMap((coded) => coded ? [coded.symbol] : []));
  for (let spare = 0; symbols.size < 2; spare++) symbols.add(spare);
  return balanced([...symbols]);
}

function listOf(lengths: Lengths, count: number): number[] {
  return range(0, count - 1).map((symbol) => lengths[symbol] ?? 0);
}

/** Symbol 16 repeats the length before it `count` times, and 17 and 18 give `count` zeros. */
export function repeat(symbol: keyof typeof REPEATS, count: number): Coded {
  return { symbol, extra: count - REPEATS[symbol].first, extraBits: REPEATS[symbol].extraBits };
}

/** Writes `lengths` one by one. */
export function noRuns(lengths: readonly number[]): Coded[] {
  return lengths.map((symbol) => ({ symbol }));
}

/** Writes `lengths` with the longest run at each step, among the repeat symbols `allowed`. */
export function shortRuns(
  lengths: readonly number[],
  allowed: readonly (keyof typeof REPEATS)[] = [18, 17, 16],
): Coded[] {
  const table: Coded[] = [];
  for (let at = 0; at < lengths.length;) {
    let same = 1;
    while (lengths[at + same] === lengths[at]) same++;
    const symbol = allowed.find((symbol) =>
      same >= REPEATS[symbol].first && lengths[at] === (symbol === 16 ? lengths[at - 1] : 0)
    );
    const count = symbol ? Math.min(same, REPEATS[symbol].last) : 1;
    table.push(symbol ? repeat(symbol, count) : { symbol: lengths[at] });
    at += count;
  }
  return table;
}
