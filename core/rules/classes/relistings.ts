// Tells a new class from the delisted one whose symbol it took.

import type { Day, Month } from "../calendar/dates.js";
import { compareText, firstDayOf, isMonth, lastDayOf, laterOf } from "../calendar/dates.js";
import type { Relisting } from "../jobs/decision.js";
import type { VolumePeriod } from "../market/inputs.js";
import type { MarketData } from "../market/market.js";
import type { Timeline } from "../membership/members-by-day.js";
import { listingsByClass } from "./listings.js";
import { isDisplaced } from "./renames.js";

/** Whether the symbol has volume after this day, following a whole-market day or month without any. */
function resumedAfter(day: Day, symbolOn: (day: Day) => string | null, volume: readonly VolumePeriod[]): boolean {
  const broadest = Math.max(...volume.map(({ symbols }) => symbols.length));
  const traded = new Map<Day | Month, boolean>();
  for (const { date, symbols, contracts } of volume) {
    if ((isMonth(date) ? firstDayOf(date) : date) <= day) continue;
    const hasVolume = Boolean(contracts[symbols.indexOf(symbolOn(isMonth(date) ? lastDayOf(date) : date) ?? "")]);
    if (hasVolume || symbols.length * 2 >= broadest) traded.set(date, hasVolume || traded.get(date) === true);
  }
  const inOrder = [...traded].sort(([a], [b]) => compareText(a, b)).map(([, hasVolume]) => hasVolume);
  return inOrder.includes(false) && inOrder.lastIndexOf(true) > inOrder.indexOf(false);
}

/** The delisted symbols that are trading anew: by a stated first day, or by volume that resumes after the last expiration. */
export function relistingsIn({ volume, listings }: MarketData, timeline: Timeline, asOf: Day): Relisting[] {
  const { names, calendar, delistings } = timeline;
  if (delistings.size === 0) return [];
  const known = listingsByClass(listings, names);
  const traded = new Set(volume.flatMap(({ symbols }) => symbols));
  return [...delistings].flatMap(([symbol, { day, lastExpiration }]) => {
    if (isDisplaced(symbol) || timeline.spellOn(symbol, asOf)) return [];
    const firstTraded = known.get(symbol)?.firstTraded;
    const ended = laterOf(lastExpiration ?? day, day);
    if (firstTraded && firstTraded > ended) return firstTraded <= asOf ? { symbol, since: firstTraded } : [];
    if (!lastExpiration || !traded.has(symbol)) return [];
    return resumedAfter(ended, (on) => names.symbolOf(symbol, on), volume)
      ? { symbol, since: calendar.next(ended) }
      : [];
  });
}
