import { type Bytes, toBytes } from "../../format/bytes.ts";
import { type Format, FORMATS, WINDOW_SIZE } from "../../format/format.ts";
import { formatSize } from "../../format/text.ts";
import {
  checkChoice,
  checkDistinct,
  checkInteger,
  checkList,
  checkString,
} from "../../format/validate.ts";
import type { Implementation } from "../implementation.ts";
import {
  SAMPLE_KINDS,
  SAMPLE_PERIOD,
  sampleData,
  type SampleKind,
  USUAL_KINDS,
} from "./sample_data.ts";
import {
  APIS,
  DEFAULT_LEVEL,
  INPUTS,
  MAX_THREADS,
  OPERATIONS,
  type Workload,
} from "./throughput_report.ts";

/** What `measureThroughput` times. Every combination of the lists that exists is a workload. */
export interface ThroughputOptions {
  /** Kinds of seeded data, or your own bytes. The default is every kind but `"sparse"`. */
  data?: readonly (SampleKind | { name: string; bytes: Bytes })[];
  /**
   * The uncompressed bytes of one call, up to 1 GiB. The default is 1 KiB and 1 MiB of seeded data,
   * and all of your own, up to 16 MiB.
   */
  sizes?: readonly number[];
  /** The default is `compress` and `decompress`, or `compress` alone with several `threads`. */
  operations?: readonly Workload["operation"][];
  /** The default is `"gzip"`. */
  format?: Format;
  /** The levels to compress at. The default is 6. */
  levels?: readonly number[];
  /** The default is `"call"`, or `"stream"` with several `threads`. */
  apis?: readonly Workload["api"][];
  /** The default is `"plain"`. */
  inputs?: readonly Workload["input"][];
  /** The default is 1. */
  threads?: readonly number[];
  /** How often each is timed. The default is 7, or as few as 3 where calls are slow. */
  rounds?: number;
  /** The least milliseconds that each is timed for in one round. The default is 15. */
  roundTime?: number;
  /** Writes what every decoder reads. The default is the runtime's `CompressionStream`. */
  encoder?: Implementation;
  /** The clock, in milliseconds. The default is `performance.now`. */
  now?(): number;
  /** Called before each timing, with the share of the run that is done. */
  onProgress?(progress: { implementation: string; workload: Workload; fraction: number }): void;
}

export const MAX_SIZE = 2 ** 30;
export const MAX_DEFAULT_SIZE = 16 * 2 ** 20;
const DEFAULT_SIZES = [2 ** 10, 2 ** 20];

/** Workloads of one operation on the same bytes. They take turns, so their speeds compare. */
export interface Group {
  workloads: Workload[];
  load(): Uint8Array;
}

interface Source {
  name: string;
  load(): Uint8Array;
  /** The length of a caller's own bytes. */
  length?: number;
}

/** Checks `options`, and lists what they ask for. */
export function planWorkloads(options: ThroughputOptions): { groups: Group[]; notes: string[] } {
  const sources = checkList("data", options.data ?? USUAL_KINDS, toSource);
  checkDistinct("data", sources.map(({ name }) => name));
  const sizes = options.sizes && checkList("sizes", options.sizes, integerIn(1, MAX_SIZE));
  const modes = planModes(options);
  const notes: string[] = [];
  const groups = sources.flatMap((source) =>
    sizesFor(source, sizes, notes).flatMap((size) =>
      modes.map((ofOperation) => ({
        workloads: ofOperation.map((mode) => ({ ...mode, data: source.name, size })),
        load: source.load,
      }))
    )
  );
  if (groups.length === 0) throw new RangeError(`Cannot measure: ${notes.join("; ")}`);
  return { groups, notes };
}

type Mode = Omit<Workload, "data" | "size">;

