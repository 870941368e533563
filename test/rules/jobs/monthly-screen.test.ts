import { expect, test } from "vitest";
import { calendar, contractsAt, delisted, filler, screen, traded, waitsFor } from "../../support/rules.js";

test("it waits for each day without volume, and names the closes if there are none", () => {
  const waits = waitsFor(screen({ from: "2024-04", priceDays: [] }));
  expect([waits.length, waits[0], waits.at(-1)]).toEqual([21, "volume 2024-03-01", "closes 2024-08-30"]);
});

test("a month without candidates needs no closes", () => {
  expect(screen({ priceDays: [] })).toMatchObject({ findings: [], queries: [], notes: [] });
});

test("with no stated first day, a class's first daily volume is taken as its start, and the candidate says so", () => {
  const others = Object.fromEntries(Array.from({ length: 160 }, (_, at) => [filler(at + 1), 1]));
  const volume = calendar.tradingDaysOf("2024-08").map((day) => traded(day, { ...others, X: 2 }));
  expect(screen({ to: "2024-07", volume, classes: { X: { firstTraded: undefined } } }).findings).toMatchObject([
    { symbol: "X", provision: "c", flag: expect.stringContaining("in 2024-08-01, is taken as its start") },
  ]);
});

test("candidates are flagged for ties and for closes that may be adjusted", () => {
  const classes = {
    A: { contracts: { "2024-08": contractsAt(299) }, firstTraded: "2024-08-01", place: 299 },
    B: { contracts: { "2024-08": contractsAt(300) }, firstTraded: "2024-08-01" },
    C: { place: 75 },
    D: { place: 76, contracts: contractsAt(75) },
  };
  const { findings, queries, notes } = screen({ classes, maybeAdjusted: "a split" });
  const adjusted = "Its close of 50 may be split-adjusted: a split.";
  expect(notes).toEqual([expect.stringContaining("B, F300 tie"), expect.stringContaining("C, D tie")]);
  expect(findings.map(({ flag }) => flag)).toEqual([adjusted, `${notes[0]} ${adjusted}`, `${notes[1]} ${adjusted}`]);
  expect(queries).toEqual([..."ABC"].map((symbol) => ({ kind: "adjusted-close", symbol })));
});

test.each([
  ["2024-07-19", [{ kind: "reused-symbol", symbol: "F100" }]],
  ["2024-08-16", []],
  [null, [{ kind: "reused-symbol", symbol: "F100" }]],
])("a class with volume in August, whose last expiration is %s", (lastExpiration, queries) => {
  expect(screen({ facts: [delisted("2024-07-01", "F100", lastExpiration)] }).queries).toEqual(queries);
});
