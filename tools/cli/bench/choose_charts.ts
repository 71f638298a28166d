import {
  geometricMean,
  type Measurement,
  median,
} from "../../../lib/conformance/throughput/throughput_report.ts";
import { formatSize } from "../../../lib/format/text.ts";
import type { Markup } from "../common/markup.ts";
import {
  type BenchReport,
  dataDimensions,
  describeWorkload,
  type Dimension,
  distinct,
  gather,
  type Timed,
  timedOf,
} from "./bench_report.ts";
import {
  type Axis,
  barChart,
  type Competitor,
  lineChart,
  type Point,
  type Series,
} from "./draw_charts.ts";
import { startupName } from "./fresh_tables.ts";

/** Fewer sizes than this make no curve, and are shown as bars. */
const MIN_SIZES = 3;

/** The charts that the measurements allow. Each speed in them is a geometric mean over the data. */
export function chartsOf(report: BenchReport): Markup[] {
  const byOperation = Map.groupBy(report.measurements, ({ operation }) => operation);
  const speeds = [...byOperation.values()].flatMap((measurements) => {
    const part = { ...report, measurements };
    const curves = [...sizeCharts(part), ...levelCharts(part)];
    return curves.length > 0 ? curves : speedBars(part);
  });
  return [...speeds, ...freshBars(report)];
}

/** Speed against the size of the input. */
export function sizeCharts(report: BenchReport): Markup[] {
  return gather(report.measurements, ["size", "data"]).flatMap((ofAllData) => {
    const sizes = distinct(ofAllData, "size").sort((a, b) => a - b);
    // A curve is of the same data from end to end.
    const block = gather(ofAllData, ["size"])
      .filter((ofData) => distinct(ofData, "size").length === sizes.length).flat();
    const series = seriesOf(
      report,
      block,
      ([{ size }]) => ({ x: Math.log2(size), name: formatSize(size) }),
    );
    if (sizes.length < MIN_SIZES || series.length === 0) return [];
    series.forEach(({ points }) => points.sort((a, b) => a.x - b.x));
    const ticks = sizes.map((size) => ({ x: Math.log2(size), text: formatSize(size) }));
    return lineChart(titleOf(block, ["size"]), {
      axis: { name: "size of the data", ticks },
      series,
    });
  });
}

/** Speed against the size of the output, level by level. */
export function levelCharts(report: BenchReport): Markup[] {
  // Level 0 does not compress, and would push all the others into one corner.
  const compressing = report.measurements.filter(({ level }) => level);
  compressing.sort((a, b) => a.level! - b.level!);
  return gather(compressing, ["level", ...dataDimensions(compressing)]).flatMap(
    (block) => {
      const series = seriesOf(report, block, (timed) => {
        const { level, implementation } = timed[0];
        return {
          x: 100 * geometricMean(timed.map(({ compressedSize, size }) => compressedSize! / size)),
          name: `level ${level}`,
          tag: implementation === report.implementations[0] ? String(level) : undefined,
        };
      });
      if (distinct(block, "level").length < 2 || series.length === 0) return [];
      const ticks = percentTicks(series.flatMap(({ points }) => points.map(({ x }) => x)));
      const axis = { name: "compressed size, by level (up and left is better)", ticks };
      return lineChart(titleOf(block, ["level"]), { axis, series });
    },
  );
}

function speedBars(report: BenchReport): Markup[] {
  return gather(report.measurements, dataDimensions(report.measurements)).flatMap((block) => {
    const bars = seriesOf(report, block, () => ({ x: 0, name: "" }))
      .map((series) => ({ ...series, value: series.points[0].speed }));
    return bars.length > 0 ? barChart(`${titleOf(block, [])}: MB/s`, bars) : [];
  });
}

function freshBars(report: BenchReport): Markup[] {
  const { scaling = [], startup = [] } = report;
  const memory = gather(scaling.filter(({ costs }) => costs)).map((rows) =>
    barChart(
      `${describeWorkload(rows[0])}, times ten: peak MiB`,
      rows.map((row) => ({
        ...competitor(report, row.implementation),
        value: row.costs![1].memory / 2 ** 20,
      })),
    )
  );
  const started = Map.groupBy(startup.filter(({ error }) => !error), ({ operation }) => operation);
  const times = [...started].map(([operation, rows]) =>
    barChart(
      `${operation}: ms from import() to the first result`,
      rows.map((row) => ({
        ...competitor(report, row.implementation),
        name: startupName(row),
        value: median(row.inside),
      })),
    )
  );
  return [...memory, ...times];
}

function competitor({ implementations, ceiling }: BenchReport, name: string): Competitor {
  return { name, index: implementations.indexOf(name), ceiling: name === ceiling };
}

/** One point for each workload of `block`, for those who got all of its data right. */
function seriesOf(
  report: BenchReport,
  block: Measurement[],
  place: (timed: Timed[]) => Omit<Point, "speed">,
): Series[] {
  return report.implementations.map((name) => ({
    ...competitor(report, name),
    points: gather(block, dataDimensions(block)).flatMap((ofAllData): Point[] => {
      const timed = timedOf(ofAllData, [name]);
      if (timed.length < distinct(ofAllData, "data").length) return [];
      return [{ ...place(timed), speed: geometricMean(timed.map(({ speed }) => speed)) }];
    }),
  })).filter(({ points }) => points.length > 0);
}

function titleOf(block: Measurement[], omitted: Dimension[]): string {
  const data = distinct(block, "data");
  const mean = data.length > 1 ? `mean of ${data.length} inputs` : data[0];
  return `${describeWorkload(block[0], [...omitted, ...dataDimensions(block)])}, ${mean}`;
}

function percentTicks(values: number[]): Axis["ticks"] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const step = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20].find((step) => most - least <= 7 * step) ??
    Math.ceil((most - least) / 7);
  const first = Math.floor(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 2 }, (_, index) => {
    const x = Number(((first + index) * step).toFixed(1));
    return { x, text: `${x}%` };
  });
}
