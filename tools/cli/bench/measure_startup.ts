import { join } from "node:path";
import { OutputChecker } from "../../../lib/conformance/throughput/output_checker.ts";
import { sampleData } from "../../../lib/conformance/throughput/sample_data.ts";
import { encodeSlices } from "../../../lib/conformance/throughput/samples.ts";
import { median } from "../../../lib/conformance/throughput/throughput_report.ts";
import type { TimedImplementation } from "../../../lib/conformance/throughput/bind_call.ts";
import { messageOf } from "../../../lib/format/text.ts";
import { moduleUrl } from "../../targets/module/load_module.ts";
import { QUIET_DENO } from "../../targets/process/launch.ts";
import { scratchFolder } from "../../targets/process/supervisor.ts";
import { UsageError } from "../../targets/usage_error.ts";
import type { Startup } from "./bench_report.ts";
import { LIBDEFLATE } from "./libdeflate.ts";
import { LIBRARIES, runFresh } from "./fresh_process.ts";
import { BENCH_TARGETS } from "./load_timed.ts";

export const STARTUP_SIZE = 1024;
const DEFAULT_ROUNDS = 9;

/** A module, and the code that gets a gzip result from its namespace `m` and from `input`. */
interface Entry {
  entry?: string;
  specifier: string;
  compress: string | undefined;
  decompress: string | undefined;
}

function entriesOf(target: string, implementation: TimedImplementation): Entry[] {
  const library = (specifier: string, [compress, decompress]: string[]) => ({
    specifier,
    compress: `m.${compress}(input)`,
    decompress: `m.${decompress}(input)`,
  });
  if (target === "flatecheck") {
    return ["mod.ts", "codec.ts"].map((entry) => ({
      entry,
      ...library(import.meta.resolve(`../../../${entry}`), ["compress", "decompress"]),
    }));
  }
  if (Object.hasOwn(LIBRARIES, target)) {
    const { specifier, compress, decompress } = LIBRARIES[target];
    return [library(specifier, [compress, decompress])];
  }
  if (target === "node:zlib") return [library(target, ["gzipSync", "gunzipSync"])];
  // The others that are built in have nothing to import, or are peers for speed alone.
  if (target === LIBDEFLATE || BENCH_TARGETS.includes(target)) return [];
  const [compress, decompress] = (["compress", "decompress"] as const).map((method) =>
    implementation[method] && implementation.formats.includes("gzip")
      ? `await m.default.${method}(input, { format: "gzip" })`
      : undefined
  );
  return [{ specifier: moduleUrl(target, BENCH_TARGETS).href, compress, decompress }];
}

/** What a script prints. */
interface Answer {
  milliseconds: number;
  output: number[];
}

interface Trial {
  row: Startup;
  scriptWith(kind: ImportKind): string;
  /** Verifies the output, and gives the time. */
  check(answer: Answer): number;
}

interface StartupOptions {
  encoder: TimedImplementation;
  rounds?: number;
  /** In milliseconds, for one process. */
  timeout: number;
  onRound?(fraction: number): void;
}

/** Measures the time from an import to the first result, in fresh processes that take turns. */
export async function measureStartup(
  targets: Map<string, TimedImplementation>,
  { encoder, rounds = DEFAULT_ROUNDS, timeout, onRound }: StartupOptions,
): Promise<Startup[]> {
  const trials = await planTrials(targets, encoder);
  const scripts = new Map<string, string>();
  const run = async (source: string) => {
    if (!scripts.has(source)) {
      scripts.set(source, join(scratchFolder(), `startup-${scripts.size}.js`));
      await Deno.writeTextFile(scripts.get(source)!, source);
    }
    const argv = [Deno.execPath(), "run", "--allow-all", "--no-config", scripts.get(source)!];
    return runFresh<Answer>({ argv, env: QUIET_DENO }, { timeout });
  };
  const idle: number[] = [];
  // Round 0 fills Deno's caches, as any earlier run of a program would have.
  for (let round = 0; round <= rounds; round++) {
    onRound?.(round / (rounds + 1));
    idle.push((await run("console.log(JSON.stringify({}));")).milliseconds);
    for (const { row, scriptWith, check } of trials.filter(({ row }) => !row.error)) {
      try {
        const inside = check((await run(scriptWith("dynamic"))).answer);
        const whole = await run(scriptWith("static"));
        check(whole.answer);
        row.inside.push(inside);
        row.whole.push(whole.milliseconds);
      } catch (error) {
        Object.assign(row, { inside: [], whole: [], error: messageOf(error) });
      }
    }
  }

  return trials.map(({ row }) => ({
    ...row,
    inside: row.inside.slice(1),
    whole: row.whole.slice(1).map((milliseconds) => milliseconds - median(idle.slice(1))),
  }));
}

async function planTrials(
  targets: Map<string, TimedImplementation>,
  encoder: TimedImplementation,
): Promise<Trial[]> {
  const plain = sampleData("prose", STARTUP_SIZE);
  const [encoded] = await encodeSlices([plain], { format: "gzip", encoder });
  const trials = (["compress", "decompress"] as const).flatMap((operation) =>
    [...targets].flatMap(([target, implementation]) =>
      entriesOf(target, implementation).filter((entry) => entry[operation]).map((entry) => {
        const row: Startup = {
          implementation: implementation.name,
          entry: entry.entry,
          operation,
          inside: [],
          whole: [],
        };
        const input = operation === "compress" ? plain : encoded;
        const checker = new OutputChecker({ operation, format: "gzip", api: "call", threads: 1 });
        return {
          row,
          scriptWith: (kind: ImportKind) =>
            script(entry.specifier, { kind, input, call: entry[operation]! }),
          check({ milliseconds, output }: Answer): number {
            checker.check(new Uint8Array(output), { plain, original: plain, input: plain });
            return milliseconds;
          },
        };
      })
    )
  );
  if (trials.length > 0) return trials;
  throw new UsageError("Cannot measure start-up: no target has a module with a call for gzip");
}

type ImportKind = "static" | "dynamic";

function script(
  specifier: string,
  { kind, input, call }: { kind: ImportKind; input: Uint8Array; call: string },
): string {
  // Deno would load a literal specifier before the script starts, and so before its clock does.
  return `const specifier = ${JSON.stringify(specifier)};
const input = new Uint8Array([${input.join()}]);
const start = performance.now();
${
    kind === "static"
      ? `import * as m from ${JSON.stringify(specifier)};`
      : "const m = await import(specifier);"
  }
const output = ${call};
const milliseconds = performance.now() - start;
console.log(JSON.stringify({ milliseconds, output: [...output] }));`;
}
