import { expect, test } from "vitest";
import {
  adopted,
  changesOf,
  contractsAt,
  corporateAction,
  corrected,
  decided,
  delisted,
  memberOn,
  outcomeOf,
  PRACTICE,
  renamed,
  review,
  reviewed,
  screened,
  timelineFrom,
} from "../../support/rules.js";

const BELOW_200 = { "top-300": "below-200" };

test.each([
  ["300th", { place: 300 }, "added"],
  ["301st", { place: 301 }, "outside-rank"],
  ["at 199.999", { place: 9, close: "199.999" }, "added"],
  ["at 200", { place: 9, close: "200.00" }, "failed-price"],
  ["301st, at 200", { place: 301, close: "200" }, "outside-rank"],
  ["300th, with no close", { place: 300, close: null }, "waits for close X 2024-11-29"],
  ["301st, with no close", { place: 301, close: null }, "outside-rank"],
  ["singly listed", { place: 9, listed: false }, "singly-listed"],
  ["300th, of unknown listing", { place: 300, listed: null }, "waits for listing X"],
  ["301st, of unknown listing", { place: 301, listed: null }, "outside-rank"],
])("a non-member that is %s", (_case, X, outcome) => {
  expect(outcomeOf(review({ classes: { X } }), "X")).toBe(outcome);
});

test.each([
  ["is too dear", { close: "200" }, [], "outside-rank", "added"],
  ["is singly listed", { listed: false }, [], "added", "added"],
  ["has no close", { close: null }, [], "outside-rank", "waits for close ABOVE 2024-11-29"],
  ["is delisted", {}, [delisted("2024-11-01", "ABOVE")], "outside-rank", "outside-rank"],
  ["is delisted, with no close", { close: null }, [delisted("2024-11-01", "ABOVE")], "outside-rank", "added"],
])("the 301st under each reading of top-300, when a member above it %s", (_case, above, facts, all, cheap) => {
  const given = { classes: { ABOVE: { place: 9, ...above } }, members: ["ABOVE"], facts };
  expect([{}, BELOW_200].map((settings) => outcomeOf(review({ ...given, settings }), "F301"))).toEqual([all, cheap]);
});

test.each([
  [{ place: 9, close: "200" }, "failed-price"],
  [{ place: 300 }, "added"],
  [{ place: 301 }, "outside-rank"],
])("under below-200, %o is %s", (X, outcome) => {
  expect(outcomeOf(review({ classes: { X }, settings: BELOW_200 }), "X")).toBe(outcome);
});

test.each([
  [{}, "2024-11-29"],
  [{ "price-day": "expiration-friday" }, "2024-11-15"],
  [PRACTICE, "2024-12-02"],
])("under %o only the close of %s counts", (settings, day) => {
  const closes = (usual, that) => ({ "2024-11-15": usual, "2024-11-29": usual, "2024-12-02": usual, [day]: that });
  const classes = { X: { place: 8, close: closes("201", "199") }, Y: { place: 9, close: closes("199", "201") } };
  const { findings, tables } = review({ classes, settings });
  expect(findings).toEqual([
    {
      kind: "add",
      symbol: "X",
      provision: "b1",
      month: "2025-01",
      rank: 8,
      volume: 6 * contractsAt(8),
      close: "199",
      flag: null,
    },
  ]);
  expect(tables).toMatchObject([{ test: "b", from: "2024-06", to: "2024-11", priceDay: day }]);
});

test.each([
  ["is delisted on review day", delisted("2024-12-02", "X"), "delisted"],
  ["is delisted the day after", delisted("2024-12-03", "X"), "added"],
  ["joins under (d) on review day", screened("2024-10", "X", "d", "2024-12"), "kept"],
  ["is to join under (d) on the same day", screened("2024-10", "X", "d", "2025-01"), "added"],
  ["is to join under (c) on the same day", screened("2024-10", "X", "c", "2025-01"), "added"],
  [
    "is to join under (c) the day after review day",
    screened("2024-10", "X", "c", "2024-12", PRACTICE),
    "already-member",
  ],
  [
    "is to join on the same day, but not by a screen",
    decided("annual-review", "2023", [["add", "X", "b1", "2025-01"]]),
    "already-member",
  ],
  ["is to join under (d) in February", screened("2024-10", "X", "d", "2025-02"), "added"],
])("a class that %s", (_case, fact, outcome) => {
  expect(outcomeOf(review({ classes: { X: { place: 9 } }, facts: [fact] }), "X")).toBe(outcome);
});

test("a class that has lost its symbol keeps its place, and is not added", () => {
  const ruling = review({ classes: { X: { place: 9 } }, facts: [renamed("2024-12-02", "Y", "X")] });
  expect(["X~2024-12-02", "F301"].map((id) => outcomeOf(ruling, id))).toEqual(["delisted", "outside-rank"]);
});

const start = adopted("2024-06-03", ["M"]);

test("it joins on January's first trading day, with no protection", () => {
  const timeline = timelineFrom(start, reviewed({ add: ["X"] }));
  expect(memberOn(timeline, "X", "2024-12-31")).toBeUndefined();
  expect(memberOn(timeline, "X", "2025-01-02")).toMatchObject({ provision: "b1", protectedThrough: null });
});

test.each([
  [delisted("2025-01-02", "X"), ["2025-01-02 add X b1 lapsed: it was delisted from 2025-01-02"]],
  [delisted("2025-01-03", "X"), ["2025-01-02 add X b1"]],
  [
    corporateAction("2024-12-31", "M", "X"),
    ["2024-12-31 add X e", "2025-01-02 add X b1 lapsed: it had joined on 2024-12-31 under (e), corporate action"],
  ],
  [
    screened("2024-11", "X", "c", "2025-01", { qualifies: "following-month" }),
    ["2025-01-02 add X b1", expect.stringMatching(/^2025-01-02 add X c lapsed/)],
  ],
  [corporateAction("2025-01-02", "M", "X"), ["2025-01-02 add X b1"]],
  [
    screened("2024-10", "X", "d", "2025-01"),
    ["2025-01-02 add X b1", "2025-01-02 add X d lapsed: it had joined on 2025-01-02 under (b)(1), the annual review"],
  ],
  [
    corrected("2024-12-10", "remove", "X"),
    ["2025-01-02 add X b1 lapsed: a correction took it off the list on 2024-12-10"],
  ],
])("what happens before January settles whether it does: case %#", (fact, changes) => {
  expect(changesOf(timelineFrom(start, fact, reviewed({ add: ["X"] })))).toEqual(changes);
});
