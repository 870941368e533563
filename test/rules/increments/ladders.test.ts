import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  isValidCents,
  isValidPrice,
  LADDER_NAMES,
  LADDERS,
  roundDown,
  roundUp,
  step,
} from "../../../core/rules/increments/ladders.js";
import { formatPrice, parsePrice, priceDifference, priceOfCents } from "../../../core/rules/increments/price.js";
import { describeWithSharedData, sharedData } from "../../support/shared.js";

test.each([
  ["STANDARD", "2.95", 295, 295],
  ["STANDARD", "2.99", 295, 300],
  ["STANDARD", "3.00", 300, 300],
  ["STANDARD", "3.05", 300, 310],
  ["STANDARD", "0.04", null, 5],
  ["PENNY", "2.99", 299, 299],
  ["PENNY", "2.995", 299, 300],
  ["PENNY", "3", 300, 300],
  ["PENNY", "3.01", 300, 305],
  ["PENNY", "8.20", 820, 820],
  ["PENNY", "8.199999999999999", 815, 820],
  ["PENNY", "0", null, 1],
  ["ALL_PENNY", "3.01", 301, 301],
  ["ALL_PENNY", "3.0100000000000000001", 301, 302],
])("%s rounds %s to %s and %s cents", (ladder, text, down, up) => {
  const price = parsePrice(text);
  expect([roundDown(LADDERS[ladder], price), roundUp(LADDERS[ladder], price)]).toEqual([down, up]);
  expect(isValidPrice(LADDERS[ladder], price)).toBe(down === up);
});

test("prices are read and written exactly", () => {
  expect(["3", ".5", "2.9950", "007.10"].map((text) => formatPrice(parsePrice(text)))).toEqual([
    "3.00",
    "0.50",
    "2.995",
    "7.10",
  ]);
  expect(priceDifference(parsePrice("200"), parsePrice("200.005"))).toBe("-0.005");
  expect(priceDifference(parsePrice("0.3"), parsePrice("0.1"))).toBe("0.20");
  for (const text of ["", ".", "-1", "1e2", "1,5", "NaN", "9".repeat(13)])
    expect(() => parsePrice(text)).toThrow(/not a price/);
});

const anyLadder = fc.constantFrom(...LADDER_NAMES).map((name) => LADDERS[name]);
const anyPrice = fc.record({ cents: fc.integer({ min: 0, max: 700 }), subCent: fc.constantFrom("", "", "5", "001") });
const rungs = (tiers) =>
  Array.from({ length: 2000 }, (_, cents) => cents).filter((cents) => isValidCents(tiers, cents));

test("rounding and stepping agree with a search of the ladder", () => {
  fc.assert(
    fc.property(anyLadder, anyPrice, fc.integer({ min: 1, max: 90 }), (tiers, price, steps) => {
      const exact = price.cents + (price.subCent ? 0.5 : 0);
      const all = rungs(tiers);
      expect(roundDown(tiers, price)).toBe(all.findLast((cents) => cents <= exact) ?? null);
      expect(roundUp(tiers, price)).toBe(all.find((cents) => cents >= exact));
      expect(step(tiers, price, steps)).toBe(all.filter((cents) => cents > exact)[steps - 1]);
      expect(step(tiers, price, -steps)).toBe(all.filter((cents) => cents < exact).at(-steps) ?? null);
    }),
    { numRuns: 1000 },
  );
});

describeWithSharedData("observed quotes", () => {
  test("every price is valid on its ladder", () => {
    const rows = readFileSync(sharedData("quotes/observed-prices.csv"), "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(","));
    const ladderOf = (root) => LADDERS[{ TWX: "PENNY", SPY: "ALL_PENNY" }[root] ?? "STANDARD"];
    expect(rows.length).toBeGreaterThan(9000);
    expect(rows.filter(([root, , , cents]) => !isValidPrice(ladderOf(root), priceOfCents(Number(cents))))).toEqual([]);
  });
});
