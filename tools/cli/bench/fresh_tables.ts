// The tables of what is measured in fresh processes.
import { median, quantile } from "../../../lib/conformance/throughput/throughput_report.ts";
import { formatSize } from "../../../lib/format/text.ts";
import {
  type Bundle,
  describeWorkload,
  distinct,
  gather,
  type Scaling,
  type Startup,
} from "./bench_report.ts";
import { GROWTH } from "./measure_scaling.ts";
import { STARTUP_SIZE } from "./measure_startup.ts";
import { FAILED, formatFigure, formatRatio, NOT_MEASURED, type Table } from "./table.ts";

export function scalingTables(scaling: readonly Scaling[]): Table[] {
  return gather(scaling).map((rows) => {
    const sizes = [1, GROWTH].map((factor) => formatSize(factor * rows[0].size));
    return {
      title: `${describeWorkload(rows[0], ["size"])}: time and peak memory at ten times the size`,
      header: [
        "implementation",
        ...sizes.map((size) => `ms, ${size}`),
        "growth",
        ...sizes.map((size) => `memory, ${size}`),
      ],
      rows: rows.map(({ implementation, costs }) => ({
        cells: [
          implementation,
          ...costs
            ? [
              ...costs.map(({ milliseconds }) => formatFigure(milliseconds)),
              formatRatio(costs[1].milliseconds / costs[0].milliseconds, 1),
              ...costs.map(({ memory }) => `${(memory / 2 ** 20).toFixed(1)} MiB`),
            ]
            : [FAILED, ...Array(4).fill(NOT_MEASURED)],
        ],
      })),
      labels: 1,
    };
  });
}

export function startupName({ implementation, entry }: Startup): string {
  return entry ? `${implementation} ${entry}` : implementation;
}

export function startupTables(startup: readonly Startup[]): Table[] {
  return [...Map.groupBy(startup, ({ operation }) => operation)].map(([operation, rows]) => {
    const pako = rows.find(({ implementation, error }) => implementation === "pako" && !error);
    const cells = (row: Startup, clock: "inside" | "whole") => {
      if (row.error) return [FAILED, ...pako ? [NOT_MEASURED] : []];
      const times = row[clock];
      const noise = (quantile(times, 0.75) - quantile(times, 0.25)) / 2;
      const time = median(times).toFixed(1) + (times.length > 1 ? ` ±${noise.toFixed(1)}` : "");
      return pako ? [time, formatLag(median(times) - median(pako[clock]))] : [time];
    };
    return {
      title: `${operation} gzip, ${formatSize(STARTUP_SIZE)}: ms from import to the first result`,
      header: [
        "module",
        ...["import()", "static import"].flatMap((name) => pako ? [name, "against pako"] : [name]),
      ],
      rows: rows.map((row) => ({
        cells: [startupName(row), ...cells(row, "inside"), ...cells(row, "whole")],
      })),
      labels: 1,
    };
  });
}

export function bundleTables(bundles: readonly Bundle[]): Table[] {
  const names = distinct(bundles, "implementation");
  const inKilobytes = (bytes: number) => (bytes / 1000).toFixed(1);
  const rows = [...Map.groupBy(bundles, ({ imports }) => imports)].map(([imports, row]) => ({
    cells: [
      imports,
      ...names.map((name) => {
        const one = row.find(({ implementation }) => implementation === name);
        return one ? `${inKilobytes(one.minified)} (${inKilobytes(one.gzipped)})` : NOT_MEASURED;
      }),
    ],
  }));
  const title = "a minified esbuild bundle for browsers: kB, and in brackets as gzip";
  return rows.length > 0 ? [{ title, header: ["imports", ...names], rows, labels: 1 }] : [];
}

export function formatLag(milliseconds: number): string {
  return `${milliseconds < 0 ? "-" : "+"}${Math.abs(milliseconds).toFixed(1)}`;
}
