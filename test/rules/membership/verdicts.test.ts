import { expect, test } from "vitest";
import { adopted, closed, decided, PRACTICE, renamed, screened, timelineFrom, verdict } from "../../support/rules.js";

const start = adopted("2024-06-03", []);
const MANUAL = { approval: "manual" };
const said = (joins, symbol = "X", period = "2024-08") => verdict(period, symbol, joins, "2024-09-03");
const additions = (...entries) =>
  timelineFrom(start, ...entries).changes.map(({ symbol, effective }) => `${symbol} ${effective}`);

test.each([
  ["no verdict", [], []],
  ["a refusal", [said(null)], []],
  ["approval for the rule's day", [said("2024-10-01")], ["X 2024-10-01"]],
  ["approval for a later day", [said("2024-10-07")], ["X 2024-10-07"]],
  ["approval for an earlier day", [said("2024-09-30")], ["X 2024-10-01"]],
  ["approval for a day that was then closed", [said("2024-10-07"), closed("2024-10-07")], ["X 2024-10-08"]],
  ["a refusal after an approval", [said("2024-10-01"), said(null)], []],
  ["approval of another class", [said("2024-10-01", "Y")], []],
  ["approval of another month's candidate", [said("2024-10-01", "X", "2024-07")], []],
  ["approval under its former symbol", [said("2024-10-01", "W"), renamed("2024-08-20", "W", "X")], ["X 2024-10-01"]],
  ["approval under its next symbol", [said("2024-10-01", "Y"), renamed("2024-09-20", "X", "Y")], ["Y 2024-10-01"]],
])("a candidate with %s", (_case, entries, expected) => {
  expect(additions(...entries, screened("2024-08", "X", "d", "2024-10", MANUAL))).toEqual(expected);
});

test("approving the class that now has a candidate's former symbol does not approve the candidate", () => {
  const candidates = ["W", "X"].map((symbol) => ["candidate", symbol, "d", "2024-10"]);
  const entries = [renamed("2024-08-20", "W", "X"), decided("monthly-screen", "2024-08", candidates)];
  expect(additions(...entries, said("2024-10-01", "W"))).toEqual(["W 2024-10-01"]);
});

test("under automatic approval the rule's day stands", () => {
  expect(additions(screened("2024-08", "X", "d", "2024-10"), said("2024-10-07"))).toEqual(["X 2024-10-01"]);
});

test("under practice no approval brings a (c) class in before its price is known", () => {
  const candidate = screened("2024-08", "X", "c", "2024-09", { ...PRACTICE, ...MANUAL });
  expect(additions(candidate, said("2024-09-03"))).toEqual(["X 2024-09-04"]);
});

test("protection runs from the day on which the class really joins", () => {
  const timeline = timelineFrom(start, screened("2024-08", "X", "d", "2024-10", MANUAL), said("2025-01-06"));
  expect(timeline.spellOn("X", "2025-01-06").protectedThrough).toBe("2025-12-31");
});
