// Reads a file of orders or quotes row by row, keeping none of it.
import type { Day } from "../../rules/calendar/dates.js";
import { parseSymbol } from "../../rules/classes/symbols.js";
import { PennyError } from "../../rules/errors.js";
import type { Price } from "../../rules/increments/price.js";
import type { ReadOptions } from "../file.js";
import { atLine, badFile, inFile, type Warnings } from "../problems.js";
import { type Cells, isMissing, notA, symbolIn, unwrapped, withCells } from "../tables/cells.js";
import { cellAt, headerKey, isAside, repeatsHeader, requireFits } from "../tables/header.js";
import { type Row, readRows, type Table } from "../tables/rows.js";
import { placeOf } from "../tables/table.js";
import {
  type ColumnOptions,
  findQuoteLayout,
  hasQuoteLayout,
  looksLikeHeader,
  looksLikeQuote,
  PRICE_FIELDS,
  type PriceField,
  type QuoteLayout,
} from "./quotes-columns.js";

export type QuoteOptions = ReadOptions & ColumnOptions;

export interface Quote {
  line: number;
  /** As the file spells it. */
  symbol: string;
  root: string;
  /** Null if the row does not say. */
  day: Day | null;
  /** Without a side that is not quoted, or a market order's price. */
  prices: { field: PriceField; price: Price }[];
}

export interface UnreadableRow {
  line: number;
  error: PennyError;
}

/** Goes through the file from the top. */
export type QuotePass = (warnings: Warnings) => AsyncIterable<(Quote | UnreadableRow)[]>;

const MARKET_ORDER = /^(mkt|market)$/i;
/** How a spreadsheet's Accounting format shows zero. */
const ACCOUNTING_ZERO = /^\$\s*-$/;
/** What a spreadsheet makes of a root such as MAR1. */
const LIKE_A_DATE = /^\d\d?-[A-Z][a-z]{2}$/;
const PLAIN_SYMBOL = /^[\w.:/ -]*$/;

function usualWidth(head: Row[]): number {
  const widths = head.map((row) => row.cells.length);
  const rowsOf = (width: number): number => widths.filter((each) => each === width).length;
  return widths.reduce((best, width) => (rowsOf(width) > rowsOf(best) ? width : best));
}

export class QuoteFile {
  readonly fields: PriceField[];
  readonly #lastColumn: number;
  readonly #usualWidth: number;

  private constructor(
    private readonly table: Table,
    readonly layout: QuoteLayout,
    private readonly options: QuoteOptions,
  ) {
    this.fields = PRICE_FIELDS.filter((field) => layout.columns[field] >= 0);
    this.#lastColumn = Math.max(layout.columns.symbol, ...this.fields.map((field) => layout.columns[field]));
    this.#usualWidth = usualWidth(table.head);
  }

  static async open(path: string, options: QuoteOptions): Promise<QuoteFile> {
    const table = await readRows(path, options, ({ head }) => hasQuoteLayout(head, options));
    try {
      return new QuoteFile(table, findQuoteLayout(table.head, options), options);
    } catch (error) {
      throw inFile(placeOf(table), error);
    }
  }

  /**
   * Runs `use`, which starts again if a cell such as 01/02/2024 turns out to need the rest of the file to settle it.
   * So it must show nothing until one whole pass is over; a second pass cannot be interrupted in that way.
   */
  async read<T>(use: (pass: QuotePass) => Promise<T>): Promise<T> {
    try {
      return await withCells(this.table, { ...this.options, afterLine: this.layout.header?.line }, (cells) =>
        use((warnings) => this.#pass(cells, warnings)),
      );
    } catch (error) {
      throw inFile(placeOf(this.table), error);
    }
  }

  async *#pass(cells: Cells, warnings: Warnings): ReturnType<QuotePass> {
    const { header, columns, notes } = this.layout;
    for (const note of notes) warnings.add(note);
    for await (const rows of this.table.batches()) {
      const batch: (Quote | UnreadableRow)[] = [];
      for (const row of rows) {
        if (header && (row.line <= header.line ? !looksLikeQuote(row, columns) : repeatsHeader(row, header))) continue;
        if (this.#isAside(row)) {
          warnings.add("Skipped as a total, comment or footnote", `line ${row.line}`);
          continue;
        }
        if (row.unterminated && row.cells.length === this.#lastColumn + 1) {
          warnings.add(
            `Line ${row.line}, the last, has no line end. If the file was cut short, its last cell is wrong`,
          );
        }
        try {
          batch.push(this.#quoteIn(row, cells));
        } catch (error) {
          if (!(error instanceof PennyError) || error.code === "AMBIGUOUS_FILE") throw atLine(row.line, error);
          if (header && looksLikeHeader(row)) this.#requireSameColumns(row, header);
          else batch.push({ line: row.line, error });
        }
      }
      yield batch;
    }
  }

  /** The rows of a second table, joined below the first, would be read by the first one's columns. */
  #requireSameColumns(row: Row, header: Row): void {
    const same = (column: number): boolean => headerKey(cellAt(row, column)) === headerKey(cellAt(header, column));
    if (Object.values(this.layout.columns).every(same)) return;
    throw atLine(row.line, badFile(`This header has other columns than line ${header.line}. Check each table alone.`));
  }

  #isAside(row: Row): boolean {
    const { columns } = this.layout;
    if (row.cells[0]?.startsWith("#")) {
      // In a column that is not read, it may begin an order's number.
      if (!Object.values(columns).includes(0) && looksLikeQuote(row, columns)) return false;
    } else if (/\d{6}[CP]\d/i.test(cellAt(row, columns.symbol))) return false;
    return isAside(row, columns.symbol);
  }

  #requireWhole(row: Row): void {
    if (this.table.delimiter === null) return;
    const { length } = row.cells;
    if (length <= this.#lastColumn) throw badFile(`The row ends before column ${this.#lastColumn + 1}.`);
    if (this.layout.header) requireFits(row, this.layout.header);
    else if (length > this.#usualWidth && row.cells.findLastIndex(Boolean) >= this.#usualWidth) {
      throw badFile(`The row has more cells than the usual ${this.#usualWidth}. A number with a comma needs quotes.`);
    }
  }

  #quoteIn(row: Row, cells: Cells): Quote {
    this.#requireWhole(row);
    const { columns } = this.layout;
    const written = cellAt(row, columns.symbol);
    const symbol = PLAIN_SYMBOL.test(written) ? written : unwrapped(written);
    if (symbol === "" || /^(n\/a|null|none)$/i.test(symbol)) throw notA("a symbol", symbol);
    const { root } = parseSymbol(LIKE_A_DATE.test(symbol) ? symbolIn(symbol) : symbol);
    const prices: Quote["prices"] = [];
    for (const field of this.fields) {
      const price = priceIn(cellAt(row, columns[field]), field, cells);
      if (price) prices.push({ field, price });
    }
    const day = columns.date < 0 ? null : cells.optionalDay(cellAt(row, columns.date));
    return { line: row.line, symbol, root, day, prices };
  }
}

/** Feeds write an absent side as zero. An order has no such convention, so its zero is checked, and fails. */
function priceIn(cell: string, field: PriceField, cells: Cells): Price | null {
  if (field === "price") return MARKET_ORDER.test(cell) ? null : cells.price(cell);
  // A spreadsheet's #N/A is a failed look-up, not an absent side.
  if ((isMissing(cell) && !cell.startsWith("#")) || ACCOUNTING_ZERO.test(cell)) return null;
  const price = cells.price(cell);
  return price.cents === 0 && price.subCent === "" ? null : price;
}
