import { concatBytes, firstDifference } from "../../format/bytes.ts";
import { TRAILER_LENGTH } from "../../format/framing.ts";
import { plural, toHex } from "../../format/text.ts";
import { referenceDecode } from "../../inspect/reference/reference_decoder.ts";
import { basisAt, CONTRACT } from "../corpus/basis.ts";
import { recipeBytes, recipeLength } from "../corpus/recipe.ts";
import { defaultTimeout } from "../corpus/suite_case.ts";
import type { Variant } from "../corpus/variants.ts";
import { profileOf } from "../implementation.ts";
import type { Verdict } from "../report.ts";
import { type Answer, attempt, type Listener, type Route } from "./attempt.ts";
import { arrivesWithin } from "./breakdown.ts";
import { EncoderExaminer } from "./encoder_examiner.ts";
import { DecoderExaminer, type Examiner, unwantedOutput, wrongOutput } from "./examiner.ts";
import { DEFAULT_ROOM } from "./step_driver.ts";

/** A decoder that gives flushed data later than this is only noted, so it is not waited for. */
const DECODER_PATIENCE = 250;

/**
 * The verdict on one call. `rejection` is what it said, if it passed by rejecting the input, and
 * `size` is that of its output, if it passed by accepting.
 */
export type CallVerdict = Verdict & { rejection?: string; size?: number };

/** Judges one variant through one function. The `detail` continues a sentence after its name. */
export async function judgeVariant(route: Route, variant: Variant): Promise<CallVerdict> {
  const { testCase, implementation } = route;
  const profile = profileOf(implementation);
  const examiner = testCase.operation === "compress"
    ? new EncoderExaminer(variant, { profile, examine: testCase.examine })
    : new DecoderExaminer(variant, { ...testCase.expect[profile], examine: testCase.examine });
  const output = new Output(route, variant, examiner);
  const answer = await attemptWithOther(route, await withMeasuredRoom(route, variant), output);

  const { damage } = answer.lender;
  if (damage) return { ...wrongOutput(damage), basis: basisAt(CONTRACT.input) };
  if (answer.rejection !== undefined) return verdictOnRejection(answer, route, variant);
  // An encoder that ran out of its bound has not written all of its stream.
  if (answer.mistake && variant.steps?.bound) return wrongOutput(answer.mistake);
  const verdict = output.finish();
  if (verdict.outcome === "fail") return verdict;
  if (answer.mistake) return wrongOutput(answer.mistake);
  if (!variant.smallerThan) return { ...verdict, size: output.length };

  const rival = await sizeOf(route, { ...variant, options: variant.smallerThan });
  if (rival.rejection !== undefined) return rejectedValid(`threw: ${rival.rejection}`);
  if (output.length < rival.size) return verdict;
  return unwantedOutput(
    `wrote ${
      plural(output.length, "byte")
    }, expected fewer than the ${rival.size} of the other options`,
  );
}

function verdictOnRejection(
  { rejection, needsMore }: Answer,
  { mayReject }: Route,
  { steps }: Variant,
): CallVerdict {
  if (steps?.error === "truncated" && !needsMore) {
    return rejectedValid(`called input invalid that only ends too early: ${rejection}`);
  }
  if (steps?.error === "invalid" && needsMore) {
    const detail = "asked for more input, though no input could make it valid";
    return { outcome: "fail", reason: "accepted_invalid", detail };
  }
  if (mayReject) return { outcome: "pass", detail: "rejected it", rejection };
  return rejectedValid(needsMore ? "asked for more input after all of it" : `threw: ${rejection}`);
}

function rejectedValid(detail: string): Verdict {
  return { outcome: "fail", reason: "rejected_valid", detail };
}

/** The size of what an encoder writes in ample room, with nothing done to it on the way. */
async function sizeOf(route: Route, variant: Variant): Promise<Answer & { size: number }> {
  let size = 0;
  const steps = variant.steps && { finishWithData: variant.steps.finishWithData };
  const answer = await attempt(route, { ...variant, steps }, {
    onPiece: (piece) => size += piece.length,
  });
  return { ...answer, size };
}

async function withMeasuredRoom(route: Route, variant: Variant): Promise<Variant> {
  const { steps } = variant;
  if (steps?.roomBySize === undefined) return variant;
  const { size } = await sizeOf(route, variant);
  const rooms = [Math.max(1, size + steps.roomBySize), ...steps.rooms ?? [DEFAULT_ROOM]];
  return { ...variant, steps: { ...steps, rooms } };
}

