import { type Content, Markup, markup } from "./markup.ts";

/** Nothing may be fetched, so the page works the same offline and leaks nothing. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --raised: #f5f6f8; --line: #d8dce3; --text: #1b2028; --muted: #59626f;
  --accent: #0b5cd0; --pass: #17723a; --pass-fill: #e9f6ed; --fail: #b3202a; --fail-fill: #fde3e3;
  --warn: #7d5000; --warn-fill: #fdf0cf; --note: #35569a; --note-fill: #ebf0fb;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151a; --raised: #1b2028; --line: #333b47; --text: #e5e9ef; --muted: #9ca6b4;
    --accent: #77b0ff; --pass: #68cf8c; --pass-fill: #14261c; --fail: #ff9c9c; --fail-fill: #4a1c21;
    --warn: #f2c55c; --warn-fill: #3b2f12; --note: #a3bcf0; --note-fill: #1a2335;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  margin: 0; padding: 1.75rem clamp(1rem, 3vw, 2.5rem) 4rem; background: var(--page);
  color: var(--text); font: 15px/1.5 system-ui, sans-serif;
}
h1 { margin: 0; font-size: 1.6rem; letter-spacing: -.01em; }
h2 { margin: 2rem 0 .25rem; font-size: 1.15rem; }
p { margin: .25rem 0 .75rem; max-width: 62rem; overflow-wrap: anywhere; }
li { overflow-wrap: anywhere; }
a { color: var(--accent); }
code, pre { font: 13px/1.5 var(--mono); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
.muted { color: var(--muted); }
.scroll { overflow-x: auto; }
table { border-collapse: separate; border-spacing: 0; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .75rem; border-bottom: 1px solid var(--line); text-align: left; }
thead th { color: var(--muted); font-size: 13px; font-weight: 600; vertical-align: bottom; }
.number { text-align: right; white-space: nowrap; }
`;

interface Page {
  title: string;
  body: Content;
  /** CSS and JavaScript of our own, inserted as they are. */
  style?: string;
  script?: string;
}

/** One self-contained HTML file, in light and dark. */
export function renderPage({ title, body, style = "", script }: Page): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE + style)}</style>
</head>
<body>
${body}
${script !== undefined && markup`<script type="module">${new Markup(script)}</script>`}
</body>
</html>
`.source;
}
