import { element, type Markup, markup } from "../../common/markup.ts";
import { formatFigure } from "../reports/table.ts";
import { CHART_WIDTH, type Competitor, displayName, frame, inColor, label } from "./frame.ts";

export interface Point {
  x: number;
  /** In MB/s. */
  speed: number;
  /** Names the point in its tooltip. */
  name: string;
  /** Written beside the point. */
  tag?: string;
}

export type Series = Competitor & { points: Point[] };

export interface Axis {
  name: string;
  /** In rising order. The axis is linear, and spans them. */
  ticks: { x: number; text: string }[];
}

const PLOT = { left: 58, right: CHART_WIDTH - 204, top: 66, bottom: 336 };
const LEGEND_STEP = 22;
const LEAST_TICK_GAP = 48;

/** Shapes tell the lines apart where colours do not. */
const MARKS = [
  "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
  "m-4-4h8v8h-8z",
  "m0-5.5l5 9h-10z",
  "m0-5.5l5.5 5.5l-5.5 5.5l-5.5-5.5z",
  "m0 5.5l5-9h-10z",
  "m-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z",
  "m5.5 0l-9 5v-10z",
];

/** Speed against `axis`. The scale of speed is logarithmic, so equal ratios are equal distances. */
export function lineChart(
  title: string,
  { axis, series }: { axis: Axis; series: Series[] },
): Markup {
  const speedTicks = ticksAround(series.flatMap(({ points }) => points.map(({ speed }) => speed)));
  const toX = scale(axis.ticks.map(({ x }) => x), [PLOT.left, PLOT.right]);
  const logToY = scale(speedTicks.map(Math.log), [PLOT.bottom, PLOT.top]);
  const toY = (speed: number) => logToY(Math.log(speed));

  const rows = speedTicks.map((speed) => [
    markup`<path class="grid" d="M${PLOT.left} ${toY(speed)}H${PLOT.right}"/>`,
    label(String(speed), [PLOT.left - 10, toY(speed) + 4], "end"),
  ]);
  let lastTick = -Infinity;
  const columns = axis.ticks.map(({ x, text }) => {
    if (toX(x) - lastTick < LEAST_TICK_GAP) return false;
    lastTick = toX(x);
    return [
      markup`<path class="grid" d="M${toX(x)} ${PLOT.top}V${PLOT.bottom}"/>`,
      label(text, [toX(x), PLOT.bottom + 20], "middle"),
    ];
  });
  // The first implementation is drawn last, on top.
  const lines = series.toReversed().map((one) => {
    const places = one.points.map(({ x, speed }) => [toX(x), toY(speed)]);
    const marks = one.points.map(({ name, speed, tag }, index) => [
      mark(one, places[index], `${one.name}, ${name}: ${formatFigure(speed)} MB/s`),
      tag !== undefined && label(tag, [places[index][0] - 7, places[index][1] - 7], "end"),
    ]);
    return markup`${inColor(one, line(one, places), marks)}\n`;
  });
  const legend = series.map((one, row) => {
    const [x, y] = [PLOT.right + 22, PLOT.top + 6 + row * LEGEND_STEP];
    return [
      inColor(one, line(one, [[x, y], [x + 28, y]]), mark(one, [x + 14, y], one.name)),
      label(displayName(one), [x + 36, y + 4]),
    ];
  });
  const height = Math.max(PLOT.bottom + 56, PLOT.top + series.length * LEGEND_STEP + 8);
  const names = [
    label("MB/s, logarithmic", [16, PLOT.top - 14]),
    label(axis.name, [(PLOT.left + PLOT.right) / 2, PLOT.bottom + 42], "middle"),
  ];
  return frame({ title, height }, rows, columns, names, lines, legend);
}

function line({ ceiling }: Competitor, places: number[][]): Markup {
  const points = places.map((place) => place.join()).join(" ");
  return element("polyline", { class: ceiling ? "line dashed" : "line", points });
}

function mark({ index }: Competitor, [x, y]: number[], tooltip: string): Markup {
  const d = `M${x} ${y}${MARKS[index % MARKS.length]}`;
  return element("path", { class: "mark", d }, element("title", {}, tooltip));
}

function scale(ticks: number[], [start, end]: number[]): (value: number) => number {
  const span = ticks.at(-1)! - ticks[0] || 1;
  return (value) => Number((start + (end - start) * (value - ticks[0]) / span).toFixed(1));
}

/** The round numbers (1, 2, 5, 10, ...) from just below `values` to just above them. */
function ticksAround(values: number[]): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const ticks = [];
  for (let power = Math.floor(Math.log10(least)) - 1; !(ticks.at(-1)! > most); power++) {
    ticks.push(...[1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  }
  return ticks.slice(
    ticks.findLastIndex((tick) => tick <= least),
    ticks.findIndex((tick) => tick > most) + 1,
  );
}
