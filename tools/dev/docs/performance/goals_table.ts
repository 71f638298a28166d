// What the codec sets out to do, and whether it does.
import {
  type Measurement,
  median,
  type Workload,
} from "../../../../lib/conformance/throughput/throughput_report.ts";
import { formatSize } from "../../../../lib/format/text.ts";
import {
  API_NAMES,
  type BenchReport,
  type Bundle,
  fastestAsSmall,
  gather,
  meanOfAll,
  sizeRatio,
  speedRatio,
  type Startup,
  timedOf,
} from "../../../cli/bench/bench_report.ts";
import { formatLag } from "../../../cli/bench/fresh_tables.ts";
import { formatRatio, type Table } from "../../../cli/bench/table.ts";
import { type Figures, LARGE, SMALL, THREADED } from "./measure_figures.ts";

const OURS = "flatecheck";
const ZLIB = "node:zlib";
const MAX_LAG = 10;
const MAX_SIZE_RATIO = 0.99;

interface Goal {
  what: string;
  against: string;
  goal: string;
  measured: string;
  met: boolean;
}

export function goalsTable(figures: Omit<Figures, "random" | "paths" | "scaling">): Table {
  const { calls, sparse, messages, levels, streams, threads, startup, bundles } = figures;
  const call = (operation: Workload["operation"], size: number, goal: number) =>
    atLeast(goal, meanRatio(calls, { operation, size }, { peer: ZLIB }), {
      what: `${operation}, ${formatSize(size)}`,
      against: ZLIB,
    });
  const message = (workload: Pick<Workload, "operation" | "api">, goal: number) =>
    atLeast(goal, meanRatio(messages, workload, { peer: "pako" }), {
      what: `${workload.operation}, ${API_NAMES[workload.api]}`,
      against: "pako",
    });
  const stream = (operation: Workload["operation"], name: string) =>
    atLeast(1.3, meanRatio(streams, { operation }, { peer: "CompressionStream" }), {
      what: `${name}Stream, 64 KiB chunks`,
      against: `${name}ionStream`,
    });
  const threaded = (workload: Partial<Workload>, { name, goal }: { name: string; goal: number }) =>
    atLeast(goal, threadGain(threads, workload), {
      what: `${name}, 2 threads, ${formatSize(THREADED)}`,
      against: "one thread",
    });
  const goals = [
    call("decompress", LARGE, 1.7),
    call("compress", LARGE, 1.4),
    outputSize(calls),
    call("decompress", SMALL, 1),
    call("compress", SMALL, 1),
    atLeast(1, meanRatio(sparse, { operation: "compress" }, { peer: ZLIB }), {
      what: `compress sparse data, ${formatSize(THREADED)}`,
      against: ZLIB,
    }),
    atLeast(1, worstLevel(levels), {
      what: "levels 1 to 9 at equal size, the worst",
      against: ZLIB,
    }),
    message({ operation: "compress", api: "messages" }, 1.5),
    message({ operation: "compress", api: "connections" }, 1),
    message({ operation: "decompress", api: "connections" }, 1),
    stream("decompress", "Decompress"),
    stream("compress", "Compress"),
    threaded({ operation: "compress" }, { name: "CompressStream", goal: 1.7 }),
    threaded({ api: "bgzf" }, { name: "DecompressStream on BGZF", goal: 1.4 }),
    firstResult(startup.startup!, "codec.ts"),
    bundleSize(bundles.bundles!, { imports: "decompress", goal: 55 }),
    bundleSize(bundles.bundles!, { imports: "crc32", goal: 10 }),
  ];
  return {
    title: "Goals",
    header: ["workload", "against", "goal", "measured", "met"],
    rows: goals.map(({ what, against, goal, measured, met }) => ({
      cells: [what, against, goal, measured, met ? "yes" : "no"],
    })),
    labels: 2,
  };
}

function atLeast(
  goal: number,
  ratio: number | undefined,
  names: Pick<Goal, "what" | "against">,
): Goal {
  const measured = ratio === undefined ? "not reached" : formatRatio(ratio);
  return { ...names, goal: formatRatio(goal), measured, met: ratio !== undefined && ratio >= goal };
}

function matching(measurements: Measurement[], workload: Partial<Workload>): Measurement[] {
  return measurements.filter((one) =>
    Object.entries(workload).every(([key, value]) => one[key as keyof Workload] === value)
  );
}

function meanRatio(
  { measurements }: BenchReport,
  workload: Partial<Workload>,
  { peer, ratio = speedRatio }: { peer: string; ratio?: typeof speedRatio },
): number | undefined {
  const rows = gather(matching(measurements, workload));
  return meanOfAll(rows.map((row) => ratio(row, { subject: OURS, peers: [peer] })));
}

function outputSize(calls: BenchReport): Goal {
  const ratio = meanRatio(calls, { operation: "compress", size: LARGE }, {
    peer: ZLIB,
    ratio: sizeRatio,
  })!;
  return {
    what: `size of the output, ${formatSize(LARGE)}`,
    against: ZLIB,
    goal: `at most ${MAX_SIZE_RATIO}x`,
    measured: formatRatio(ratio, 3),
    met: ratio <= MAX_SIZE_RATIO,
  };
}

/** Over the levels of node:zlib: the least by which one of ours gets as small a result sooner. */
function worstLevel({ measurements }: BenchReport): number | undefined {
  const ours = timedOf(measurements, [OURS]);
  const means = gather(timedOf(measurements, [ZLIB]), ["data"]).map((atLevel) =>
    meanOfAll(atLevel.map((rival) => {
      const match = fastestAsSmall(ours.filter(({ data }) => data === rival.data), rival);
      return match && match.speed / rival.speed;
    }))
  );
  return means.includes(undefined) ? undefined : Math.min(...means as number[]);
}

function threadGain(
  { measurements }: BenchReport,
  workload: Partial<Workload>,
): number | undefined {
  const pairs = gather(timedOf(matching(measurements, workload), [OURS]), ["threads"]);
  return meanOfAll(pairs.map(([one, two]) => two.speed / one.speed));
}

function firstResult(startup: Startup[], entry: string): Goal {
  const lags = startup.filter((row) => row.entry === entry).map(({ operation, inside }) => {
    const pako = startup.find((row) =>
      row.implementation === "pako" && row.operation === operation
    );
    return median(inside) - median(pako!.inside);
  });
  const lag = Math.max(...lags);
  return {
    what: `import() of ${entry} to the first result, the worse operation`,
    against: "pako",
    goal: `at most +${MAX_LAG} ms`,
    measured: `${formatLag(lag)} ms`,
    met: lag <= MAX_LAG,
  };
}

function bundleSize(
  bundles: Bundle[],
  { imports, goal }: { imports: Bundle["imports"]; goal: number },
): Goal {
  const own = bundles.find((one) => one.implementation === OURS && one.imports === imports)!;
  return {
    what: `minified bundle of ${imports} alone`,
    against: "",
    goal: `at most ${goal} kB`,
    measured: `${(own.minified / 1000).toFixed(1)} kB`,
    met: own.minified <= 1000 * goal,
  };
}
