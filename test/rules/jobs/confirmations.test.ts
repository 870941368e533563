import { expect, test } from "vitest";
import {
  adopted,
  closed,
  corporateAction,
  corrected,
  dataOf,
  decided,
  delisted,
  filler,
  listingFile,
  priced,
  reviewed,
  rulingOf,
  waitsFor,
} from "../../support/rules.js";

test.each([
  ["january-additions", ["took-effect IN b1 null", "lapsed NOT b1 it was delisted from 2024-12-10"]],
  ["april-removals", ["lapsed KEPT b2 it was added again on 2024-12-10", "took-effect OUT b2 null"]],
])("%s confirms what takes effect and what lapsed", (job, expected) => {
  const entries = [
    adopted("2023-06-01", ["OUT", "KEPT", "M", "GONE"]),
    decided("annual-review", "2023", [
      ["add", "OLD", "b1", "2024-01"],
      ["remove", "GONE", "b2", "2024-04"],
    ]),
    reviewed({ add: ["IN", "NOT"], remove: ["OUT", "KEPT"] }),
    delisted("2024-12-10", "NOT"),
    corrected("2024-12-10", "add", "KEPT"),
    ...["2025-01-02", "2025-04-01"].map((day, at) => corporateAction(day, "M", `SPUN${at}`)),
  ];
  const { findings, ...rest } = rulingOf(job, "2025", entries);
  expect(findings.map(({ kind, symbol, provision, flag }) => `${kind} ${symbol} ${provision} ${flag}`)).toEqual(
    expected,
  );
  expect(rest).toEqual({ tables: [], notes: [] });
});

const FRIDAY = "2024-08-16";
const friday = (entries, closes, listings = []) =>
  rulingOf("expiration-friday", "2024-08", entries, dataOf({ closes: [closes], listings }));
const start = adopted("2024-06-03", ["M"]);

test("the Expiration Friday check waits only for a day with no closes at all", () => {
  expect(waitsFor(friday([start], priced("2024-08-15", { M: "1" })))).toEqual([`closes ${FRIDAY}`]);
});

test("it prices the members, and the classes that are multiply listed and trading", () => {
  const listings = [listingFile(null, { DEAR: true, CHEAP: FRIDAY, LATER: "2024-08-19", SINGLE: false, GONE: true })];
  const closes = priced(FRIDAY, { DEAR: "200", CHEAP: "199.99", SINGLE: "1", STOCK: "1" });
  const { tables, notes } = friday([start, delisted("2024-08-01", "GONE")], closes, listings);
  const row = (symbol, close, listing, outcome) => ({ symbol, rank: null, volume: 0, close, listing, outcome });
  const rows = [
    row("CHEAP", "199.99", "stated", "passed-price"),
    row("DEAR", "200", "stated", "failed-price"),
    row("M", null, "unknown", "unpriced"),
  ];
  expect(tables).toEqual([{ test: "price", from: "2024-08", to: "2024-08", priceDay: FRIDAY, rows }]);
  expect(notes).toEqual(["1 of 2 priced classes closed below $200.", "No close for M."]);
});

test("without listing facts it prices every symbol", () => {
  expect(friday([start], priced(FRIDAY, { M: "1", A: "1", B: "200" })).notes).toEqual([
    "2 of 3 priced classes closed below $200.",
  ]);
});

test.each([
  [20, "F019, F020."],
  [21, "F019, F020 and 1 more."],
])("of %i unpriced classes it names twenty", (length, ending) => {
  const members = Array.from({ length }, (_, at) => filler(at + 1));
  expect(friday([adopted("2024-06-03", members)], priced(FRIDAY, { A: "1" })).notes[1].slice(-ending.length)).toBe(
    ending,
  );
});

test.each([
  ["2024-07-19", null],
  ["2024-07-22", "2024-07-23"],
  [FRIDAY, "2024-08-19"],
  ["2024-08-19", null],
])("August's check, and an exit after series that expire on %s", (lastExpiration, leaves) => {
  const entries = [
    adopted("2024-06-03", ["M", "X"]),
    delisted("2024-07-01", "M", lastExpiration),
    corrected("2024-08-01", "remove", "X"),
  ];
  expect(friday(entries, priced(FRIDAY, { M: "1" })).findings).toMatchObject(
    leaves ? [{ kind: "exit", symbol: "M", provision: "f", flag: expect.stringContaining(leaves) }] : [],
  );
});

test("a check that a closure moved to Thursday still confirms the Friday's exit", () => {
  const entries = [start, delisted("2024-07-01", "M", FRIDAY), closed(FRIDAY)];
  expect(friday(entries, priced("2024-08-15", { M: "1" })).findings).toMatchObject([{ symbol: "M" }]);
});
