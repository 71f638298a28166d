import { escapeControls, plural } from "../../../../../lib/format/text.ts";
import { element, type Markup, markup } from "../../../common/markup.ts";
import type { Cause } from "../../../../../lib/conformance/causes/causes.ts";
import {
  causesOf,
  countCases,
  exampleOf,
  type GradedRun,
  type GradedTarget,
  tally,
} from "../graded_run.ts";
import {
  areasOf,
  failuresAt,
  formatScore,
  RANKING_RULE,
  remarksOn,
  resultsIn,
  type Standing,
} from "../ranking.ts";
import { summarizeSkips } from "../skips.ts";

export function rankingSection(run: GradedRun, standings: Standing[]): Markup {
  const areas = areasOf(run);
  const remarks = remarkItems(run);
  return markup`<div class="card scroll"><table class="ranking">
<thead><tr><th scope="col" class="number">#</th><th scope="col">implementation</th>
<th scope="col" colspan="2">passed</th>
<th scope="col" class="number">failed<br>must</th>
<th scope="col" class="number">failed<br>should</th>
<th scope="col" class="number">skipped</th>
${areas.map((area) => markup`<th scope="col" class="area"><span>${area}</span></th>`)}</tr></thead>
<tbody>${standings.map((standing) => rankingRow(run, standing, areas))}</tbody>
</table></div>
<p class="muted small">${RANKING_RULE}</p>
${remarks.length > 0 && markup`<ul class="remarks">${remarks}</ul>`}`;
}

/** A remark that holds for several targets is said once. */
function remarkItems(run: GradedRun): Markup[] {
  const namesByRemark = new Map<string, string[]>();
  for (const target of run.targets) {
    const skips = target.named === false ? [] : summarizeSkips(target);
    for (const remark of [...remarksOn(run, target), ...skips]) {
      namesByRemark.set(remark, [...namesByRemark.get(remark) ?? [], target.implementation]);
    }
  }
  return [...namesByRemark].map(([remark, names]) =>
    markup`<li><b>${names.join(", ")}</b>: ${remark}</li>`
  );
}

function rankingRow(run: GradedRun, standing: Standing, areas: string[]): Markup {
  const { rank, target, ran, fail, skip } = standing;
  const { implementation, version, profile } = target;
  const about = [version, profile === "web" && "web profile"].filter(Boolean).join(", ");
  const counts = [failuresAt(target, "must"), failuresAt(target, "should"), skip];
  const segments = Object.entries({ pass: ran - fail, fail, skip }).map(([outcome, count]) =>
    count > 0 && markup`<span class="${outcome}" style="flex:${count}"></span>`
  );
  return markup`<tr><td class="number muted">${rank}</td>
<th scope="row"><div class="name">${implementation} <span class="muted small">${about}</span></div></th>
<td class="number score">${formatScore(standing)}</td>
<td><div class="share"><span class="bar" aria-hidden="true">${segments}</span>
<span class="muted small">${ran - fail}/${ran}</span></div></td>
${counts.map((count) => markup`<td class="number${count === 0 && " muted"}">${count}</td>`)}
${areas.map((area) => markup`<td class="area">${areaChip(run, target, area)}</td>`)}</tr>\n`;
}

function areaChip(run: GradedRun, target: GradedTarget, area: string): Markup {
  const { ran, fail } = tally(resultsIn(run, target, area));
  if (ran === 0) return markup`<span class="chip skip" title="none ran">–</span>`;
  if (fail === 0) return markup`<span class="chip pass" title="all ${ran} passed">✓</span>`;
  const { implementation } = target;
  const title = `${implementation} failed ${fail} of ${plural(ran, "case")} in ${area}`;
  const href = viewLink({ target: implementation, area, outcome: "fail" });
  return element("a", { class: "chip fail", href, title, "aria-label": title }, `✗ ${fail}`);
}

/** What the matrix shows. The page keeps it in its address, so that it can be shared. */
interface View {
  /** The name of the implementation that the filters look at. */
  target?: string;
  area?: string;
  outcome?: string;
  /** The cell that is open: the id of its case, and the name of its implementation. */
  case?: string;
  of?: string;
}

function viewLink(view: View): string {
  // The page knows a name only as it is shown.
  const shown = Object.entries(view).map(([key, value]) => [key, escapeControls(value)]);
  return `#${new URLSearchParams(shown)}`;
}

/** What each target got wrong. Nothing, where none failed. */
export function causesSection(run: GradedRun): Markup | undefined {
  const failing = run.targets.filter(({ results }) => tally(results).fail > 0);
  if (failing.length === 0) return undefined;
  const lists = failing.map((target) => {
    const causes = causesOf(run, target);
    const failures = plural(tally(target.results).fail, "failure");
    return markup`<details class="card"${failing.length === 1 && " open"}>
<summary><b>${target.implementation}</b> <span class="muted">${failures}, ${
      plural(causes.length, "likely cause")
    }</span></summary>
<ul>${causes.map((cause) => causeItem(target, cause))}</ul></details>\n`;
  });
  return markup`<h2>Faults</h2>
<p class="muted">What each one got wrong, by likely cause. Silent wrong output comes first.</p>${lists}`;
}

function causeItem(target: GradedTarget, cause: Cause): Markup {
  const { implementation } = target;
  const { id, detail } = exampleOf(cause, target);
  const href = viewLink({ target: implementation, outcome: "fail", case: id, of: implementation });
  return markup`<li><a href="${href}">${cause.title}</a> (${countCases(cause, target)})
<div class="muted small"><code>${id}</code>: ${detail}</div></li>`;
}
