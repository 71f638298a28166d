// The process in which a module is judged. It reads cases, one to a line, and prints messages.
import process from "node:process";
import { profileOf } from "../../../lib/conformance/implementation.ts";
import { judgeCase } from "../../../lib/conformance/judge/judge_case.ts";
import type { Result } from "../../../lib/conformance/report.ts";
import type { SuiteCase } from "../../../lib/conformance/corpus/suite_case.ts";
import { messageOf } from "../../../lib/format/text.ts";
import { print } from "../process/child.ts";
import { type Grader, type OnActivity, type Settings, withSettings } from "../target.ts";
import type { Loaded } from "./load_module.ts";

const LONGEST_MESSAGE = 500;
const SETTLE_MILLISECONDS = 250;
/** A module that is never idle, as with a worker or an interval, is not waited for again and again. */
const MAX_FRUITLESS_WAITS = 3;

export const HOST_URL = import.meta.url;

/** What a host is to load. */
export interface Module {
  /** What the user called it. */
  target: string;
  /** The URL of one of our files, whose function `load` is given `target` and `source`. */
  loader: string;
  /** Where the user's code is: a URL or a path. Absent for an adapter of ours. */
  source?: string;
}

interface Loader {
  load(target: string, source: string): Loaded | Promise<Loaded>;
}

export interface HostArgument extends Module {
  settings: Settings;
  /** Starts each message, since the module may print as well. */
  marker: string;
}

export type HostMessage =
  | { type: "loading" }
  | { type: "refused"; message: string }
  | { type: "ready" } & Pick<Grader, "name" | "profile" | "formats" | "version">
  | { type: "activity"; activity: Parameters<OnActivity>[0] }
  | { type: "uncaught"; message: string }
  | { type: "result"; result: Result };

export async function main(argument: HostArgument): Promise<never> {
  const { target, loader, source, settings, marker } = argument;
  const send = (message: HostMessage) => print(`\n${marker}${JSON.stringify(message)}\n`);
  const { load }: Loader = await import(loader);
  send({ type: "loading" });
  const loading = Promise.try(load, target, source!);
  const { implementation: loaded, version } = await loading.catch((error) => {
    send({ type: "refused", message: messageOf(error) });
    return Deno.exit(1);
  });
  onUncaught((thrown) => {
    send({ type: "uncaught", message: messageOf(thrown).slice(0, LONGEST_MESSAGE) });
    Deno.exit(1);
  });
  const implementation = withSettings(loaded, settings);
  let fruitlessWaits = 0;

  // An error from a timer that one case has set should not be blamed on the next.
  async function settle(): Promise<void> {
    const patient = fruitlessWaits < MAX_FRUITLESS_WAITS;
    fruitlessWaits = await becomesIdle(patient ? SETTLE_MILLISECONDS : 1) ? 0 : fruitlessWaits + 1;
  }

  await settle();
  const { name, formats } = loaded;
  send({ type: "ready", name, profile: profileOf(implementation), formats, version });
  for (let line; (line = readLine()) !== undefined;) {
    const result = await judgeCase(await caseOf(JSON.parse(line)), implementation, {
      timeout: settings.timeout,
      onActivity: (activity) => send({ type: "activity", activity }),
    });
    if (result.outcome !== "skip") await settle();
    send({ type: "result", result });
  }
  return Deno.exit(0);
}

/** A case that is a program cannot be sent, so it is looked up by its id. */
async function caseOf(sent: SuiteCase): Promise<SuiteCase> {
  if (sent.operation !== "measure") return sent;
  const { allCases } = await import("../../../lib/conformance/run/select_cases.ts");
  return (await allCases()).find(({ id }) => id === sent.id)!;
}

/** Calls `listener` for each error that would end the process: the module may handle its own. */
function onUncaught(listener: (thrown: unknown) => void): void {
  addEventListener("error", (event) => {
    if (event.defaultPrevented || process.listenerCount("uncaughtException") > 0) return;
    listener(event.error);
  });
  addEventListener("unhandledrejection", (event) => {
    if (event.defaultPrevented || process.listenerCount("unhandledRejection") > 0) return;
    listener(event.reason);
  });
}

/** Deno sends `beforeunload` when nothing is left to wait for. */
function becomesIdle(milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(finish, milliseconds);
    Deno.unrefTimer(timer);
    addEventListener("beforeunload", finish);

    function finish(event?: Event): void {
      event?.preventDefault();
      clearTimeout(timer);
      removeEventListener("beforeunload", finish);
      resolve(event !== undefined);
    }
  });
}

/** Blocks, so that nothing of the module runs between cases. Only one line is ever under way. */
function readLine(): string | undefined {
  const decoder = new TextDecoder();
  const buffer = new Uint8Array(65536);
  let line = "";
  for (let count; (count = Deno.stdin.readSync(buffer)) !== null;) {
    const text = decoder.decode(buffer.subarray(0, count), { stream: true });
    line += text;
    if (text.endsWith("\n")) return line;
  }
}
