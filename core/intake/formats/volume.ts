import { type Day, type Month, monthOf } from "../../rules/calendar/dates.js";
import { quoted } from "../../rules/errors.js";
import type { FileContent } from "../file.js";
import { ambiguous, atLine, badFile, type Warnings } from "../problems.js";
import { type Cells, symbolIn } from "../tables/cells.js";
import { cellAt, DATE_NAMES, findHeader, hasColumn, names, SYMBOL_NAMES } from "../tables/header.js";
import { hidesDigits } from "../tables/number-spellings.js";
import { splittingColumn } from "../tables/stray-columns.js";
import type { Table } from "../tables/table.js";
import { dateReader, Figures, periodReader } from "./figures.js";
import type { Format } from "./format.js";

export const VOLUME_NAMES = names(
  "optionvolume optionsvolume contractvolume contracts totalcontracts contractstraded totalvolume volume " +
    "dailyvolume monthlyvolume vol quantity qty",
);

const NAMED_AS_OCCS =
  "The columns are named as in OCC's volume query, which counts both sides, but the figures were not halved";

/** Contracts by date and symbol, from a long or a wide table. */
export class VolumeFigures {
  private readonly figures: Figures<Day | Month, number>;

  constructor(
    private readonly table: Table,
    private readonly cells: Cells,
    private readonly warnings: Warnings,
  ) {
    this.figures = new Figures(warnings);
  }

  has(date: Day | Month, symbolCell: string): boolean {
    return this.figures.get(date, symbolIn(symbolCell)) !== undefined;
  }

  add(date: Day | Month, symbolCell: string, cell: string, line: number): void {
    this.figures.add(date, symbolIn(symbolCell), this.cells.count(cell), line);
    if (hidesDigits(cell)) this.warnings.add("A spreadsheet may have rounded some figures", `${cell} on line ${line}`);
  }

  finish(): FileContent {
    const periods = this.figures.byDate().map(({ date, symbols, values }) => ({ date, symbols, contracts: values }));
    const fix = 'If these are totals for months, head the dates "month"';
    // A spreadsheet stores a typed 2020-06 as June 1.
    if (periods.length > 1 && periods.every(({ date }) => date.length === 10 && date.endsWith("-01"))) {
      if (this.table.sheet !== null)
        throw ambiguous(`Every date is the first of a month. ${fix}; if days, save as CSV.`);
      this.warnings.add(`Every date is the first of a month, and was read as that one day. ${fix}`);
    }
    const monthEnds = new Set(periods.filter(({ date }) => date.slice(8) >= "26").map(({ date }) => monthOf(date)));
    if (periods.length > 1 && monthEnds.size === periods.length) {
      this.warnings.add(`Each month has one date, at its end, which was read as that one day. ${fix}`);
    }
    return { kind: "volume", periods, roots: [] };
  }
}

export const plainVolume: Format = (table, options) => {
  const header = findHeader(table.head, { symbol: SYMBOL_NAMES, volume: VOLUME_NAMES }, { date: DATE_NAMES });
  // Beside a day's high and low, "volume" counts shares.
  if (!header || hasColumn(header.row, names("high low lastsale"))) return null;
  const { columns } = header;
  return {
    format: "plain-volume",
    kind: "volume",
    header: header.row,
    keyColumn: columns.symbol,
    fullRows: true,
    start(cells, warnings) {
      if (hasColumn(header.row, names("actype porc actdate"))) {
        const cause = "This looks like OCC's volume query, which counts both sides, with columns missing or renamed.";
        throw atLine(header.row.line, badFile(`${cause} Import the file as OCC gives it.`));
      }
      const dateOf = dateReader(table, header, options, periodReader(cellAt(header.row, columns.date), cells));
      const figures = new VolumeFigures(table, cells, warnings);
      if (hasColumn(header.row, ["quantity"]) && hasColumn(header.row, ["underlying"])) warnings.add(NAMED_AS_OCCS);
      const splitBy = splittingColumn(header.row);
      return {
        add(row) {
          const [date, symbol] = [dateOf(row), cellAt(row, columns.symbol)];
          if (splitBy && figures.has(date, symbol)) {
            const cause = `${symbolIn(symbol)} on ${date} has several rows, which may be parts by ${quoted(splitBy)}.`;
            throw ambiguous(`${cause} Give one row with its whole volume.`);
          }
          figures.add(date, symbol, cellAt(row, columns.volume), row.line);
        },
        finish: () => figures.finish(),
      };
    },
  };
};
