import { sharedCorpus } from "../../../lib/conformance/corpus/load_corpus.ts";
import { checkKnownFailures, isKnownFailure } from "../../../lib/conformance/run/known_failures.ts";
import type { Result } from "../../../lib/conformance/report.ts";
import { runCases } from "../../../lib/conformance/run/run_conformance.ts";
import { allCases, selectCases } from "../../../lib/conformance/run/select_cases.ts";
import type { SuiteCase } from "../../../lib/conformance/corpus/suite_case.ts";
import type { Grader } from "../../targets/target.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { warn } from "../common/output.ts";
import { Progress } from "../common/progress.ts";
import { checkFormats, settingsOf } from "../common/target_flags.ts";
import { unusedName } from "../common/unused_name.ts";
import type { ChosenTarget } from "./choose_targets.ts";
import { commandLine } from "./command_line.ts";
import type { ConformFlags } from "./conform_flags.ts";
import type { KnownFailuresFile } from "./known_failures_file.ts";
import { type Excuse, failsRun, type GradedRun, type GradedTarget } from "./reports/graded_run.ts";

/** A module takes a process for each job, and more of them cost more to start than they save. */
const MAX_DEFAULT_JOBS = 8;

interface Plan {
  flags: ConformFlags;
  knownFailures?: KnownFailuresFile;
}

/** Grades one target after another, each on as many cases at once as it can take. */
export async function gradeTargets(chosen: ChosenTarget[], plan: Plan): Promise<GradedRun> {
  const { flags, knownFailures } = plan;
  const { filter, huge, throughput, shard } = flags;
  const cases = await selectCases({ filter, huge, throughput, shard });
  const allIds = (await allCases()).map(({ id }) => id);
  const { version: corpusVersion } = await sharedCorpus();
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
      const grader = opened.get(target) ?? await openPeer(target, { flags, progress });
      if (!grader) continue;
      opened.set(target, grader);
      let entries = knownFailures?.entries ?? [];
      const excuse = (result: Result) => excuseFor(result, { entries, mustOnly: flags.mustOnly });
      const results = await grade(grader, cases, {
        jobs: flags.jobs ?? Math.min(navigator.hardwareConcurrency, MAX_DEFAULT_JOBS),
        stopAfter: (result) => !!flags.failFast && result.outcome === "fail" && !excuse(result),
        onProgress: (label, done) => progress.update(label, (index + done) / chosen.length),
      });
      await grader.close();
      if (flags.updateKnownFailures) entries = await knownFailures!.update(results, allIds);
      const excuses = results.map((result) => [result.id, excuse(result)!] as const);
      targets.push({
        implementation: unusedName(grader.name, targets.map((other) => other.implementation)),
        corpusVersion,
        profile: grader.profile,
        results,
        version: grader.version,
        command: commandLine(target, flags),
        decides: target.decides,
        excused: new Map(excuses.filter(([, why]) => why)),
        stale: checkKnownFailures(entries, results, allIds).stale,
      });
      if (flags.failFast && failsRun(targets.at(-1)!)) break;
    }
  } finally {
    await Promise.all([...opened.values()].map((grader) => grader.close()));
  }
  return { corpusVersion, cases: new Map(cases.map((one) => [one.id, one])), targets };
}

async function openPeer(
  target: ChosenTarget,
  { flags, progress }: { flags: ConformFlags; progress: Progress },
): Promise<Grader | undefined> {
  try {
    return await target.open(settingsOf(flags));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    progress.clear();
    warn(`${error.message}; it is left out`);
  }
}

function grade(
  grader: Grader,
  cases: readonly SuiteCase[],
  { jobs, stopAfter, onProgress }: {
    jobs: number;
    stopAfter(result: Result): boolean;
    onProgress(label: string, fraction: number): void;
  },
): Promise<Result[]> {
  let done = 0;
  return runCases(cases, async (testCase, job) => {
    const show = ({ fraction }: { fraction?: number }) => {
      const part = fraction === undefined ? "" : ` (${Math.floor(fraction * 100)}%)`;
      onProgress(`${grader.name}: ${testCase.id}${part}`, done / cases.length);
    };
    const result = await grader.judge(testCase, { job, onActivity: show });
    done++;
    return result;
  }, { jobs: Math.min(jobs, grader.maxJobs ?? jobs), stopAfter });
}

function excuseFor(
  { id, level, outcome }: Result,
  { entries, mustOnly }: { entries: readonly string[]; mustOnly?: boolean },
): Excuse | undefined {
  if (outcome !== "fail") return undefined;
  if (isKnownFailure(entries, id)) return "known failure";
  return mustOnly && level === "should" ? "must only" : undefined;
}
