import type { Result } from "../../../../lib/conformance/report.ts";
import type { Paint } from "../../common/output.ts";
import { GAP, shorten, WIDTH } from "../../common/text_layout.ts";
import { type GradedRun, type GradedTarget, tally } from "./graded_run.ts";
import { areasOf, failuresAt, resultsIn } from "./ranking.ts";

/** Every cell ends in a mark or in as much space, so that the figures line up. */
const FAILED = " ✗";
const UNMARKED = "  ";

export const LEGEND =
  `Each cell is cases passed / cases run.${FAILED} marks failures, and - that no case applies.`;

/** The lines of a table of areas against implementations. What does not fit continues below. */
export function scoreboard(run: GradedRun, paint: Paint): string[] {
  const areas = areasOf(run);
  const labels = ["", "", "", ...areas, "total", "  failed must", "  failed should", "  skipped"];
  const labelWidth = widthOf(labels);
  const totalRow = labels.indexOf("total");
  const tables: string[][][] = [];
  let room = 0;
  for (const column of run.targets.map((target) => columnOf(target, { run, areas }))) {
    const needed = GAP.length + widthOf(column);
    if (needed > room) {
      tables.push([]);
      room = WIDTH - labelWidth;
    }
    tables.at(-1)!.push(column.map((cell) => cell.padStart(needed)));
    room -= needed;
  }
  return tables.flatMap((columns, table) => [
    ...table > 0 ? [""] : [],
    ...labels.flatMap((label, row) => {
      const line = (label.padEnd(labelWidth) + columns.map((cells) => cells[row]).join(""))
        .trimEnd();
      if (line === "") return [];
      const marked = line.replace(/\d+\/\d+ ✗/g, (cell) => paint("red", cell));
      if (row === 0 || row === totalRow) return paint("bold", marked);
      return label === "" || row > totalRow ? paint("dim", marked) : marked;
    }),
  ]);
}

function columnOf(
  target: GradedTarget,
  { run, areas }: { run: GradedRun; areas: string[] },
): string[] {
  const { implementation, version = "", profile, results } = target;
  const counts = [failuresAt(target, "must"), failuresAt(target, "should"), tally(results).skip];
  return [
    ...[implementation, version, `${profile} rules`].map((text) => shorten(text) + UNMARKED),
    ...[...areas.map((area) => resultsIn(run, target, area)), results].map(score),
    ...counts.map((count) => count + UNMARKED),
  ];
}

function score(results: readonly Result[]): string {
  const { ran, fail } = tally(results);
  return (ran === 0 ? "-" : `${ran - fail}/${ran}`) + (fail > 0 ? FAILED : UNMARKED);
}

function widthOf(cells: string[]): number {
  return Math.max(...cells.map(({ length }) => length));
}
