import { ByteBuffer } from "../format/byte_buffer.ts";
import { BitWriter } from "./bit_writer.ts";
import { type Encoder, encoderOf, uniform } from "./codes.ts";
import { bytesOf, type Content, range, type Stream } from "./stream.ts";
import { END_OF_BLOCK, type Step, stepsOf, type Token } from "./symbols.ts";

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

export function withEnd(tokens: readonly Token[], end?: Step): Step[] {
  return stepsOf([...tokens, end ?? { literal: { symbol: END_OF_BLOCK } }]);
}

export function writeSteps(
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
