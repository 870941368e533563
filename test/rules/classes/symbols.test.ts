import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseSymbol, withoutRootDigit } from "../../../core/rules/classes/symbols.js";
import { describeWithSharedData, sharedData } from "../../support/shared.js";

const series = (root, expiration, right, strike) => ({ root, series: { expiration, right, strike } });

describe("classes and roots", () => {
  it.each([
    ["F", "F"],
    [" aapl\t", "AAPL"],
    ["BYND1", "BYND1"],
    ["2spy", "2SPY"],
    ...["BRK.B", "brk/b", "BRK-B", "BRK B", "BRK_B"].map((text) => [text, "BRKB"]),
    ["BRK.B1", "BRKB1"],
  ])("%j is %s", (text, root) => {
    expect(parseSymbol(text)).toEqual({ root, series: null });
  });

  it.each([
    ["BYND1", "BYND"],
    ["2SPY", "SPY"],
    ["2BYND1", "BYND"],
    ["SPXW", null],
    ["A1B", null],
  ])("%s without its digit is %s", (root, base) => {
    expect(withoutRootDigit(root)).toBe(base);
  });
});

describe("series", () => {
  it.each([
    ["O:SDS1220204C00003000", series("SDS1", "2022-02-04", "CALL", "3.00")],
    [".BABA2251017C145", series("BABA2", "2025-10-17", "CALL", "145.00")],
    [".spy240229p480.5", series("SPY", "2024-02-29", "PUT", "480.50")],
    [".F270115C.5", series("F", "2027-01-15", "CALL", "0.50")],
    ["C     270115C00000125", series("C", "2027-01-15", "CALL", "0.125")],
    ["P270115P99999999", series("P", "2027-01-15", "PUT", "99999.999")],
    ["O270115C00050000", series("O", "2027-01-15", "CALL", "50.00")],
    ["o:o270115c00050000", series("O", "2027-01-15", "CALL", "50.00")],
    ["GOOGL1270115C00100000", series("GOOGL1", "2027-01-15", "CALL", "100.00")],
    ["2SPY  270115P00512340", series("2SPY", "2027-01-15", "PUT", "512.34")],
    ["BRK B 270115C00495000", series("BRKB", "2027-01-15", "CALL", "495.00")],
  ])("%s", (text, parts) => {
    expect(parseSymbol(text)).toEqual(parts);
  });

  it("reads every form of any series alike, from the right", () => {
    const root = fc.stringMatching(/^[1-4]?[A-Z]{1,4}[1-9]?$/);
    const date = fc.date({ min: new Date("2000-01-01"), max: new Date("2099-12-31"), noInvalidDate: true });
    const strike = fc.integer({ min: 1, max: 99_999_999 });
    fc.assert(
      fc.property(root, date, fc.constantFrom("CALL", "PUT"), strike, (name, instant, right, thousandths) => {
        const day = instant.toISOString().slice(0, 10);
        const middle = day.slice(2).replaceAll("-", "") + right[0];
        const tail = middle + String(thousandths).padStart(8, "0");
        const expected = series(name, day, right, (thousandths / 1000).toFixed(3).replace(/0$/, ""));
        for (const text of [
          name.padEnd(6) + tail,
          name + tail,
          `O:${name}${tail}`,
          `.${name}${middle}${thousandths / 1000}`,
        ]) {
          expect(parseSymbol(text)).toEqual(expected);
          expect(parseSymbol(text.toLowerCase())).toEqual(expected);
        }
      }),
      { numRuns: 500 },
    );
  });
});

describe("refusals", () => {
  it.each(
    [
      "",
      "123",
      "18.12",
      "AAPL!",
      "ＡＡＰＬ",
      "AAPL MSFT",
      "AAPL240614",
      "F240614C1",
      "240614C00100000",
      "AAPL240614X00100000",
      "AAPL240614C0010000",
      "AAPL240614C001000000",
      "AAPL24614C00100000",
      "AAPL230229C00100000",
      "AAPL241314C00100000",
      "AAPL20240614C00100000",
      ".AAPL20240614C100",
      ".AAPL240614C",
      "ſpy",
      "A".repeat(100_000),
    ].map((text) => [text.slice(0, 30), text]),
  )("%j", (_, text) => {
    expect(() => parseSymbol(text)).toThrow(expect.objectContaining({ code: "BAD_SYMBOL" }));
  });

  it("gives a root that reads as itself, or BAD_SYMBOL, for any text", () => {
    const pieces = fc.constantFrom("A", "c", "P", "1", "O:", ".", " ", "/", "240614", "00100000", "\n", "é");
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 7 }), (parts) => {
        let root = "";
        try {
          ({ root } = parseSymbol(parts.join("")));
        } catch (error) {
          return error.code === "BAD_SYMBOL";
        }
        return /^[A-Z0-9]+$/.test(root) && parseSymbol(root).root === root;
      }),
      { numRuns: 3000 },
    );
  });
});

describeWithSharedData("symbols from other projects' tests and bug reports", () => {
  it("are read into the same parts", () => {
    const [, ...rows] = readFileSync(sharedData("symbols/osi.csv"), "utf8").trim().split(/\r?\n/);
    expect(rows.length).toBeGreaterThan(30);
    for (const [symbol, root, expiration, right, strike] of rows.map((row) => row.split(","))) {
      const expected = series(
        root.replace(".", ""),
        expiration,
        right === "C" ? "CALL" : "PUT",
        strike.replace(/0$/, ""),
      );
      for (const text of [symbol, symbol.toLowerCase(), `O:${symbol.replaceAll(" ", "")}`]) {
        expect(parseSymbol(text), text).toEqual(expected);
      }
    }
  });
});
