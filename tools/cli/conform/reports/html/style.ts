const COMMON = `
body { max-width: 110rem; margin: auto; }
header, .heading { display: flex; flex-wrap: wrap; gap: 0 2rem; justify-content: space-between; align-items: baseline; }
header { margin-bottom: .25rem; }
nav { display: flex; gap: 1.25rem; }
nav a { text-decoration: none; font-weight: 600; }
h2 { margin: 0 0 .25rem; padding-top: .75rem; }
#faults, #encoders { margin-top: 1.25rem; }
h3 { margin: 1.25rem 0 .4rem; font-size: 1rem; }
.small { font-size: 13px; font-weight: 400; }
p.small { margin: .4rem 0 0; max-width: none; }
.card { border: 1px solid var(--line); border-radius: 8px; background: var(--page); }
.card > table { width: 100%; }
.card:not(.viewport) tbody tr:last-child > * { border-bottom: 0; }
thead th { background: var(--raised); line-height: 1.25; }
.name { min-width: 11rem; line-height: 1.25; overflow-wrap: anywhere; }
.name span { display: inline-block; }
.pass { --ink: var(--pass); --fill: var(--pass-fill); }
.note { --ink: var(--note); --fill: var(--note-fill); }
.fail { --ink: var(--fail); --fill: var(--fail-fill); }
.fail.should { --ink: var(--warn); --fill: var(--warn-fill); }
.skip, .absent { --ink: var(--muted); --fill: transparent; }
.chip {
  display: inline-block; min-width: 1.5rem; padding: .1rem .3rem; border-radius: 5px; font-size: 13px;
  color: var(--ink); background: var(--fill); text-align: center; white-space: nowrap; text-decoration: none;
}
.chip.fail { font-weight: 700; }
a.chip:hover { box-shadow: inset 0 0 0 1px; }
input, select, button {
  font: inherit; font-size: 14px; padding: .3rem .6rem; border: 1px solid var(--line);
  border-radius: 6px; background: var(--page); color: inherit;
}
button { background: var(--raised); cursor: pointer; }
button:hover { border-color: var(--muted); }
kbd { font: 12px var(--mono); padding: 0 .3rem; border: 1px solid var(--line); border-radius: 4px; }
`;

const SUMMARIES = `
.ranking th, .ranking td { padding: .25rem .5rem; }
.ranking .score { font-weight: 700; }
.ranking .area { width: 1%; padding-inline: .1rem; text-align: center; }
.ranking th.area { position: relative; height: 5.5rem; font-size: 12px; }
.ranking th.area span {
  position: absolute; right: 35%; bottom: 0; z-index: 1; transform-origin: 100% 0; rotate: 40deg;
  translate: 0 .1rem; white-space: nowrap;
}
.ranking .number + .area { padding-left: 1rem; }
.ranking tr > :last-child { padding-right: .5rem; }
.ranking .chip { width: 2.35rem; padding-inline: 0; font-size: 12px; }
.ranking .number { width: 1%; }
.share { display: flex; align-items: center; gap: .5rem; }
.share .small { width: 3.75rem; }
.bar { display: flex; flex: 1; gap: 2px; min-width: 3rem; height: 8px; }
.bar > * { min-width: 2px; border-radius: 2px; background: var(--ink); }
.bar > .skip { background: var(--line); }
.remarks { margin: .5rem 0; padding: 0 0 0 1.75rem; border-left: 4px solid var(--warn); }
details.card { margin-bottom: .4rem; }
summary { padding: .4rem .75rem; cursor: pointer; overflow-wrap: anywhere; }
details ul { margin: 0 1rem .75rem 0; }
details li { margin-top: .35rem; }
#headers td { font-size: 14px; }
#twins td { width: 8rem; }
.tag {
  display: inline-block; margin: .1rem 0; padding: 0 .5rem; border: 1px solid var(--line);
  border-radius: 5px; background: var(--raised); overflow-wrap: anywhere;
}
`;

