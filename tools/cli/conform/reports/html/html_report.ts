import { plural } from "../../../../../lib/format/text.ts";
import { markup } from "../../../common/markup.ts";
import { renderPage } from "../../../common/page.ts";
import { type GradedRun, problemOf } from "../graded_run.ts";
import { rankTargets } from "../ranking.ts";
import { filterRows } from "./browser/filter_rows.js";
import { navigateGrid } from "./browser/navigate_grid.js";
import { showDetail } from "./browser/show_detail.js";
import { startReport } from "./browser/start_report.js";
import { encodersSection } from "./encoders_section.ts";
import { matrixSection } from "./matrix_section.ts";
import { causesSection, rankingSection } from "./summary_sections.ts";
import { STYLE } from "./style.ts";

const TITLE = "gzip, zlib and DEFLATE conformance";

/** One self-contained page. Without its script it lacks only the filters and the details. */
export function htmlReport(run: GradedRun): string {
  const standings = rankTargets(run);
  const ranked = { ...run, targets: standings.map(({ target }) => target) };
  const sections = [
    { name: "Ranking", content: rankingSection(ranked, standings) },
    { name: "Cases", content: matrixSection(ranked) },
    { name: "Faults", content: causesSection(ranked) },
    { name: "Encoders", content: encodersSection(ranked) },
  ].filter(({ content }) => content);
  const problem = problemOf(run);
  const body = markup`<header>
<div><h1>${TITLE}</h1>
<p class="muted">${plural(run.targets.length, "implementation")} against ${
    plural(run.cases.size, "case")
  } of flatecheck corpus ${run.corpusVersion}</p></div>
<nav aria-label="Sections">${
    sections.map(({ name }) => markup`<a href="#${name.toLowerCase()}">${name}</a>`)
  }</nav>
</header>
<main>
${problem && markup`<ul class="remarks" role="alert"><li><b>${problem}</b></li></ul>`}
${
    sections.map(({ name, content }) =>
      markup`<section id="${name.toLowerCase()}" aria-label="${name}">${content}</section>\n`
    )
  }</main>`;
  const parts = [filterRows, navigateGrid, showDetail].join(",\n");
  const script = `(${startReport})(${parts});`;
  return renderPage({ title: `${TITLE} - flatecheck`, body, style: STYLE, script });
}
