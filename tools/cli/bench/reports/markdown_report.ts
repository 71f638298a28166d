import { escapeMarkdown, markdownTable } from "../../common/markdown.ts";
import type { BenchReport } from "../bench_report.ts";
import { outline } from "./outline.ts";
import type { Table } from "./table.ts";

export function markdownReport(report: BenchReport): string {
  const { setting, tables, notes, findings } = outline(report);
  const blocks = [
    "## Throughput",
    `${escapeMarkdown(setting.join("; "))}.`,
    ...findings.flatMap(({ title, items }) => [`### ${escapeMarkdown(title)}`, list(items)]),
    ...tables.map(tableSection),
    "### Notes",
    list(notes),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function list(items: string[]): string {
  return items.map((item) => `- ${escapeMarkdown(item)}`).join("\n");
}

function tableSection(table: Table): string {
  const caption = table.caption ? [escapeMarkdown(table.caption)] : [];
  return [`### ${escapeMarkdown(table.title)}`, ...caption, tableBody(table)].join("\n\n");
}

export function tableBody({ header, rows, labels }: Table): string {
  const lines = rows.map(({ cells, summary }) =>
    cells.map((cell) => {
      // A sign opens a list only at the start of a line.
      const text = escapeMarkdown(cell).replace(/^\\([-+])/, "$1").replace(/ +/g, " ");
      return summary && text ? `**${text}**` : text;
    })
  );
  return markdownTable([header.map(escapeMarkdown), ...lines], labels);
}
