import { expect, test } from "vitest";
import { Timeline } from "../../../core/rules/membership/members-by-day.js";
import {
  contractsAt,
  decided,
  delisted,
  factsOf,
  outcomeOf,
  rankedMarket,
  renamed,
  rulingOf,
  waitsFor,
} from "../../support/rules.js";

function selection({ pilot = [], facts = [], ...market }) {
  const data = rankedMarket({ from: "2019-11", to: "2020-04", size: 366, priceDays: ["2020-06-19"], ...market });
  return rulingOf("initial-selection", "2020", facts, { ...data, pilot });
}

test.each([
  ["363rd", { place: 363 }, [], "added"],
  ["364th", { place: 364 }, [], "outside-rank"],
  ["364th and in the pilot", { place: 364 }, ["X"], "outside-rank"],
  ["at 199.999", { place: 9, close: "199.999" }, [], "added"],
  ["at 200", { place: 9, close: "200" }, [], "failed-price"],
  ["at 200 and in the pilot", { place: 9, close: "200" }, ["X"], "added"],
  ["in the pilot, with no close", { place: 9, close: null }, ["X"], "added"],
  ["363rd, with no close", { place: 363, close: null }, [], "waits for close X 2020-06-19"],
  ["364th, with no close", { place: 364, close: null }, [], "outside-rank"],
  ["singly listed", { place: 9, listed: false }, ["X"], "singly-listed"],
  ["of unknown listing", { place: 9, listed: null }, [], "waits for listing X"],
  ["of unknown listing, at 200", { place: 9, listed: null, close: "200" }, [], "failed-price"],
])("a class that is %s", (_case, X, pilot, outcome) => {
  expect(outcomeOf(selection({ classes: { X }, pilot }), "X")).toBe(outcome);
});

test.each([
  ["is too dear", { close: "200" }, [], "added"],
  ["is singly listed", { listed: false }, [], "added"],
  ["was delisted on the day", {}, [delisted("2020-06-19", "X")], "added"],
  ["is delisted later", {}, [delisted("2020-06-22", "X")], "outside-rank"],
])("the 364th, when a class above it %s", (_case, X, facts, outcome) => {
  const ruling = selection({ classes: { X: { place: 9, ...X } }, facts });
  expect(outcomeOf(ruling, "F364")).toBe(outcome);
  expect(ruling.findings).toHaveLength(363);
});

test.each(["OLD", "NEW"])("the pilot list may know a renamed class as %s", (symbol) => {
  const classes = { OLD: { place: 9, close: null }, NEW: { close: "900", listed: null } };
  const ruling = selection({ classes, pilot: [symbol], facts: [renamed("2020-05-04", "OLD", "NEW")] });
  expect(outcomeOf(ruling, "NEW")).toBe("added");
});

test("it records its window, its price day and each class's figures", () => {
  const { findings, tables, notes, queries } = selection({});
  const figures = { symbol: "F001", rank: 1, volume: 6 * contractsAt(1), close: "50" };
  expect(findings[0]).toEqual({ kind: "add", provision: "a", month: "2020-07", flag: null, ...figures });
  expect(tables).toMatchObject([{ test: "a", from: "2019-11", to: "2020-04", priceDay: "2020-06-19" }]);
  expect(tables[0].rows[0]).toStrictEqual({ ...figures, listing: "stated", outcome: "added" });
  expect([notes, queries]).toEqual([[], []]);
});

test("the chosen join on 2020-07-01, with no protection", () => {
  const timeline = new Timeline(factsOf(decided("initial-selection", "2020", [["add", "X", "a", "2020-07"]])));
  expect(timeline.start).toBe("2020-07-01");
  expect(timeline.membersOn("2020-06-30")).toEqual([]);
  expect(timeline.membersOn("2020-07-01")).toEqual([
    { symbol: "X", ladder: "PENNY", since: "2020-07-01", provision: "a", protectedThrough: null },
  ]);
});

test("it waits for the pilot list, and for a market of at least 363 classes", () => {
  expect(waitsFor(selection({ pilot: null }))).toEqual(["pilot"]);
  expect(waitsFor(selection({ pilot: null, priceDays: [] }))).toEqual(["closes 2020-06-19", "pilot"]);
  expect(selection({ size: 363 }).findings).toHaveLength(363);
  expect(new Set(selection({ size: 362 }).missing.map(({ detail }) => detail))).toEqual(
    new Set(["the month's total has only 362 classes, and the selection needs 363"]),
  );
});

test("it says when too few are eligible, and when a tie decided the last place", () => {
  expect(selection({ size: 363, classes: { X: { place: 1, close: "200" } } }).notes).toEqual([
    "Only 362 classes were eligible.",
  ]);
  const { findings, notes } = selection({ classes: { X: { contracts: contractsAt(363) } } });
  expect(notes).toEqual([expect.stringContaining("F363, X tie")]);
  expect(findings.filter(({ flag }) => flag)).toMatchObject([{ symbol: "F363", flag: notes[0] }]);
});

test("a close that may be adjusted is queried only where the price test mattered", () => {
  const { findings, queries } = selection({ pilot: ["F001"], maybeAdjusted: "the vendor adjusts" });
  expect(findings.slice(0, 2).map(({ flag }) => flag)).toEqual([null, expect.stringContaining("the vendor adjusts")]);
  expect([queries.length, queries[0]]).toEqual([362, { kind: "adjusted-close", symbol: "F002" }]);
});
