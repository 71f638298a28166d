import { type Measurement, spread } from "../../../lib/conformance/throughput/throughput_report.ts";
import {
  type BenchReport,
  dataDimensions,
  describeWorkload,
  type Dimension,
  distinct,
  fastestAsSmall,
  gather,
  labelOf,
  meanOfAll,
  peersOf,
  type Sides,
  sizeRatio,
  speedRatio,
  timedOf,
} from "./bench_report.ts";
import {
  FAILED,
  formatFigure,
  formatRatio,
  MEAN,
  NOT_MEASURED,
  type Row,
  type Table,
} from "./table.ts";

/** These become columns where they vary, and part of the title where they do not. */
const VARIABLE: Dimension[] = ["size", "level", "input", "threads"];

/** One quantity that is tabled for every implementation. */
interface Quantity {
  unit: string;
  of(measurement: Measurement): number | undefined;
  format(value: number, measurement?: Measurement): string;
  ratio(row: Measurement[], sides: Sides): number | undefined;
  ratioDigits: number;
}

const SPEED: Quantity = {
  unit: "MB/s",
  of: ({ speed }) => speed,
  format(speed, measurement) {
    const known = measurement && measurement.speeds.length > 1;
    const noise = known ? `±${Math.round(100 * spread(measurement.speeds))}%` : "";
    return `${formatFigure(speed)} ${noise.padStart(4)}`;
  },
  ratio: speedRatio,
  ratioDigits: 2,
};

const SIZE: Quantity = {
  unit: "compressed size",
  of: ({ compressedSize, size }) => compressedSize && compressedSize / size,
  format: (share) => `${(100 * share).toFixed(2)}%`,
  ratio: sizeRatio,
  ratioDigits: 3,
};

export function throughputTables(report: BenchReport): Table[] {
  return gather(report.measurements, [...VARIABLE, "data"]).flatMap((measurements) => {
    const tables = [quantityTable(report, measurements, SPEED)];
    if (measurements[0].operation !== "compress") {
      return [...tables, ...threadTables(measurements)];
    }
    tables.push(quantityTable(report, measurements, SIZE));
    return [...tables, ...frontierTables(report, measurements), ...threadTables(measurements)];
  });
}

function quantityTable(
  report: BenchReport,
  measurements: Measurement[],
  quantity: Quantity,
): Table {
  const varying = VARIABLE.filter((name) => distinct(measurements, name).length > 1);
  const averaged = dataDimensions(measurements);
  const columns = columnsOf(report, distinct(measurements, "implementation"), quantity);
  const rows = gather(measurements, averaged).flatMap((block): Row[] => {
    const byData = gather(block);
    const lines = byData.map((row) => ({
      cells: [
        ...varying.map((name) => labelOf(row[0], name)),
        row[0].data,
        ...columns.map((column) => column.cell(row)),
      ],
    }));
    if (byData.length === 1) return lines;
    const labels = varying.map((name) => averaged.includes(name) ? "" : labelOf(block[0], name));
    const means = columns.map((column) => column.mean(byData));
    return [...lines, { cells: [...labels, MEAN, ...means], summary: true }];
  });
  return {
    title: `${describeWorkload(measurements[0], [...varying, "data"])}: ${quantity.unit}`,
    header: [...varying, "data", ...columns.map(({ heading }) => heading)],
    rows,
    labels: varying.length + 1,
  };
}

/** A row is the measurements of one workload. */
interface Column {
  heading: string;
  cell(row: Measurement[]): string;
  mean(rows: Measurement[][]): string;
}

