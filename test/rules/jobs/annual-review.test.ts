import { expect, test } from "vitest";
import {
  contractsAt,
  corrected,
  dataOf,
  decided,
  edition,
  outcomeOf,
  PRACTICE,
  published,
  review,
  rulingOf,
  screened,
  switched,
  waitsFor,
} from "../../support/rules.js";

test("it waits for each day without volume, and then names the closes too", () => {
  const waits = waitsFor(review({ to: "2024-10" }));
  expect([waits.length, waits[0], waits.at(-1)]).toEqual([20, "volume 2024-11-01", "volume 2024-11-29"]);
  expect(rulingOf("annual-review", "2024", [], dataOf()).missing.at(-1)).toEqual({
    kind: "closes",
    date: "2024-11-29",
    symbol: null,
    detail: "nothing loaded",
  });
});

test("it names each input that could change the result once, in order", () => {
  const classes = { Y: { place: 8, close: null, listed: null }, X: { place: 9, close: null } };
  const ruling = review({ classes, members: ["F426"] });
  expect(waitsFor(ruling)).toEqual(["close X 2024-11-29", "close Y 2024-11-29", "listing Y"]);
  expect(ruling.missing.slice(1).map(({ detail }) => detail)).toEqual([
    expect.stringContaining("could change"),
    expect.stringContaining("multiply listed"),
  ]);
});

test("members without volume close the evidence, by symbol", () => {
  const { rows } = review({ classes: { Z: {} }, members: ["Z", "Y"] }).tables[0];
  expect(rows.slice(430)).toEqual([
    { symbol: "Y", rank: null, volume: 0, close: null, listing: "unknown", outcome: "removed" },
    { symbol: "Z", rank: null, volume: 0, close: "50", listing: "stated", outcome: "removed" },
  ]);
});

test("an addition is flagged for a tie and for a close that may be adjusted", () => {
  const classes = { A: { place: 300 }, B: { contracts: contractsAt(300) } };
  const { findings, queries, notes } = review({ classes, maybeAdjusted: "a split" });
  expect(notes).toEqual([expect.stringContaining("A, B tie")]);
  expect(findings).toMatchObject([
    { symbol: "A", flag: `${notes[0]} Its close of 50 may be split-adjusted: a split.` },
  ]);
  expect(queries).toEqual([{ kind: "adjusted-close", symbol: "A" }]);
});

const contests = (given) =>
  review(given).contested.map(({ symbol, setting, value, here, otherwise }) =>
    [symbol, setting, value, here, otherwise].join(" "),
  );
const dips = (day) => ({
  X: { place: 301, close: "200" },
  Y: { place: 9, close: { "2024-11-15": "200", "2024-11-29": "200", "2024-12-02": "200", [day]: "199" } },
});
const NEXT_301ST = "F302 top-300 below-200 outside-rank added";

test.each([
  ["nothing is close", {}, []],
  [
    "a class dips on Expiration Friday",
    { classes: dips("2024-11-15") },
    [NEXT_301ST, "Y price-day expiration-friday failed-price added"],
  ],
  [
    "it dips at the next close",
    { classes: dips("2024-12-02") },
    [NEXT_301ST, "Y price-day next-close failed-price added"],
  ],
  ["edition 1 knew no such reading", { classes: dips("2024-12-02"), facts: [edition(1)] }, [NEXT_301ST]],
  [
    "protection ends before April",
    { facts: [screened("2024-07", "F426", "d", "2024-09")] },
    ["F426 protection-tested at-removal protected removed"],
  ],
  [
    "a list says that it does, under practice",
    { members: [{ symbol: "F426", protectedThrough: "2024-12-31" }], settings: PRACTICE },
    ["F426 protection-tested at-review removed protected"],
  ],
  [
    "twelve months would have run out",
    { adoptedOn: "2023-06-01", facts: [screened("2023-08", "F426", "c", "2023-09")] },
    ["F426 full-year twelve-months protected removed", "F426 protection-tested at-removal protected removed"],
  ],
  [
    "an addition has protection of its own",
    { facts: [corrected("2024-07-01", "add", "F426", { under: "d", protectedThrough: "2025-12-31" })] },
    [],
  ],
])("what another reading would change, when %s", (_case, given, expected) => {
  expect(contests(given)).toEqual(expected);
});

test("a reading that lacks its closes contests nothing, and is noted unless they are not yet due", () => {
  const { contested, notes } = review({ classes: { X: { place: 9 } }, priceDays: ["2024-11-29"] });
  expect(contested).toEqual([]);
  expect(notes).toEqual(["Under price-day expiration-friday, missing data leaves 1 of the classes undetermined."]);
});

test.each([
  ["2024-12-31", "added", []],
  ["2025-01-02", "before-adoption", [{ kind: "missing-from-list", symbol: "X" }]],
])("a class that a list of %s lacks is %s", (adoptedOn, outcome, queries) => {
  const ruling = review({ classes: { X: { place: 9 } }, adoptedOn });
  expect([outcomeOf(ruling, "X"), ruling.queries]).toEqual([outcome, queries]);
});

test.each([
  ["2025-02-03", "2024-12-02", 2, "removed"],
  ["2025-02-03", "2024-12-03", 2, undefined],
  ["2025-02-03", "2024-12-03", 1, "removed"],
  ["2025-02-03", null, 2, "removed"],
  ["2024-12-02", "2024-12-03", 2, "removed"],
])("on a list of %s, an idle class first traded on %s, in edition %i", (adoptedOn, firstTraded, number, outcome) => {
  const ruling = review({ classes: { X: { firstTraded } }, members: ["X"], adoptedOn, facts: [edition(number)] });
  expect(outcomeOf(ruling, "X")).toBe(outcome);
});

const followed = [switched("2024-07-01", "following"), published("2024-07-01", ["F001", "F426"])];

test.each([
  ["an adopted list that gives no protection", { members: ["F426"] }, expect.stringContaining("the adopted list")],
  ["one that does", { members: [{ symbol: "F426", protectedThrough: "2023-12-31" }] }, null],
  ["a followed list", { facts: followed }, expect.stringContaining("a published list")],
  [
    "a review",
    { adoptedOn: "2023-06-01", facts: [decided("annual-review", "2023", [["add", "F426", "b1", "2024-01"]])] },
    null,
  ],
])("whether a removal is flagged for unknown protection, when the class came from %s", (_case, given, flag) => {
  expect(review(given).findings.at(-1)).toMatchObject({ kind: "remove", symbol: "F426", flag });
});
