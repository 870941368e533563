import { expect, test } from "vitest";
import {
  adopted,
  changesOf,
  contractsAt,
  corrected,
  delisted,
  outcomeOf,
  PRACTICE,
  review,
  reviewed,
  screened,
  symbolsOn,
  timelineFrom,
} from "../../support/rules.js";

test.each([
  ["425th", { place: 425 }, "kept"],
  ["426th", { place: 426 }, "removed"],
  ["425th, at 900", { place: 425, close: "900" }, "kept"],
  ["426th, with no close", { place: 426, close: null }, "removed"],
  ["without volume", {}, "removed"],
  ["singly listed", { place: 309, listed: false }, "removed"],
  ["425th, of unknown listing", { place: 425, listed: null }, "waits for listing X"],
  ["426th, of unknown listing", { place: 426, listed: null }, "removed"],
])("a member that is %s", (_case, X, outcome) => {
  expect(outcomeOf(review({ classes: { X }, members: ["X"] }), "X")).toBe(outcome);
});

test.each([
  ["is singly listed", false, "kept"],
  ["is of unknown listing", null, "waits for listing ABOVE"],
])("the 426th, when a class above it %s", (_case, listed, outcome) => {
  expect(outcomeOf(review({ classes: { ABOVE: { place: 400, listed } }, members: ["F426"] }), "F426")).toBe(outcome);
});

test("QQQ, SPY and IWM are never removed", () => {
  const { findings } = review({ members: ["IWM", "QQQ", "SPY", "X"] });
  expect(findings.map(({ symbol }) => symbol)).toEqual(["X"]);
});

test.each([
  ["2024-12-01", "removed", "removed"],
  ["2024-12-02", "protected", "removed"],
  ["2025-03-31", "protected", "removed"],
  ["2025-04-01", "protected", "protected"],
])("protection through %s: %s when tested at the review, %s at removal", (protectedThrough, ...outcomes) => {
  const members = [{ symbol: "F426", protectedThrough }];
  expect([{}, PRACTICE].map((settings) => outcomeOf(review({ members, settings }), "F426"))).toEqual(outcomes);
});

test("a finding names the protection that kept a class, and (f) governs a delisted one", () => {
  const facts = [screened("2024-07", "F426", "d", "2024-09"), delisted("2024-11-01", "F427")];
  const ruling = review({ members: ["F427"], facts });
  expect(ruling.findings).toMatchObject([{ kind: "protected", symbol: "F426", provision: "d", month: null }]);
  expect(outcomeOf(ruling, "F427")).toBe("delisted");
});

test("a removal is for April, and a tie at the cut-off is flagged", () => {
  const { findings, notes } = review({
    classes: { X: { contracts: contractsAt(425) } },
    facts: [corrected("2024-07-01", "add", "X")],
  });
  expect(notes).toEqual([expect.stringContaining("F425, X tie across the cut-off of 425")]);
  expect(findings).toMatchObject([
    { kind: "remove", symbol: "X", provision: "b2", month: "2025-04", rank: 426, flag: notes[0] },
  ]);
});

const start = adopted("2024-06-03", ["X"]);

test("it leaves on April's first trading day", () => {
  const timeline = timelineFrom(start, reviewed({ remove: ["X"] }));
  expect(["2025-03-31", "2025-04-01"].map((day) => symbolsOn(timeline, day))).toEqual([["X"], []]);
  expect(timeline.changes.at(-1)).toMatchObject({ action: "remove", lastPennyDay: "2025-03-31", entry: 2, flag: null });
});

test.each([
  [delisted("2025-04-01", "X"), "it was delisted from 2025-04-01, so (f) governs its exit"],
  [delisted("2025-04-02", "X"), null],
  [corrected("2025-02-03", "remove", "X"), "it had already left"],
  [corrected("2024-11-29", "add", "X"), null],
  [corrected("2024-12-02", "add", "X"), "a correction kept it in on 2024-12-02"],
  [corrected("2024-12-03", "add", "X"), "it was added again on 2024-12-03"],
])("what happens before April settles whether it does: case %#", (fact, lapsed) => {
  const { allChanges } = timelineFrom(start, reviewed({ remove: ["X"] }), fact);
  expect(allChanges.find(({ provision }) => provision === "b2")).toMatchObject({ action: "remove", lapsed });
});

test("a class that came in on review day can be removed by that review", () => {
  const timeline = timelineFrom(start, corrected("2024-12-02", "add", "Y"), reviewed({ remove: ["Y"] }));
  expect(changesOf(timeline)).toEqual(["2024-12-02 add Y amended", "2025-04-01 remove Y b2"]);
});

test("a class removed and added again on one day stays in, with its new protection", () => {
  const timeline = timelineFrom(start, reviewed({ remove: ["X"] }), screened("2025-02", "X", "d", "2025-04"));
  expect(changesOf(timeline)).toEqual([
    "2025-04-01 add X d",
    "2025-04-01 remove X b2 lapsed: it was added again on the same day",
  ]);
  expect(timeline.membersOn("2025-04-01")).toMatchObject([
    { symbol: "X", since: "2024-06-03", provision: "d", protectedThrough: "2025-12-31" },
  ]);
});
