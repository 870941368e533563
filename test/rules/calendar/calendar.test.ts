import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Calendar } from "../../../core/rules/calendar/calendar.js";
import { addDays, makeDay, monthOf, parseDay, weekdayOf } from "../../../core/rules/calendar/dates.js";
import { instantInNewYork } from "../../../core/rules/calendar/market-time.js";
import { dayInNewYork, parseInstant } from "../../../core/rules/calendar/new-york.js";
import { describeWithSharedData, sharedData } from "../../support/shared.js";

const calendar = new Calendar();
const anyDay = fc.integer({ min: 10, max: 29_500 }).map((offset) => addDays("2019-01-01", offset));

test.each([
  ["2021-12-31", true], // before a Saturday New Year's Day
  ["2023-01-02", false],
  ["2021-06-18", true], // Juneteenth starts in 2022
  ["2022-06-20", false],
  ["2025-01-09", false],
  ["2020-07-03", false],
  ["2021-12-24", false],
  ["2049-04-16", false], // Good Friday in the two exceptions of Gauss's method
  ["2076-04-17", false],
])("%s is a trading day: %s", (day, open) => expect(calendar.isTradingDay(day)).toBe(open));

test("Good Friday agrees with an independent computus in every year", () => {
  for (let year = 2019; year <= 2099; year++) {
    const [a, b, c] = [year % 19, Math.floor(year / 100), year % 100];
    const h = (19 * a + b - Math.floor(b / 4) - Math.floor((b - Math.floor((b + 8) / 25) + 1) / 3) + 15) % 30;
    const l = (32 + 2 * (b % 4) + 2 * Math.floor(c / 4) - h - (c % 4)) % 7;
    const n = h + l - 7 * Math.floor((a + 11 * h + 22 * l) / 451) + 114;
    expect(calendar.isTradingDay(addDays(makeDay(year, Math.floor(n / 31), (n % 31) + 1), -2)), `${year}`).toBe(false);
  }
});

test.each([
  ["2020-06", "2020-06-19"],
  ["2022-04", "2022-04-14"],
  ["2026-06", "2026-06-18"],
])("the Expiration Friday of %s is %s", (month, day) => expect(calendar.expirationFriday(month)).toBe(day));

test("days outside 2019 to 2099 are refused", () => {
  expect(calendar.isTradingDay("2099-12-31")).toBe(true);
  expect(calendar.isTradingDay("2019-01-01")).toBe(false);
  for (const ask of [
    () => calendar.isTradingDay("2018-12-31"),
    () => calendar.next("2099-12-31"),
    () => calendar.describe("2099-12-01", "2100-01-04"),
  ]) {
    expect(ask).toThrow(/outside the trading calendar/);
  }
});

test("next and previous skip exactly the closed days", () => {
  fc.assert(
    fc.property(anyDay, anyDay, (day, closure) => {
      const closed = new Calendar([closure]);
      const next = closed.next(day);
      expect(closed.tradingDays(addDays(day, 1), next)).toEqual([next]);
      expect(closed.previous(next)).toBe(closed.previousOrSame(day));
      expect([0, 6]).not.toContain(weekdayOf(next));
      expect(closed.isTradingDay(closure)).toBe(false);
    }),
  );
});

test("every month has one Expiration Friday, in its third week", () => {
  fc.assert(
    fc.property(anyDay, (day) => {
      const marked = calendar
        .describe(`${monthOf(day)}-01`, `${monthOf(day)}-28`)
        .filter((row) => row.expirationFriday);
      expect(marked).toHaveLength(1);
      expect(marked[0].date.slice(8)).toMatch(/^(1[4-9]|2[01])$/);
    }),
  );
});

test("dates and instants are read strictly, and days are New York's", () => {
  for (const text of ["2021-02-29", "2021-13-01", "2021-1-4", "", "2021-04-31"])
    expect(() => parseDay(text)).toThrow(/not a date/);
  for (const text of ["2021-01-04", "2021-01-04T09:30:00", "2021-02-30T09:30:00Z"])
    expect(() => parseInstant(text)).toThrow(/not an instant/);
  expect(dayInNewYork(parseInstant("2021-01-04T04:59:59Z"))).toBe("2021-01-03");
  expect(dayInNewYork(parseInstant("2021-07-01T04:00:00Z"))).toBe("2021-07-01");
});

describeWithSharedData("the calendar against outside answers", () => {
  const rows = (name) =>
    readFileSync(sharedData(`calendar/${name}`), "utf8")
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(","));

  test("exchange_calendars' sessions and closing times", () => {
    const sessions = rows("sessions-2019-2023.csv").map(([day, , close]) => [day.slice(0, 10), Date.parse(close)]);
    const ours = calendar.describe(sessions[0][0], sessions.at(-1)[0]);
    expect(ours.map(({ date, close }) => [date, instantInNewYork(date, close).getTime()])).toEqual(sessions);
  });

  test("Lean's holidays and early closes", () => {
    const isWeekday = (day) => ![0, 6].includes(weekdayOf(day));
    const theirs = rows("closures-1998-2028.csv").filter(([day]) => day >= "2019" && isWeekday(day));
    const ours = [];
    for (
      let day = "2019-01-01";
      day <=
      theirs
        .map(([date]) => date)
        .sort()
        .at(-1);
      day = addDays(day, 1)
    ) {
      if (isWeekday(day) && !calendar.isTradingDay(day)) ours.push(`${day} `);
      else if (isWeekday(day) && calendar.closeTime(day) === "13:00") ours.push(`${day} 13:00`);
    }
    expect(ours).toEqual(theirs.map(([day, , close]) => `${day} ${close.slice(0, 5)}`).sort());
  });
});

test("the day in New York agrees with the platform's, in every hour of a year", () => {
  const platform = new Intl.DateTimeFormat("sv-SE", { timeZone: "America/New_York" });
  for (let hour = 0; hour < 366 * 24; hour++) {
    const instant = new Date(Date.UTC(2024, 0, 1, hour));
    expect(dayInNewYork(instant)).toBe(platform.format(instant));
  }
});
