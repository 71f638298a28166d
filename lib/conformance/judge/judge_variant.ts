import { plural } from "../../format/text.ts";
import { recipeLength } from "../corpus/recipe.ts";
import { defaultTimeout } from "../corpus/suite_case.ts";
import type { Variant } from "../corpus/variants.ts";
import { profileOf } from "../implementation.ts";
import type { Verdict } from "../report.ts";
import { type Answer, attempt, type Listener, type Route } from "./attempt.ts";
import { arrivesWithin } from "./breakdown.ts";
import { EncoderExaminer } from "./encoder_examiner.ts";
import { DecoderExaminer, type Examiner, wrongOutput } from "./examiner.ts";

/** A decoder that gives flushed data later than this is only noted, so it is not waited for. */
const DECODER_PATIENCE = 250;

/** Judges one variant through one function. The `detail` continues a sentence after its name. */
export async function judgeVariant(route: Route, variant: Variant): Promise<Verdict> {
  const { testCase, implementation } = route;
  const profile = profileOf(implementation);
  const examiner = testCase.operation === "compress"
    ? new EncoderExaminer(variant, { profile, examine: testCase.examine })
    : new DecoderExaminer(variant, { ...testCase.expect[profile], examine: testCase.examine });
  const output = new Output(route, variant, examiner);
  const { rejection, lender } = await attemptWithOther(route, variant, output);

  const { damage } = lender;
  if (damage) return wrongOutput(damage);
  if (rejection !== undefined) {
    if (route.mayReject) return { outcome: "pass", detail: "rejected it" };
    return { outcome: "fail", reason: "rejected_valid", detail: `threw: ${rejection}` };
  }
  const verdict = output.finish();
  if (verdict.outcome === "fail" || !variant.smallerThan) return verdict;

  let rival = 0;
  const answer = await attempt(route, { ...variant, options: variant.smallerThan }, {
    onPiece: (piece) => rival += piece.length,
  });
  if (answer.rejection !== undefined) {
    return { outcome: "fail", reason: "rejected_valid", detail: `threw: ${answer.rejection}` };
  }
  if (output.length < rival) return verdict;
  return wrongOutput(
    `wrote ${plural(output.length, "byte")}, expected fewer than the ${rival} of the other options`,
  );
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
  #onArrival: (() => void) | undefined;
  #late: string | undefined;
  length = 0;

  constructor(route: Route, variant: Variant, examiner: Examiner) {
    this.#route = route;
    this.#variant = variant;
    this.#examiner = examiner;
    this.#watchesArrival = variant.options?.flush !== undefined ||
      route.testCase.examine === "arrival";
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
    if (await arrivesWithin(arrival, patience)) return;
    this.#late = `${this.#examiner.dataLength} of ${plural(due, "byte")}`;
  }

  finish(): Verdict {
    for (const piece of this.#held) if (piece.length > 0) this.#examiner.push(piece);
    const verdict = this.#examiner.finish();
    if (verdict.outcome === "fail" || !this.#watchesArrival) return verdict;
    if (this.#route.testCase.operation === "compress") {
      return this.#late
        ? wrongOutput(`did not flush: only ${this.#late} could be decoded`)
        : verdict;
    }
    return { ...verdict, detail: this.#late ? "held the data back" : "gave the data on arrival" };
  }
}
