import { quoted } from "../../rules/errors.js";
import { ambiguous, atLine, badFile } from "../problems.js";
import { trySymbol } from "./cells.js";
import type { Row } from "./delimited.js";

/** A header cell without case, spaces, punctuation or a unit in brackets: `Close ($)` is `close`. */
export const headerKey = (cell: string): string =>
  cell
    .slice(0, 100)
    .toLowerCase()
    .replace(/^\d\. /, "")
    .replace(/\((\$|us\$|usd|contracts|y\/n|yes\/no|[ymd/.-]{6,10})\)/, "")
    .replace(/[^\p{L}\p{N}%]/gu, "");

const keysOfRows = new WeakMap<Row, string[]>();

/** Every format looks through the same first rows for its header. */
function keysOf(row: Row): string[] {
  const keys = keysOfRows.get(row) ?? row.cells.map(headerKey);
  keysOfRows.set(row, keys);
  return keys;
}

/** Header keys, the most telling first. */
export const names = (list: string): string[] => list.split(" ");

export const DATE_NAMES = names(
  "date tradedate tradingdate tradingday businessdate activitydate actdate reportdate pricedate quotedate " +
    "closedate asofdate asof day month period yearmonth datetime timestamp dt dates datadate dlycaldt",
);
export const SYMBOL_NAMES = names(
  "underlying underlyingsymbol underlyingticker class optionclass optionsclass classsymbol symbol symbols ticker " +
    "tickers tickersymbol stocksymbol securitysymbol issuesymbol optionsymbol sym osiroot optionroot rootsymbol root stock actsymbol",
);

export const REMARK_NAMES = names("notes comment comments remark remarks");

export interface Header<Field extends string = string> {
  row: Row;
  /** The index of each field, or -1 for an optional one that is absent. */
  columns: Record<Field, number>;
}

/** The first row that names every required field. Each field takes the earliest of its names that the row has. */
export function findHeader<Required extends string, Optional extends string = never>(
  head: Row[],
  required: Record<Required, string[]>,
  optional?: Record<Optional, string[]>,
): Header<Required | Optional> | null {
  for (const row of head) {
    const all = keysOf(row);
    // Among a stock's identifiers, `class` is its share class.
    const isOfStocks = all.includes("ticker") && all.some((key) => /^(secid|cusip|permno)$/.test(key));
    const keys = isOfStocks ? all.map((key) => (key === "class" ? "shareclass" : key)) : all;
    const columnOf = (synonyms: string[]): number => keys.indexOf(synonyms.find((name) => keys.includes(name)) ?? "\0");
    if (Object.values<string[]>(required).some((synonyms) => columnOf(synonyms) < 0)) continue;
    const columns = Object.entries<string[]>({ ...required, ...optional }).map(
      ([field, synonyms]) => [field, columnOf(synonyms)] as const,
    );
    for (const [, column] of columns) {
      if (column < 0 || keys.lastIndexOf(keys[column] ?? "") === column) continue;
      throw atLine(row.line, ambiguous(`Two columns are named ${quoted(row.cells[column] ?? "")}. Remove one.`));
    }
    return { row, columns: Object.fromEntries(columns) as Record<Required | Optional, number> };
  }
  return null;
}

/** Unknown columns are ignored, which would lose an optional one in silence if its name were slightly off. */
export function refuseMisspelt(header: Row, like: RegExp, name: string): void {
  const near = header.cells.find((cell) => like.test(headerKey(cell)));
  if (near) throw atLine(header.line, badFile(`The column ${quoted(near)} is unknown. Name it ${name}, or remove it.`));
}

export const hasColumn = (row: Row, synonyms: string[]): boolean => keysOf(row).some((key) => synonyms.includes(key));

/** Empty if the column is absent or the row stops before it. */
export const cellAt = (row: Row, column: number): string => (column < 0 ? "" : (row.cells[column] ?? ""));

// SUM and ALL are real symbols, so they mark a total only in a row that has no other symbol.
export const isTotalLabel = (cell: string): boolean =>
  cell.length >= 5 && /^(grand |sub[- ]?)?totals?( ?:| \(.*\)| for .*)?$|. total$/i.test(cell);

/** Whether a row is a total, a comment or a footnote. `keyColumn` is where a row of data has its symbol or date. */
export function isAside(row: Row, keyColumn: number): boolean {
  const key = cellAt(row, keyColumn);
  const first = row.cells[0] ?? "";
  if (isTotalLabel(key) || (first.startsWith("#") && !/^#(N\/A|[A-Z/0]+[!?]|#+$|\d)/.test(first))) return true;
  if (trySymbol(key)) return false;
  const filled = row.cells.filter(Boolean);
  if (filled.some((cell) => isTotalLabel(cell) || /^sum:?$/i.test(cell))) return true;
  const footnote = /^(\* |(source|notes?):|(generated|exported|downloaded|printed|copyright|end of)\b|©)/i;
  return footnote.test(filled[0] ?? "");
}

/** Files joined end to end, and printed reports, repeat their header. */
export const repeatsHeader = (row: Row, header: Row): boolean =>
  header.cells.every((cell, column) => cell.toLowerCase() === cellAt(row, column).toLowerCase());

export function requireFits(row: Row, header: Row): void {
  if (row.cells.length <= header.cells.length && header.cells.at(-1)) return;
  const width = header.cells.findLastIndex(Boolean) + 1;
  if (row.cells.findLastIndex(Boolean) < width) return;
  throw badFile(`The row has more cells than the header's ${width}. A number or name with a comma in it needs quotes.`);
}
