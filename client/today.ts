import { addDays, type Day } from "../core/rules/calendar/dates.js";
import { instantInNewYork } from "../core/rules/calendar/market-time.js";
import { dayInNewYork } from "../core/rules/calendar/new-york.js";
import { PennyError } from "../core/rules/errors.js";

/** Gives New York's date, and converts time zones only when the clock has left the day that it last gave. */
export function newYorkCalendar(now: () => number): () => Day {
  let day: Day;
  let starts = 0;
  let ends = 0;
  return () => {
    const instant = now();
    if (!(instant >= starts && instant < ends)) {
      const date = new Date(instant);
      if (Number.isNaN(date.getTime())) throw new PennyError("BAD_INPUT", "now must give milliseconds since 1970.");
      day = dayInNewYork(date);
      starts = instantInNewYork(day, "00:00").getTime();
      ends = instantInNewYork(addDays(day, 1), "00:00").getTime();
    }
    return day;
  };
}
