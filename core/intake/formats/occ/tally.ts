import { compareText, type Day } from "../../../rules/calendar/dates.js";
import { type RootLink, SEVERAL_VENUES, type VolumePeriod } from "../../../rules/market/inputs.js";
import type { FileContent } from "../../file.js";
import { overLimit, requireRoom } from "../../limits.js";
import { badFile, type Warnings } from "../../problems.js";
import { Copies } from "./copies.js";

/** Far more than there are. */
const MAX_EXCHANGES = 64;

/** One root's rows on one day. */
export interface RootTally {
  readonly root: string;
  readonly class: string;
  /** Buyers' and sellers' contracts together. */
  sides: number;
  /** The number of the one exchange where it traded, or NO_EXCHANGE, or MANY_EXCHANGES. */
  exchange: number;
  /** Where its marks start in the day's `seen`. */
  readonly offset: number;
  readonly copies: Copies;
}

/** A bit for each account type (customer, firm, market maker) with each right, in OCC's volume query. */
export const ROW_MARKS: Readonly<Record<string, number>> = { CC: 1, CP: 2, FC: 4, FP: 8, MC: 16, MP: 32 };
const [CALL_MARKS, PUT_MARKS] = [1 | 4 | 16, 2 | 8 | 32];
/** Set while the calls, or the puts, of one root on one exchange have an odd sum. */
const [ODD_CALLS, ODD_PUTS] = [64, 128];
/** Chance balances this many sums once in a thousand times. */
const BALANCED_BY_DESIGN = 10;
/** What OCC's query form can limit a report to. */
const FILTERS: [marks: number, name: string][] = [
  [CALL_MARKS, "calls"],
  [PUT_MARKS, "puts"],
  [1 | 2, "customers"],
  [4 | 8, "firms"],
  [16 | 32, "market makers"],
];
/** A thinly traded class may have only calls, but not on more roots and exchanges than this. */
const FILTERED_BY_DESIGN = 12;

const NO_EXCHANGE = -1;
const MANY_EXCHANGES = -2;

const joined = (a: number, b: number): number =>
  a === NO_EXCHANGE || a === b ? b : b === NO_EXCHANGE ? a : MANY_EXCHANGES;

export function addSides(root: RootTally, exchange: number, quantity: number): void {
  root.sides += quantity;
  if (quantity > 0) root.exchange = joined(root.exchange, exchange);
}

const filterOf = (marks: number): string | null => FILTERS.find(([allowed]) => (marks & ~allowed) === 0)?.[1] ?? null;

export class DayTally {
  /** By `class,root`. */
  readonly roots = new Map<string, RootTally>();
  /** For each root and exchange, a bit for each account type and right that has had a row. */
  private seen = new Uint8Array(16 * MAX_EXCHANGES);

  constructor(private readonly onNewRoot: () => void) {}

  root(underlying: string, root: string, key: string = `${underlying},${root}`): RootTally {
    let tally = this.roots.get(key);
    if (tally) return tally;
    this.onNewRoot();
    const offset = this.roots.size * MAX_EXCHANGES;
    tally = { root, class: underlying, sides: 0, exchange: NO_EXCHANGE, offset, copies: new Copies() };
    this.roots.set(key, tally);
    if (tally.offset === this.seen.length) {
      const larger = new Uint8Array(this.seen.length * 2);
      larger.set(this.seen);
      this.seen = larger;
    }
    return tally;
  }

  /** Returns whether the root already had a row with this exchange and `mark`, a bit that names the row's kind. */
  add(root: RootTally, exchange: number, mark: number, quantity: number): boolean {
    addSides(root, exchange, quantity);
    const marks = this.seen[root.offset + exchange] as number;
    const flip = (quantity & 1) * (mark & CALL_MARKS ? ODD_CALLS : mark & PUT_MARKS ? ODD_PUTS : 0);
    this.seen[root.offset + exchange] = (marks | mark) ^ flip;
    const repeated = (marks & mark) !== 0;
    root.copies.add(mark * MAX_EXCHANGES + exchange, quantity, repeated);
    return repeated;
  }

