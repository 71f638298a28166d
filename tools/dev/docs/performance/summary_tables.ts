// Tables that put whole runs in a few rows.
import {
  type BenchReport,
  describeWorkload,
  type Dimension,
  gather,
  meanOfAll,
  peersOf,
  sizeRatio,
  speedRatio,
  timedOf,
} from "../../../cli/bench/bench_report.ts";
import { formatFigure, formatRatio, type Table } from "../../../cli/bench/table.ts";

/** A smaller excess would be shown as none. */
const LEAST_LARGER = 1.0005;

/** For each workload, the mean MB/s of each implementation over the data. */
export function speedTable(report: BenchReport, omitted: Dimension[] = []): Table {
  const { implementations, ceiling, measurements } = report;
  const blocks = [...Map.groupBy(measurements, ({ operation }) => operation).values()]
    .flatMap((ofOperation) => gather(ofOperation, ["data"]));
  return {
    title: "MB/s",
    header: [
      "MB/s",
      ...implementations.map((name) => name === ceiling ? `${name} (native)` : name),
    ],
    rows: blocks.map((block) => ({
      cells: [
        describeWorkload(block[0], ["data", ...omitted]),
        ...implementations.map((name) =>
          formatFigure(meanOfAll(timedOf(block, [name]).map(({ speed }) => speed)))
        ),
      ],
    })),
    labels: 1,
  };
}

/** Every workload in which a peer is faster, or writes less, on one of the inputs. */
export function lossTable(reports: BenchReport[]): Table {
  const rows = reports.flatMap((report) =>
    gather(report.measurements, ["data"]).flatMap((block) => {
      const worst = (ratioOf: typeof speedRatio, sign: number) =>
        gather(block).flatMap((row) => {
          const [loss] = peersOf(report).flatMap((peer) => {
            const ratio = ratioOf(row, { subject: report.implementations[0], peers: [peer] });
            return ratio ? { data: row[0].data, peer, ratio } : [];
          }).sort((a, b) => sign * (a.ratio - b.ratio));
          return loss ?? [];
        });
      const slower = worst(speedRatio, 1).filter(({ ratio }) => ratio < 1);
      const larger = worst(sizeRatio, -1).filter(({ ratio }) => ratio >= LEAST_LARGER);
      if (slower.length + larger.length === 0) return [];
      return { cells: [describeWorkload(block[0], ["data"]), list(slower, 2), list(larger, 3)] };
    })
  );
  return { title: "Losses", header: ["workload", "slower", "larger"], rows, labels: 3 };
}

function list(losses: { data: string; peer: string; ratio: number }[], digits: number): string {
  return losses.map(({ data, peer, ratio }) => `${data} ${formatRatio(ratio, digits)} ${peer}`)
    .join(", ");
}
