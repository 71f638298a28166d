// What the codec sets out to do, and whether it does.
import { median, type Workload } from "../../../../lib/conformance/throughput/throughput_report.ts";
import { formatSize } from "../../../../lib/format/text.ts";
import {
  type BenchReport,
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

interface Goal {
  what: string;
  against: string;
  goal: string;
  measured: string;
  met: boolean;
}

export function goalsTable(
  figures: Omit<Figures, "random" | "paths" | "scaling" | "bundle">,
): Table {
  const { calls, levels, streams, threads, startup } = figures;
  const call = (operation: Workload["operation"], size: number, goal: number) =>
    atLeast(goal, meanRatio(calls, { operation, size }, { peer: ZLIB }), {
      what: `${operation}, ${formatSize(size)}`,
      against: ZLIB,
    });
  const stream = (operation: Workload["operation"], name: string) =>
    atLeast(1.3, meanRatio(streams, { operation }, { peer: "CompressionStream" }), {
      what: `${name}Stream, 64 KiB chunks`,
      against: `${name}ionStream`,
    });
  const goals = [
    call("decompress", LARGE, 1.3),
    call("compress", LARGE, 1.25),
    outputSize(calls),
    call("decompress", SMALL, 1),
    call("compress", SMALL, 1),
    atLeast(1, worstLevel(levels), {
      what: "levels 1 to 9 at equal size, the worst",
      against: ZLIB,
    }),
    stream("decompress", "Decompress"),
    stream("compress", "Compress"),
    atLeast(1.5, threadGain(threads), {
      what: `CompressStream, 2 threads, ${formatSize(THREADED)}`,
      against: "one thread",
    }),
    ...["codec.ts", "mod.ts"].map((entry) => firstResult(startup.startup!, entry)),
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

function meanRatio(
  { measurements }: BenchReport,
  { operation, size = LARGE }: Partial<Workload>,
  { peer, ratio = speedRatio }: { peer: string; ratio?: typeof speedRatio },
): number | undefined {
  const rows = gather(
    measurements.filter((one) => one.operation === operation && one.size === size),
  );
  return meanOfAll(rows.map((row) => ratio(row, { subject: OURS, peers: [peer] })));
}

function outputSize(calls: BenchReport): Goal {
  const ratio = meanRatio(calls, { operation: "compress" }, { peer: ZLIB, ratio: sizeRatio })!;
  return {
    what: `size of the output, ${formatSize(LARGE)}`,
    against: ZLIB,
    goal: "at most 1x",
    measured: formatRatio(ratio, 3),
    met: ratio <= 1,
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

function threadGain({ measurements }: BenchReport): number | undefined {
  const pairs = gather(timedOf(measurements, [OURS]), ["threads"]);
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
