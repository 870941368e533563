import { addDays, type Day, makeDay, weekdayOf } from "./dates.js";

const SUNDAY = 0;
const MONDAY = 1;
const THURSDAY = 4;
const FRIDAY = 5;
const SATURDAY = 6;

/** Closures that no recurring rule gives. Later ones are entered by an operator. */
export const ONE_OFF_CLOSURES: readonly Day[] = [
  makeDay(2025, 1, 9), // National day of mourning for President Carter
];

function nthWeekday(year: number, month: number, weekday: number, nth: number): Day {
  const first = makeDay(year, month, 1);
  return addDays(first, ((weekday - weekdayOf(first) + 7) % 7) + 7 * (nth - 1));
}

export const thirdFriday = (year: number, month: number): Day => nthWeekday(year, month, FRIDAY, 3);
const thanksgiving = (year: number): Day => nthWeekday(year, 11, THURSDAY, 4);

function observed(day: Day): Day {
  const weekday = weekdayOf(day);
  return weekday === SATURDAY ? addDays(day, -1) : weekday === SUNDAY ? addDays(day, 1) : day;
}

/** Gauss's method, with the constants and the two exceptions that hold from 1900 to 2099. */
function easter(year: number): Day {
  const toFullMoon = (19 * (year % 19) + 24) % 30;
  const toSunday = (2 * (year % 4) + 4 * (year % 7) + 6 * toFullMoon + 5) % 7;
  const weekEarlier = toSunday === 6 && toFullMoon >= 28;
  return addDays(makeDay(year, 3, 22), toFullMoon + toSunday - (weekEarlier ? 7 : 0));
}

export function recurringHolidays(year: number): Day[] {
  const newYear = makeDay(year, 1, 1);
  return [
    // A Saturday New Year's Day is not observed: the exchange stays open on the last day of the year.
    ...(weekdayOf(newYear) === SATURDAY ? [] : [observed(newYear)]),
    nthWeekday(year, 1, MONDAY, 3), // Martin Luther King Jr. Day
    nthWeekday(year, 2, MONDAY, 3), // Washington's Birthday
    addDays(easter(year), -2), // Good Friday
    addDays(nthWeekday(year, 6, MONDAY, 1), -7), // Memorial Day
    ...(year >= 2022 ? [observed(makeDay(year, 6, 19))] : []), // Juneteenth
    observed(makeDay(year, 7, 4)),
    nthWeekday(year, 9, MONDAY, 1), // Labor Day
    thanksgiving(year),
    observed(makeDay(year, 12, 25)),
  ];
}

/** The market closes at 13:00 on those of these days on which it opens. */
export function earlyCloses(year: number): Day[] {
  return [makeDay(year, 7, 3), addDays(thanksgiving(year), 1), makeDay(year, 12, 24)];
}

export const isWeekend = (day: Day): boolean => [SATURDAY, SUNDAY].includes(weekdayOf(day));
