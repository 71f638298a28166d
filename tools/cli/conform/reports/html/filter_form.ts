import { type Markup, markup } from "../../../common/markup.ts";
import type { GradedRun } from "../graded_run.ts";
import { areasOf } from "../ranking.ts";

/** The controls above the matrix. They stay hidden where scripts do not run. */
export function filterForm(run: GradedRun, count: string): Markup {
  const names = run.targets.map(({ implementation }) => implementation);
  const several = names.length > 1;
  return markup`<form id="filters" role="search" autocomplete="off" hidden>
<input type="search" name="search" aria-label="Search ids, purposes and messages" placeholder="Search">
${choice("area", "area", areasOf(run))}
${choice("level", "level", ["must", "should", "may"])}
${choice("outcome", "outcome", ["fail", "note", "pass", "skip"])}
${several && choice("target", "implementation", names)}
${several && markup`<label><input type="checkbox" name="disagree"> where they disagree</label>`}
<button type="button" id="clear">Clear</button>
<span id="count" class="muted" role="status">${count}</span>
</form>`;
}

function choice(name: string, label: string, values: string[]): Markup {
  const options = values.map((value) => markup`<option value="${value}">${value}</option>`);
  return markup`<select name="${name}" aria-label="${label}"><option value="">any ${label}</option>${options}</select>`;
}
