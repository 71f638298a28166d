// Bar and line charts as SVG. A chart carries its own colours, so that it also works as a file.
import { type Content, element, Markup, markup } from "../common/markup.ts";
import { formatFigure } from "./table.ts";

export const CHART_WIDTH = 720;

const LIGHT = [
  "#0b5cd0",
  "#c2560c",
  "#17803d",
  "#9333c7",
  "#be185d",
  "#59626f",
  "#0e7490",
  "#857000",
];
const DARK = [
  "#77b0ff",
  "#ffa361",
  "#68cf8c",
  "#d39bf7",
  "#ff8fb8",
  "#9ca6b4",
  "#55cfe6",
  "#d9c84a",
];

function palette(page: string, text: string, line: string, series: string[]): string {
  const colors = series.map((color, index) => `--series-${index}:${color}`).join(";");
  return `.chart{--ground:${page};--ink:${text};--grid:${line};${colors}}`;
}

const STYLE = palette("#fff", "#1b2028", "#e3e6eb", LIGHT) +
  `@media(prefers-color-scheme:dark){${palette("#12151a", "#e5e9ef", "#2b323c", DARK)}}` +
  ".chart{font:13px system-ui,sans-serif;fill:var(--ink)}" +
  ".chart .ground{fill:var(--ground)}.chart .grid{stroke:var(--grid)}" +
  ".chart .title{font-size:15px;font-weight:600}.chart .mark{fill:currentColor}" +
  ".chart .line{fill:none;stroke:currentColor;stroke-width:2}.chart .dashed{stroke-dasharray:5 4}";

/** An implementation in a chart. `index` is its place in the run, so it looks the same in each. */
export interface Competitor {
  name: string;
  index: number;
  ceiling: boolean;
}

export function inColor({ index }: Competitor, ...children: Content[]): Markup {
  return element("g", { style: `color:var(--series-${index % LIGHT.length})` }, children);
}

export function displayName({ name, ceiling }: Competitor): string {
  return ceiling ? `${name} (native)` : clip(name, 22);
}

function clip(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

export function label(text: string, [x, y]: number[], anchor = "start"): Markup {
  return element("text", { x: x.toFixed(1), y: y.toFixed(1), "text-anchor": anchor }, text);
}

export function frame(
  { title, height }: { title: string; height: number },
  ...body: Content[]
): Markup {
  return element(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      class: "chart",
      role: "img",
      viewBox: `0 0 ${CHART_WIDTH} ${height}`,
      width: CHART_WIDTH,
      height,
    },
    markup`<title>${title}</title><style>${new Markup(STYLE)}</style>\n`,
    markup`<rect class="ground" width="100%" height="100%" rx="8"/>`,
    markup`<text class="title" x="16" y="28">${clip(title, 80)}</text>\n`,
    body,
  );
}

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
