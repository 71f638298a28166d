// What all charts share. A chart carries its own colours, so that it also works as a file.
import { type Content, element, Markup, markup } from "../../common/markup.ts";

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
