import { compareText, type Day, type Month, monthOf, monthsBetween } from "../calendar/dates.js";
import { type ClassId, isDisplaced, type Names } from "../classes/renames.js";
import type { Roots } from "../classes/roots.js";
import type { Missing } from "../jobs/decision.js";
import type { Window } from "../jobs/schedule.js";
import type { Timeline } from "../membership/members-by-day.js";
import { Coverage } from "./coverage.js";
import type { Listing, PriceDay, VolumePeriod } from "./inputs.js";
import { type RankedClass, rankClasses } from "./ranking.js";
import { type ClassVolume, type Figures, standingFigures, sumMonths } from "./volume.js";

/** The loaded data that one job or question reads. Lists are in the order loaded. */
export interface MarketData {
  volume: VolumePeriod[];
  closes: PriceDay[];
  /** A null day holds from the beginning. */
  listings: { on: Day | null; listings: Listing[] }[];
  pilot: string[] | null;
  roots: Roots;
}

export interface RankedWindow extends Window {
  /** Every class with volume, the most active first. */
  classes: RankedClass[];
  gaps: Missing[];
  sum(months: Month[]): Map<ClassId, ClassVolume>;
}

const lastFigures = new WeakMap<VolumePeriod, { periods: VolumePeriod[]; reading: string; figures: Figures }>();

/** December's review and screen rank the same six months, which is most of the work of either. */
function sharedFigures(periods: VolumePeriod[], names: Names, roots: Roots): Figures {
  const [first] = periods;
  const reading = JSON.stringify([names.renames, roots.links]);
  const last = first && lastFigures.get(first);
  const same = last?.periods.length === periods.length && periods.every((period, at) => period === last.periods[at]);
  if (same && last.reading === reading) return last.figures;
  const figures = standingFigures(periods, names, roots);
  if (first) lastFigures.set(first, { periods, reading, figures });
  return figures;
}

/** Loaded data by class, across the renames of a timeline. */
export class Market {
  readonly listings = new Map<ClassId, Listing>();

  constructor(
    readonly data: MarketData,
    readonly timeline: Timeline,
  ) {
    const { names } = timeline;
    const underLaterName: Listing[] = [];
    for (const { on, listings } of data.listings.toSorted((a, b) => compareText(a.on ?? "", b.on ?? ""))) {
      for (const listing of listings) {
        const id = names.classOf(listing.symbol, on ?? listing.firstTraded ?? null);
        this.listings.set(id, { ...this.listings.get(id), ...listing });
        if (on === null && isDisplaced(id)) underLaterName.push(listing);
      }
    }
    // An undated file may know a renamed class only by its new symbol.
    for (const listing of underLaterName.toReversed()) {
      const rename = names.renames.find(({ to }) => to === listing.symbol);
      const id = rename && names.classOf(rename.to, rename.day);
      if (id && !this.listings.has(id)) this.listings.set(id, listing);
    }
  }

  closesOn(day: Day): Map<ClassId, string> {
    const closes = new Map<ClassId, string>();
    for (const prices of this.data.closes.filter(({ date }) => date === day)) {
      for (const [row, symbol] of prices.symbols.entries()) {
        closes.set(this.timeline.names.classOf(symbol, day), prices.closes[row] as string);
      }
    }
    return closes;
  }

  /** Ranks the window, and judges its coverage against the members on `day`. */
  rank(window: Window, day: Day, minimumClasses = 0): RankedWindow {
    const { names, calendar } = this.timeline;
    const inWindow = this.data.volume.filter(({ date }) => monthOf(date) >= window.from && monthOf(date) <= window.to);
    const figures = sharedFigures(inWindow, names, this.data.roots);
    const coverage = this.#coverage(figures, day, minimumClasses);
    const months = monthsBetween(window.from, window.to);
    const sum = (some: Month[]): Map<ClassId, ClassVolume> => sumMonths(figures, some, calendar, coverage.isWhole);
    const gaps = months.flatMap((month) => coverage.gaps(month));
    return { ...window, classes: rankClasses(sum(months), this.listings), gaps, sum };
  }

  #coverage(figures: Figures, day: Day, minimumClasses: number): Coverage {
    const members = this.timeline.spellsOn(day);
    const numbers = members.flatMap(({ classId }) => figures.numbers.get(classId) ?? []);
    const loaded = new Map(
      [...figures.periods].map(([date, classes]) => {
        const traded = numbers.filter((at) => classes.contracts[at]);
        return [date, { classes: classes.size, membersTraded: traded.length }];
      }),
    );
    return new Coverage(loaded, { members: members.length, minimumClasses }, this.timeline.calendar);
  }
}
