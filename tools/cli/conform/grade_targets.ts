import { corpusVersionOf } from "../../../lib/conformance/corpus/load_corpus.ts";
import type { SuiteCase } from "../../../lib/conformance/corpus/suite_case.ts";
import type { Result } from "../../../lib/conformance/report.ts";
import {
  checkKnownFailures,
  excuseFor,
  explainStale,
} from "../../../lib/conformance/run/known_failures.ts";
import { runCases } from "../../../lib/conformance/run/run_conformance.ts";
import { allCases, selectCases } from "../../../lib/conformance/run/select_cases.ts";
import { messageOf } from "../../../lib/format/text.ts";
import type { Grader } from "../../targets/target.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { commandLine } from "../common/command_line.ts";
import { warn } from "../common/output.ts";
import { Progress } from "../common/progress.ts";
import { checkFormats, settingsOf, targetArguments, unusedName } from "../common/target_flags.ts";
import { type ChosenTarget, kindOf } from "./choose_targets.ts";
import type { ConformFlags } from "./flags.ts";
import type { KnownFailuresFile } from "./known_failures_file.ts";
import { failsRun, type GradedRun, type GradedTarget } from "./reports/graded_run.ts";

/** A module takes a process for each job, and more of them cost more to start than they save. */
const MAX_DEFAULT_JOBS = 8;

interface Plan {
  flags: ConformFlags;
  knownFailures?: KnownFailuresFile;
  /** Ends the run early, with the results so far. */
  signal?: AbortSignal;
}

/** Grades one target after another, each on as many cases at once as it can take. */
export async function gradeTargets(chosen: ChosenTarget[], plan: Plan): Promise<GradedRun> {
  const { flags, signal } = plan;
  const cases = await selectCases(flags);
  const targets: GradedTarget[] = [];
  using progress = new Progress();
  // A target that the user named is started first, so that a slip in it is not found late.
  const opened = new Map<ChosenTarget, Grader>();
  try {
    for (const target of chosen.filter(({ decides }) => decides)) {
      opened.set(target, await target.open(settingsOf(flags)));
      checkFormats(opened.get(target)!, flags);
    }
    for (const [index, target] of chosen.entries()) {
      signal?.throwIfAborted();
      const grader = opened.get(target) ?? await openPeer(target, { ...plan, progress });
      if (!grader) continue;
      opened.set(target, grader);
      const results = await grade(grader, cases, {
        ...plan,
        decides: target.decides,
        onProgress: (label, done) => progress.update(label, (index + done) / chosen.length),
      });
      await grader.close();
      const name = unusedName(grader.name, targets.map((other) => other.implementation));
      targets.push(await conclude(target, { ...plan, grader, name, cases, results }));
      if (flags.failFast && failsRun(targets.at(-1)!)) break;
    }
  } catch (error) {
    // The signal kills a target that is starting, and that is no fault of the target.
    if (!signal?.aborted) throw error;
  } finally {
    await Promise.all([...opened.values()].map((grader) => grader.close()));
  }
  return {
    corpusVersion: corpusVersionOf(flags.corpusVersion),
    cases: new Map(cases.map((one) => [one.id, one])),
    targets,
    interruption: signal?.aborted ? messageOf(signal.reason) : undefined,
  };
}

async function openPeer(
  target: ChosenTarget,
  { flags, signal, progress }: Plan & { progress: Progress },
): Promise<Grader | undefined> {
  try {
    return await target.open(settingsOf(flags));
  } catch (error) {
    if (!(error instanceof UsageError) || signal?.aborted) throw error;
    progress.clear();
    warn(`${error.message}; it is left out`);
  }
}

async function grade(
  grader: Grader,
  cases: readonly SuiteCase[],
  options: Plan & { decides: boolean; onProgress(label: string, fraction: number): void },
): Promise<Result[]> {
  const { flags, knownFailures, signal, decides, onProgress } = options;
  const { jobs = Math.min(navigator.hardwareConcurrency, MAX_DEFAULT_JOBS), mustOnly } = flags;
  const entries = knownFailures?.entries ?? [];
  const stopAfter = (result: Result) =>
    decides && !!flags.failFast && result.outcome === "fail" &&
    !excuseFor(result, { entries, mustOnly });
  const finished = new Map<SuiteCase, Result>();

  async function judge(testCase: SuiteCase, job: number): Promise<Result> {
    const onActivity = ({ fraction }: { fraction?: number }) => {
      const part = fraction === undefined ? "" : ` (${Math.floor(fraction * 100)}%)`;
      onProgress(`${grader.name}: ${testCase.id}${part}`, finished.size / cases.length);
    };
    const result = await grader.judge(testCase, { job, onActivity });
    finished.set(testCase, result);
    return result;
  }

  try {
    const most = grader.maxJobs ?? jobs;
    return await runCases(cases, judge, { jobs: Math.min(jobs, most), stopAfter });
  } catch (error) {
    if (!signal?.aborted) throw error;
    return cases.flatMap((testCase) => finished.get(testCase) ?? []);
  }
}

/** Holds the results against the known failures, which it updates first if that is asked for. */
async function conclude(
  target: ChosenTarget,
  graded: Plan & { grader: Grader; name: string; cases: SuiteCase[]; results: Result[] },
): Promise<GradedTarget> {
  const { flags, knownFailures, signal, grader, name, cases, results } = graded;
  const { profile, version, formats: offered } = grader;
  const { mustOnly, corpusVersion: pin, format: wanted } = flags;
  const allIds = (await allCases()).map(({ id }) => id);
  const entries = flags.updateKnownFailures && !signal?.aborted
    ? await knownFailures!.update(results, allIds)
    : knownFailures?.entries ?? [];
  const excuses = results.map((one) => [one.id, excuseFor(one, { entries, mustOnly })!] as const);
  const pinning = pin === undefined ? [] : ["--corpus-version", pin];
  return {
    implementation: name,
    corpusVersion: corpusVersionOf(pin),
    profile,
    version,
    results,
    kind: kindOf(target),
    formats: offered.filter((format) => wanted?.includes(format) ?? true),
    leftOutFormats: offered.filter((format) => wanted && !wanted.includes(format)),
    command: commandLine(["conform", ...targetArguments(target, flags), ...pinning]),
    decides: target.decides,
    named: target.named,
    excused: new Map(excuses.filter(([, why]) => why)),
    stale: explainStale(checkKnownFailures(entries, results, allIds).stale, { cases, profile }),
  };
}
