import { variantsOf } from "../../../lib/conformance/corpus/variants.ts";
import type { Implementation } from "../../../lib/conformance/implementation.ts";
import { arrivesWithin, Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import { judgeCase } from "../../../lib/conformance/judge/judge_case.ts";
import type { Result } from "../../../lib/conformance/report.ts";
import { defaultTimeout, type SuiteCase } from "../../../lib/conformance/corpus/suite_case.ts";
import { FORMATS } from "../../../lib/format/format.ts";
import { fromHex, messageOf } from "../../../lib/format/text.ts";
import { FOO, SHELL } from "../command/shell_target.ts";
import type { Launch } from "../process/launch.ts";
import {
  type Grader,
  type OnActivity,
  type Settings,
  START_MILLISECONDS,
  superviseCase,
  type Target,
  withSettings,
} from "../target.ts";
import { UsageError } from "../usage_error.ts";
import { Bridge } from "./bridge.ts";
import { Calls, type Lending } from "./calls.ts";
import { type Greeting, type Offer, quote } from "./protocol.ts";

export interface BridgeProgram {
  launch: Launch;
  /** Replaces the name that it gives itself. */
  name?: string;
  /** The user's shell line. Without one, it is a bridge of ours, which is given long to start. */
  line?: string;
}

/** The target that `--bridge` describes. */
export function bridgeTarget(line: string, name?: string): Target {
  if (line.trim() === "") {
    throw new UsageError("Cannot run the --bridge command: it is empty, expected a shell line");
  }
  return {
    args: ["--bridge", line],
    open: (settings) => openBridge({ launch: { argv: [SHELL, "-c", line] }, name, line }, settings),
  };
}

/** The judge works on one answer while another process makes the next. More would wait for it. */
const MOST_PROCESSES = 2;

/** Grades a codec through one process for each job, replaced only after a crash or a hang. */
export async function openBridge(program: BridgeProgram, settings: Settings): Promise<Grader> {
  const { launch, line } = program;
  const patience = line ? settings.timeout ?? defaultTimeout() : START_MILLISECONDS;
  const bridges: Bridge[] = [];

  /** Waits for `work`. If it takes too long, the bridge breaks down. */
  async function inTime<T>(
    work: Promise<T>,
    { bridge, what }: { bridge: Bridge; what: string },
  ): Promise<T> {
    if (await arrivesWithin(work, patience)) return work;
    const cause = bridge.unfinished
      ? `it ${bridge.unfinished.message}`
      : "it has to flush its output before it reads, or needs a longer --timeout";
    const message = `No ${what} within ${patience / 1000} s: ${cause}`;
    bridge.stop(new Breakdown("timeout", bridge.child.transcript.explain(message)));
    throw bridge.breakdown;
  }

  async function start(job: number): Promise<Greeting> {
    await end(bridges[job]);
    const bridge = bridges[job] = new Bridge(launch, settings.memoryLimit);
    return await inTime(bridge.greeting, { bridge, what: 'greeting that ends in "ready"' });
  }

  async function end(bridge?: Bridge): Promise<void> {
    bridge?.stop();
    await bridge?.ended;
  }

  async function close(): Promise<void> {
    await Promise.all(bridges.map(end));
  }

  let greeting: Greeting;
  try {
    greeting = await start(0);
    const [bridge] = bridges;
    // The second call shows a bridge that serves only one, or says too much after it.
    for (const ordinal of line ? ["first", "second"] : []) {
      const what = `answer to its ${ordinal} call`;
      await inTime(tryCall(bridge, greeting.offers[0]), { bridge, what });
    }
  } catch (error) {
    await close();
    const title = program.name ?? quote(line!);
    const stage = greeting! ? ', on a trial call with the text "foo"' : "";
    throw new UsageError(`Cannot start ${title}${stage}: ${messageOf(error)}`);
  }
  const { offers, version, levels } = greeting;
  const name = program.name ?? greeting.name ?? line!;
  const profile = settings.profile ?? greeting.profile ?? "rfc";

  async function judgeOffer(
    testCase: SuiteCase,
    { offer, job, onActivity }: { offer: Offer; job: number; onActivity?: OnActivity },
  ): Promise<Result> {
    // A bridge that does not start again fails the case by itself.
    if (!bridges[job]?.isFit) await start(job).catch(() => {});
    const bridge = bridges[job];
    bridge.child.transcript.clear();
    const { lending, overlaps } = demandsOf(testCase);
    const calls = new Calls(bridge, { offer, lending });
    const implementation = { ...calls.implementation(name), profile, levels };
    const lacksTurns = overlaps && !offer.features.includes("interleave");
    const graded = withSettings(
      lacksTurns ? wholeCallsOf(implementation) : implementation,
      settings,
    );
    const result = await superviseCase(testCase, {
      profile,
      onActivity,
      judge: (report) =>
        judgeCase(testCase, graded, { timeout: settings.timeout, onActivity: report }),
    });
    const { id, level, outcome, reason } = result;
    if (calls.skipped !== undefined) return { id, level, outcome: "skip", detail: calls.skipped };
    if (lacksTurns && outcome === "skip") {
      const detail = "Needs two calls at once, in one of its formats";
      return { ...result, detail, lacks: { kind: "feature", anyOf: ["interleave"] } };
    }
    // A line after the last answer of a case has no call left to fail.
    if (bridge.violation && outcome !== "fail") return { id, level, ...bridge.breakdown!.verdict };
    if (reason !== "timeout" || !bridge.unfinished) return result;
    return { ...result, detail: `${result.detail}. The bridge ${bridge.unfinished.message}` };
  }

  return {
    name,
    profile,
    formats: FORMATS.filter((format) => offers.some(({ formats }) => formats.includes(format))),
    version,
    maxJobs: MOST_PROCESSES,
    close,
    async judge(testCase, { job, onActivity }) {
      const results: Result[] = [];
      for (const offer of nearestFirst(offers, testCase)) {
        const result = await judgeOffer(testCase, { offer, job, onActivity });
        if (result.outcome === "fail") return result;
        results.push(result);
      }
      // An offer that has the function knows best what else is missing.
      return results.find(({ outcome }) => outcome !== "skip") ??
        results.find(({ lacks }) => lacks?.kind !== "function") ?? results[0];
    },
  };
}

/** The offers that fit a case. If none does, one that does not says why it is skipped. */
function nearestFirst(offers: Offer[], testCase: SuiteCase): Offer[] {
  if (testCase.operation === "measure") return offers;
  const inFormat = offers.filter(({ formats }) =>
    formats.some((f) => testCase.formats.includes(f))
  );
  const fitting = inFormat.filter(({ methods }) =>
    methods.some((method) => method.startsWith(testCase.operation))
  );
  return fitting.length > 0 ? fitting : [inFormat[0] ?? offers[0]];
}

/** What a case does to its arrays, and whether it makes two calls at once. */
function demandsOf(testCase: SuiteCase): { lending: Lending; overlaps: boolean } {
  const variants = testCase.operation === "measure" || testCase.huge ? [] : variantsOf(testCase);
  return {
    lending: {
      views: variants.some(({ view }) => view),
      overwrite: variants.some(({ overwrite }) => overwrite),
      watch: variants.length > 0,
    },
    overlaps: variants.some(({ other }) => other?.when === "during"),
  };
}

/** Whole calls can be asked for at once of any bridge, since it answers them in order. */
function wholeCallsOf(implementation: Implementation): Implementation {
  const { name, formats, profile, supports, levels, decompress, compress } = implementation;
  return { name, formats, profile, supports, levels, decompress, compress };
}

/** Makes one easy call, and throws if the bridge breaks down. Its answer is for the cases to judge. */
async function tryCall(bridge: Bridge, offer: Offer): Promise<void> {
  const { methods: [method], formats: [format] } = offer;
  const implementation = new Calls(bridge, { offer }).implementation("");
  const input = fromHex(method.startsWith("compress") ? "666f6f" : FOO[format]);
  try {
    if (method === "decompress" || method === "compress") {
      await implementation[method]!(input, { format });
    } else if (method === "decompressStream" || method === "compressStream") {
      const stream = implementation[method]!({ format });
      await ReadableStream.from([input]).pipeThrough(stream).pipeTo(new WritableStream());
    } else {
      const coder = await implementation[method]!.open({ format });
      await Promise.allSettled([coder.step(input, { room: 256, flush: "finish" })]);
      coder.close!();
    }
  } catch {
    // The bridge knows whether this was more than a rejection.
  }
  if (bridge.breakdown) throw bridge.breakdown;
}
