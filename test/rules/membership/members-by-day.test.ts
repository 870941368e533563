import { expect, test } from "vitest";
import { timelineOf } from "../../../core/rules/membership/members-by-day.js";
import {
  adopted,
  changesOf,
  closed,
  corporateAction,
  corrected,
  decided,
  delisted,
  edition,
  factsOf,
  renamed,
  reviewed,
  screened,
  symbolsOn,
  timelineFrom,
} from "../../support/rules.js";

const start = adopted("2024-06-03", ["SPY", { symbol: "M", protectedThrough: "2025-12-31" }]);
const DAY = "2024-07-10";

test("nobody is in before the record starts", () => {
  expect(timelineFrom(corrected(DAY, "add", "X"))).toMatchObject({ start: null, allChanges: [] });
  const timeline = timelineFrom(start);
  expect([timeline.start, timeline.membersOn("2024-05-31")]).toEqual(["2024-06-03", []]);
  expect(timeline.membersOn("2024-06-03")).toEqual([
    { symbol: "M", ladder: "PENNY", since: "2024-06-03", provision: "adopted", protectedThrough: "2025-12-31" },
    { symbol: "SPY", ladder: "ALL_PENNY", since: "2024-06-03", provision: "adopted", protectedThrough: null },
  ]);
});

test("changes come by day, additions first, then by symbol", () => {
  const entries = [reviewed({ add: ["B", "A"] }), corrected(DAY, "remove", "M"), corrected(DAY, "add", "Z")];
  expect(changesOf(timelineFrom(start, ...entries))).toEqual([
    "2024-07-10 add Z amended",
    "2024-07-10 remove M amended",
    "2025-01-02 add A b1",
    "2025-01-02 add B b1",
  ]);
});

test("a change carries its decision's entry and flag, and a closure moves it", () => {
  const review = decided(
    "annual-review",
    "2024",
    [
      ["add", "X", "b1", "2025-01", "a tie"],
      ["protected", "M", "c", null],
      ["took-effect", "Y", "b1", "2025-01"],
    ],
    { approval: "automatic" },
  );
  expect(timelineFrom(start, review, closed("2025-01-02")).allChanges.slice(2)).toEqual([
    {
      effective: "2025-01-03",
      action: "add",
      symbol: "X",
      provision: "b1",
      classId: "X",
      entry: 2,
      renewal: false,
      lastPennyDay: null,
      flag: "a tie",
      lapsed: null,
    },
  ]);
});

test("of two additions for one day the earlier decision's holds, whichever was recorded first", () => {
  const later = screened("2024-08", "X", "d", "2024-10");
  const earlier = screened("2024-07", "X", "d", "2024-10", { qualifies: "following-month" });
  const { changes, allChanges } = timelineFrom(start, later, earlier);
  expect(changes.slice(2)).toMatchObject([{ entry: 3 }]);
  expect(allChanges.at(-1)).toMatchObject({ entry: 2, renewal: false, lastPennyDay: null });
});

test("new terms are no break in a membership, but a day out is", () => {
  const moves = { "2024-07-01": "add", "2024-07-02": "add", "2024-07-08": "remove", "2024-07-09": "add" };
  const timeline = timelineFrom(start, ...Object.entries(moves).map(([day, action]) => corrected(day, action, "M")));
  expect(
    timeline.spells.get("M").map((spell) => [timeline.unbrokenSince(spell), timeline.unbrokenUntil(spell)]),
  ).toEqual([...Array(3).fill(["2024-06-03", "2024-07-08"]), ["2024-07-09", null]]);
  expect(timeline.changes.filter(({ renewal }) => renewal).map(({ effective }) => effective)).toEqual([
    "2024-07-01",
    "2024-07-02",
  ]);
  expect(timeline.spellOn("M", "2024-07-08")).toBeNull();
});

test("membership, protection and pending changes follow a rename", () => {
  const renames = [renamed(DAY, "M", "N"), renamed("2024-12-10", "X", "Y")];
  const timeline = timelineFrom(start, reviewed({ add: ["X"] }), ...renames);
  expect(timeline.membersOn(DAY)[0]).toMatchObject({
    symbol: "N",
    since: "2024-06-03",
    protectedThrough: "2025-12-31",
  });
  expect(["2024-07-09", DAY].flatMap((day) => ["M", "N"].filter((symbol) => timeline.isMember(symbol, day)))).toEqual([
    "M",
    "N",
  ]);
  expect(timeline.changes.map(({ symbol }) => symbol)).toEqual(["M", "SPY", "Y"]);
});