async function attemptWithOther(route: Route, variant: Variant, output: Output): Promise<Answer> {
  const { other, format, name, chunks } = variant;
  if (!other) return attempt(route, variant, output);
  const { input = "", options, when } = other;
  const disturb = () => attempt(route, { name, format, chunks, input, options }, { onPiece() {} });
  if (when === "during") {
    return (await Promise.all([attempt(route, variant, output), disturb()]))[0];
  }
  if (when === "before") await disturb();
  const answer = await attempt(route, variant, output);
  if (when === "after") await disturb();
  return answer;
}

/** Takes the output of a call to its examiner, and watches whether flushed data comes on time. */
class Output implements Listener {
  readonly #route: Route;
  readonly #variant: Variant;
  readonly #examiner: Examiner;
  readonly #watchesArrival: boolean;
  /** Pieces are kept uncopied to the end where they can be, so that a reused buffer shows. */
  readonly #held: Uint8Array[] = [];
  /** How many of them the examiner has had. */
  #examined = 0;
  /** Each completed flush of a coder, with the bytes of input and of output up to it. */
  readonly #flushes: { flush: "sync" | "full"; written: number; length: number }[] = [];
  #onArrival: (() => void) | undefined;
  #late: string | undefined;
  length = 0;

  constructor(route: Route, variant: Variant, examiner: Examiner) {
    this.#route = route;
    this.#variant = variant;
    this.#examiner = examiner;
    this.#watchesArrival = (variant.options?.flush !== undefined && !this.#takesSteps) ||
      route.testCase.examine === "arrival";
  }

  get #takesSteps(): boolean {
    return this.#route.method.endsWith("Steps");
  }

  onPiece(piece: Uint8Array): void {
    this.length += piece.length;
    // Where chunks are overwritten, a piece may be a view of one.
    const readsAtOnce = this.#watchesArrival || this.#route.testCase.huge ||
      this.#variant.overwrite;
    if (readsAtOnce) this.#examiner.push(piece);
    else this.#held.push(piece);
    this.#onArrival?.();
  }

  async afterWrite(written: number): Promise<void> {
    if (!this.#watchesArrival || this.#late) return;
    const { testCase: { operation }, timeout = defaultTimeout() } = this.#route;
    const due = operation === "compress" ? written : recipeLength(this.#variant.output!);
    const arrival = new Promise<void>((resolve) => {
      this.#onArrival = () => this.#examiner.dataLength >= due && resolve();
      this.#onArrival();
    });
    const patience = Math.min(timeout / 2, operation === "compress" ? Infinity : DECODER_PATIENCE);
    // A coder gives nothing between two steps.
    if (await arrivesWithin(arrival, this.#takesSteps ? 0 : patience)) return;
    this.#late = `${this.#examiner.dataLength} of ${plural(due, "byte")}`;
  }

  afterFlush(flush: "sync" | "full", written: number): void {
    this.#examineHeld();
    this.#flushes.push({ flush, written, length: this.length });
    const { dataLength } = this.#examiner;
    if (dataLength < written) this.#late ??= `${dataLength} of ${plural(written, "byte")}`;
  }

  finish(): Verdict {
    this.#examineHeld();
    const verdict = this.#examiner.finish();
    if (verdict.outcome === "fail") return verdict;
    if (this.#route.testCase.operation === "compress") {
      return this.#late
        ? wrongOutput(`did not flush: only ${this.#late} could be decoded`)
        : this.#checkFlushPoints() ?? verdict;
    }
    if (!this.#watchesArrival) return verdict;
    return { ...verdict, detail: this.#late ? "held the data back" : "gave the data on arrival" };
  }

  #examineHeld(): void {
    for (const piece of this.#held.slice(this.#examined)) {
      if (piece.length > 0) this.#examiner.push(piece);
    }
    this.#examined = this.#held.length;
  }

  #checkFlushPoints(): Verdict | undefined {
    const wantsMarker = this.#route.testCase.examine === "sync-marker";
    const points = this.#flushes.filter(({ flush }) => wantsMarker || flush === "full");
    if (points.length === 0 || this.#held.length === 0) return undefined;
    const { format, input } = this.#variant;
    const bytes = concatBytes(this.#held);
    for (const { flush, written, length } of points) {
      const where = `the ${flush} flush after ${plural(written, "byte")}`;
      const marker = toHex(bytes.subarray(Math.max(0, length - 4), length));
      if (wantsMarker && marker !== "0000ffff") {
        return unwantedOutput(`ended ${where} with ${marker}, expected 0000ffff`);
      }
      if (flush !== "full") continue;
      const rest = bytes.subarray(length, bytes.length - TRAILER_LENGTH[format]);
      const { fault, output } = referenceDecode(rest, { format: "raw", concatenated: false });
      if (fault || firstDifference(output, recipeBytes(input).subarray(written)) >= 0) {
        const why = fault?.message ?? "it gives other data";
        return wrongOutput(`wrote a stream that cannot be decoded from ${where} on: ${why}`);
      }
    }
  }
}
