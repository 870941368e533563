import { expect, test } from "vitest";
import { listingsByClass, undatedReader } from "../../../core/rules/classes/listings.js";
import { Names } from "../../../core/rules/classes/renames.js";
import { listingFile as file } from "../../support/rules.js";

const [JULY, AUGUST, SEPTEMBER] = ["2024-07-01", "2024-08-01", "2024-09-03"];
const names = new Names([
  { day: AUGUST, from: "A", to: "B" },
  { day: AUGUST, from: "OLD", to: "NEW" },
]);
const GAPS = { fillsGaps: true };

test.each([
  ["the newer day wins", [file(JULY, { X: false }), file(AUGUST, { X: true })], { X: true }],
  ["also if it was loaded first", [file(AUGUST, { X: true }), file(JULY, { X: false })], { X: true }],
  ["a dated file beats an undated one", [file(JULY, { X: true }), file(null, { X: false })], { X: true }],
  ["of one day, the later file wins", [file(JULY, { X: true }), file(JULY, { X: false })], { X: false }],
  [
    "a later day only fills gaps",
    [file(AUGUST, { X: false, Y: false }, GAPS), file(JULY, { X: true })],
    { X: true, Y: false },
  ],
  ["facts follow a rename", [file(JULY, { OLD: true })], { NEW: true }],
  [
    "a reused symbol is another class",
    [file(JULY, { OLD: true }), file(AUGUST, { OLD: false })],
    { NEW: true, OLD: false },
  ],
  ["a file may use another day's symbols", [file(null, { OLD: false }, { symbolsOf: AUGUST })], { OLD: false }],
  ["an undated file may use the old symbol", [file(null, { OLD: true })], { NEW: true }],
  ["its first day tells a class that reused one", [file(null, { OLD: SEPTEMBER })], { OLD: true }],
  ["it may use the new symbol", [file(null, { NEW: true })], { NEW: true, [`NEW~${AUGUST}`]: true }],
  [
    "the later of two such files wins",
    [file(null, { NEW: true }), file(null, { NEW: false })],
    { NEW: false, [`NEW~${AUGUST}`]: false },
  ],
  [
    "with both symbols, it means two classes",
    [file(null, { OLD: true, NEW: false })],
    { NEW: true, [`NEW~${AUGUST}`]: false },
  ],
  [
    "it beats a file that fills gaps",
    [file(null, { NEW: true }), file(SEPTEMBER, { NEW: false }, GAPS)],
    { NEW: true, [`NEW~${AUGUST}`]: true },
  ],
  ["a dated file's symbol is of its day", [file(JULY, { NEW: true })], { [`NEW~${AUGUST}`]: true }],
])("%s", (_case, files, expected) => {
  const known = [...listingsByClass(files, names)].map(([id, { multiplyListed }]) => [id, multiplyListed]);
  expect(Object.fromEntries(known)).toEqual(expected);
});

test("a statement keeps the first day that an older one gave, and says when it was seen", () => {
  const known = listingsByClass(
    [file(null, { X: "2024-03-04", NEW: true }), file(JULY, { X: false }), file(null, { Y: true }, { seenOn: AUGUST })],
    names,
  );
  expect(known.get("X")).toMatchObject({ multiplyListed: false, firstTraded: "2024-03-04", seenOn: JULY });
  expect(["Y", "NEW"].map((id) => known.get(id).seenOn)).toEqual([AUGUST, null]);
});

test.each([
  ["has the old symbol alone", ["OLD", "EARLIEST"], "2024-10-01", "LAST"],
  ["has the new symbol too", ["OLD", "NEW"], "2024-10-01", "OLD"],
  ["has the class's latest symbol too", ["OLD", "LAST"], "2024-10-01", "OLD"],
  ["was imported before the rename", ["OLD", "NEW"], "2024-07-31", "LAST"],
])("an undated directory that %s", (_case, symbols, importedOn, id) => {
  const chain = new Names([
    { day: JULY, from: "EARLIEST", to: "OLD" },
    { day: AUGUST, from: "OLD", to: "NEW" },
    { day: SEPTEMBER, from: "NEW", to: "LAST" },
  ]);
  const read = undatedReader(new Set(symbols), importedOn, chain);
  expect(["OLD", "OTHER"].map(read)).toEqual([id, "OTHER"]);
});

test("an undated file's class may be renamed, and then lose its new symbol", () => {
  const renames = new Names([
    { day: JULY, from: "A", to: "B" },
    { day: AUGUST, from: "C", to: "B" },
  ]);
  expect([...listingsByClass([file(null, { A: true })], renames).keys()]).toEqual([`B~${AUGUST}`]);
});

test.each([
  ["a class that gave it up", { from: "B", to: "C" }, ["C"]],
  ["the first class to take it", { from: "C", to: "B" }, [`B~${JULY}`, `B~${AUGUST}`]],
])("a symbol in an undated file means %s, and not a later taker", (_case, rename, ids) => {
  const renames = new Names([
    { day: JULY, ...rename },
    { day: AUGUST, from: "A", to: "B" },
  ]);
  expect([...listingsByClass([file(null, { B: true })], renames).keys()]).toEqual(ids);
});
