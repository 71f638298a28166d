import { painter } from "../../common/paint.ts";
import { breakHeading, GAP, shorten, WIDTH, wrap } from "../../common/text_layout.ts";
import type { BenchReport } from "../bench_report.ts";
import { outline } from "./outline.ts";
import type { Table } from "./table.ts";

export function textReport(report: BenchReport, { color = false } = {}): string {
  const { setting, tables, notes, findings } = outline(report);
  const paint = painter(color);
  const bold = (line: string) => paint("bold", line);
  const blocks = [
    setting.flatMap((line) => wrap(line)),
    ...tables.map((table) => [
      ...wrap(table.title).map(bold),
      ...table.caption ? wrap(table.caption) : [],
      ...layOut(table, bold),
    ]),
    notes.flatMap((note) => wrap(note)),
    ...findings.map(({ title, items }) => [
      ...wrap(title).map(bold),
      ...items.flatMap((item) => wrap(item, "  ")),
    ]),
  ];
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** Columns that do not fit continue below, under the same labels. */
function layOut({ header, rows, labels }: Table, bold: (line: string) => string): string[] {
  const headings = header.map(shorten).map(breakHeading);
  const headerLines = [0, 1].map((line) => headings.map((halves) => halves[line]))
    .filter((cells) => cells.some(Boolean));
  const grid = [...headerLines, ...rows.map(({ cells }) => cells.map(shorten))];
  const widths = header.map((_, column) => Math.max(...grid.map((cells) => cells[column].length)));
  const widthOf = (columns: number[]) =>
    columns.reduce((sum, column) => sum + GAP.length + widths[column], -GAP.length);

  const labelColumns = [...Array(labels).keys()];
  const parts = [[...labelColumns]];
  for (let column = labels; column < header.length; column++) {
    if (widthOf([...parts.at(-1)!, column]) > WIDTH) parts.push([...labelColumns]);
    parts.at(-1)!.push(column);
  }
  return parts.flatMap((columns, part) => [
    ...part > 0 ? [""] : [],
    ...grid.map((cells, index) => {
      const line = columns.map((column) =>
        column < labels
          ? cells[column].padEnd(widths[column])
          : cells[column].padStart(widths[column])
      ).join(GAP).trimEnd();
      return rows[index - headerLines.length]?.summary ? bold(line) : line;
    }),
  ]);
}
