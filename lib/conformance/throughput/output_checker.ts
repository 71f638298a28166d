import { concatBytes, describeValue, firstDifference } from "../../format/bytes.ts";
import { portableCrc32, updateAdler32 } from "../../format/checksums.ts";
import { hexNumber, plural } from "../../format/text.ts";
import { referenceDecode } from "../../inspect/reference/reference_decoder.ts";
import { Breakdown } from "../judge/breakdown.ts";
import { type CallOptions, isStreamApi, type Sample } from "./bind_call.ts";
import { isMessageApi, shareOut, type Transcript } from "./messages.ts";

/** Verifies what calls gave. It remembers what it has proved, so that a repeat costs little. */
export class OutputChecker {
  readonly #options: CallOptions;
  readonly #encodings = new Map<Sample, Uint8Array[]>();
  readonly #checksums = new Map<Sample, number>();

  constructor(options: CallOptions) {
    this.#options = options;
  }

  /** The mean length of the encodings so far. */
  get compressedSize(): number {
    let total = 0;
    for (const { length } of [...this.#encodings.values()].flat()) total += length;
    return total / this.#encodings.size;
  }

  /** Throws a `Breakdown` unless `output` is right for `sample`. */
  check(output: unknown, sample: Sample): void {
    const { operation, api } = this.#options;
    if (operation === "crc32" || operation === "adler32") return this.#checkSum(output, sample);
    if (api === "into") return checkTarget(output, sample);
    // There is one output for each stream.
    const outputs = isMessageApi(api)
      ? (output as Transcript[]).map(({ output }) => output.bytes)
      : [isStreamApi(api) ? concatBytes((output as unknown[]).map(asBytes)) : asBytes(output)];
    const plains = shareOut(sample.plain, api);
    if (operation === "compress") this.#checkEncodings(outputs, { sample, plains });
    else outputs.forEach((bytes, stream) => checkEqual(bytes, plains[stream]));
  }

  #checkSum(output: unknown, sample: Sample): void {
    // Not `updateCrc32`, which may be the very code that is timed.
    const compute = this.#options.operation === "crc32" ? portableCrc32 : updateAdler32;
    const expected = this.#checksums.get(sample) ?? compute(sample.plain);
    this.#checksums.set(sample, expected);
    // Some libraries give the same 32 bits as a signed number.
    if (output !== expected && output !== (expected | 0)) {
      wrong(`got ${describeValue(output)}, expected ${hexNumber(expected, 8)}`);
    }
  }

  #checkEncodings(
    encodings: Uint8Array[],
    { sample, plains }: { sample: Sample; plains: Uint8Array[] },
  ): void {
    const proved = this.#encodings.get(sample);
    if (proved?.every((bytes, stream) => firstDifference(encodings[stream], bytes) < 0)) return;
    encodings.forEach((encoding, stream) => {
      const { output, fault } = referenceDecode(encoding, { format: this.#options.format });
      if (fault) wrong(`it does not decode: ${fault.message}`);
      checkEqual(output, plains[stream]);
    });
    this.#encodings.set(sample, encodings.map((encoding) => new Uint8Array(encoding)));
  }
}

function checkTarget(output: unknown, { plain, target }: Sample): void {
  const written = (output as { written?: unknown } | undefined)?.written;
  if (written !== plain.length) {
    wrong(`written is ${describeValue(written)}, expected ${plain.length}`);
  }
  checkEqual(target!, plain);
}

function asBytes(output: unknown): Uint8Array {
  if (output instanceof Uint8Array) return output;
  return wrong(`got ${describeValue(output)}, expected a Uint8Array`);
}

function checkEqual(found: Uint8Array, expected: Uint8Array): void {
  if (found.length !== expected.length) {
    wrong(
      `the data has ${plural(found.length, "byte")}, expected ${plural(expected.length, "byte")}`,
    );
  }
  const offset = firstDifference(found, expected);
  if (offset >= 0) wrong(`the data differs at byte ${offset}`);
}

function wrong(problem: string): never {
  throw new Breakdown("bad_result", `Wrong output: ${problem}`);
}
