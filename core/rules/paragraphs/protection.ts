import type { Calendar } from "../calendar/calendar.js";
import { addDays, addMonths, type Day, firstDayOf, makeDay, makeMonth, monthOf, yearOf } from "../calendar/dates.js";
import type { Provision } from "../jobs/decision.js";
import type { Policy } from "../jobs/policy.js";

/** 6.72A-O(c) and (e): "one full calendar year". */
function endOfFullYear(joined: Day, reading: Policy["full-year"], calendar: Calendar): Day {
  if (reading === "twelve-months") {
    return addDays(firstDayOf(addMonths(monthOf(joined), 12)), Number(joined.slice(8)) - 2);
  }
  const year = yearOf(joined);
  return makeDay(joined <= calendar.firstTradingDay(makeMonth(year, 1)) ? year : year + 1, 12, 31);
}

/** The last day on which a review cannot remove a class that joined under this provision; null if it gives none. */
export function protectionEnd(
  provision: Provision,
  joined: Day,
  reading: Policy["full-year"],
  calendar: Calendar,
): Day | null {
  if (provision === "c" || provision === "e") return endOfFullYear(joined, reading, calendar);
  // 6.72A-O(d): "the rest of the calendar year".
  return provision === "d" ? makeDay(yearOf(joined), 12, 31) : null;
}
