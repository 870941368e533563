import { expect, test } from "vitest";
import { Roots } from "../../../core/rules/classes/roots.js";
import { standingFigures, sumMonths } from "../../../core/rules/market/volume.js";
import { calendar, renamed, timelineFrom, traded } from "../../support/rules.js";

function sumsOf(periods, { whole = true, links = [], facts = [] } = {}) {
  const figures = standingFigures(periods, timelineFrom(...facts), new Roots(links));
  const isWhole = (day) => whole || day !== "2024-07-31";
  return Object.fromEntries(sumMonths(figures, ["2024-06", "2024-07"], calendar, isWhole));
}
const contractsOf = (...given) =>
  Object.fromEntries(Object.entries(sumsOf(...given)).map(([id, { contracts }]) => [id, contracts]));

const [first, second, total] = [
  traded("2024-07-01", { X: 1 }),
  traded("2024-07-02", { X: 2 }),
  traded("2024-07", { X: 50 }),
];

test.each([
  [
    "days and months add up",
    [first, second, traded("2024-06", { X: 10 }), traded("2024-08-01", { X: 99 })],
    true,
    { X: 13 },
  ],
  ["a later figure replaces one class's", [traded("2024-07-01", { X: 7, Y: 4 }), first], true, { X: 1, Y: 4 }],
  ["a later zero replaces it too", [first, traded("2024-07-01", { X: 0 })], true, {}],
  ["a newer total stands for the days", [first, second, total], true, { X: 50 }],
  ["newer days stand, if all are loaded", [total, first, second], true, { X: 3 }],
  ["a newer last day is enough", [first, total, second], true, { X: 3 }],
  ["so is a newer first day", [second, total, first], true, { X: 3 }],
  ["but not if any is missing", [total, first, second], false, { X: 50 }],
  ["a class missing from either keeps the other", [traded("2024-07", { Y: 4 }), first], true, { X: 1, Y: 4 }],
  ["even with days missing", [traded("2024-07", { Y: 4 }), first], false, { X: 1, Y: 4 }],
  ["another class's newer day changes nothing", [first, total, traded("2024-07-02", { Y: 4 })], true, { X: 50, Y: 4 }],
])("%s", (_case, periods, whole, expected) => {
  expect(contractsOf(periods, { whole })).toEqual(expected);
});

const plain = traded("2024-07-01", { X: 1, X1: 2 });
const occ = traded("2024-07-01", { X: [10, "*"] });

test.each([
  ["a plain file's root counts with its class", [plain], { X: 3 }],
  ["also from a file of its own", [first, traded("2024-07-01", { X1: 2 })], { X: 3 }],
  ["a file loaded twice counts once", [plain, plain], { X: 3 }],
  ["OCC's newer figure includes the roots", [plain, occ], { X: 10 }],
  ["OCC's older figure is not added to a root's", [occ, traded("2024-07-01", { X1: 2 })], { X: 2 }],
  ["OCC's own symbols are classes", [traded("2024-07-01", { X1: [2, "*"] })], { X1: 2 }],
  ["a link says nothing of earlier days", [traded("2024-06-27", { X1: 2 })], { X1: 2 }],
])("%s", (_case, periods, expected) => {
  expect(contractsOf(periods, { links: [{ root: "X1", class: "X", date: "2024-06-28" }] })).toEqual(expected);
});

test("a row is read in its day's symbols, and a total in those of its month's end", () => {
  const periods = [traded("2024-06-07", { FB: 1 }), traded("2024-06-10", { FB: 20, META: 300, FB1: 4000 })];
  const given = {
    facts: [renamed("2024-06-10", "FB", "META")],
    links: [{ root: "FB1", class: "FB", date: "2024-06-03" }],
  };
  expect(contractsOf(periods, given)).toEqual({ META: 4301, FB: 20 });
  expect(contractsOf([traded("2024-06", { META: 5 })], given)).toEqual({ META: 5 });
});

test.each([
  ["the earliest day", [second, first], true, "2024-07-01"],
  ["not a day of zero", [traded("2024-07-01", { X: 0 }), second], true, "2024-07-02"],
  ["the earliest month", [first, traded("2024-06", { X: 1 })], true, "2024-06"],
  ["the day, beside a total, if all days are loaded", [second, total], true, "2024-07-02"],
  ["the month, if they are not", [second, total], false, "2024-07"],
  ["the month, if only its total has volume", [traded("2024-07-01", { X: 0 }), total], true, "2024-07"],
])("a class is first seen on %s", (_case, periods, whole, firstSeen) => {
  expect(sumsOf(periods, { whole }).X.firstSeen).toBe(firstSeen);
});

test.each([
  ["a:1", "a:1", "a:1"],
  ["a:1", "a:2", "*"],
  ["a:1", "*", "*"],
  ["*", "a:1", "*"],
  ["a:1", null, "a:1"],
  [null, "a:1", "a:1"],
  [null, null, ""],
  ["a:1", "ab:2", expect.stringContaining(":")],
])("trading on %s and on %s is trading on %s", (one, other, venue) => {
  const at = (date, where) => traded(date, { X: where ? [1, where] : 1 });
  for (const date of ["2024-07-02", "2024-07", "2024-06"]) {
    expect(sumsOf([at("2024-07-01", one), at(date, other)]).X.venue).toEqual(venue);
  }
});
