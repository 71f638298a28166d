import { constants } from "node:os";
import {
  type EncoderOptions,
  type Implementation,
  type Operation,
  profileOf,
} from "../../../lib/conformance/implementation.ts";
import { Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import { judgeCase } from "../../../lib/conformance/judge/judge_case.ts";
import { levelOf } from "../../../lib/conformance/corpus/suite_case.ts";
import { Child } from "../process/child.ts";
import type { Launch } from "../process/launch.ts";
import {
  collectOutput,
  type Grader,
  type Settings,
  superviseCase,
  withSettings,
} from "../target.ts";

const HIGHEST_SIGNAL = 64;

/** Programs that read standard input and write standard output, once for each call. */
export interface Command extends Pick<Implementation, "name" | "formats" | "supports" | "levels"> {
  version?: string;
  decompress?(options: EncoderOptions): Launch;
  compress?(options: EncoderOptions): Launch;
  /** An exit status that the program documents as success with a warning. */
  warningStatus?: number;
  /** What it does not offer, by the id of each case that would be unjust without it. */
  lacks?: Record<string, string>;
}

export function openCommand(command: Command, settings: Settings): Grader {
  const profile = profileOf(settings);
  return {
    name: command.name,
    version: command.version,
    formats: command.formats,
    profile,
    async judge(testCase, { onActivity }) {
      const { id } = testCase;
      const lack = command.lacks?.[id];
      if (lack) {
        return { id, level: levelOf(testCase, profile), outcome: "skip", detail: `Needs ${lack}` };
      }
      const children: Child[] = [];
      const start = (operation: Operation, options: EncoderOptions) => {
        children.push(new Child(command[operation]!(options), settings.memoryLimit));
        return children.at(-1)!;
      };
      const streams = testCase.operation !== "measure" && testCase.huge === true;
      const implementation = withSettings(implement(command, { start, streams }), settings);
      const { timeout } = settings;
      const result = await superviseCase(testCase, {
        profile,
        onActivity,
        judge: (report) => judgeCase(testCase, implementation, { timeout, onActivity: report }),
      });
      children.forEach((child) => child.kill());
      await Promise.all(children.map(({ ended }) => ended));
      if (result.reason !== "rejected_valid") return result;
      return { ...result, detail: result.detail?.replace(" threw: Exited ", " exited ") };
    },
    close: () => Promise.resolve(),
  };
}

/** A pipe does not keep the edges of chunks, so a command is a stream for huge cases only. */
function implement(
  command: Command,
  { start, streams }: {
    start(operation: Operation, options: EncoderOptions): Child;
    streams: boolean;
  },
): Implementation {
  const { name, formats, supports, levels } = command;
  const implementation: Implementation = { name, formats, supports, levels };
  for (const operation of ["decompress", "compress"] as const) {
    if (!command[operation]) continue;
    if (streams) {
      implementation[`${operation}Stream`] = (options) => {
        const child = start(operation, options);
        return {
          readable: ReadableStream.from(outputOf(child, command)),
          writable: inputOf(child),
        };
      };
    } else {
      implementation[operation] = (data, options) => {
        const child = start(operation, options);
        child.write(data);
        child.closeInput();
        return collectOutput(outputOf(child, command), options);
      };
    }
  }
  return implementation;
}

function inputOf(child: Child): WritableStream<Uint8Array> {
  return new WritableStream({
    async write(chunk) {
      // Only the exit status says whether a command that has stopped reading accepts the input.
      if (!await child.write(chunk)) await new Promise(() => {});
    },
    close: () => child.closeInput(),
  });
}

/** Gives the output, and then throws unless the command has accepted the input. */
async function* outputOf(child: Child, { warningStatus }: Command): AsyncGenerator<Uint8Array> {
  yield* child.output();
  const { status, description } = await child.ended;
  if (status === 0 || (status !== undefined && status === warningStatus)) return;
  const { transcript } = child;
  if (status === undefined) throw new Breakdown("crash", transcript.explain(description));
  if (status > 128 && status <= 128 + HIGHEST_SIGNAL) {
    const death = `Killed by ${signalName(status - 128)}, which a shell reports as ${status}`;
    throw new Breakdown("crash", transcript.explain(death));
  }
  const message = transcript.explain(description);
  throw couldNotStart(status) ? new Breakdown("crash", message) : new Error(message);
}

/** Whether `status` is the shell's word for a program that it cannot find or run. */
export function couldNotStart(status?: number): boolean {
  return status === 126 || status === 127;
}

function signalName(number: number): string {
  const known = Object.entries(constants.signals).find(([, value]) => value === number);
  return known?.[0] ?? `signal ${number}`;
}