test.each([
  ["stays in", [], true, true],
  ["leaves that day", [corrected(DAY, "remove", "N")], false, true],
  ["left the day before", [corrected("2024-07-09", "remove", "M")], false, false],
  ["has new terms from that day", [corrected(DAY, "add", "N")], false, true],
  ["comes back that day", [corrected("2024-07-09", "remove", "M"), corrected(DAY, "add", "N")], false, false],
])("whether a rename changes the published list, when the class %s", (_case, entries, ...byEdition) => {
  const renames = [renamed(DAY, "M", "N"), renamed(DAY, "OUT", "SIDE")];
  expect([1, 2].map((number) => timelineFrom(edition(number), start, ...renames, ...entries).memberRenames)).toEqual(
    byEdition.map((listed) => (listed ? [{ day: DAY, from: "M", to: "N" }] : [])),
  );
});

test.each([
  ["a non-member takes it", [renamed(DAY, "X", "M")], ["SPY"], ["2024-07-10 remove M f"]],
  ["a member takes it", [corrected("2024-06-03", "add", "X"), renamed(DAY, "X", "M")], ["M", "SPY"], []],
  [
    "the class that takes it joins that day",
    [renamed(DAY, "X", "M"), corporateAction(DAY, "SPY", "M")],
    ["M", "SPY"],
    ["2024-07-10 add M e"],
  ],
  [
    "a member takes it and leaves that day",
    [corrected("2024-06-03", "add", "X"), renamed(DAY, "X", "M"), corrected(DAY, "remove", "M")],
    ["SPY"],
    ["2024-07-10 remove M amended"],
  ],
  [
    "it is taken on the day of its exit",
    [delisted("2024-07-01", "M", "2024-07-09"), renamed(DAY, "X", "M")],
    ["SPY"],
    ["2024-07-10 remove M f"],
  ],
  ["it has moved on that day", [renamed(DAY, "X", "M"), renamed(DAY, "M", "N")], ["N", "SPY"], []],
])("a member's symbol, when %s", (_case, entries, members, changes) => {
  const timeline = timelineFrom(start, ...entries);
  expect([symbolsOn(timeline, DAY), changesOf(timeline)]).toEqual([members, changes]);
  expect(timeline.spellsOn(DAY)).toHaveLength(members.length);
});

test("a member that loses its symbol is announced, and asked about unless it was delisted", () => {
  const taken = renamed("2024-07-06", "X", "M");
  const { changes, displacements } = timelineFrom(start, corporateAction("2024-07-08", "Y", "M"), taken);
  expect(changes.at(-1)).toMatchObject({ entry: 3, lastPennyDay: "2024-07-05", flag: "X took its symbol." });
  expect(displacements).toEqual([{ day: "2024-07-08", from: "X", to: "M" }]);
  expect(timelineFrom(start, taken, delisted("2024-07-01", "M")).displacements).toEqual([]);
});

test("edition 1 kept such a member's spell, though it showed no symbol for it", () => {
  const timeline = timelineFrom(edition(1), start, renamed(DAY, "X", "M"));
  expect([timeline.spellsOn(DAY).length, symbolsOn(timeline, DAY), changesOf(timeline)]).toEqual([2, ["SPY"], []]);
});

test.each([
  ["2025-01-02", "a rename gave its symbol to another class"],
  ["2025-01-03", null],
])("a January addition whose symbol is taken on %s", (day, lapsed) => {
  const { allChanges } = timelineFrom(start, reviewed({ add: ["X"] }), renamed(day, "Y", "X"));
  expect(allChanges.find(({ provision }) => provision === "b1").lapsed).toBe(lapsed);
});

test("a symbol's turning days are those of its renames and of each class that had it", () => {
  const timeline = timelineFrom(
    start,
    renamed(DAY, "M", "N"),
    renamed("2024-08-01", "X", "M"),
    renamed("2024-08-02", "Y", "Z"),
    corrected("2024-09-03", "add", "M"),
    corrected("2024-10-01", "remove", "M"),
  );
  const daysOf = (symbol) => [...new Set(timeline.turningDays(symbol))].sort();
  expect(daysOf("M")).toEqual(["2024-06-03", DAY, "2024-08-01", "2024-09-03", "2024-10-01"]);
  expect([daysOf("SPY"), daysOf("OTHER")]).toEqual([["2024-06-03"], []]);
});

test("one set of facts has one timeline", () => {
  const facts = factsOf(start);
  expect(timelineOf(facts).start).toBe("2024-06-03");
  expect(timelineOf(facts)).toBe(timelineOf(facts));
});
