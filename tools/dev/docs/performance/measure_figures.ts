import { concatBytes } from "../../../../lib/format/bytes.ts";
import { type BenchReport, failuresOf } from "../../../cli/bench/bench_report.ts";
import {
  type BenchOptions,
  type OwnData,
  readData,
  runBench,
} from "../../../cli/bench/run_bench.ts";

export const SMALL = 2 ** 10;
export const LARGE = 8 * 2 ** 20;
export const THREADED = 64 * 2 ** 20;
/** Nine levels of every encoder on all of the data would take too long. */
export const THINNING = 4;
export const THINNED_BLOCK = 128 * 2 ** 10;

/** Each run is a report of its own, and no ratio is taken between two. */
export type Figures = Record<
  | "calls"
  | "random"
  | "sparse"
  | "messages"
  | "levels"
  | "streams"
  | "threads"
  | "paths"
  | "scaling"
  | "startup"
  | "bundles",
  BenchReport
>;

export async function measureFigures(files: string[]): Promise<Figures> {
  const data = (await readData(files, LARGE)).data
    .map(({ name, bytes }) => ({ name, bytes: bytes.subarray(0, LARGE) }));
  const short = data.find(({ bytes }) => bytes.length < LARGE);
  if (short) {
    throw new Error(
      `Cannot measure ${short.name}: got ${short.bytes.length} bytes, expected 8 MiB`,
    );
  }
  const ownOnly = { data, ceiling: false };
  return {
    bundles: await run("bundles", ["flatecheck", "pako", "fflate"], { bundle: true }),
    startup: await run("start-up", ["flatecheck", "pako", "fflate"], { startup: true, rounds: 15 }),
    calls: await run("calls", [], {
      data,
      sizes: [64, SMALL, 2 ** 14, 2 ** 18, LARGE],
      rounds: 11,
      roundTime: 30,
    }),
    random: await run("incompressible data", [], { data: ["random"] }),
    sparse: await run("sparse data", ["flatecheck", "node:zlib"], {
      data: ["sparse"],
      sizes: [THREADED],
      ceiling: false,
      rounds: 5,
    }),
    messages: await run("messages", ["flatecheck", "pako"], {
      ...ownOnly,
      data: data.map(thin),
      apis: ["messages", "connections"],
      rounds: 5,
    }),
    levels: await run("levels", [], {
      data: data.map(thin),
      operations: ["compress"],
      levels: [1, 2, 3, 4, 5, 6, 7, 8, 9],
      rounds: 3,
    }),
    streams: await run("streams", ["flatecheck", "CompressionStream", "node:zlib"], {
      ...ownOnly,
      apis: ["stream"],
      rounds: 5,
    }),
    threads: await run("threads", ["flatecheck"], {
      ...ownOnly,
      sizes: [THREADED],
      apis: ["stream", "bgzf"],
      threads: [1, 2],
      rounds: 7,
    }),
    paths: await run("other paths", ["flatecheck", "node:zlib"], {
      data,
      operations: ["decompress", "crc32", "adler32"],
      apis: ["call", "into"],
      inputs: ["plain", "unaligned", "shared"],
      rounds: 3,
    }),
    scaling: await run("growth", ["flatecheck"], {
      data: [data[0]],
      apis: ["call", "stream"],
      scaling: true,
    }),
  };
}

async function run(name: string, targets: string[], options: BenchOptions): Promise<BenchReport> {
  const start = performance.now();
  const report = await runBench(targets, options);
  const [failure] = failuresOf(report);
  if (failure) {
    throw new Error(`Cannot measure ${name} of ${failure.implementation}: ${failure.error}`);
  }
  console.error(`Measured ${name} in ${Math.round((performance.now() - start) / 1000)} s`);
  return report;
}

/** Keeps blocks from all over a file, since its start may be unlike the rest. */
function thin({ name, bytes }: OwnData): OwnData {
  const blocks = [];
  for (let at = 0; at < bytes.length; at += THINNING * THINNED_BLOCK) {
    blocks.push(bytes.subarray(at, at + THINNED_BLOCK));
  }
  return { name, bytes: concatBytes(blocks) };
}