/** For each operation, the ways of calling it. */
function planModes(options: ThroughputOptions): Mode[][] {
  const threadCounts = checkList("threads", options.threads ?? [1], integerIn(1, MAX_THREADS));
  const threaded = threadCounts.some((count) => count > 1);
  const apis = checkList("apis", options.apis ?? [threaded ? "stream" : "call"], oneOf(APIS));
  const usual = threaded && !apis.includes("bgzf") ? ["compress"] : ["compress", "decompress"];
  const operations = checkList("operations", options.operations ?? usual, oneOf(OPERATIONS));
  const inputs = checkList("inputs", options.inputs ?? ["plain"], oneOf(INPUTS));
  const levels = checkList("levels", options.levels ?? [DEFAULT_LEVEL], integerIn(0, 9));
  const format = checkChoice("format", options.format ?? "gzip", FORMATS);

  const ways = (
    operation: Workload["operation"],
  ): Omit<Mode, "operation" | "format" | "input">[] => {
    if (operation === "decompress") {
      return apis.flatMap((api) =>
        (api !== "bgzf" ? [1] : format === "gzip" ? threadCounts : [])
          .map((threads) => ({ api, threads }))
      );
    }
    if (operation !== "compress") return [{ api: "call", threads: 1 }];
    return apis.filter((api) => api !== "into" && api !== "bgzf").flatMap((api) =>
      (api === "stream" ? threadCounts : [1]).flatMap((threads) =>
        levels.map((level) => ({ level, api, threads }))
      )
    );
  };
  const modes = operations.map((operation) =>
    ways(operation).flatMap((way) => inputs.map((input) => ({ operation, format, ...way, input })))
  ).filter((ofOperation) => ofOperation.length > 0);
  if (threaded && !modes.flat().some(({ threads }) => threads > 1)) {
    throw new RangeError(
      'Cannot measure threads: they need "compress" and the "stream" API, or the "bgzf" API',
    );
  }
  if (modes.length === 0) {
    const more = apis[0] === "bgzf" ? " and gzip" : "";
    throw new RangeError(`Cannot measure "${apis[0]}": it needs "decompress"${more}`);
  }
  return modes;
}

function toSource(name: string, value: unknown): Source {
  if (typeof value !== "object" || value === null) {
    const kind = checkChoice(name, value, SAMPLE_KINDS);
    let bytes: Uint8Array | undefined;
    return { name: kind, load: () => bytes ??= sampleData(kind, SAMPLE_PERIOD) };
  }
  const own = value as { name: unknown; bytes: Uint8Array };
  const bytes = toBytes(own.bytes, `${name}.bytes`);
  const source = { name: checkString(`${name}.name`, own.name), length: bytes.length };
  if (bytes.length === 0) {
    throw new RangeError(`Cannot measure ${source.name}: it is empty, expected at least 1 byte`);
  }
  return { ...source, load: () => bytes };
}

function sizesFor(
  { name, length }: Source,
  sizes: number[] | undefined,
  notes: string[],
): number[] {
  if (length === undefined) return sizes ?? DEFAULT_SIZES;
  if (sizes === undefined) {
    if (length > MAX_DEFAULT_SIZE) {
      notes.push(`${name} is measured on its first ${formatSize(MAX_DEFAULT_SIZE)}`);
    }
    return [Math.min(length, MAX_DEFAULT_SIZE)];
  }
  return sizes.filter((size) => {
    if (size <= length) return true;
    // A repeat that the window can see would compress like no real data.
    const repeatable = length > WINDOW_SIZE;
    const treatment = repeatable ? "is repeated to fill" : "is too short to measure at";
    notes.push(`${name} (${formatSize(length)}) ${treatment} ${formatSize(size)}`);
    return repeatable;
  });
}

type Check<T> = (name: string, value: unknown) => T;

function integerIn(min: number, max: number): Check<number> {
  return (name, value) => checkInteger(name, value, [min, max]);
}

function oneOf<T extends string>(choices: readonly T[]): Check<T> {
  return (name, value) => checkChoice(name, value, choices);
}
