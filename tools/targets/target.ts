import { recipeLength } from "../../lib/conformance/corpus/recipe.ts";
import {
  type JudgeOptions,
  levelOf,
  type SuiteCase,
} from "../../lib/conformance/corpus/suite_case.ts";
import { variantsOf } from "../../lib/conformance/corpus/variants.ts";
import type { Implementation, Profile } from "../../lib/conformance/implementation.ts";
import { arrivesWithin, Breakdown, callContext } from "../../lib/conformance/judge/breakdown.ts";
import type { Result } from "../../lib/conformance/report.ts";
import { concatBytes } from "../../lib/format/bytes.ts";
import type { Format } from "../../lib/format/format.ts";
import { formatSize } from "../../lib/format/text.ts";
import { throwIfInterrupted } from "./process/supervisor.ts";

/** Enough to download our packages, or to compile the Java bridge. */
export const START_MILLISECONDS = 120_000;
/** How long the judge may take to make its first call. */
const PREPARATION_MILLISECONDS = 60_000;
const LOOK_MILLISECONDS = 100;
/** For the calls that come without a limit, which are those of the throughput cases. */
const DEFAULT_LIMIT = 2 ** 28;

/** What the user chose for every target of a run. */
export interface Settings {
  /** Replaces the target's own profile. */
  profile?: Profile;
  /** Narrows the target's own formats. */
  formats?: readonly Format[];
  /** In milliseconds. The default grows with the size of a call. */
  timeout?: number;
  /** The resident bytes at which a process of the target is killed. */
  memoryLimit?: number;
}

/** Something to grade, not yet started. */
export interface Target {
  /** The arguments of `conform` that select it. */
  args: string[];
  /** Throws a `UsageError` if the target cannot run at all. */
  open(settings: Settings): Promise<Grader>;
}

/** A target that has started. Whatever it does ends up in a result, unless the run is interrupted. */
export interface Grader {
  name: string;
  profile: Profile;
  /** All that it offers, whatever the settings. */
  formats: readonly Format[];
  version?: string;
  /** How many cases it can take at once. The default is any number. */
  maxJobs?: number;
  /** The case need not be in the corpus. No two cases that run at once have the same `job`. */
  judge(
    testCase: SuiteCase,
    options: { job: number } & Pick<JudgeOptions, "onActivity">,
  ): Promise<Result>;
  /** Ends its processes. */
  close(): Promise<void>;
}

/** `implementation` with the profile and formats that the user chose. */
export function withSettings(implementation: Implementation, settings: Settings): Implementation {
  const { name, formats, profile, supports, levels } = implementation;
  return {
    name,
    formats: formats.filter((format) => settings.formats?.includes(format) ?? true),
    profile: settings.profile ?? profile,
    supports,
    levels,
    decompress: implementation.decompress?.bind(implementation),
    compress: implementation.compress?.bind(implementation),
    decompressStream: implementation.decompressStream?.bind(implementation),
    compressStream: implementation.compressStream?.bind(implementation),
    decompressSteps: implementation.decompressSteps,
    compressSteps: implementation.compressSteps,
  };
}

export type OnActivity = NonNullable<JudgeOptions["onActivity"]>;

/**
 * Runs `judge`, and gives a failed result if it throws a `Breakdown` or falls silent. The judge has
 * a clock of its own, but that stands still in a synchronous loop.
 */
export async function superviseCase(
  testCase: SuiteCase,
  options: {
    profile: Profile;
    onActivity?: OnActivity;
    judge(report: OnActivity): Promise<Result>;
  },
): Promise<Result> {
  throwIfInterrupted();
  const slack = slackFor(testCase);
  let latest: Parameters<OnActivity>[0] = { timeout: PREPARATION_MILLISECONDS };
  let heardAt = performance.now();
  const judging = options.judge((activity) => {
    latest = activity;
    heardAt = performance.now();
    options.onActivity?.(activity);
  });
  try {
    // It takes two looks, since word from the judge may have waited while this process was busy.
    for (let overdue = 0; !await arrivesWithin(judging, LOOK_MILLISECONDS);) {
      throwIfInterrupted();
      overdue = performance.now() > heardAt + latest.timeout + slack ? overdue + 1 : 0;
      if (overdue === 2) {
        throw new Breakdown("timeout", `No answer within ${latest.timeout / 1000} s`);
      }
    }
    // An interruption kills the target, which the judge takes for a crash.
    throwIfInterrupted();
    return await judging;
  } catch (thrown) {
    throwIfInterrupted();
    if (!(thrown instanceof Breakdown)) throw thrown;
    const { variant } = latest;
    return {
      id: testCase.id,
      level: levelOf(testCase, options.profile),
      ...thrown.verdict,
      ...(variant ? { detail: `${thrown.message} (${variant})`, variant } : {}),
    };
  }
}

/** The milliseconds that the judge's own work between two calls may take on a slow machine. */
function slackFor(testCase: SuiteCase): number {
  if (testCase.operation === "measure" || testCase.huge) return 5000;
  const sizes = variantsOf(testCase).map(({ input, output = "" }) => recipeLength([input, output]));
  return 1000 + 500 * sizes.reduce((a, b) => Math.max(a, b)) / 2 ** 20;
}

/** More bytes than this are endless output, from the call that was given `options`. */
export function outputLimitOf(options: object): number {
  return callContext(options)?.outputLimit ?? DEFAULT_LIMIT;
}

/** Joins the output of the call that was given `options`, and stops where it becomes endless. */
export async function collectOutput(
  output: AsyncIterable<Uint8Array>,
  options: object,
): Promise<Uint8Array> {
  const limit = outputLimitOf(options);
  const pieces = [];
  let length = 0;
  for await (const piece of output) {
    if ((length += piece.length) > limit) {
      throw new Breakdown("endless_output", `Endless output: more than ${formatSize(limit)}`);
    }
    // A short read comes in a large buffer, which is not to be kept.
    pieces.push(piece.slice());
  }
  return concatBytes(pieces);
}
