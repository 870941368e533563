import { compareText, type Day, type Month } from "../../rules/calendar/dates.js";
import type { ReadOptions } from "../file.js";
import { requireRoom } from "../limits.js";
import { ambiguous, atLine, badFile, type Warnings } from "../problems.js";
import type { Cells } from "../tables/cells.js";
import type { Row } from "../tables/delimited.js";
import { cellAt, type Header } from "../tables/header.js";
import { refuseUnnamedDates } from "../tables/stray-columns.js";
import type { Table } from "../tables/table.js";

const REPEATED = "Rows that repeat an earlier row were counted once";

/** One value for each key. A repeat is dropped with a warning, and a contradiction refuses the file. */
export class Unique<T> {
  private readonly entries = new Map<string, { value: T; line: number }>();

  constructor(private readonly warnings: Warnings) {}

  add(key: string, value: T, line: number): void {
    const earlier = this.entries.get(key);
    if (!earlier) {
      this.entries.set(key, { value, line });
      requireRoom(this.entries.size, 0);
    } else if (JSON.stringify(earlier.value) === JSON.stringify(value)) {
      this.warnings.add(REPEATED, `${key} on line ${line}`);
    } else {
      throw badFile(`${key} is also on line ${earlier.line}, which says otherwise. Keep one of the two.`);
    }
  }

  values(): T[] {
    return [...this.entries.values()].map((entry) => entry.value);
  }
}

/** The same rule for the many figures of a volume or price file, one for each date and symbol. */
export class Figures<Date extends string, T extends string | number> {
  private readonly dates = new Map<Date, Map<string, T>>();
  private count = 0;

  constructor(
    private readonly warnings: Warnings,
    private readonly advice = "If they are parts, give their sum in one row. If not, keep the right one.",
  ) {}

  get size(): number {
    return this.count;
  }

  get(date: Date, symbol: string): T | undefined {
    return this.dates.get(date)?.get(symbol);
  }

  add(date: Date, symbol: string, value: T, line: number): void {
    let figures = this.dates.get(date);
    if (!figures) {
      figures = new Map();
      this.dates.set(date, figures);
    }
    const earlier = figures.get(symbol);
    if (earlier === undefined) {
      figures.set(symbol, value);
      requireRoom(++this.count, this.dates.size);
    } else if (earlier === value) {
      this.warnings.add(REPEATED, `${symbol} on line ${line}`);
    } else {
      const cause = `${symbol} on ${date} is ${value} here and ${earlier} in another row. ${this.advice}`;
      throw atLine(line, badFile(cause));
    }
  }

  /** In date order. */
  byDate(): { date: Date; symbols: string[]; values: T[] }[] {
    if (this.count === 0) throw badFile("No row has a figure that can be used.");
    return [...this.dates]
      .sort(([a], [b]) => compareText(a, b))
      .map(([date, figures]) => ({ date, symbols: [...figures.keys()], values: [...figures.values()] }));
  }
}

/** Reads each row's date from its date column or, where the file has none, gives `--on`. */
export function dateReader<T extends Day | Month>(
  table: Table,
  header: Header<"date" | "symbol">,
  options: ReadOptions,
  read: (cell: string) => T,
): (row: Row) => T | Day {
  const { on } = options;
  if (header.columns.date >= 0) return (row) => read(cellAt(row, header.columns.date));
  refuseUnnamedDates(table, header, on);
  if (on) return () => on;
  throw atLine(header.row.line, ambiguous("The file has no date column. Give its day with --on YYYY-MM-DD."));
}

/** Under a heading such as "Month", a spreadsheet's 2020-06-01 means June. */
export function periodReader(heading: string, cells: Cells): (cell: string) => Day | Month {
  const monthly = /month/i.test(heading);
  return (cell) => {
    const date = cells.dayOrMonth(cell);
    return monthly && date.length === 10 ? (date.slice(0, 7) as Month) : date;
  };
}
