import { expect, test } from "vitest";
import {
  adopted,
  corporateAction,
  corrected,
  delisted,
  edition,
  filler,
  listingFile,
  outcomeOf,
  rankedMarket,
  review,
  rulingOf,
  traded,
} from "../../support/rules.js";

/** IDLE is on a list of February, and had no volume in the window of the review of December 2. BUSY had a little. */
function outcomes({ volume = [], listings = [], facts = [] }) {
  const data = rankedMarket({
    from: "2024-06",
    to: "2024-11",
    size: 430,
    priceDays: ["2024-11-29"],
    classes: { BUSY: { place: 429 } },
  });
  const list = adopted("2025-02-03", [...Array.from({ length: 300 }, (_, at) => filler(at + 1)), "IDLE", "BUSY"]);
  const loaded = { ...data, volume: [...data.volume, ...volume], listings: [...data.listings, ...listings] };
  const ruling = rulingOf("annual-review", "2024", [list, ...facts], loaded);
  return [outcomeOf(ruling, "IDLE"), outcomeOf(ruling, "BUSY")];
}

const both = (date) => traded(date, { IDLE: 5, BUSY: 5 });
const [without, withIt] = [
  (on) => listingFile(on, { F001: true }),
  (on) => listingFile(on, { IDLE: true, BUSY: true }),
];

test.each([
  ["volume on the review's day", { volume: [both("2024-12-02")] }],
  ["volume on the list's day", { volume: [traded("2025-01-02", { F001: 5 }), both("2025-02-03")] }],
  ["January's total", { volume: [both("2025-01")] }],
  [
    "an action that names it second",
    { facts: [delisted("2024-07-01", "X"), corporateAction("2024-12-03", "F001", "IDLE")] },
  ],
  ["an action that names it first", { facts: [corporateAction("2024-12-03", "IDLE", "BUSY")] }],
  ["a later directory, when the review day's lacks it", { listings: [without("2024-12-02"), withIt("2024-12-03")] }],
])("a member without volume is newer than the review, going by %s", (_case, evidence) => {
  expect(outcomes(evidence)).toEqual([undefined, "removed"]);
});

test.each([
  ["nothing", {}],
  ["volume from before the window", { volume: [both("2024-05-31")] }],
  ["volume from after the list", { volume: [both("2025-02-04")] }],
  ["a total that runs past the list's day", { volume: [both("2025-02")] }],
  ["other classes' volume", { volume: [traded("2025-01", { F001: 5 })] }],
  ["an action of the review's day", { facts: [corporateAction("2024-12-02", "F001", "IDLE")] }],
  ["an action of other classes", { facts: [corporateAction("2024-12-03", "F001", "F002")] }],
  ["a later directory alone", { listings: [withIt("2024-12-03")] }],
  ["a directory that had it before", { listings: [withIt("2024-11-01"), without("2024-12-02"), withIt("2024-12-03")] }],
  ["directories that never have it", { listings: [without("2024-11-01"), without("2024-12-03")] }],
  ["an undated file", { listings: [without("2024-11-01"), withIt(null)] }],
  ["the first edition", { volume: [both("2025-01")], facts: [edition(1)] }],
])("it is still removed after %s", (_case, evidence) => {
  expect(outcomes(evidence)).toEqual(["removed", "removed"]);
});

test.each([
  ["whose series expired before the window", 301, [delisted("2024-04-01", "X", "2024-05-17")], true],
  ["whose series expired in the window", 100, [delisted("2024-04-01", "X", "2024-06-21")], false],
  ["with no last expiration, in the top 300", 300, [delisted("2024-05-31", "X")], true],
  ["with no last expiration, outside it", 301, [delisted("2024-05-31", "X")], false],
  ["delisted in the window", 100, [delisted("2024-06-03", "X")], false],
  ["that is eligible again", 100, [delisted("2024-05-31", "X"), corrected("2024-07-01", "add", "X")], false],
])("a delisted class %s, ranked %i", (_case, place, facts, isQueried) => {
  expect(review({ classes: { X: { place } }, facts }).queries).toEqual(
    isQueried ? [{ kind: "reused-symbol", symbol: "X" }] : [],
  );
});

test("nor is a singly listed one queried, or a member that awaits its last expiration", () => {
  const classes = { X: { place: 100, listed: false }, Y: { place: 430 } };
  const facts = [delisted("2024-04-01", "X", "2024-05-17"), delisted("2024-04-01", "Y")];
  expect(review({ classes, members: ["Y"], facts }).queries).toEqual([]);
});
