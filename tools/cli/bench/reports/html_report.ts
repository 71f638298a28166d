import { element, type Markup, markup } from "../../common/markup.ts";
import { renderPage } from "../../common/page.ts";
import type { BenchReport } from "../bench_report.ts";
import { chartsOf } from "../charts/charts_of.ts";
import { outline } from "./outline.ts";
import type { Table } from "./table.ts";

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
${tables.map(tableSection)}
<h2>Notes</h2>
${list(notes)}
</main>`;
  return renderPage({ title: "Throughput - flatecheck", style: STYLE, body });
}

function tableSection({ title, caption, header, rows, labels }: Table): Markup {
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
