// Finds where a file of orders or quotes keeps its symbols, prices and dates.

import { type ParsedSymbol, parseSymbol } from "../../rules/classes/symbols.js";
import { PennyError, quoted } from "../../rules/errors.js";
import { atLine, badFile } from "../problems.js";
import { isMissing, unwrapped } from "../tables/cells.js";
import { readDate } from "../tables/date-spellings.js";
import type { Row } from "../tables/delimited.js";
import { cellAt, DATE_NAMES, findHeader, hasColumn, headerKey, names, SYMBOL_NAMES } from "../tables/header.js";

export const PRICE_FIELDS = ["price", "bid", "ask"] as const;
export type PriceField = (typeof PRICE_FIELDS)[number];
const FIELDS = ["symbol", ...PRICE_FIELDS, "date"] as const;
type Field = (typeof FIELDS)[number];

/** Each is a header's name, or a number counted from 1. */
export type ColumnOptions = { [Name in Field as `${Name}Column`]?: string };

export interface QuoteLayout {
  header: Row | null;
  /** From 0; -1 for a field that is not read. */
  columns: Record<Field, number>;
  notes: string[];
}

const SERIES_NAMES = names("osi osisymbol occsymbol optionsymbol contractsymbol option contract series instrument");
const NAMES: Record<Field, string[]> = {
  // A root says more than its class does: VIX and VIXW have different ladders.
  symbol: [
    ...names("osi osisymbol occsymbol contractsymbol optionsymbol osiroot optionroot root symbol"),
    ...SYMBOL_NAMES,
  ],
  price: names("limitprice orderprice price limit limitpx px premium"),
  bid: names("bid bidprice bidpx bestbid"),
  ask: names("ask askprice askpx bestask offer offerprice offerpx bestoffer"),
  date: [...names("date orderdate quotedate"), ...DATE_NAMES.filter((name) => !/month|period/.test(name))],
};
/** These often hold a time of day alone. A last trade's time is never the quote's. */
const TIME_NAMES = names("quotedatetime quotetime ordertime transacttime time");

function symbolAt(row: Row, column: number): ParsedSymbol | null {
  try {
    return parseSymbol(unwrapped(cellAt(row, column)));
  } catch {
    return null;
  }
}

/** Tells a row of data from a title or a header. */
export const looksLikeQuote = (row: Row, columns: QuoteLayout["columns"]): boolean =>
  symbolAt(row, columns.symbol) !== null &&
  PRICE_FIELDS.some((field) => /^\W*\d[\d.,]*\W*$/.test(cellAt(row, columns[field])));

const isNumber = (choice: string): boolean => /^\d+$/.test(choice);

const namesSymbol = (row: Row): boolean => hasColumn(row, [...NAMES.symbol, ...SERIES_NAMES]);
const namesPrice = (row: Row): boolean => PRICE_FIELDS.some((field) => hasColumn(row, NAMES[field]));
export const looksLikeHeader = (row: Row): boolean => namesSymbol(row) && namesPrice(row);

/** A header need not name what a number has given. But beside a figure, SYM or ROOT is a row's ticker. */
function usualHeader(head: Row[], options: ColumnOptions): Row | null {
  const symbolGiven = options.symbolColumn !== undefined;
  const priceGiven = PRICE_FIELDS.some((field) => options[`${field}Column`] !== undefined);
  const worded = head.filter((row) => !row.cells.some((cell) => /^\W*\d/.test(cell)));
  const partial = symbolGiven === priceGiven ? undefined : worded.find(symbolGiven ? namesPrice : namesSymbol);
  return head.find(looksLikeHeader) ?? partial ?? null;
}

function findHeaderRow(head: Row[], options: ColumnOptions): Row | null {
  const named = FIELDS.flatMap((field) => options[`${field}Column`] ?? []).filter((choice) => !isNumber(choice));
  if (named.length === 0) return usualHeader(head, options);
  const row = head.find((each) => named.every((name) => hasColumn(each, [headerKey(name)])));
  if (row) return row;
  const absent = named.find((name) => !head.some((each) => hasColumn(each, [headerKey(name)]))) ?? named[0];
  throw badFile(`No header has a column named ${quoted(absent ?? "")}.`);
}

/** A header of names that we do not know, above columns given by number. */
function unknownHeader(head: Row[], columns: QuoteLayout["columns"]): Row | null {
  const row = head[head.findIndex((each) => looksLikeQuote(each, columns)) - 1];
  if (!row || symbolAt(row, columns.symbol)?.series) return null;
  const titles = PRICE_FIELDS.filter((field) => columns[field] >= 0).map((field) => cellAt(row, columns[field]));
  return titles.every((cell) => /^\p{L}/u.test(cell) && !isMissing(cell)) ? row : null;
}

