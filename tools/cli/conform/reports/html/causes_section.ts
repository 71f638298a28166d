import { plural } from "../../../../../lib/format/text.ts";
import { type Markup, markup } from "../../../common/markup.ts";
import { type Cause, causesOf, type GradedRun, type GradedTarget, tally } from "../graded_run.ts";
import { viewLink } from "./view_link.ts";

/** What each target got wrong. Nothing, where none failed. */
export function causesSection(run: GradedRun): Markup | undefined {
  const failing = run.targets.filter(({ results }) => tally(results).fail > 0);
  if (failing.length === 0) return undefined;
  const lists = failing.map((target) => {
    const causes = causesOf(run, target);
    const failures = plural(tally(target.results).fail, "failure");
    return markup`<details class="card"${failing.length === 1 && " open"}>
<summary><b>${target.implementation}</b> <span class="muted">${failures} of ${
      plural(causes.length, "kind")
    }</span></summary>
<ul>${causes.map((cause) => causeItem(target, cause))}</ul></details>\n`;
  });
  return markup`<h2>Faults</h2>
<p class="muted">What each one got wrong, by cause. Silent wrong output comes first.</p>${lists}`;
}

function causeItem({ implementation }: GradedTarget, { title, results }: Cause): Markup {
  const [{ id, detail }] = results;
  const href = viewLink({ target: implementation, outcome: "fail", case: id, of: implementation });
  return markup`<li><a href="${href}">${title}</a> (${plural(results.length, "case")})
<div class="muted small"><code>${id}</code>: ${detail}</div></li>`;
}
