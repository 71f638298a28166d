// Compresses one input in several ways, and has the other decoders judge the result.
import { compress, type CompressOptions, Compressor, decompress } from "../../../codec.ts";
import { Random } from "../../../lib/conformance/random.ts";
import { MAX_STORED_LENGTH } from "../../../lib/engine/deflater.ts";
import { concatBytes } from "../../../lib/format/bytes.ts";
import { type Format, FORMATS } from "../../../lib/format/format.ts";
import { referenceDecode } from "../../../lib/inspect/reference/reference_decoder.ts";
import { expect, expectSameBytes } from "./expect.ts";
import { anyMagnitude, randomChunks, randomData, randomSize } from "./random_data.ts";

interface Options extends CompressOptions {
  format: Format;
  windowBits: number;
  dictionary?: Uint8Array;
}

const FRAMING_LENGTH = { gzip: 18, zlib: 10, raw: 0 };

/** Throws at the first thing that is wrong. */
export function runEncodingTrial(seed: number): void {
  const random = new Random(seed);
  const format = random.pick(FORMATS);
  const dictionaryLength = format === "gzip" || random.below(2) ? 0 : anyMagnitude(random, 16);
  // One source for both, so that matches reach into the dictionary.
  const source = randomData(random, dictionaryLength + randomSize(random));
  const data = source.subarray(dictionaryLength);
  const options: Options = {
    format,
    level: random.below(10),
    windowBits: random.pick([15, 8 + random.below(8)]),
    dictionary: dictionaryLength > 0 ? source.subarray(0, dictionaryLength) : undefined,
    engine: random.below(8) === 0 ? "pako" : "auto",
  };
  const whole = compress(data, options);
  checkStream(whole, data, options);
  if (options.engine === "auto") {
    const blocks = Math.max(1, Math.ceil(data.length / MAX_STORED_LENGTH));
    const bound = data.length + 5 * blocks + FRAMING_LENGTH[format];
    expect(whole.length <= bound, `at most ${bound} bytes, got ${whole.length}`);
  }
  // Whatever another call leaves in the engine must have no effect.
  compress(randomData(random, anyMagnitude(random, 17)), { level: 1 + random.below(7) });
  const chunks = randomChunks(random, data);
  expectSameBytes(inChunks(chunks, options, () => undefined), whole, "one call and chunks");
  const flushNowAndThen = () =>
    random.below(chunks.length) < 4 ? random.pick(["sync", "full"] as const) : undefined;
  if (random.below(3) === 0) checkStream(inChunks(chunks, options, flushNowAndThen), data, options);
}

function inChunks(
  chunks: Uint8Array[],
  options: Options,
  nextFlush: () => "sync" | "full" | undefined,
): Uint8Array {
  const compressor = new Compressor(options);
  const pieces = chunks.flatMap((chunk) => {
    const flush = nextFlush();
    return flush ? [compressor.push(chunk), compressor.flush(flush)] : [compressor.push(chunk)];
  });
  return concatBytes([...pieces, compressor.finish()]);
}

function checkStream(bytes: Uint8Array, data: Uint8Array, options: Options): void {
  const { format, dictionary, windowBits } = options;
  const { output, fault, oddities, maxDistance } = referenceDecode(bytes, { format, dictionary });
  expect(!fault, `a valid stream: ${fault?.message}`);
  expect(oddities.length === 0, `a stream that any decoder takes: ${oddities[0]?.message}`);
  expect(maxDistance <= 2 ** windowBits, `no distance past the window, got ${maxDistance}`);
  expectSameBytes(output, data, "the reference and the data");
  for (const engine of ["auto", "pako"] as const) {
    expectSameBytes(decompress(bytes, { format, dictionary, engine }), data, `${engine} and data`);
  }
}