// The matrix is laid out as rows of boxes, since a browser skips those that are out of sight, but
// no row of a table. The first rows are always drawn, or a screenshot of the page would lack them.
const MATRIX = `
.legend { display: flex; flex-wrap: wrap; gap: .25rem 1rem; }
#filters { display: flex; flex-wrap: wrap; align-items: center; gap: .5rem; margin: .35rem 0 .6rem; font-size: 14px; }
#filters [type=search] { flex: 1 1 9rem; min-width: 0; }
#filters select { max-width: 13rem; }
#filters label { white-space: nowrap; }
#count { min-width: 7.5rem; margin-left: auto; text-align: right; }
.workspace { display: flex; gap: .75rem; height: max(24rem, 100vh - 8.5rem); }
.viewport { flex: 1; min-width: 0; overflow: auto; contain: strict; outline: 0; }
#nothing { margin: 2rem auto; text-align: center; }
#matrix { --id: 16rem; min-width: calc(var(--id) + var(--columns) * var(--column)); }
#matrix, #matrix > * { display: block; }
#matrix tr { display: flex; }
#matrix tbody tr { height: 26px; line-height: 25px; content-visibility: auto; }
#matrix tbody:first-of-type tr:nth-child(-n+40) { content-visibility: visible; }
#matrix tr > * { flex: none; width: var(--column); }
#matrix tr > :first-child { flex: 1; min-width: 0; }
#matrix.wide { --column: 6rem; --head: 2.75rem; }
#matrix.narrow wbr { display: none; }
#matrix.narrow { --column: 1.75rem; --head: 9.75rem; }
#matrix th { overflow: hidden; text-overflow: ellipsis; }
#matrix thead { position: sticky; top: 0; z-index: 2; }
#matrix thead th { display: flex; align-items: end; height: var(--head); }
#matrix thead th:first-child { position: sticky; left: 0; z-index: 3; }
#matrix thead th + th { justify-content: center; padding-inline: .1rem; color: var(--text); font-size: 12px; text-align: center; }
#matrix thead .chosen { color: var(--accent); box-shadow: inset 0 -3px; }
#matrix thead span { display: block; max-height: calc(var(--head) - .7rem); overflow: hidden; overflow-wrap: anywhere; }
#matrix.narrow thead span { writing-mode: vertical-rl; rotate: 180deg; text-align: left; white-space: nowrap; text-overflow: ellipsis; }
#matrix .group th { padding-block: 0; overflow: visible; background: var(--raised); font-size: 13px; }
#matrix .group span { position: sticky; left: .75rem; }
#matrix [scope=row] {
  position: sticky; left: 0; padding-block: 0; background: var(--page); color: var(--muted);
  font-size: 13px; font-weight: 400; white-space: nowrap; cursor: pointer;
}
#matrix [scope=row] code { margin-right: .5rem; color: var(--text); font-size: 12.5px; line-height: 1; }
#matrix td {
  padding: 0; border-color: var(--page); border-left: 1px solid var(--page);
  background: var(--fill); color: var(--ink); font-size: 13px; text-align: center; cursor: pointer;
  outline-offset: -2px; scroll-margin: calc(var(--head) + 1.75rem) 0 .5rem var(--id);
}
#matrix td.fail { font-weight: 700; }
#matrix td:hover { box-shadow: inset 0 0 0 1px; }
#matrix td[aria-selected] { box-shadow: inset 0 0 0 2px var(--text); }
#matrix tr:is(:hover, :focus-within) > [scope=row] { background: var(--raised); }
`;

const DETAIL = `
#detail { position: relative; width: min(34rem, 37%); padding: .75rem 1rem; overflow: auto; font-size: 14px; }
#detail h3 { margin: 0 2.5rem 0 0; font: 600 14px/1.5 var(--mono); overflow-wrap: anywhere; }
#detail h4 { margin: .7rem 0 .2rem; color: var(--muted); font-size: 11px; letter-spacing: .06em; text-transform: uppercase; }
#detail p { margin: 0 0 .35rem; }
#close { position: absolute; top: .6rem; right: .6rem; padding: 0 .5rem; font-size: 18px; }
.verdict { padding: .4rem .7rem .1rem; border-left: 3px solid var(--ink); border-radius: 0 6px 6px 0; background: var(--fill); }
.verdict b { color: var(--ink); }
.command, .preview { display: flex; gap: .5rem; align-items: start; justify-content: space-between; padding: .35rem .6rem; border-radius: 6px; background: var(--raised); }
.command code, .preview code { font-size: 12px; white-space: pre-wrap; overflow-wrap: anywhere; }
#copy { padding: 0 .5rem; background: var(--page); font-size: 12px; }
.bytes { width: 100%; font-size: 12.5px; }
.bytes td { padding: .1rem .4rem; vertical-align: baseline; overflow-wrap: anywhere; }
.bytes td:nth-child(-n+2) { font: 12px/1.5 var(--mono); white-space: nowrap; }
.bytes td:first-child { width: 1%; color: var(--muted); text-align: right; }
.bytes td:nth-child(2) { width: calc(24ch + .8rem); white-space: normal; }
.bytes :is(.header, .trailer) td:nth-child(2) { color: var(--note); }
.bytes tr.wrong td:nth-child(n) { background: var(--fail-fill); color: var(--fail); }
@media (max-width: 60rem) {
  .workspace { flex-direction: column; }
  .viewport { min-height: 12rem; }
  #detail { width: auto; max-height: 55%; }
  #matrix { --id: 12rem; }
}
@media (forced-colors: active) { #matrix td[aria-selected] { outline: 2px solid; } }
@media print {
  nav, #filters, .keys, #detail { display: none !important; }
  .workspace { height: auto; }
  .viewport { overflow: visible; contain: none; }
}
`;

/** What the conformance report adds to the style of `renderPage`. */
export const STYLE = COMMON + SUMMARIES + MATRIX + DETAIL;
