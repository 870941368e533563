import type { Calendar } from "../calendar/calendar.js";
import { type Day, isMonth, lastDayOf, type Month, monthOf } from "../calendar/dates.js";
import type { ClassId } from "../classes/renames.js";
import { displacedId } from "../classes/renames.js";
import type { Roots } from "../classes/roots.js";
import type { Timeline } from "../membership/members-by-day.js";
import { SEVERAL_VENUES, type VolumePeriod } from "./inputs.js";

/** One day's figures, or one month's totals, by class number. Arrays keep six whole-market months cheap. */
export interface Period {
  /** How many classes have a figure. */
  size: number;
  contracts: Float64Array;
  /** `SEVERAL_VENUES`, the only exchange seen, or "" if no source names exchanges. */
  venues: string[];
  /** The place of the figure's file in the order of loading, from 1. Zero if the class has no figure. */
  loaded: Int32Array;
}

/** The standing figure of each class, for each loaded day and month total. */
export interface Figures {
  numbers: Map<ClassId, number>;
  periods: Map<Day | Month, Period>;
}

export interface ClassVolume {
  contracts: number;
  venue: string;
  /** The first day with volume, or the month if that is a month's total. */
  firstSeen: Day | Month;
}

function combineVenues(a: string, b: string): string {
  if (a === b || b === "") return a;
  if (a === "") return b;
  if (a === SEVERAL_VENUES || b === SEVERAL_VENUES) return SEVERAL_VENUES;
  // Two formats' codes for one exchange differ, so they prove nothing.
  return a.split(":")[0] === b.split(":")[0] ? SEVERAL_VENUES : a;
}

/** The number of each row's class. A class that is new to `numbers` takes the next. */
function numberRows(
  period: VolumePeriod,
  numbers: Figures["numbers"],
  { names, relistings }: Timeline,
  roots: Roots,
): Int32Array {
  const { date, symbols, venues } = period;
  const day = isMonth(date) ? lastDayOf(date) : date;
  const rows = new Int32Array(symbols.length);
  for (let row = 0; row < symbols.length; row++) {
    const symbol = symbols[row] as string;
    // OCC's files give classes. A plain file may give a root.
    const link = venues ? undefined : roots.on(symbol, day);
    let id = link ? names.classOf(link.class, link.date ?? day) : names.classOf(symbol, day);
    const relisted = relistings.size > 0 && relistings.get(id);
    if (relisted && day < relisted) id = displacedId(id, relisted);
    rows[row] = numbers.get(id) ?? numbers.set(id, numbers.size).size - 1;
  }
  return rows;
}

/** Periods come in the order loaded. A later figure for the same date and symbol replaces an earlier one. */
export function standingFigures(periods: readonly VolumePeriod[], timeline: Timeline, roots: Roots): Figures {
  const figures: Figures = { numbers: new Map(), periods: new Map() };
  const numbered = periods.map((period) => numberRows(period, figures.numbers, timeline, roots));
  const count = figures.numbers.size;
  const counted = new Map<string, Set<string>>();
  const dates = periods.map((period) => period.date);
  const repeated = new Set(dates.filter((date, at) => dates.indexOf(date) < at));
  for (let loaded = periods.length; loaded > 0; loaded--) {
    const { date, symbols, contracts, venues } = periods[loaded - 1] as VolumePeriod;
    const rows = numbered[loaded - 1] as Int32Array;
    const standing = figures.periods.get(date) ?? {
      size: 0,
      contracts: new Float64Array(count),
      venues: new Array<string>(count).fill(""),
      loaded: new Int32Array(count),
    };
    figures.periods.set(date, standing);
    const seen = repeated.has(date) ? (counted.get(date) ?? new Set<string>()) : null;
    if (seen) counted.set(date, seen);
    for (let row = 0; row < symbols.length; row++) {
      if (seen && seen.size === seen.add(symbols[row] as string).size) continue;
      const at = rows[row] as number;
      if (standing.loaded[at] === 0) {
        standing.size++;
        standing.loaded[at] = loaded;
        standing.venues[at] = venues?.[row] ?? "";
      } else if (standing.venues[at] !== "" || venues) {
        // A newer figure from OCC already includes all of the class's roots.
        continue;
      }
      standing.contracts[at] = (standing.contracts[at] as number) + (contracts[row] as number);
    }
  }
  return figures;
}

/** Where the class traded after this day, or at any time if that is null. */
export function venueAfter({ numbers, periods }: Figures, id: ClassId, day: Day | null): string {
  const at = numbers.get(id);
  let venue = "";
  for (const [date, { venues }] of periods) {
    if (at !== undefined && date > (day ?? "")) venue = combineVenues(venue, venues[at] as string);
  }
  return venue;
}

type MonthSum = ClassVolume & { loaded: number };

function figureOf(period: Period, at: number, firstSeen: Day | Month): MonthSum {
  const { contracts, venues, loaded } = period;
  return { contracts: contracts[at] as number, venue: venues[at] as string, firstSeen, loaded: loaded[at] as number };
}

function addDay(sums: (MonthSum | undefined)[], date: Day | Month, period: Period): void {
  for (let at = 0; at < sums.length; at++) {
    const loaded = period.loaded[at] as number;
    if (loaded === 0) continue;
    const sum = sums[at];
    if (!sum) {
      sums[at] = figureOf(period, at, date);
      continue;
    }
    if (sum.contracts === 0) sum.firstSeen = date;
    sum.contracts += period.contracts[at] as number;
    sum.venue = combineVenues(sum.venue, period.venues[at] as string);
    sum.loaded = Math.max(sum.loaded, loaded);
  }
}

/**
 * Each class's volume in one month, by class number. Days and the month's total are never added together: the total
 * stands for the days, unless every day is loaded and the class has a daily figure newer than its total.
 */
function sumMonth({ numbers, periods }: Figures, month: Month, daysComplete: boolean): (ClassVolume | undefined)[] {
  const sums = new Array<MonthSum | undefined>(numbers.size).fill(undefined);
  for (const date of [...periods.keys()].filter((key) => key !== month && monthOf(key) === month).sort()) {
    addDay(sums, date, periods.get(date) as Period);
  }
  const totals = periods.get(month);
  if (!totals) return sums;
  return sums.map((days, at) => {
    const total = figureOf(totals, at, daysComplete && days?.contracts ? days.firstSeen : month);
    if (total.loaded === 0 || (days && daysComplete && days.loaded > total.loaded)) return days;
    return { ...total, venue: combineVenues(total.venue, days?.venue ?? "") };
  });
}

/** Each class with volume in these months. `isWhole` says whether a day's figures cover the market. */
export function sumMonths(
  figures: Figures,
  months: readonly Month[],
  calendar: Calendar,
  isWhole: (day: Day) => boolean,
): Map<ClassId, ClassVolume> {
  const sums = new Map<ClassId, ClassVolume>();
  for (const month of months) {
    const volumes = sumMonth(figures, month, calendar.tradingDaysOf(month).every(isWhole));
    for (const [id, at] of figures.numbers) {
      const volume = volumes[at];
      if (!volume?.contracts) continue;
      const sum = sums.get(id);
      if (!sum) sums.set(id, volume);
      else {
        sum.contracts += volume.contracts;
        sum.venue = combineVenues(sum.venue, volume.venue);
      }
    }
  }
  return sums;
}
