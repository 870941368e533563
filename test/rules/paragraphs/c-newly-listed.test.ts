import { expect, test } from "vitest";
import { inFirstFullMonth } from "../../../core/rules/paragraphs/c-newly-listed.js";
import {
  adopted,
  calendar,
  contractsAt,
  delisted,
  memberOn,
  outcomeOf,
  PRACTICE,
  screen,
  screened,
  timelineFrom,
} from "../../support/rules.js";

/** A class with this place in August, and no volume before. */
const newcomer = (place, more = {}) => ({
  place,
  contracts: { "2024-08": contractsAt(place) },
  firstTraded: "2024-07-22",
  ...more,
});

// June 2024 opens on Monday the 3rd, and September on Tuesday the 3rd.
test.each([
  ["2024-06-03", "2024-06", true],
  ["2024-06-03", "2024-07", false],
  ["2024-06-04", "2024-06", false],
  ["2024-06-04", "2024-07", true],
  ["2024-06-04", "2024-08", false],
  ["2024-09-03", "2024-09", true],
  [null, "2024-07", false],
])("first traded on %s, its first full month is %s: %s", (firstTraded, month, holds) => {
  expect(inFirstFullMonth("X", firstTraded, month, calendar).holds).toBe(holds);
});

test.each([
  ["300th in its month", newcomer(300), "candidate"],
  ["301st in its month", newcomer(301), "outside-rank"],
  ["at 199.99", newcomer(99, { close: "199.99" }), "candidate"],
  ["at 200", newcomer(99, { close: "200" }), "failed-price"],
  ["300th, with no close", newcomer(300, { close: null }), "waits for close X 2024-08-30"],
  ["301st, with no close", newcomer(301, { close: null }), "outside-rank"],
  ["singly listed", newcomer(99, { listed: false }), "singly-listed"],
  ["old", newcomer(99, { firstTraded: null }), "not-newly-listed"],
  ["in its second full month", newcomer(99, { firstTraded: "2024-07-01" }), "not-newly-listed"],
  ["in its first full month, by a day", newcomer(99, { firstTraded: "2024-07-02" }), "candidate"],
  ["trading since the month opened", newcomer(99, { firstTraded: "2024-08-01" }), "candidate"],
  ["in a partial month", newcomer(99, { firstTraded: "2024-08-02" }), "not-newly-listed"],
])("a class that is %s", (_case, X, outcome) => {
  expect(outcomeOf(screen({ classes: { X } }), "X", "c")).toBe(outcome);
});

test.each([
  ["2024-06", "not-newly-listed"],
  ["2024-07", "waits for first-traded X"],
  ["2024-08", "waits for first-traded X"],
])("a class known only to appear first in the total of %s", (month, outcome) => {
  const X = newcomer(99, { firstTraded: undefined, contracts: { [month]: 1, "2024-08": contractsAt(99) } });
  const ruling = screen({ classes: { X } });
  expect(outcomeOf(ruling, "X", "c")).toBe(outcome);
  for (const { detail } of ruling.missing ?? []) expect(detail).toContain(`the total for ${month}`);
});

test.each([
  ["a member", { members: ["X"] }, "already-member"],
  ["delisted", { facts: [delisted("2024-09-03", "X")] }, "delisted"],
  ["due to join on the same day", { facts: [screened("2024-07", "X", "d", "2024-09")] }, "already-member"],
  ["due to join later", { facts: [screened("2024-07", "X", "d", "2024-10")] }, "candidate"],
])("a new class that is %s", (_case, given, outcome) => {
  expect(outcomeOf(screen({ classes: { X: newcomer(99) }, ...given }), "X", "c")).toBe(outcome);
});

test.each([
  [{}, "2024-08-30", "2024-09", "2024-09-03"],
  [{ "price-day": "expiration-friday" }, "2024-08-16", "2024-09", "2024-09-03"],
  [PRACTICE, "2024-09-03", "2024-09", "2024-09-04"],
  [{ qualifies: "following-month" }, "2024-08-30", "2024-10", "2024-10-01"],
  [{ ...PRACTICE, qualifies: "following-month" }, "2024-09-03", "2024-10", "2024-10-01"],
])("under %o it is priced on %s and is for %s, from %s", (settings, priceDay, month, since) => {
  const { findings, tables } = screen({ classes: { X: newcomer(99, { close: { [priceDay]: "7" } }) }, settings });
  expect(findings).toEqual([
    {
      kind: "candidate",
      symbol: "X",
      provision: "c",
      month,
      rank: 99,
      volume: contractsAt(99),
      close: "7",
      flag: null,
    },
  ]);
  expect(tables[0]).toMatchObject({ test: "c", from: "2024-08", to: "2024-08", priceDay });
  const timeline = timelineFrom(adopted("2024-06-03", []), screened("2024-08", "X", "c", month, settings));
  expect(memberOn(timeline, "X", since)).toMatchObject({ since, provision: "c", protectedThrough: "2025-12-31" });
});

test("the screen's own reading of a full year sets the protection", () => {
  const candidate = screened("2024-08", "X", "c", "2024-09", { "full-year": "twelve-months" });
  const timeline = timelineFrom(adopted("2024-06-03", []), candidate);
  expect(memberOn(timeline, "X", "2024-09-03").protectedThrough).toBe("2025-09-02");
});
