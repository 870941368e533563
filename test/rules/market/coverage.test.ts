import { expect, test } from "vitest";
import { Coverage } from "../../../core/rules/market/coverage.js";
import { calendar } from "../../support/rules.js";

const coverageOf = (classesByDate, members = 0, membersTraded = 0) =>
  new Coverage(
    new Map(Object.entries(classesByDate).map(([date, classes]) => [date, { classes, membersTraded }])),
    { members, minimumClasses: 0 },
    calendar,
  );

test.each([
  [50, { "2024-05": 1000, "2024-06": 100 }, null],
  [49, { "2024-05": 1000, "2024-06": 100 }, "only 49 classes, under half the usual 100"],
  [1, { "2024-05": 100, "2024-06": 100 }, "only 1 class, under half the usual 100"],
  [55, { "2024-04": 120, "2024-05": 1000, "2024-06": 100 }, null],
  [54, { "2024-04": 120, "2024-05": 1000, "2024-06": 100 }, "only 54 classes, under half the usual 110"],
  [
    49,
    { "2024-07-02": 100, "2024-07-03": 100, "2024-07-04": 1, "2024-07-06": 1 },
    "only 49 classes, under half the usual 100",
  ],
])("a day of %i classes, among %o", (classes, others, shortfall) => {
  expect(coverageOf({ "2024-07-01": classes, ...others }).shortfall("2024-07-01")).toBe(shortfall);
});

test.each([
  [10, 5, null],
  [10, 4, "only 4 of 10 members have volume"],
  [11, 5, "only 5 of 11 members have volume"],
])("a day on which, of %i members, %i traded", (members, traded, shortfall) => {
  expect(coverageOf({ "2024-07-01": 100 }, members, traded).shortfall("2024-07-01")).toBe(shortfall);
});

test("a month's gaps are its trading days without whole-market volume, unless its total covers them", () => {
  const days = Object.fromEntries(calendar.tradingDays("2024-07-03", "2024-07-31").map((day) => [day, 100]));
  const gapsWith = (total) => coverageOf({ ...days, "2024-07-02": 2, ...total }).gaps("2024-07");
  const thin = { kind: "volume", date: "2024-07-02", symbol: null, detail: "only 2 classes, under half the usual 100" };
  expect(gapsWith({})).toEqual([{ ...thin, date: "2024-07-01", detail: "nothing loaded" }, thin]);
  expect(gapsWith({ "2024-07": 3 })).toEqual([
    { ...thin, date: "2024-07-01", detail: "the month's total has only 3 classes, under half the usual 100" },
    thin,
  ]);
  expect(gapsWith({ "2024-07": 100 })).toEqual([]);
});
