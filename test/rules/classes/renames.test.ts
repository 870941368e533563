import { expect, test } from "vitest";
import { Calendar } from "../../../core/rules/calendar/calendar.js";
import { Names } from "../../../core/rules/classes/renames.js";
import { protectionEnd } from "../../../core/rules/paragraphs/protection.js";

test("a class keeps its identity through renames, and a reused symbol is another class", () => {
  const names = new Names([
    { day: "2022-06-09", from: "FB", to: "META" },
    { day: "2022-01-31", from: "META", to: "METV" },
  ]);
  expect(names.classOf("FB", "2022-06-08")).toBe(names.classOf("META", "2022-06-09"));
  expect(names.classOf("META", "2022-01-28")).toBe(names.classOf("METV", "2023-01-03"));
  expect(names.classOf("FB", "2022-06-09")).not.toBe(names.classOf("FB", "2022-06-08"));
  expect(["2021-01-04", "2022-06-09"].map((day) => names.symbolOf("META", day))).toEqual(["FB", "META"]);
  expect(names.symbolOf("FB", "2021-01-04")).toBeNull();
});

test("two classes can swap symbols on one day", () => {
  const names = new Names([
    { day: "2024-03-01", from: "AA", to: "BB" },
    { day: "2024-03-01", from: "BB", to: "AA" },
  ]);
  expect(["AA", "BB"].map((symbol) => names.classOf(symbol, "2024-02-29"))).toEqual(["BB", "AA"]);
});

test.each([
  ["c", "2021-01-04", "calendar", "2021-12-31"],
  ["c", "2021-01-05", "calendar", "2022-12-31"],
  ["e", "2020-12-01", "calendar", "2021-12-31"],
  ["e", "2021-03-01", "twelve-months", "2022-02-28"],
  ["c", "2024-02-29", "twelve-months", "2025-02-28"],
  ["d", "2021-11-01", "twelve-months", "2021-12-31"],
  ["b1", "2021-01-04", "calendar", null],
])("(%s) from %s under %s protects through %s", (provision, joined, reading, end) => {
  expect(protectionEnd(provision, joined, reading, new Calendar())).toBe(end);
});
