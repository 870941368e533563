import { expect, test } from "vitest";
import {
  adopted,
  changesOf,
  contractsAt,
  delisted,
  memberOn,
  outcomeOf,
  PRACTICE,
  screen,
  screened,
  timelineFrom,
} from "../../support/rules.js";

test.each([
  ["75th", { place: 75 }, "candidate"],
  ["76th", { place: 76 }, "outside-rank"],
  ["at 199.99", { place: 9, close: "199.99" }, "candidate"],
  ["at 200", { place: 9, close: "200" }, "failed-price"],
  ["75th, with no close", { place: 75, close: null }, "waits for close X 2024-08-30"],
  ["76th, with no close", { place: 76, close: null }, "outside-rank"],
  ["singly listed", { place: 9, listed: false }, "singly-listed"],
  ["busy only in the window's first month", { contracts: { "2024-03": 10 ** 6 } }, "candidate"],
  ["busy only before the window", { contracts: { "2024-02": 10 ** 6, "2024-08": 1 } }, "outside-rank"],
  ["busy only after it", { contracts: { "2024-09": 10 ** 6, "2024-08": 1 } }, "outside-rank"],
])("a class that is %s", (_case, X, outcome) => {
  expect(outcomeOf(screen({ classes: { X }, from: "2024-02", to: "2024-09" }), "X", "d")).toBe(outcome);
});

test.each([
  ["a member", { members: ["X"] }, "already-member"],
  ["delisted", { facts: [delisted("2024-09-03", "X")] }, "delisted"],
  ["due to join by then", { facts: [screened("2024-07", "X", "d", "2024-10")] }, "already-member"],
])("a busy class that is %s", (_case, given, outcome) => {
  expect(outcomeOf(screen({ classes: { X: { place: 9 } }, ...given }), "X", "d")).toBe(outcome);
});

test("(c) beats (d)", () => {
  const ruling = screen({ classes: { X: { contracts: { "2024-08": 10 ** 6 }, firstTraded: "2024-08-01" } } });
  expect(ruling.findings).toMatchObject([{ symbol: "X", provision: "c" }]);
  expect(outcomeOf(ruling, "X", "d")).toBe("already-member");
});

test("on one day too, (c) comes before (d)", () => {
  const later = { qualifies: "following-month" };
  const candidates = [screened("2024-07", "X", "d", "2024-10", later), screened("2024-08", "X", "c", "2024-10", later)];
  expect(changesOf(timelineFrom(adopted("2024-06-03", []), ...candidates))).toEqual([
    "2024-10-01 add X c",
    "2024-10-01 add X d lapsed: it had joined on 2024-10-01 under (c), newly listed",
  ]);
});

test.each([
  [{ firstTraded: "2024-03-01" }, null],
  [{ firstTraded: "2024-03-04" }, "2024-03-04"],
  [{ firstTraded: undefined, contracts: { "2024-03": 10 ** 6 } }, null],
  [{ firstTraded: undefined, contracts: { "2024-04": 10 ** 6 } }, "2024-04"],
])("the evidence says when a class has not traded throughout: %o", (X, since) => {
  expect(screen({ classes: { X: { place: 9, ...X } } }).findings).toMatchObject([
    { provision: "d", flag: since && expect.stringContaining(`traded only since ${since},`) },
  ]);
});

test.each([
  [{}, "2024-08-30", "2024-10", "2024-10-01"],
  [PRACTICE, "2024-09-03", "2024-10", "2024-10-01"],
  [{ qualifies: "following-month" }, "2024-08-30", "2024-11", "2024-11-01"],
])("under %o it is priced on %s and is for %s, from %s", (settings, priceDay, month, since) => {
  const { findings, tables } = screen({ classes: { X: { place: 9, close: { [priceDay]: "7" } } }, settings });
  expect(findings).toMatchObject([{ kind: "candidate", provision: "d", month, rank: 9, volume: 6 * contractsAt(9) }]);
  expect(tables[1]).toMatchObject({ test: "d", from: "2024-03", to: "2024-08", priceDay });
  const timeline = timelineFrom(adopted("2024-06-03", []), screened("2024-08", "X", "d", month, settings));
  expect(memberOn(timeline, "X", since)).toMatchObject({ since, provision: "d", protectedThrough: "2024-12-31" });
});
