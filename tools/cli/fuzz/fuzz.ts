import type { Case } from "../../../lib/conformance/corpus/case.ts";
import { explainFailure } from "../../../lib/conformance/corpus/describe_case.ts";
import { fromToken } from "../../../lib/conformance/fuzz/choices.ts";
import { type Outcome, replay, search } from "../../../lib/conformance/fuzz/search.ts";
import type { Profile } from "../../../lib/conformance/implementation.ts";
import { describeValue } from "../../../lib/format/bytes.ts";
import { plural } from "../../../lib/format/text.ts";
import { catchInterruption, dieBy, type Interrupted } from "../../targets/process/supervisor.ts";
import type { Target } from "../../targets/target.ts";
import { UsageError } from "../../targets/usage_error.ts";
import { commandLine } from "../common/command_line.ts";
import { prepareFolder, saveFailures } from "../common/export_case.ts";
import { EXIT_FAILURE, painter, printLast, wantsColor } from "../common/output.ts";
import { Progress } from "../common/progress.ts";
import {
  checkFormats,
  namedTargets,
  settingsOf,
  targetArguments,
  type TargetFlags,
} from "../common/target_flags.ts";
import { failureLines, wrap } from "../common/text_layout.ts";

interface FuzzFlags extends TargetFlags {
  seconds: number;
  seed?: number;
  replay?: string;
  saveFailures?: string;
}

interface Run extends Outcome {
  name: string;
  profile: Profile;
  /** The arguments that name the target. */
  args: string[];
  /** How the trials were chosen, as in `from seed 7`. */
  origin: string;
  interruption?: Interrupted;
  folder?: string;
}

/** The work of the `fuzz` command. */
export async function fuzz(name: string | undefined, flags: FuzzFlags): Promise<void> {
  const { seed = crypto.getRandomValues(new Uint32Array(1))[0], saveFailures: folder } = flags;
  const values = flags.replay === undefined ? undefined : parseToken(flags.replay);
  const target = await chooseTarget(name, flags);
  if (folder !== undefined) await prepareFolder(folder);

  const grader = await target.open(settingsOf(flags));
  using interruption = catchInterruption();
  using progress = new Progress();
  const { signal } = interruption;
  const { profile } = grader;
  const formats = grader.formats.filter((format) => flags.format?.includes(format) ?? true);
  const subject = { profile, formats, judge: (trial: Case) => grader.judge(trial, { job: 0 }) };
  const [start, milliseconds] = [performance.now(), 1000 * flags.seconds];
  let outcome: Outcome;
  try {
    checkFormats(grader, flags);
    outcome = values ? await replay(subject, values) : await search(subject, {
      ...{ seed, milliseconds, signal },
      onProgress: ({ trials, findings, isShrinking }) =>
        progress.update(
          `${plural(trials, "trial")}, ${findings} failed${isShrinking ? ", shrinking" : ""}`,
          (performance.now() - start) / milliseconds,
        ),
    });
  } finally {
    await grader.close();
    progress.clear();
  }

  const { findings, trials } = outcome;
  if (findings.length > 0 || trials === 0) Deno.exitCode = EXIT_FAILURE;
  if (folder !== undefined) await saveFailures(findings, folder);
  printLast(report({
    ...{ ...outcome, name: grader.name, profile, folder, interruption: signal.reason },
    args: targetArguments(target, flags),
    origin: values ? "replayed" : `from seed ${seed}`,
  }));
  // With a finding, the status says that, since Ctrl-C is a usual way to end a search.
  if (signal.aborted && findings.length === 0) dieBy((signal.reason as Interrupted).signal);
}

function parseToken(token: string): number[] {
  const values = fromToken(token);
  if (values) return values;
  throw new UsageError(
    `Cannot replay ${describeValue(token)}: expected a token from a report of this version`,
  );
}

async function chooseTarget(name: string | undefined, flags: FuzzFlags): Promise<Target> {
  const targets = await namedTargets(name === undefined ? [] : [name], flags);
  if (targets.length > 1) {
    throw new UsageError(`Cannot fuzz ${targets.length} targets: expected one`);
  }
  return targets[0] ?? (await namedTargets(["flatecheck"], flags))[0];
}

function report(run: Run): string {
  const { name, findings, trials, profile, args, origin, interruption, folder } = run;
  const paint = painter(wantsColor());
  const paragraphs = findings.map(({ title, testCase, result, token }, index) => [
    ...wrap(`likely ${title}`, `${index + 1}. `.padStart(5)).map((line) => paint("bold", line)),
    ...failureLines({
      ...explainFailure(testCase, result, profile),
      rerun: commandLine(["fuzz", ...args, "--replay", token]),
    }),
  ]);
  const found = findings.length > 0 ? plural(findings.length, "finding") : "no finding";
  const summary = trials === 0
    ? `${name} was given no trial: it offers nothing that the trials need`
    : `${name}: ${found} in ${plural(trials, "trial")} ${origin}`;
  const [word, style] = findings.length > 0 || trials === 0
    ? ["FAIL", "red"] as const
    : [interruption ? "part" : "ok  ", "green"] as const;
  const [first, ...rest] = wrap(summary, "      ");
  paragraphs.push([
    paint(style, word) + first.slice(word.length),
    ...rest,
    ...interruption ? [`      ${interruption.message}, before the time was up.`] : [],
    ...folder !== undefined && findings.length > 0
      ? wrap(`The inputs are in ${folder}/fuzz, under the numbers above.`, "      ")
      : [],
  ]);
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
