// The outline of a run as text, Markdown and HTML.
import { escapeMarkdown, markdownTable } from "../common/markdown.ts";
import { element, type Markup, markup } from "../common/markup.ts";
import { renderPage } from "../common/page.ts";
import { painter } from "../common/output.ts";
import { breakHeading, GAP, shorten, WIDTH, wrap } from "../common/text_layout.ts";
import type { BenchReport } from "./bench_report.ts";
import { chartsOf } from "./choose_charts.ts";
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

export function markdownReport(report: BenchReport): string {
  const { setting, tables, notes, findings } = outline(report);
  const blocks = [
    "## Throughput",
    `${escapeMarkdown(setting.join("; "))}.`,
    ...findings.flatMap(({ title, items }) => [`### ${escapeMarkdown(title)}`, list(items)]),
    ...tables.map(markdownSection),
    "### Notes",
    list(notes),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function list(items: string[]): string {
  return items.map((item) => `- ${escapeMarkdown(item)}`).join("\n");
}

function markdownSection(table: Table): string {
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

const STYLE = `
.charts { display: grid; gap: 1rem; margin: 1.5rem 0; }
.charts { grid-template-columns: repeat(auto-fill, minmax(min(100%, 32rem), 1fr)); }
.charts svg { width: 100%; height: auto; border: 1px solid var(--line); border-radius: 8px; }
h2 { font-size: 1rem; overflow-wrap: anywhere; }
td.number { font-family: var(--mono); font-size: 13px; white-space: pre; }
tbody th { font-weight: 400; white-space: nowrap; }
.summary > * { background: var(--raised); font-weight: 600; }
.finding { border-left: 4px solid var(--warn); padding-left: 1rem; }
`;

export function htmlReport(report: BenchReport): string {
  const { setting, tables, notes, findings } = outline(report);
  const list = (items: string[]) =>
    markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;
  const body = markup`<main>
<h1>Throughput</h1>
<p class="muted">${setting.join("; ")}</p>
${
    findings.map(({ title, items }) =>
      markup`<section class="finding"><h2>${title}</h2>${list(items)}</section>`
    )
  }
<div class="charts">${chartsOf(report)}</div>
${tables.map(htmlSection)}
<h2>Notes</h2>
${list(notes)}
</main>`;
  return renderPage({ title: "Throughput - flatecheck", style: STYLE, body });
}

function htmlSection({ title, caption, header, rows, labels }: Table): Markup {
  const headings = header.map((text, column) =>
    element("th", { scope: "col", class: column >= labels && "number" }, text)
  );
  const lines = rows.map(({ cells, summary }) =>
    element(
      "tr",
      { class: summary && "summary" },
      cells.map((text, column) =>
        column < labels
          ? element("th", { scope: "row" }, text)
          : element("td", { class: "number" }, text)
      ),
    )
  );
  return markup`<h2>${title}</h2>${caption && element("p", { class: "muted" }, caption)}
<div class="scroll"><table><thead><tr>${headings}</tr></thead><tbody>${lines}</tbody></table></div>
`;
}
