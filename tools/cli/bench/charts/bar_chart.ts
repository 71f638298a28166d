import { element, type Markup } from "../../common/markup.ts";
import { formatFigure } from "../reports/table.ts";
import { CHART_WIDTH, type Competitor, displayName, frame, inColor, label } from "./frame.ts";

const TOP = 48;
const ROW_HEIGHT = 28;
const LEFT = 190;
const LONGEST_BAR = CHART_WIDTH - LEFT - 72;

export function barChart(title: string, bars: (Competitor & { value: number })[]): Markup {
  const largest = Math.max(...bars.map(({ value }) => value));
  const rows = bars.map((bar, row) => {
    const y = TOP + row * ROW_HEIGHT;
    const width = Math.round(LONGEST_BAR * bar.value / largest) || 1;
    const look = bar.ceiling ? "line dashed" : "mark";
    return [
      label(displayName(bar), [LEFT - 10, y + 14], "end"),
      inColor(bar, element("rect", { class: look, x: LEFT, y, width, height: 19, rx: 2 })),
      label(formatFigure(bar.value), [LEFT + width + 8, y + 14]),
    ];
  });
  return frame({ title, height: TOP + bars.length * ROW_HEIGHT + 12 }, rows);
}
