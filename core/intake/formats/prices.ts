import type { Day } from "../../rules/calendar/dates.js";
import { formatPrice } from "../../rules/increments/price.js";
import type { FileContent } from "../file.js";
import { requireRoom } from "../limits.js";
import { atLine, badFile, type Warnings } from "../problems.js";
import { type Cells, isMissing, symbolIn, trySymbol, unwrapped } from "../tables/cells.js";
import { cellAt, DATE_NAMES, findHeader, hasColumn, headerKey, names, SYMBOL_NAMES } from "../tables/header.js";
import { SERIES_NAMES } from "../tables/stray-columns.js";
import { dateReader, Figures } from "./figures.js";
import type { Format } from "./format.js";

const ADJUSTED_NAMES = names("adjclose adjustedclose");
export const CLOSE_NAMES = [
  ...names("unadjustedclose close closeprice closingprice closing closelast lastsale pxlast lastprice last price"),
  ...ADJUSTED_NAMES,
];

const NOT_UNDERLYINGS = "Rows that cannot be an option's underlying, such as preferreds and warrants, were left out";
const SUFFIXED = /^([A-Z0-9]+)([./\-_ ])([A-Z0-9]+)$/;

interface Suffixed {
  date: Day;
  spelling: string;
  close: string;
  line: number;
}

/** Closes by date and symbol. A vendor's file of the whole market also lists much that has no options. */
export class PriceFigures {
  private readonly figures: Figures<Day, string>;
  /** `BRK-B` is BRKB, but `BAC-A` is not BACA. Only the rest of the file can tell, so these wait. */
  private readonly suffixed: Suffixed[] = [];

  constructor(
    private readonly cells: Cells,
    private readonly warnings: Warnings,
    private readonly wholeMarket: boolean,
  ) {
    this.figures = new Figures(warnings);
  }

  add(date: Day, symbolCell: string, cell: string, line: number): void {
    // An index is often written ^VIX or $SPX.
    const spelling = /^[A-Z]+$/.test(symbolCell) ? symbolCell : unwrapped(symbolCell).replace(/^[$^]/, "");
    const unfit = this.wholeMarket && spelling !== "" && (!trySymbol(spelling) || /^\d+-/.test(spelling));
    if (unfit || /^[A-Z]+(\^[A-Z]?|[+=])$/i.test(spelling)) {
      this.warnings.add(NOT_UNDERLYINGS, spelling.slice(0, 20));
      return;
    }
    const symbol = symbolIn(spelling);
    const close = this.wholeMarket && isMissing(cell) ? "0.00" : formatPrice(this.cells.price(cell));
    if (close === "0.00") {
      if (!this.wholeMarket) throw badFile(`${symbol} has a close of zero. If it has no close, leave the row out.`);
      this.warnings.add("Rows without a close were left out", symbol);
    } else if (spelling.length === symbol.length) {
      this.figures.add(date, symbol, close, line);
    } else {
      requireRoom(this.suffixed.push({ date, spelling: spelling.toUpperCase(), close, line }), 0);
    }
  }

  private isShareClass({ date, spelling, close }: Suffixed): boolean {
    const [, base = "", mark, suffix = ""] = SUFFIXED.exec(spelling) ?? [];
    const baseListed = this.figures.get(date, base) !== undefined;
    const taken = (this.figures.get(date, base + suffix) ?? close) !== close;
    if (!this.wholeMarket) return !(taken && baseListed);
    return !taken && /^[ABC]$/.test(suffix) && !(mark === "-" && baseListed);
  }

  finish(): FileContent {
    const hyphenLast = (row: Suffixed): number => Number(row.spelling.includes("-"));
    for (const row of this.suffixed.sort((a, b) => hyphenLast(a) - hyphenLast(b))) {
      if (this.isShareClass(row)) this.figures.add(row.date, symbolIn(row.spelling), row.close, row.line);
      else this.warnings.add(NOT_UNDERLYINGS, row.spelling);
    }
    const days = this.figures.byDate().map(({ date, symbols, values }) => ({ date, symbols, closes: values }));
    return { kind: "prices", days };
  }
}

/** Plain closes, EODData's daily file and Nasdaq's screener differ only in their other columns. */
export const prices: Format = (table, options) => {
  const header = findHeader(table.head, { symbol: SYMBOL_NAMES, close: CLOSE_NAMES }, { date: DATE_NAMES });
  if (!header) return null;
  const { columns } = header;
  const has = (list: string): boolean => names(list).every((name) => hasColumn(header.row, [name]));
  const format = has("lastsale") ? "nasdaq-screener" : has("open high low") ? "eoddata" : "plain-prices";
  return {
    format,
    kind: "prices",
    header: header.row,
    keyColumn: columns.symbol,
    fullRows: true,
    endsInFigure: columns.close === header.row.cells.length - 1,
    start(cells, warnings) {
      if (ADJUSTED_NAMES.includes(headerKey(cellAt(header.row, columns.close)))) {
        throw atLine(header.row.line, badFile("These closes are adjusted, and the price test needs unadjusted ones."));
      }
      if (hasColumn(header.row, SERIES_NAMES)) {
        throw atLine(
          header.row.line,
          badFile("These are prices of options, and the price test needs the underlyings' closes."),
        );
      }
      const dayOf = dateReader(table, header, options, (cell) => cells.day(cell));
      const figures = new PriceFigures(cells, warnings, format !== "plain-prices");
      return {
        add: (row) => figures.add(dayOf(row), cellAt(row, columns.symbol), cellAt(row, columns.close), row.line),
        finish: () => figures.finish(),
      };
    },
  };
};