  /** What all of the day's many rows are limited to, as in a query for calls alone. Null if they are not. */
  filteredTo(): string | null {
    let found = 0;
    let places = 0;
    for (const marks of this.seen) {
      if (marks === 0) continue;
      found |= marks & (CALL_MARKS | PUT_MARKS);
      places++;
      if (!filterOf(found)) return null;
    }
    return places > FILTERED_BY_DESIGN ? filterOf(found) : null;
  }

  /**
   * Every trade has two sides on one exchange, so the calls and the puts of a root there each have an even sum.
   * If that holds everywhere but in the root of the last row, the file was cut between two rows.
   */
  breaksOffIn(last: RootTally): boolean {
    const isOdd = (marks: number): boolean => marks >= ODD_CALLS;
    const own = this.seen.subarray(last.offset, last.offset + MAX_EXCHANGES);
    if (!own.some(isOdd) || this.seen.filter(isOdd).length > 1) return false;
    const sums = this.seen.reduce(
      (sum, marks) => sum + Math.sign(marks & CALL_MARKS) + Math.sign(marks & PUT_MARKS),
      0,
    );
    return sums > BALANCED_BY_DESIGN;
  }
}

/** Sums OCC's rows, which count both sides of each trade, into contracts by day and class. */
export class OccTally {
  private readonly days = new Map<Day, DayTally>();
  private readonly exchanges = new Map<string, number>();
  private figures = 0;

  constructor(
    private readonly format: string,
    private readonly warnings: Warnings,
  ) {}

  day(date: Day): DayTally {
    let day = this.days.get(date);
    if (!day) {
      day = new DayTally(() => requireRoom(++this.figures, this.days.size));
      this.days.set(date, day);
    }
    return day;
  }

  exchange(code: string): number {
    if (!this.exchanges.has(code)) this.exchanges.set(code, this.exchanges.size);
    if (this.exchanges.size > MAX_EXCHANGES) throw overLimit(`There are over ${MAX_EXCHANGES} exchange codes`);
    return this.exchanges.get(code) as number;
  }

  finish(): FileContent {
    if (this.figures === 0) throw badFile("The file has no rows of option volume.");
    const days = [...this.days].sort(([a], [b]) => compareText(a, b));
    const roots: RootLink[] = [];
    const linked = new Set<string>();
    for (const [date, day] of days) {
      for (const [key, tally] of day.roots) {
        if (days.length > 1 && linked.size === linked.add(key).size) continue;
        roots.push({ root: tally.root, class: tally.class, date });
      }
    }
    const periods = days.map(([date, day]) => this.period(date, day)).filter(({ symbols }) => symbols.length > 0);
    if (periods.length === 0) throw badFile("Every quantity is zero.");
    return { kind: "volume", periods, roots };
  }

  private period(date: Day, day: DayTally): VolumePeriod {
    const classes = new Map<string, { sides: number; exchange: number }>();
    for (const root of day.roots.values()) {
      if (root.sides === 0) continue;
      if (root.copies.found()) {
        throw badFile(`Every row of ${root.root} on ${date} comes again: two copies of a day were joined. Keep one.`);
      }
      const sum = classes.get(root.class);
      const both = sum && { sides: sum.sides + root.sides, exchange: joined(sum.exchange, root.exchange) };
      classes.set(root.class, both ?? root);
    }
    const filter = day.filteredTo();
    if (filter) this.warnings.add(`Every row is for ${filter}, so the rest of the volume may be missing`, date);
    const codes = [...this.exchanges.keys()].map((code) => `${this.format}:${code}`);
    const period = { date, symbols: [] as string[], contracts: [] as number[], venues: [] as string[] };
    for (const [symbol, { sides, exchange }] of classes) {
      if (!Number.isSafeInteger(sides)) throw badFile(`The volume of ${symbol} on ${date} is too large to be real.`);
      if (sides % 2 === 1) {
        const what = "The two sides do not add up evenly, so rows may be missing. Half a contract was rounded up for";
        this.warnings.add(what, `${symbol} on ${date}`);
      }
      period.symbols.push(symbol);
      period.contracts.push(Math.ceil(sides / 2));
      period.venues.push(exchange === MANY_EXCHANGES ? SEVERAL_VENUES : (codes[exchange] as string));
    }
    return period;
  }
}
