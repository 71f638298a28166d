// Holds both engines and the reference decoder against each other on one stream.
import {
  compress,
  decompress,
  type DecompressOptions,
  Decompressor,
  FlateError,
  members,
  readHeader,
} from "../../../codec.ts";
import { join, type Stream } from "../../../lib/assembler/mod.ts";
import { Random } from "../../../lib/conformance/random.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { type Format, FORMATS } from "../../../lib/format/format.ts";
import { defaultTrailingRule, TRAILING_RULES } from "../../../lib/format/framing.ts";
import { referenceDecode } from "../../../lib/inspect/reference/reference_decoder.ts";
import { expect, expectSameBytes } from "./expect.ts";
import { anyMagnitude, randomChunks, randomData, randomSize } from "./random_data.ts";
import { damage, randomBody, randomlyFramed } from "./random_stream.ts";

interface DecodingTrial {
  bytes: Uint8Array;
  options: DecompressOptions & { format: Format; dictionary?: Uint8Array };
  /** What went into the stream, unless it was damaged afterwards. */
  data?: Uint8Array;
}

interface Outcome {
  output: Uint8Array;
  error?: FlateError;
}

export function drawDecodingTrial(random: Random): DecodingTrial {
  const format = random.pick(FORMATS);
  const dictionary = format !== "gzip" && random.below(4) === 0
    ? randomData(random, 1 + anyMagnitude(random, 16))
    : undefined;
  const body = (): Stream => {
    if (random.below(3) > 0) return randomBody(random, dictionary);
    const data = randomData(random, randomSize(random));
    const level = random.below(7);
    return { bytes: compress(data, { format: "raw", level, dictionary }), data, dictionary };
  };
  const count = random.pick([1, 1, 1, 2, 3]);
  const stream = join(Array.from({ length: count }, () => randomlyFramed(random, body(), format)));
  const concatenated = count > 1 || random.below(2) === 0;
  const options = { format, dictionary, concatenated, trailing: random.pick(TRAILING_RULES) };
  if (random.below(4) === 0) return { ...stream, options };
  let bytes = damage(random, stream.bytes);
  while (random.below(4) === 0) bytes = damage(random, bytes);
  return { bytes, options };
}

/** Throws at the first disagreement. */
export function runDecodingTrial(seed: number): void {
  const random = new Random(seed);
  const trial = drawDecodingTrial(random);
  const { bytes, options, data } = trial;
  const wasm = inChunks(randomChunks(random, bytes), options, random);
  if (data) {
    expect(!wasm.error, `a valid stream to decode: ${wasm.error}`);
    expectSameBytes(wasm.output, data, "the output and the data");
  }
  const pako = inChunks(randomChunks(random, bytes), { ...options, engine: "pako" }, random);
  expect(isOneVerdict(wasm.error, pako.error), `one verdict: ${wasm.error}, pako ${pako.error}`);
  expectSameBytes(wasm.output, pako.output, "the engines");
  compareWithOneCall(trial, wasm);
  compareWithReference(trial, wasm);
  attempt(() => readHeader(bytes));
}

function isOneVerdict(wasm?: FlateError, pako?: FlateError): boolean {
  return wasm?.code === pako?.code && wasm?.offset === pako?.offset;
}

function inChunks(chunks: Uint8Array[], options: DecompressOptions, random: Random): Outcome {
  const pieces: Uint8Array[] = [];
  const decompressor = new Decompressor(options);
  const error = attempt(() => {
    for (const chunk of chunks) {
      for (const piece of decompressor.push(chunk)) pieces.push(piece);
      // Another stream takes the engine over in between.
      if (random.below(16) === 0) decompress(compress("another another stream", { level: 1 }));
    }
    decompressor.finish();
  });
  return { output: concatBytes(pieces), error };
}

function compareWithOneCall({ bytes, options }: DecodingTrial, chunked: Outcome): void {
  const error = attempt(() => expectSameBytes(decompress(bytes, options), chunked.output, "calls"));
  expect(
    error?.code === chunked.error?.code && error?.offset === chunked.error?.offset,
    `one error however the input is cut: ${error}, in chunks ${chunked.error}`,
  );
  const lazy = attempt(() => [...members(bytes, options)]);
  expect(lazy?.code === error?.code, `members to fail like decompress: ${lazy}, and ${error}`);
}

function compareWithReference({ bytes, options }: DecodingTrial, codec: Outcome): void {
  const { output, fault, oddities } = referenceDecode(bytes, {
    ...options,
    trailing: options.trailing ?? defaultTrailingRule,
  });
  // The RFCs leave an oddity open, and the codec may refuse it.
  const isRefused = oddities.length > 0 && codec.error?.code === "bad_data";
  const shared = codec.error ? Math.min(output.length, codec.output.length) : Infinity;
  expectSameBytes(codec.output.subarray(0, shared), output.subarray(0, shared), "the reference");
  if (isRefused) return;
  // Where the input is both cut and wrong, a decoder may meet either first.
  const codes = [fault?.code, codec.error?.code].sort().join();
  expect(
    fault?.code === codec.error?.code || codes === "bad_data,truncated",
    `the reference's verdict, ${fault?.code} (${fault?.message}), not ${codec.error}`,
  );
}

/** Lets only a FlateError pass. */
function attempt(action: () => unknown): FlateError | undefined {
  try {
    action();
  } catch (error) {
    if (error instanceof FlateError) return error;
    throw error;
  }
}