/** The implementations that are `present`, and the ratio of the first to the best peer. */
function columnsOf(report: BenchReport, present: string[], quantity: Quantity): Column[] {
  const ofImplementation = (name: string): Column => {
    const find = (row: Measurement[]) => row.find(({ implementation }) => implementation === name);
    return {
      heading: name === report.ceiling ? `${name}*` : name,
      cell(row) {
        const one = find(row);
        return !one ? NOT_MEASURED : one.error ? FAILED : quantity.format(quantity.of(one)!, one);
      },
      mean(rows) {
        const mean = meanOfAll(rows.map(find).map((one) => one && quantity.of(one)));
        return mean === undefined ? NOT_MEASURED : quantity.format(mean);
      },
    };
  };
  const names = report.implementations.filter((name) => present.includes(name));
  const sides = { subject: report.implementations[0], peers: peersOf(report) };
  const ratioOf = (row: Measurement[]) => quantity.ratio(row, sides);
  const ratio: Column = {
    heading: "ratio",
    cell: (row) => formatRatio(ratioOf(row), quantity.ratioDigits),
    mean: (rows) => formatRatio(meanOfAll(rows.map(ratioOf)), quantity.ratioDigits),
  };
  const compares = names.includes(sides.subject) &&
    sides.peers.some((peer) => names.includes(peer));
  // The ratio comes early, since the last columns of a wide table continue below it.
  const [first, ...others] = names.map(ofImplementation);
  return [first, ...compares ? [ratio] : [], ...others];
}

/** For each level of each peer: how much sooner the first implementation gets as small a result. */
export function frontierTables(report: BenchReport, measurements: Measurement[]): Table[] {
  const [subject] = report.implementations;
  const across: Dimension[] = ["level", ...dataDimensions(measurements)];
  return gather(measurements, across).flatMap((block) =>
    peersOf(report).flatMap((peer) => {
      const [own, rivals] = [subject, peer].map((name) => timedOf(block, [name]));
      if ([own, rivals].some((side) => distinct(side, "level").length < 2)) return [];
      const data = distinct(rivals, "data");
      const rows = gather(rivals, ["data", "size"]).map((atLevel) => {
        const matches = data.map((name) => {
          const rival = atLevel.find((one) => one.data === name);
          const match = rival && fastestAsSmall(own.filter((one) => one.data === name), rival);
          return match && { level: match.level, ratio: match.speed / rival.speed };
        });
        const cells = matches.map((one) =>
          one ? `${formatRatio(one.ratio)} at ${one.level}` : "none"
        );
        const mean = formatRatio(meanOfAll(matches.map((one) => one?.ratio)));
        return { cells: [String(atLevel[0].level), ...cells, ...data.length > 1 ? [mean] : []] };
      });
      return {
        title: `${describeWorkload(block[0], across)}: reaching the sizes of ${peer}`,
        caption:
          `The speed of ${subject} over that of ${peer}, at the fastest level of ${subject} ` +
          "whose output is no larger.",
        header: [`${peer} level`, ...data, ...data.length > 1 ? [MEAN] : []],
        rows,
        labels: 1,
      };
    })
  );
}

/** The speed on several threads over the speed on one. */
function threadTables(measurements: Measurement[]): Table[] {
  const across: Dimension[] = ["threads", ...dataDimensions(measurements)];
  return gather(measurements, across).flatMap((block) =>
    distinct(block, "implementation").flatMap((name) => {
      const timed = timedOf(block, [name]);
      const singles = timed.filter(({ threads }) => threads === 1);
      const counts = distinct(timed, "threads").filter((count) => count > 1);
      if (singles.length === 0 || counts.length === 0) return [];
      const gains = singles.map((single) =>
        counts.map((count) => {
          const several = timed.find(({ data, threads }) =>
            data === single.data && threads === count
          );
          return several && several.speed / single.speed;
        })
      );
      const row = (label: string, ratios: (number | undefined)[]) => ({
        cells: [label, ...ratios.map((ratio) => formatRatio(ratio))],
      });
      const means = counts.map((_, column) => meanOfAll(gains.map((ratios) => ratios[column])));
      return {
        title: `${describeWorkload(block[0], across)}: ${name} against one thread`,
        header: ["data", ...counts.map((count) => `${count} threads`)],
        rows: [
          ...singles.map(({ data }, index) => row(data, gains[index])),
          ...singles.length > 1 ? [{ ...row(MEAN, means), summary: true }] : [],
        ],
        labels: 1,
      };
    })
  );
}
