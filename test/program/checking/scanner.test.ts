import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { QuoteScanner } from "../../../core/intake/quotes/quote-scanner.js";
import { TableReader } from "../../../core/intake/quotes/table-reader.js";
import { check } from "./support.js";

afterEach(() => vi.restoreAllMocks());

const mostly = (usual, odd) =>
  fc.oneof({ weight: 8, arbitrary: usual }, { weight: 1, arbitrary: fc.constantFrom(...odd.split("|")) });
const CELLS = {
  symbol: mostly(
    fc.constantFrom("NICK", "PENN", "JOIN", "NICK310620C00010000", "PENN  310620P00012500", "O:JOIN310620C00010000"),
    "|nick|Total|N/A|1-Mar|BRK.B|NICK1|NICK310231C00010000|NICK20310620C00010000|NICK310620X00010000|'NICK|-NICK310620C10|NICK 6/20/31 10 C|é|#x|symbol|/ES|NICK\u00a0",
  ),
  price: mostly(
    fc.tuple(fc.nat(12), fc.stringMatching(/^(\.\d\d?|\.\d\d0000|)$/)).map((parts) => parts.join("")),
    "|0|0.00|-|N/A|#N/A|.05|5.|.|$1.05|$ -|1.050|0.125|1.0051|1,05|1,050|1,000.05|-1|1e2|MKT|@1.05|12345678.9|1 05|1.0.5|00.10",
  ),
  date: mostly(
    fc.constantFrom(
      "2030-12-31",
      "2031-01-02",
      "2031-01-02T04:59:59.123Z",
      "2031-01-02 05:00:07",
      "1925096399",
      "20310102-04:59:58",
    ),
    "|2029-01-02|01/02/2031|13/01/2031|2031-02-30|2031-01-02T00:00:00Z|2031-01-02T00:00:01Z|2031-01-02T00:00:00.5Z|2031-01-02T00:30+05:00|1925078400|1925078401|1925078400001|1925078400.5|1925096400000|10:30:15|47849.5|20310102101500|20310102259900|2031-01-02 10:00:1",
  ),
  type: mostly(fc.constantFrom("Call", "Put", "OPT"), "|STK|Equity|FUT|Vertical|MKT|é"),
  other: mostly(fc.constantFrom("7", "x", "BUY"), '|#1|Total|Grand total|Source: us|a"b|é|\t|a,b|a\nb'),
};
const KINDS = { Calls: "symbol", Puts: "symbol", bid: "price", ask: "price", right: "type", sectype: "type" };
const HEADERS = [
  "symbol,price",
  "date,symbol,bid,ask",
  "id,symbol,side,right,price,date",
  "symbol,sectype,bid,ask,strike",
  "date,Calls,bid,ask,strike,Puts,bid,ask",
  "strike,bid,ask,date",
].map((header) => header.split(","));

const dressed = (cell) =>
  fc.tuple(cell, fc.nat(24)).map(([text, how]) => [`"${text}"`, ` ${text}`, `${text} `, ` "${text}"`][how] ?? text);
const file = fc.constantFrom(...HEADERS).chain((header) => {
  const cells = header.map((name) => dressed(CELLS[KINDS[name] ?? name] ?? CELLS.other));
  const row = fc
    .tuple(fc.tuple(...cells), fc.nat(40))
    .map(([row, how]) => [row.slice(0, -1), [...row, ""], [...row, "x"], [], header][how] ?? row);
  return fc
    .tuple(
      fc.array(row, { minLength: 3, maxLength: 25 }),
      fc.constantFrom(",", ",", ";", "\t"),
      fc.constantFrom("\n", "\r\n", "\r"),
    )
    .map(([rows, delimiter, end]) => [header, ...rows].map((cells) => cells.join(delimiter) + end).join(""));
});
const options = fc.record(
  { on: fc.constant(null), decimal: fc.constantFrom("point", "comma"), dateOrder: fc.constant("dmy") },
  { requiredKeys: [] },
);

it("gives what the general reader gives, whatever is in the rows", async () => {
  const general = vi.spyOn(TableReader.prototype, "read");
  const rowsRead = { withScanner: 0, without: 0 };
  const outcome = async (text, given, how) => {
    general.mockClear();
    const result = await check(text, { symbol: "NICK", ...given }).catch((error) => error.message);
    rowsRead[how] += general.mock.calls.length;
    return result;
  };
  await fc.assert(
    fc.asyncProperty(file, options, async (text, given) => {
      const scanned = await outcome(text, given, "withScanner");
      const off = vi.spyOn(QuoteScanner, "of").mockReturnValue(undefined);
      const expected = await outcome(text, given, "without");
      off.mockRestore();
      expect(scanned).toEqual(expected);
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
  );
  expect(rowsRead.withScanner).toBeLessThan(0.85 * rowsRead.without);
});

it("dates a run of timestamps as the general reader does", async () => {
  const clock = fc.tuple(
    fc.constantFrom("00", "0", "04", "05", "10", "12", "23", "24"),
    fc.constantFrom(":00", ":00", ":29", ":31", ":61", ":0x"),
    fc.constantFrom(":00", ":00", ":01", ":00.000", ":00.001", ":0:", ""),
  );
  const zone = fc.constantFrom("", "Z", "-05:00", "+05:30", "-0030", "+10", " AM UTC", " EST");
  const clocks = fc
    .tuple(
      fc.constantFrom("2031-01-02T", "20310102-", "1/13/2031 "),
      zone,
      fc.array(clock, { minLength: 40, maxLength: 60 }),
    )
    .map(([day, zone, times]) => times.sort().map((time) => day + time.join("") + zone));
  const unix = fc
    .tuple(fc.constantFrom("", "000", "001", ".0", ".5", "0"), fc.constantFrom(1925078400, 1925096400))
    .map(([tail, midnight]) => [-101, -1, 0, 1, 0, 99, 100].map((second) => `${midnight + second}${tail}`));
  await fc.assert(
    fc.asyncProperty(fc.oneof(clocks, clocks, unix), async (times) => {
      const text = `date,symbol,price,note\n${times.map((time) => `${time},NICK,1.01,${"x".repeat(40)}\n`).join("")}`;
      const scanned = await check(text);
      const off = vi.spyOn(QuoteScanner, "of").mockReturnValue(undefined);
      const expected = await check(text);
      off.mockRestore();
      expect(scanned).toEqual(expected);
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 400) / 4 },
  );
});

it.each([
  ["quoted", (second) => `"2030-12-10","NICK310620C${String(second).padStart(8, "0")}","1.05","1.11"\r\n`],
  ["padded", (second) => `${1923145200 + second}123, NICK, 1.050000, \n`],
  ["timed", (second) => `${new Date(1923145200_000 + 1001 * second).toISOString()},NICK,-,$1.105000\n`],
])("leaves the general reader only the ends of a file of %s rows", async (_, row) => {
  const general = vi.spyOn(TableReader.prototype, "read");
  const { rows } = await check(
    `date,symbol,bid,ask\n${Array.from({ length: 500 }, (_, second) => row(second)).join("")}`,
  );
  expect(rows).toBe(500);
  expect(general.mock.calls.length).toBeLessThan(5);
});
