// A wide table of prices in which each column has a symbol and a field, as yfinance, Bloomberg and quantmod write it.
import { isMissing, trySymbol } from "../tables/cells.js";
import { readDate } from "../tables/date-spellings.js";
import type { Row } from "../tables/delimited.js";
import { cellAt, DATE_NAMES, hasColumn, headerKey, names, SYMBOL_NAMES } from "../tables/header.js";
import { ADJUSTED_NAMES, BLOOMBERG, CLOSE_NAMES, UNADJUSTED_NAMES, vendorOf, YAHOO } from "./close-columns.js";
import type { Format } from "./format.js";
import { isOtherListing, PriceFigures } from "./price-figures.js";

/** The symbol and the field of each column. */
interface Headings {
  row: Row;
  symbols: string[];
  fields: string[];
}

const FIELD = "(?:adj[ ._]?)?close|open|high|low|volume|adjusted|px_last";
const FIELD_LAST = new RegExp(`^(?<symbol>.+?)(?:[._ ]| - )(?<field>${FIELD})$`, "i");
const FIELD_FIRST = new RegExp(`^\\(?'?(?<field>${FIELD})(?:[._ ]|', ')(?<symbol>.+?)(?:'\\))?$`, "i");
const CORNERS = ["", "security", ...SYMBOL_NAMES];

const isSymbol = (cell: string): boolean =>
  /^\^?[A-Z0-9]+\b/.test(cell) && (trySymbol(cell.replace("^", "")) !== null || isOtherListing(cell));

function inTwoRows(above: Row[]): Headings | null {
  const namesSymbols = ({ cells: [corner = "", ...rest] }: Row): boolean =>
    CORNERS.includes(headerKey(corner))
      ? rest.some(Boolean) && rest.every((cell) => cell === "" || isSymbol(cell))
      : / (Equity|Index)$/.test(corner) && isSymbol(corner);
  const row = above.findLast(
    (each) => hasColumn(each, CLOSE_NAMES) && each.cells.filter(Boolean).length > 1 && !namesSymbols(each),
  );
  const symbolRow = above.find(namesSymbols);
  if (!row || !symbolRow || hasColumn(row, SYMBOL_NAMES)) return null;
  // A symbol's cell may be merged across its fields.
  const symbols = row.cells.map((_, column) => symbolRow.cells.slice(0, column + 1).findLast(isSymbol) ?? "");
  return { row, symbols, fields: row.cells.map(headerKey) };
}

function inOneRow(row: Row | undefined): Headings | null {
  const parts = row?.cells.map((cell) => (FIELD_LAST.exec(cell) ?? FIELD_FIRST.exec(cell))?.groups ?? {}) ?? [];
  if (!row || !parts.slice(1).every(({ symbol = "" }) => isSymbol(symbol))) return null;
  return {
    row,
    symbols: parts.map(({ symbol = "" }) => symbol),
    fields: parts.map(({ field = "" }) => headerKey(field)),
  };
}

export const stackedPrices: Format = (table) => {
  const start = table.head.findIndex((row) => readDate(cellAt(row, 0)) !== null && row.cells.slice(1).some(Boolean));
  const above = table.head.slice(0, Math.max(0, start));
  const headings = inTwoRows(above) ?? inOneRow(above.at(-1));
  if (!headings) return null;
  const { row: header, symbols, fields } = headings;
  const close = CLOSE_NAMES.find((name) => fields.includes(name, 1));
  const columns = fields.flatMap((field, column) => (field === close && column > 0 && symbols[column] ? [column] : []));
  if (!close || columns.length === 0) return null;
  const isYfinances = names("price attributes").includes(fields[0] ?? "");
  const isBloombergs = symbols.some((symbol) => symbol.endsWith(" Equity"));
  const doubt = isYfinances ? YAHOO : isBloombergs ? BLOOMBERG : vendorOf(fields)?.doubt;
  const series = columns.map((column) => ({
    column,
    symbol: symbols[column] as string,
    // Bloomberg can give each security its own column of dates.
    dates: Math.max(
      0,
      fields.slice(0, column).findLastIndex((field) => DATE_NAMES.includes(field)),
    ),
    splits: fields.findIndex((field, other) => field === "stocksplits" && symbols[other] === symbols[column]),
  }));
  return {
    format: "wide-prices",
    kind: "prices",
    header,
    firstLine: table.head[start]?.line,
    keyColumn: 0,
    figureColumns: columns,
    rulesOut: UNADJUSTED_NAMES.includes(close) ? ["adjusted"] : [],
    hasAdjustedColumn: fields.some((field) => ADJUSTED_NAMES.includes(field)),
    fullRows: true,
    start(cells, warnings) {
      const figures = new PriceFigures(cells, warnings, false);
      return {
        add(row) {
          for (const { column, symbol, dates, splits } of series) {
            if (isMissing(cellAt(row, column))) continue;
            const day = cells.day(cellAt(row, dates));
            figures.add(day, symbol, cellAt(row, column), row.line);
            figures.noteSplit(day, symbol, cellAt(row, splits));
          }
        },
        finish: () => figures.finish(doubt),
      };
    },
  };
};