export function findQuoteLayout(head: Row[], options: ColumnOptions): QuoteLayout {
  const header = findHeaderRow(head, options);
  const body = head.filter((row) => row.line > (header?.line ?? 0));
  const named = (synonyms: string[]): number =>
    (header && findHeader([header], { column: synonyms })?.columns.column) ?? -1;
  const holding = (synonyms: string[], fits: (row: Row, column: number) => unknown): number | undefined =>
    synonyms.map((name) => named([name])).find((column) => column >= 0 && body.some((row) => fits(row, column)));

  const chosen = (field: Field): number | undefined => {
    const choice = options[`${field}Column`];
    if (choice === undefined) return undefined;
    if (!isNumber(choice)) return named([headerKey(choice)]);
    const width = Math.max(...head.map((row) => row.cells.length));
    if (Number(choice) >= 1 && Number(choice) <= width) return Number(choice) - 1;
    throw new PennyError("BAD_INPUT", `--${field}-column is ${choice}, but the columns run from 1 to ${width}.`);
  };

  const side = (field: "bid" | "ask"): number =>
    chosen(field) ?? (options.priceColumn === undefined ? named(NAMES[field]) : -1);
  const [bid, ask] = [side("bid"), side("ask")];
  const isQuotes = bid >= 0 || ask >= 0;
  const columns = {
    symbol:
      chosen("symbol") ??
      holding([...SERIES_NAMES, "symbol", "ticker"], (row, column) => symbolAt(row, column)?.series) ??
      named(NAMES.symbol),
    // Beside a bid and an ask, a price is usually the last trade's, which need not sit on the increment.
    price: chosen("price") ?? (isQuotes ? -1 : named(NAMES.price)),
    bid,
    ask,
    date: chosen("date") ?? named(NAMES.date),
  };
  if (columns.date < 0) columns.date = holding(TIME_NAMES, (row, at) => isDateWithTime(cellAt(row, at))) ?? -1;
  requireUsable(columns, header ?? (head[0] as Row));

  const guessed = header ? null : unknownHeader(head, columns);
  const titles = header ?? guessed;
  const notes = titles ? headerNotes(titles, body, columns, options) : [];
  if (guessed) notes.push(`Line ${guessed.line} is taken for a header`);
  return { header: titles, columns, notes };
}

/** A side under a name of its own: `Put Bid`, or `bid.1`, as pandas renames a second `bid`. */
const SIDE_LIKE = /^(call|put)?(bid|ask|offer)(price|px)?(call|put|\d+)?$/;
const OTHER_DATES = /last|exp|matur|settle/i;

/** Other columns are ignored, so a file could pass only because the wrong one of two was read, or neither. */
function headerNotes(header: Row, body: Row[], columns: QuoteLayout["columns"], options: ColumnOptions): string[] {
  const title = (field: Field): string => cellAt(header, columns[field]);
  const inCents = PRICE_FIELDS.map(title).find((cell) => /cents|¢/i.test(cell));
  if (inCents) throw atLine(header.line, badFile(`The column ${quoted(inCents)} is in cents. Prices must be dollars.`));
  const unread = (fits: (cell: string, column: number) => boolean): string | undefined =>
    header.cells.find((cell, column) => !Object.values(columns).includes(column) && fits(cell, column));
  const holdsDates = (column: number): boolean => body.some((row) => isDateWithTime(cellAt(row, column)));

  const price = options.priceColumn === undefined && unread((cell) => NAMES.price.includes(headerKey(cell)));
  const date =
    options.dateColumn === undefined &&
    unread(
      (cell, column) =>
        cell !== "" &&
        !OTHER_DATES.test(cell) &&
        (holdsDates(column) || (columns.date < 0 && /date|stamp/i.test(cell))),
    );
  const sidesFound = (columns.bid >= 0 || columns.ask >= 0) && !options.bidColumn && !options.askColumn;
  const otherSide = sidesFound && unread((cell) => SIDE_LIKE.test(headerKey(cell)));
  const absentSide = sidesFound && (["bid", "ask"] as const).find((field) => columns[field] < 0);
  const checked = columns.price < 0 ? "a bid or ask" : quoted(title("price"));
  const taken = columns.date < 0 ? "" : ` in place of ${quoted(title("date"))}`;
  return [
    price && `The column ${quoted(price)} is not checked beside ${checked}. --price-column checks it`,
    date && `The column ${quoted(date)} is not taken for the row's date${taken}. --date-column takes it`,
    otherSide && `The column ${quoted(otherSide)} is not checked. --bid-column and --ask-column choose the sides`,
    absentSide && `No column is recognised as the ${absentSide}. --${absentSide}-column names one`,
  ].filter((note) => typeof note === "string");
}

const isDateWithTime = (cell: string): boolean => /\d[-/.]\w+[-/.]\d/.test(cell) && readDate(cell) !== null;

function requireUsable(columns: QuoteLayout["columns"], firstRow: Row): void {
  if (columns.symbol < 0 || PRICE_FIELDS.every((field) => columns[field] < 0)) {
    const cause =
      "No header names the columns symbol and price, or symbol, bid and ask. Give them by name or by number: " +
      "--symbol-column, with --price-column or with --bid-column and --ask-column.";
    throw atLine(firstRow.line, badFile(cause));
  }
  const used = FIELDS.filter((field) => columns[field] >= 0);
  for (const field of used) {
    const first = used.find((other) => columns[other] === columns[field]);
    if (first !== field) throw badFile(`Column ${columns[field] + 1} cannot be both the ${first} and the ${field}.`);
  }
}

/** Whether a sheet is worth reading, in a workbook with several. */
export function hasQuoteLayout(head: Row[], options: ColumnOptions): boolean {
  try {
    findQuoteLayout(head, options);
    return true;
  } catch {
    return false;
  }
}
