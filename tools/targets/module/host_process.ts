import { Breakdown } from "../../../lib/conformance/judge/breakdown.ts";
import { arrivesWithin } from "../../../lib/conformance/judge/clock.ts";
import type { Result } from "../../../lib/conformance/report.ts";
import { defaultTimeout } from "../../../lib/conformance/suite_case.ts";
import { textToBytes } from "../../../lib/format/bytes.ts";
import { Child } from "../process/child.ts";
import { denoLaunch } from "../process/deno_launch.ts";
import type { OnActivity } from "../supervise_case.ts";
import { type Settings, START_MILLISECONDS } from "../target.ts";
import { UsageError } from "../usage_error.ts";
import { HOST_URL, type HostArgument, type HostMessage } from "./host.ts";

export interface Module {
  /** What the user called it. */
  target: string;
  /** Absent for an implementation that is built in. */
  url?: URL;
}

/** The runner's end of one process that runs `host.ts`. */
export class HostProcess {
  readonly child: Child;
  readonly #module: Module;
  readonly #settings: Settings;
  readonly #messages: AsyncGenerator<HostMessage, never>;

  constructor(module: Module, settings: Settings) {
    const { target, url } = module;
    const argument: HostArgument = {
      target,
      url: url?.href,
      settings,
      marker: crypto.randomUUID(),
    };
    const launch = denoLaunch(HOST_URL, { argument, module: url });
    this.child = new Child(launch, settings.memoryLimit);
    this.#module = module;
    this.#settings = settings;
    this.#messages = readMessages(this.child, argument.marker);
  }

  /** Waits until the module has loaded, and throws a `UsageError` if it does not. */
  async load(): Promise<Extract<HostMessage, { type: "ready" }>> {
    const { target, url } = this.#module;
    const patience = Math.max(this.#settings.timeout ?? 0, defaultTimeout());
    try {
      for (let limit = START_MILLISECONDS;; limit = url ? patience : limit) {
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
  async judge(id: string, onActivity: OnActivity): Promise<Result> {
    this.child.transcript.clear();
    this.child.write(textToBytes(`${id}\n`));
    for (;;) {
      const { value: message } = await this.#messages.next();
      if (message.type === "activity") onActivity(message.activity);
      if (message.type === "result") return message.result;
    }
  }
}

/** Picks the host's messages out of its output. The rest is the module's, for the transcript. */
async function* readMessages(child: Child, marker: string): AsyncGenerator<HostMessage, never> {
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
      const message: HostMessage = JSON.parse(text.slice(1 + marker.length, end));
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
