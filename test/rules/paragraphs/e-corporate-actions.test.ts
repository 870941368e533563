import { expect, test } from "vitest";
import {
  corporateAction as action,
  adopted,
  changesOf,
  corrected,
  delisted,
  edition,
  memberOn,
  renamed,
  reviewed,
  screened,
  symbolsOn,
  timelineFrom,
} from "../../support/rules.js";

const DAY = "2024-07-10";
const start = adopted("2024-06-03", ["M"]);

test.each([
  ["a member spins one off", [action(DAY, "M", "X")], ["M", "X"]],
  ["a member is taken over", [action(DAY, "X", "M")], ["M", "X"]],
  ["no member is involved", [action(DAY, "X", "Y")], ["M"]],
  ["a chain leads to a member", [action(DAY, "Z", "Y"), action(DAY, "X", "Y"), action(DAY, "M", "X")], [..."MXYZ"]],
  ["another action is unconnected", [action(DAY, "Y", "Z"), action(DAY, "M", "X")], ["M", "X"]],
  ["the chain's first link came the day before", [action("2024-07-09", "X", "Y"), action(DAY, "M", "X")], ["M", "X"]],
  ["the other class is delisted that day", [action(DAY, "M", "X"), delisted(DAY, "X")], ["M"]],
  ["the member is delisted but has series", [delisted(DAY, "M", DAY), action(DAY, "M", "X")], ["M", "X"]],
  ["the member leaves that day", [delisted("2024-07-01", "M", "2024-07-09"), action(DAY, "M", "X")], []],
  ["the member is renamed that day", [action(DAY, "N", "X"), renamed(DAY, "M", "N")], ["N", "X"]],
  ["a correction adds one that day", [action(DAY, "X", "Y"), corrected(DAY, "add", "X")], [..."MXY"]],
  ["a correction removes the member that day", [action(DAY, "M", "X"), corrected(DAY, "remove", "M")], []],
])("%s", (_case, events, members) => {
  expect(symbolsOn(timelineFrom(start, ...events), DAY)).toEqual(members);
});

test.each([
  ["a January addition counts", reviewed({ add: ["X"] }), action("2025-01-02", "X", "Y"), true],
  ["an April removal does not", reviewed({ remove: ["M"] }), action("2025-04-01", "M", "Y"), false],
  [
    "an earlier screen's addition counts",
    screened("2024-07", "X", "d", "2024-09"),
    action("2024-09-03", "X", "Y"),
    true,
  ],
  ["that day's screen comes after", screened("2024-08", "X", "c", "2024-09"), action("2024-09-03", "X", "Y"), false],
])("on the day of an action, %s", (_case, decision, event, joins) => {
  expect(timelineFrom(start, event, decision).isMember("Y", "2025-06-02")).toBe(joins);
});

test("an action on a closed day applies on the next trading day, and each class cites its own", () => {
  const timeline = timelineFrom(start, action("2024-07-08", "X", "Y"), action("2024-07-06", "M", "X"));
  expect(changesOf(timeline)).toEqual(["2024-07-08 add X e", "2024-07-08 add Y e"]);
  expect(timeline.changes.map(({ entry }) => entry)).toEqual([1, 3, 2]);
});

test.each([
  ["calendar", "2025-12-31"],
  ["twelve-months", "2025-07-09"],
])("under %s the new class is protected through %s, and the member gains nothing", (reading, protectedThrough) => {
  const timeline = timelineFrom(start, action(DAY, "M", "X", reading));
  expect(memberOn(timeline, "X", DAY)).toMatchObject({ since: DAY, provision: "e", protectedThrough });
  expect(memberOn(timeline, "M", DAY)).toMatchObject({ provision: "adopted", protectedThrough: null });
});

test.each([
  ["91 days after its last expiration", delisted("2024-03-01", "OLD", "2024-04-10"), 2, true],
  ["90 days after it", delisted("2024-03-01", "OLD", "2024-04-11"), 2, false],
  ["90 days after an event that came later", delisted("2024-04-11", "OLD", "2024-01-19"), 2, false],
  ["with no last expiration", delisted("2023-03-01", "OLD"), 2, false],
  ["in the first edition", delisted("2024-03-01", "OLD", "2024-04-10"), 1, false],
])("an action names a delisted symbol %s", (_case, delisting, number, joins) => {
  const timeline = timelineFrom(edition(number), adopted("2024-06-03", ["M"]), delisting, action(DAY, "M", "OLD"));
  expect([symbolsOn(timeline, DAY).includes("OLD"), timeline.relistings.get("OLD")]).toEqual(
    joins ? [true, DAY] : [false, undefined],
  );
});
