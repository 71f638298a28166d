import { describeValue, NO_BYTES } from "../../format/bytes.ts";
import { formatSize, messageOf } from "../../format/text.ts";
import type { Case } from "../corpus/case.ts";
import { recipeBytes, recipeLength, recipePieces } from "../corpus/recipe.ts";
import { defaultTimeout, type JudgeOptions } from "../corpus/suite_case.ts";
import type { Variant } from "../corpus/variants.ts";
import {
  type EncoderOptions,
  type Implementation,
  profileOf,
  type Steps,
} from "../implementation.ts";
import { Breakdown, breakdownOf, setCallContext, Watchdog } from "./breakdown.ts";
import { Lender } from "./lender.ts";
import { type Method, supportOf } from "./plan_calls.ts";
import { chunksOf, pump } from "./pump.ts";
import { NeedsMoreInput, playSteps } from "./step_call.ts";

const SLACK = 2 ** 20;
/** No DEFLATE data expands further: 258 bytes from two bits. */
const HIGHEST_RATIO = 1032;
const DEFAULT_CHUNK = 2 ** 20;
const LONGEST_MESSAGE = 500;
const HEARTBEAT_MILLISECONDS = 100;
/** Without a reason of ours, each abort would build an exception and its stack. */
const ENDED = "The call has ended";

/** One function of an implementation, as one case uses it. */
export interface Route extends JudgeOptions {
  implementation: Implementation;
  method: Method;
  testCase: Case;
  mayReject: boolean;
}

export interface Listener {
  onPiece(piece: Uint8Array): void;
  /** `written` counts the bytes of input so far. */
  afterWrite?(written: number): Promise<void>;
  /** Called once a coder has completed a flush. */
  afterFlush?(flush: "sync" | "full", written: number): void;
}

export interface Answer {
  /** What it threw, if it rejected the input. */
  rejection?: string;
  /** Whether it rejected the input by asking for more of it. */
  needsMore?: boolean;
  /** What a coder got wrong beside the data, as in `read 12 bytes, but the stream has 11`. */
  mistake?: string;
  /** Holds the arrays that it was given. */
  lender: Lender;
}

/** Makes one call and hands its output to `listener`. Anything but an answer is a `Breakdown`. */
export async function attempt(route: Route, variant: Variant, listener: Listener): Promise<Answer> {
  const { implementation, method, testCase: { huge } } = route;
  const lender = new Lender(variant.view);
  const options = lender.lendOptions(variant.format, variant.options);
  const takesSteps = method.endsWith("Steps");
  const inputLength = recipeLength(variant.input);
  const size = Math.max(inputLength, recipeLength(variant.output ?? ""));
  const outputLimit = outputLimitOf(route, variant);
  const { timeout = defaultTimeout(huge ? 0 : size) } = route;
  const watchdog = new Watchdog(timeout);
  const controller = new AbortController();
  setCallContext(options, { outputLimit, signal: controller.signal });
  let written = 0;
  let received = 0;
  let announcedAt = performance.now();

  function advance() {
    if (!huge && !takesSteps) return;
    watchdog.restart();
    if (performance.now() - announcedAt < Math.min(HEARTBEAT_MILLISECONDS, timeout / 4)) return;
    announcedAt = performance.now();
    const fraction = Math.min(1, (size > inputLength ? received : written) / size);
    route.onActivity?.({ timeout, variant: variant.name, ...(huge && { fraction }) });
  }

  function onPiece(piece: unknown) {
    if (Object.prototype.toString.call(piece) !== "[object Uint8Array]") {
      throw new Breakdown("bad_result", `The output is ${describeValue(piece)}, not a Uint8Array`);
    }
    const bytes = piece as Uint8Array;
    if ((received += bytes.length) > outputLimit) {
      throw new Breakdown("endless_output", `Endless output: more than ${formatSize(outputLimit)}`);
    }
    listener.onPiece(bytes.length > 0 ? bytes : NO_BYTES);
    advance();
  }

  function* chunks() {
    // Nothing of a huge input is kept, so it is not checked for changes.
    const pieces = huge
      ? recipePieces(variant.input)
      : cutAtEvents(chunksOf(input, variant.chunks ?? [DEFAULT_CHUNK]), variant);
    for (const piece of pieces) yield huge ? piece.slice() : lender.lend(piece, "input");
  }

  function afterWrite(chunk: Uint8Array) {
    written += chunk.length;
    if (variant.overwrite) lender.overwriteLatest();
    advance();
    return listener.afterWrite?.(written);
  }

  function playOn(steps: Steps<EncoderOptions>) {
    const { windowBits, header, headerRoom } = variant.steps ?? {};
    // The judge flushes a coder itself.
    delete options.flush;
    Object.assign(options, windowBits && { windowBits }, headerRoom && { headerRoom });
    Object.assign(options, header && { readHeader: true });
    return playSteps({
      operation: route.testCase.operation,
      variant,
      profile: profileOf(implementation),
      supports: supportOf(implementation, { method, format: variant.format })!,
      open: () => steps.open(options),
      chunks: chunks(),
      onOutput: onPiece,
      onCall() {
        controller.signal.throwIfAborted();
        advance();
      },
      afterChunk: afterWrite,
      afterFlush: (flush, written) => listener.afterFlush?.(flush, written),
    });
  }

  async function call(): Promise<string | void> {
    if (method === "decompress" || method === "compress") {
      return onPiece(await implementation[method]!(lender.lend(input, "input"), options));
    }
    if (method === "decompressSteps" || method === "compressSteps") {
      return playOn(implementation[method]!);
    }
    const stream = await implementation[method]!(options);
    await pump(stream, {
      chunks: chunks(),
      onPiece,
      afterWrite,
      validLength: route.mayReject ? undefined : inputLength,
      signal: controller.signal,
    });
  }

  const input = huge ? NO_BYTES : recipeBytes(variant.input);
  route.onActivity?.({ timeout, variant: variant.name });
  try {
    return { lender, mistake: await watchdog.guard(call()) ?? undefined };
  } catch (thrown) {
    const breakdown = breakdownOf(thrown);
    if (breakdown) throw breakdown;
    if (thrown instanceof NeedsMoreInput) return { lender, rejection: "", needsMore: true };
    return { lender, rejection: messageOf(thrown).slice(0, LONGEST_MESSAGE) };
  } finally {
    controller.abort(ENDED);
  }
}

function* cutAtEvents(chunks: Iterable<Uint8Array>, { steps }: Variant): Generator<Uint8Array> {
  const cuts = steps?.events?.map(({ at }) => at) ?? [];
  let start = 0;
  for (const chunk of chunks) {
    let from = 0;
    for (const cut of cuts) {
      const to = cut - start;
      if (to > from && to < chunk.length) yield chunk.subarray(from, from = to);
    }
    yield chunk.subarray(from);
    start += chunk.length;
  }
}

/** More output than any answer could need, right or wrong. */
function outputLimitOf(
  { testCase }: Route,
  { input, output, stopOutput, chunks }: Variant,
): number {
  const length = recipeLength(input);
  // An encoder may spend 15 bits on a byte, and a block or a member on each chunk.
  if (testCase.operation === "compress") return SLACK + length * (chunks ? 256 : 2);
  const expected = output ?? stopOutput;
  if (expected !== undefined) return SLACK + recipeLength(expected);
  // All the data may come before the fault. Only that of a huge case is too much to hold.
  return SLACK + Math.min(HIGHEST_RATIO * length, testCase.huge ? Infinity : 64 * SLACK);
}
