import type { SuiteCase } from "../../../../../lib/conformance/corpus/suite_case.ts";
import type { Result } from "../../../../../lib/conformance/report.ts";
import { plural } from "../../../../../lib/format/text.ts";
import { element, type Markup, markup } from "../../../common/markup.ts";
import { type GradedRun, type GradedTarget, rerunCommand } from "../graded_run.ts";
import { areasOf } from "../ranking.ts";
import { DetailTemplates } from "./detail_templates.ts";

/** With more implementations than this, their names are turned on end. */
const MAX_WIDE_COLUMNS = 6;
const NOTE_LETTERS = "abcdefghijklmnopqrstuvwxyz";

/** One result for each target, or none where its run had ended. */
type Row = (Result | undefined)[];

export function matrixSection(run: GradedRun): Markup {
  const { cases, targets } = run;
  const templates = new DetailTemplates(run);
  const byId = targets.map(({ results }) => new Map(results.map((one) => [one.id, one])));
  const groups = areasOf(run).map((area) => {
    const rows = [...cases.values()].filter((testCase) => testCase.area === area).map((testCase) =>
      caseRow(testCase, byId.map((results) => results.get(testCase.id)), { targets, templates })
    );
    return markup`<tbody data-area="${area}">
<tr class="group"><th scope="rowgroup" colspan="${
      1 + targets.length
    }"><span>${area}</span></th></tr>
${rows}</tbody>`;
  });
  const headings = targets.map(({ implementation: name, command }) =>
    element("th", { scope: "col", title: name, "data-command": command }, breakable(name))
  );
  const look = targets.length > MAX_WIDE_COLUMNS ? "narrow" : "wide";
  return markup`<div class="heading"><h2>Cases</h2>${LEGEND}</div>
${filterForm(run, plural(cases.size, "case"))}
<div class="workspace">
<div class="card viewport" tabindex="-1">
<table id="matrix" class="${look}" style="--columns:${targets.length}" role="grid" aria-label="Results by case and implementation">
<thead><tr><th scope="col">case</th>${headings}</tr></thead>
${groups}</table>
<p id="nothing" class="muted" hidden>No case matches these filters.</p>
</div>
${DETAIL_PANEL}
</div>
<p class="muted small keys"><kbd>/</kbd> search, <kbd>←</kbd> <kbd>↑</kbd> <kbd>↓</kbd> <kbd>→</kbd> move,
<kbd>Enter</kbd> opens a cell, <kbd>Esc</kbd> closes it</p>
${templates.markup}`;
}

/** Lets a name such as CompressionStream break between its words. */
function breakable(name: string): Markup {
  const [first, ...others] = name.split(/(?<=[a-z])(?=[A-Z])/);
  return markup`<span>${first}${others.map((word) => markup`<wbr>${word}`)}</span>`;
}

const LEGEND = markup`<p class="legend muted small">
<span><span class="chip pass">✓</span> passed</span>
<span><span class="chip fail">✗</span> failed</span>
<span><span class="chip fail should">!</span> failed a “should”</span>
<span><span class="chip note">a</span> allowed; one letter, one behaviour</span>
<span><span class="chip skip">–</span> skipped</span></p>`;

const DETAIL_PANEL = markup`<aside id="detail" class="card" aria-label="The open cell" hidden>
<button type="button" id="close" aria-label="Close">×</button>
<div aria-live="polite"><h3 id="detail-case"></h3><p id="detail-target" class="muted"></p></div>
<div id="detail-body"></div>
<h4>Run it again</h4>
<div class="command"><code id="detail-command"></code><button type="button" id="copy">Copy</button></div>
<div id="detail-bytes"></div>
</aside>`;

function caseRow(
  testCase: SuiteCase,
  row: Row,
  { targets, templates }: { targets: readonly GradedTarget[]; templates: DetailTemplates },
): Markup {
  const { id, purpose, section } = testCase;
  const behaviours = [...new Set(row.map((one) => one?.outcome === "note" && one.detail))]
    .filter((detail) => detail !== false);
  const cells = row.map((result, column) => {
    if (!result) return markup`<td class="absent" aria-label="not run"></td>`;
    const { outcome, level } = result;
    const symbol = symbolOf(result, behaviours);
    return element("td", {
      class: `${outcome} ${level}`,
      "aria-label": outcome === "note" ? `note ${symbol}` : outcome,
      "data-parts": templates.partsFor(targets[column], result).join(" "),
    }, symbol);
  });
  const outcomes = row.flatMap((one) => one && one.outcome !== "skip" ? [one.outcome] : []);
  const split = outcomes.includes("fail") && outcomes.some((outcome) => outcome !== "fail");
  return markup`${
    element(
      "tr",
      {
        "data-case": id,
        "data-section": section,
        // The page puts the command of a column before it.
        "data-rerun": rerunCommand({ command: "" }, testCase),
        "data-disagree": (split || behaviours.length > 1) && "",
      },
      markup`<th scope="row"><code>${id}</code> <span>${purpose}</span></th>`,
      cells,
    )
  }\n`;
}

function symbolOf({ outcome, level, detail }: Result, behaviours: Result["detail"][]): string {
  if (outcome === "note") return NOTE_LETTERS[behaviours.indexOf(detail)] ?? "*";
  if (outcome === "fail") return level === "should" ? "!" : "✗";
  return outcome === "pass" ? "✓" : "–";
}

/** The controls above the matrix. They stay hidden where scripts do not run. */
function filterForm(run: GradedRun, count: string): Markup {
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
