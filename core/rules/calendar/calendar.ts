import { PennyError } from "../errors.js";
import {
  addDays,
  type Day,
  firstDayOf,
  lastDayOf,
  type Month,
  makeDay,
  monthOf,
  requireOrdered,
  yearOf,
} from "./dates.js";
import { earlyCloses, isWeekend, ONE_OFF_CLOSURES, recurringHolidays, thirdFriday } from "./holidays.js";

export const FIRST_CALENDAR_DAY: Day = makeDay(2019, 1, 1);
export const LAST_CALENDAR_DAY: Day = makeDay(2099, 12, 31);
export const MARKET_OPEN = "09:30";

export interface TradingDay {
  date: Day;
  close: "16:00" | "13:00";
  expirationFriday: boolean;
}

export const isInCalendar = (day: Day): boolean => day >= FIRST_CALENDAR_DAY && day <= LAST_CALENDAR_DAY;

export function requireInCalendar(day: Day): void {
  if (isInCalendar(day)) return;
  const range = `${FIRST_CALENDAR_DAY} to ${LAST_CALENDAR_DAY}`;
  throw new PennyError("OUTSIDE_CALENDAR", `${day} is outside the trading calendar, which runs from ${range}.`);
}

const openDaysByYear = new Map<string, Set<Day>>();

function scheduledOpenDays(day: Day): Set<Day> {
  const key = day.slice(0, 4);
  let open = openDaysByYear.get(key);
  if (!open) {
    const year = yearOf(day);
    const closed = new Set([...recurringHolidays(year), ...ONE_OFF_CLOSURES]);
    open = new Set();
    for (let date = makeDay(year, 1, 1); yearOf(date) === year; date = addDays(date, 1)) {
      if (!isWeekend(date) && !closed.has(date)) open.add(date);
    }
    openDaysByYear.set(key, open);
  }
  return open;
}

/** The NYSE trading calendar, with any unscheduled closures. Everything derives from `isTradingDay`. */
export class Calendar {
  constructor(readonly closures: readonly Day[] = []) {}

  isTradingDay(day: Day): boolean {
    requireInCalendar(day);
    return scheduledOpenDays(day).has(day) && !this.closures.includes(day);
  }

  nextOrSame(day: Day): Day {
    return this.#seek(day, 1);
  }

  next(day: Day): Day {
    return this.#seek(addDays(day, 1), 1);
  }

  previousOrSame(day: Day): Day {
    return this.#seek(day, -1);
  }

  previous(day: Day): Day {
    return this.#seek(addDays(day, -1), -1);
  }

  firstTradingDay(month: Month): Day {
    return this.nextOrSame(firstDayOf(month));
  }

  lastTradingDay(month: Month): Day {
    return this.previousOrSame(lastDayOf(month));
  }

  /** A closure on the third Friday brings it forward. */
  expirationFriday(month: Month): Day {
    return this.previousOrSame(thirdFriday(yearOf(month), Number(month.slice(5))));
  }

  closeTime(day: Day): TradingDay["close"] {
    return earlyCloses(yearOf(day)).includes(day) ? "13:00" : "16:00";
  }

  /** Both ends included. */
  tradingDays(from: Day, to: Day): Day[] {
    requireInCalendar(from);
    requireInCalendar(to);
    const days: Day[] = [];
    for (let day = from; day <= to; day = addDays(day, 1)) if (this.isTradingDay(day)) days.push(day);
    return days;
  }

  tradingDaysOf(month: Month): Day[] {
    return this.tradingDays(firstDayOf(month), lastDayOf(month));
  }

  describe(from: Day, to: Day): TradingDay[] {
    requireOrdered(from, to);
    return this.tradingDays(from, to).map((date) => ({
      date,
      close: this.closeTime(date),
      expirationFriday: date === this.expirationFriday(monthOf(date)),
    }));
  }

  // Bounded: isTradingDay throws at either end of the calendar.
  #seek(from: Day, step: 1 | -1): Day {
    let day = from;
    while (!this.isTradingDay(day)) day = addDays(day, step);
    return day;
  }
}
