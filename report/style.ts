import { type Markup, markup } from "../site/markup.js";

/** `footer` is printed on every page, and must need no escaping in a CSS string. */
export const style = (footer: string): Markup => markup`
@page {
  size: letter; margin: 16mm 15mm 18mm;
  @bottom-left { content: "${footer}"; font: 7.5pt system-ui, sans-serif; color: #555; }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 7.5pt system-ui, sans-serif; color: #555; }
}
* { box-sizing: border-box; }
html { font: 15px/1.45 system-ui, sans-serif; color: #1b1f24; background: #fff; print-color-adjust: exact; }
body { max-width: 58rem; margin: 0 auto; padding: 1.5rem 1rem; }
h1 { margin: 0 0 1rem; font-size: 2rem; line-height: 1.2; }
h2 { margin: 2.2rem 0 0.6rem; padding-bottom: 0.2rem; border-bottom: 2px solid; font-size: 1.35rem; }
h3 { margin: 1.4rem 0 0.4rem; font-size: 1.08rem; }
h2, h3, h2 + p, h3 + p:has(+ .table) { break-after: avoid; }
p { margin: 0.4rem 0; }
a { color: inherit; }
time { white-space: nowrap; }
code { font-size: 0.82rem; }
p, code, dd, .prose, .name { overflow-wrap: anywhere; }
.quiet, figcaption { color: #555; font-size: 0.88em; }
.warning { margin: 0.6rem 0; padding: 0.5rem 0.8rem; border: 2px solid #8a5a00; background: #fff6dc; }
dl { margin: 0.6rem 0; }
dl div { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 4fr); gap: 1rem; padding: 0.25rem 0; border-bottom: 1px solid #d8dce2; }
dt { font-weight: 600; }
dd { margin: 0; }
.totals dl { display: flex; flex-wrap: wrap; gap: 0.5rem; margin: 1rem 0; }
.totals dl div { display: block; flex: 1 0 6rem; padding: 0.4rem 0.7rem; border: 1px solid #b9bfc8; }
.totals dd { font-size: 1.7rem; line-height: 1.2; }
.signatures { display: grid; grid-template-columns: 3fr 3fr 2fr; gap: 0 1.2rem; }
.signatures span { margin-top: 3rem; border-top: 1px solid; font-size: 0.88em; }
.table { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 0.92rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.14rem 0.45rem; border-bottom: 1px solid #d8dce2; text-align: left; vertical-align: top; white-space: nowrap; }
th { border-bottom-color: #1b1f24; background: #f1f3f6; }
.number { text-align: right; }
.prose { width: 100%; min-width: 14rem; white-space: normal; }
.name { min-width: 10rem; white-space: normal; }
.number + :not(.number) { padding-left: 1.2rem; }
.edge td { border-bottom: 2.5px solid #1b1f24; }
tr.added { background: #e2f4e7; }
tr.removed { background: #fbe5e1; }
tr.protected, tr.failed-price { background: #fff6dc; }
p, tr, figure, dl div, .together { break-inside: avoid; }
figure { margin: 1rem 0; }
svg { width: 100%; font-size: 11px; }
svg .label { font-weight: 700; paint-order: stroke; stroke: #fff; stroke-width: 3; }
svg .grid { stroke: #d8dce2; }
svg .limit { stroke: #1b1f24; stroke-dasharray: 4 3; }
svg .other { fill: #8b94a1; }
svg .added { fill: #17753a; stroke: #fff; stroke-width: 0.4; }
svg .removed { fill: #b3301f; stroke: #fff; stroke-width: 0.4; }
svg .protected { fill: #fff; stroke: #0a55b5; stroke-width: 1.4; }
svg .failed-price { stroke: #8a5a00; stroke-width: 1.4; }
@media print {
  html { font-size: 9.2pt; }
  body { max-width: none; padding: 0; }
  header { break-after: page; }
  a { text-decoration: none; }
  .table { overflow: visible; }
  table { line-height: 1.2; }
}
`;
