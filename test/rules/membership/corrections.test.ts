import { expect, test } from "vitest";
import {
  adopted,
  changesOf,
  corporateAction,
  corrected,
  decided,
  memberOn,
  reviewed,
  screened,
  symbolsOn,
  timelineFrom,
} from "../../support/rules.js";

const start = adopted("2024-06-03", [{ symbol: "M", protectedThrough: "2024-12-31" }]);
const [add, remove] = ["add", "remove"].map((action) => (on, symbol, terms) => corrected(on, action, symbol, terms));

test.each([
  ["adds", [add("2024-07-10", "X")], ["2024-07-10 add X amended"]],
  ["names its paragraph", [add("2024-07-10", "X", { under: "c" })], ["2024-07-10 add X c"]],
  ["removes, after a closed day", [remove("2024-07-04", "M")], ["2024-07-05 remove M amended"]],
  ["removes a class that is out", [remove("2024-07-10", "X")], []],
  [
    "is undone on its day",
    [add("2024-07-10", "X"), remove("2024-07-10", "X")],
    ["2024-07-10 add X amended lapsed: a correction took it off the list"],
  ],
  [
    "is undone twice",
    [add("2024-07-10", "X"), remove("2024-07-10", "X"), remove("2024-07-10", "X"), add("2024-07-10", "X")],
    ["2024-07-10 add X amended lapsed: a correction took it off the list", "2024-07-10 add X amended"],
  ],
  [
    "takes off what an action added that day",
    [remove("2024-07-10", "X"), corporateAction("2024-07-10", "M", "X")],
    ["2024-07-10 add X e lapsed: a correction took it off the list"],
  ],
  [
    "took a class off before an action brought it back",
    [remove("2024-07-09", "X"), corporateAction("2024-07-10", "M", "X")],
    ["2024-07-10 add X e"],
  ],
])("a correction that %s", (_case, entries, changes) => {
  expect(changesOf(timelineFrom(start, ...entries))).toEqual(changes);
});

test("a class taken off and put back on one day has no break, and one put on and taken off has no spell", () => {
  const entries = [
    remove("2024-07-10", "M"),
    add("2024-07-10", "M"),
    add("2024-07-10", "X"),
    remove("2024-07-10", "X"),
  ];
  const timeline = timelineFrom(start, ...entries);
  expect(timeline.membersOn("2024-07-10")).toMatchObject([{ symbol: "M", since: "2024-06-03" }]);
  expect(timeline.changes.map(({ renewal }) => renewal)).toEqual([false, true]);
  expect(timeline.spells.get("X")).toEqual([]);
});

test("new terms that are struck on their day end the membership, and leave an earlier spell as it was", () => {
  const day = [add("2024-08-01", "M"), remove("2024-08-01", "M")];
  expect(changesOf(timelineFrom(start, ...day)).at(-1)).toBe("2024-08-01 remove M amended");
  expect(timelineFrom(start, remove("2024-07-10", "M"), ...day).spells.get("M")).toMatchObject([
    { since: "2024-06-03", until: "2024-07-10" },
  ]);
});

test.each([
  ["M", null, "2024-12-31"],
  ["M", "2025-12-31", "2025-12-31"],
  ["X", null, null],
  ["X", "2025-06-30", "2025-06-30"],
])("adding %s with protection through %s leaves it protected through %s", (symbol, protectedThrough, expected) => {
  const timeline = timelineFrom(start, add("2024-07-10", symbol, { protectedThrough }));
  expect(memberOn(timeline, symbol, "2024-07-10").protectedThrough).toBe(expected);
});

test("a correction before the program opens changes its first list", () => {
  const selection = decided("initial-selection", "2020", [["add", "OFF", "a", "2020-07"]]);
  const timeline = timelineFrom(selection, remove("2020-06-30", "OFF"), add("2020-06-30", "ON"));
  expect(["2020-06-30", "2020-07-01"].map((day) => symbolsOn(timeline, day))).toEqual([[], ["ON"]]);
});

test.each([
  ["2024-06-03", "2024-05-31", ["M"]],
  ["2024-06-03", "2024-06-03", ["M", "X"]],
  ["2024-06-01", "2024-06-01", ["M", "X"]],
])("a list adopted on %s, with a correction of %s", (on, day, members) => {
  expect(symbolsOn(timelineFrom(adopted(on, ["M"]), add(day, "X")), on)).toEqual(members);
});

test.each([
  ["a non-member, before the review", "X", "2024-11-29", true],
  ["a non-member, on review day", "X", "2024-12-02", false],
  ["a member, on review day", "M", "2024-12-02", true],
  ["a member, after it", "M", "2024-12-03", false],
])("whether a January addition outlasts the striking off of %s", (_case, symbol, day, joins) => {
  const timeline = timelineFrom(start, remove(day, symbol), reviewed({ add: [symbol] }));
  expect(timeline.isMember(symbol, "2025-01-02")).toBe(joins);
});

test("a past addition overtakes the screen's own", () => {
  const timeline = timelineFrom(
    start,
    screened("2024-08", "X", "d", "2024-10"),
    add("2024-09-04", "X", { under: "d" }),
  );
  expect(changesOf(timeline)).toEqual(["2024-09-04 add X d", expect.stringMatching(/^2024-10-01 add X d lapsed/)]);
});
