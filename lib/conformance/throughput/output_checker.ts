import { concatBytes, describeValue, firstDifference } from "../../format/bytes.ts";
import { portableCrc32, updateAdler32 } from "../../format/checksums.ts";
import { hexNumber, plural } from "../../format/text.ts";
import { referenceDecode } from "../../inspect/reference/reference_decode.ts";
import { Breakdown } from "../judge/breakdown.ts";
import type { CallOptions, Sample } from "./bind_call.ts";

/** Verifies what calls gave. It remembers what it has proved, so that a repeat costs little. */
export class OutputChecker {
  readonly #options: CallOptions;
  readonly #encodings = new Map<Sample, Uint8Array>();
  readonly #checksums = new Map<Sample, number>();

  constructor(options: CallOptions) {
    this.#options = options;
  }

  /** The mean length of the encodings so far. */
  get compressedSize(): number {
    let total = 0;
    for (const { length } of this.#encodings.values()) total += length;
    return total / this.#encodings.size;
  }

  /** Throws a `Breakdown` unless `output` is right for `sample`. */
  check(output: unknown, sample: Sample): void {
    const { operation, api } = this.#options;
    if (operation === "crc32" || operation === "adler32") return this.#checkSum(output, sample);
    if (api === "into") return checkTarget(output, sample);
    const bytes = api === "stream"
      ? concatBytes((output as unknown[]).map(asBytes))
      : asBytes(output);
    if (operation === "compress") this.#checkEncoding(bytes, sample);
    else checkEqual(bytes, sample.plain);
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

  #checkEncoding(encoding: Uint8Array, sample: Sample): void {
    const proved = this.#encodings.get(sample);
    if (proved && firstDifference(encoding, proved) < 0) return;
    const { output, fault } = referenceDecode(encoding, { format: this.#options.format });
    if (fault) wrong(`it does not decode: ${fault.message}`);
    checkEqual(output, sample.plain);
    this.#encodings.set(sample, new Uint8Array(encoding));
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
