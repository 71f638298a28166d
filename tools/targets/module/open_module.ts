import { defaultTimeout, type SuiteCase } from "../../../lib/conformance/corpus/suite_case.ts";
import { arrivesWithin, Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import type { Result } from "../../../lib/conformance/report.ts";
import { textToBytes } from "../../../lib/format/bytes.ts";
import { messageOf } from "../../../lib/format/text.ts";
import { Child } from "../process/child.ts";
import { denoLaunch } from "../process/launch.ts";
import {
  type Grader,
  type OnActivity,
  type Settings,
  START_MILLISECONDS,
  superviseCase,
} from "../target.ts";
import { UsageError } from "../usage_error.ts";
import { HOST_URL, type HostArgument, type HostMessage, type Module } from "./host.ts";

export const MODULE_LOADER: string = import.meta.resolve("./load_module.ts");
/** Deno cannot follow a URL to its imports, so the peers stay out of a user's lockfile. */
export const ADAPTER_LOADER: string = import.meta.resolve("./load_implementation.ts");

/**
 * Grades a module in processes of its own, one for each job. The judge runs there too, so the module
 * gets the very arrays and streams that `runConformance` would give it.
 */
export async function openModule(module: Module, settings: Settings): Promise<Grader> {
  const hosts = new Map([[0, new HostProcess(module, settings)]]);
  const { name, profile, formats, version } = await hosts.get(0)!.load();

  async function stop(job: number): Promise<void> {
    const child = hosts.get(job)?.child;
    hosts.delete(job);
    child?.kill();
    await child?.ended;
  }

  return {
    name,
    profile,
    formats,
    version,
    async judge(testCase, { job, onActivity }) {
      const isNew = !hosts.has(job);
      if (isNew) hosts.set(job, new HostProcess(module, settings));
      const host = hosts.get(job)!;
      const failure = isNew ? await host.load().then(() => "", messageOf) : "";
      let printed = "";
      const result = await superviseCase(testCase, {
        profile,
        onActivity,
        async judge(report) {
          if (failure) throw new Breakdown("crash", failure);
          const result = await host.judge(testCase, report);
          printed = host.child.transcript.excerpt;
          return result;
        },
      });
      if (mayStillRun(result)) await stop(job);
      if (result.outcome !== "fail" || !printed) return result;
      return { ...result, detail: `${result.detail}; it printed: ${printed}` };
    },
    async close() {
      await Promise.all([...hosts.keys()].map(stop));
    },
  };
}

/** After these failures the process is gone, or may be busy or damaged, so a new one takes over. */
function mayStillRun({ reason, detail = "" }: Result): boolean {
  return reason === "crash" || reason === "timeout" || detail.startsWith("Endless output");
}

/** The runner's end of one process that runs `host.ts`. */
export class HostProcess {
  readonly child: Child;
  readonly #module: Module;
  readonly #settings: Settings;
  readonly #messages: AsyncGenerator<HostMessage, never>;

  constructor(module: Module, settings: Settings) {
    const argument: HostArgument = { ...module, settings, marker: crypto.randomUUID() };
    const isScript = module.loader === MODULE_LOADER;
    const launch = denoLaunch(HOST_URL, {
      argument,
      module: isScript ? new URL(module.source!) : undefined,
    });
    this.child = new Child(launch, settings.memoryLimit);
    this.#module = module;
    this.#settings = settings;
    this.#messages = readMessages(this.child, argument.marker);
  }

  /** Waits until the module has loaded, and throws a `UsageError` if it does not. */
  async load(): Promise<Extract<HostMessage, { type: "ready" }>> {
    const { target, source } = this.#module;
    const patience = Math.max(this.#settings.timeout ?? 0, defaultTimeout());
    try {
      for (let limit = START_MILLISECONDS;; limit = source ? patience : limit) {
        const next = this.#messages.next();
        if (!await arrivesWithin(next, limit)) {
          throw new Breakdown("timeout", `No end of the import within ${limit / 1000} s`);
        }
        const { value: message } = await next;
        if (message.type === "ready") return message;
        if (message.type === "refused") throw new UsageError(message.message);
      }
    } catch (error) {
      this.child.kill();
      if (!(error instanceof Breakdown)) throw error;
      throw new UsageError(`Cannot load ${target}: ${error.message}`);
    }
  }

  /** Throws a `Breakdown` if the process ends first. */
  async judge(testCase: SuiteCase, onActivity: OnActivity): Promise<Result> {
    this.child.transcript.clear();
    this.child.write(textToBytes(`${JSON.stringify(testCase)}\n`));
    for (;;) {
      const { value: message } = await this.#messages.next();
      if (message.type === "activity") onActivity(message.activity);
      if (message.type === "result") return message.result;
    }
  }
}

/** Picks the host's messages out of its output. The rest is the module's, for the transcript. */
export async function* readMessages<Message>(
  child: Child,
  marker: string,
): AsyncGenerator<Message, never> {
  const decoder = new TextDecoder();
  let text = "";
  for await (const bytes of child.output()) {
    text += decoder.decode(bytes, { stream: true });
    for (;;) {
      const found = text.indexOf(`\n${marker}`);
      // A marker may have begun in the last few characters.
      const start = found >= 0 ? found : possibleStart(text, marker);
      child.transcript.add(text.slice(0, start));
      text = text.slice(start);
      const end = found < 0 ? -1 : text.indexOf("\n", 1);
      if (end < 0) break;
      const message = JSON.parse(text.slice(1 + marker.length, end));
      if (message.type === "uncaught") {
        throw new Breakdown("crash", `Uncaught error: ${message.message}`);
      }
      yield message;
      text = text.slice(end + 1);
    }
  }
  child.transcript.add(text);
  const { description } = await child.ended;
  throw new Breakdown("crash", child.transcript.explain(description));
}

function possibleStart(text: string, marker: string): number {
  const lineStart = text.lastIndexOf("\n");
  return lineStart >= 0 && marker.startsWith(text.slice(lineStart + 1)) ? lineStart : text.length;
}
