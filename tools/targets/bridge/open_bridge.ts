import type { SuiteCase } from "../../../lib/conformance/corpus/suite_case.ts";
import { variantsOf } from "../../../lib/conformance/corpus/variants.ts";
import {
  type EncoderOptions,
  type Implementation,
  profileOf,
} from "../../../lib/conformance/implementation.ts";
import { arrivesWithin, Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import { judgeCase } from "../../../lib/conformance/judge/judge_case.ts";
import { FORMATS } from "../../../lib/format/format.ts";
import { messageOf } from "../../../lib/format/text.ts";
import type { Launch } from "../process/launch.ts";
import {
  collectOutput,
  type Grader,
  type Settings,
  START_MILLISECONDS,
  superviseCase,
  withSettings,
} from "../target.ts";
import { UsageError } from "../usage_error.ts";
import { Bridge } from "./bridge.ts";

/** A codec in another runtime. Every one of them offers all three formats, and streams. */
export interface Runtime extends Pick<Implementation, "name" | "profile" | "supports"> {
  launch: Launch;
  streamsOnly?: boolean;
}

/** Grades a runtime through one process, which is replaced only after a crash or a hang. */
export async function openBridge(runtime: Runtime, settings: Settings): Promise<Grader> {
  const { name, launch } = runtime;
  const profile = settings.profile ?? profileOf(runtime);
  let bridge: Bridge;

  async function start(): Promise<string> {
    bridge = new Bridge(launch, settings.memoryLimit);
    if (await arrivesWithin(bridge.ready, START_MILLISECONDS)) return bridge.ready;
    throw new Breakdown("timeout", `No answer within ${START_MILLISECONDS / 1000} s`);
  }

  async function close(): Promise<void> {
    bridge.child.kill();
    await bridge.child.ended;
  }

  const version = await start().catch(async (error) => {
    await close();
    throw new UsageError(`Cannot start ${name}: ${messageOf(error)}`);
  });
  return {
    name,
    profile,
    formats: FORMATS,
    version,
    maxJobs: 1,
    close,
    async judge(testCase, { onActivity }) {
      // A bridge that does not start again fails the case by itself.
      if (!bridge.isFit) await close().then(start).catch(() => {});
      bridge.child.transcript.clear();
      const implementation = withSettings(implement(runtime, { bridge, testCase }), settings);
      const { timeout } = settings;
      return await superviseCase(testCase, {
        profile,
        onActivity,
        judge: (report) => judgeCase(testCase, implementation, { timeout, onActivity: report }),
      });
    },
  };
}

function implement(
  { name, profile, supports, streamsOnly }: Runtime,
  { bridge, testCase }: { bridge: Bridge; testCase: SuiteCase },
): Implementation {
  // What the judge does to its arrays, the bridge has to do to its own.
  const variants = testCase.operation === "measure" || testCase.huge ? [] : variantsOf(testCase);
  const views = variants.some(({ view }) => view);
  const overwrite = variants.some(({ overwrite }) => overwrite) ? 1 : undefined;
  const watch = variants.length > 0 ? 1 : undefined;

  function open(
    method: string,
    { format, level, windowBits, flush, dictionary }: EncoderOptions,
  ): ReadableWritablePair<Uint8Array, Uint8Array> {
    const fields = { method, format, level, windowBits, flush, overwrite, watch };
    return bridge.open({ fields, dictionary, views });
  }

  const implementation: Implementation = { name, formats: FORMATS, profile, supports };
  for (const operation of ["decompress", "compress"] as const) {
    implementation[`${operation}Stream`] = (options) => open(`${operation}Stream`, options);
    if (streamsOnly) continue;
    implementation[operation] = (data, options) => {
      const { readable, writable } = open(operation, options);
      const writer = writable.getWriter();
      // The readable side reports what goes wrong.
      Promise.allSettled([writer.write(data), writer.close()]);
      return collectOutput(readable, options);
    };
  }
  return implementation;
}
