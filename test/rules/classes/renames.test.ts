import { expect, test } from "vitest";
import { lastSymbolOf, Names } from "../../../core/rules/classes/renames.js";

const RENAMES = [
  { day: "2023-05-01", from: "META", to: "MTA" },
  { day: "2022-06-09", from: "FB", to: "META" },
  { day: "2022-01-31", from: "META", to: "METV" },
  { day: "2023-03-01", from: "NEW", to: "OLD" },
  { day: "2023-03-01", from: "AA", to: "BB" },
  { day: "2023-03-01", from: "BB", to: "AA" },
  { day: "2023-09-01", from: "NEXT", to: "OLD" },
];
const names = new Names(RENAMES);

test.each([
  ["FB", null, "MTA"],
  ["FB", "2022-06-08", "MTA"],
  ["FB", "2022-06-09", "FB"],
  ["META", null, "METV"],
  ["META", "2022-01-28", "METV"],
  ["META", "2022-01-31", "META~2022-06-09"],
  ["META", "2022-06-09", "MTA"],
  ["OLD", "2023-02-28", "OLD~2023-03-01"],
  ["OLD", "2023-03-01", "OLD~2023-09-01"],
  ["NEW", "2023-02-28", "OLD~2023-09-01"],
  ["OLD", "2023-09-01", "OLD"],
  ["AA", "2023-02-28", "BB"],
  ["BB", "2023-02-28", "AA"],
  ["AA", "2023-03-01", "AA"],
  ["OTHER", null, "OTHER"],
])("%s on %s is the class %s, which then had that symbol", (symbol, day, id) => {
  expect(names.classOf(symbol, day)).toBe(id);
  expect(names.symbolOf(id, day ?? "2019-01-02")).toBe(symbol);
});

test.each([
  ["FB", "2022-06-08"],
  ["OLD~2023-03-01", "2023-03-01"],
  ["OLD~2023-03-01", "2024-01-02"],
])("the class %s has no symbol on %s", (id, day) => {
  expect(names.symbolOf(id, day)).toBeNull();
});

test.each([
  ["META", "2022-01-28", undefined],
  ["META", "2022-01-31", RENAMES[2]],
  ["META", "2022-06-09", undefined],
  ["META", "2023-05-01", RENAMES[0]],
  ["FB", "2024-01-02", RENAMES[1]],
  ["AA", "2024-01-02", undefined],
  ["OTHER", "2024-01-02", undefined],
])("the rename that leaves %s free on %s", (symbol, day, rename) => {
  expect(names.lastVacated(symbol, day)).toEqual(rename);
});

test("a class's renames come oldest first", () => {
  expect(names.renamesOf("MTA")).toEqual([RENAMES[1], RENAMES[0]]);
  expect(["FB", "MTA", "OTHER"].map((symbol) => names.touches(symbol))).toEqual([true, true, false]);
  expect(["OLD~2023-03-01", "MTA"].map(lastSymbolOf)).toEqual(["OLD", "MTA"]);
});
