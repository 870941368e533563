import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseSymbol, tryNormalizeSymbol, withoutRootDigit } from "../../../core/rules/classes/symbols.js";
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

describe("markets", () => {
  it.each([
    ...["C.US", "c.us", "C.N", "C US", "C UN Equity", "C US Equity", "C:US", "C-US", "NYSE:C", "US.C"].map((text) => [
      text,
      "C",
    ]),
    ...["MU.O", "MU.OQ", "MU UW", "MU.NASDAQ", "MU Equity"].map((text) => [text, "MU"]),
    ...["BF-B.US", "BF/B US Equity", "BFb.N", "NYSE:BF.B"].map((text) => [text, "BFB"]),
    ["UBER.K", "UBER"],
    ["MOG.A", "MOGA"],
    ["RUT Index", "RUT"],
    ["GME.WS", "GMEWS"],
    ["TMUS", "TMUS"],
    ["CBOE:US", "CBOE"],
  ])("%j is %s, in a question and in a file", (text, root) => {
    expect([parseSymbol(text).root, tryNormalizeSymbol(text)]).toEqual([root, root]);
  });

  it.each(["$RUT", "^RUT", "$RUT.X", ".RUT", "_RUT", "I:RUT", "RUT.P", "RUT.Z"])(
    "%j is RUT only where an option is meant",
    (text) => {
      expect([parseSymbol(text).root, tryNormalizeSymbol(text)]).toEqual(["RUT", null]);
    },
  );

  it.each(["BP.L", "F.F", "T.V", "M.S", "T.TO", "SAP.DE", "BP LN Equity", "T GE", "TSX:T"])(
    "%j is no US class",
    (text) => {
      expect(tryNormalizeSymbol(text)).toBeNull();
      expect(() => parseSymbol(text)).toThrow("on a US market");
    },
  );

  it.each(["T.W", "T.R", "A.U"])("%j has no options, and is not the class that its letters spell", (text) => {
    expect(() => parseSymbol(text)).toThrow("on a US market");
  });

  it("reads McCormick's voting stock", () => expect(parseSymbol("MKC.V").root).toBe("MKCV"));
});

describe("series", () => {
  it.each([
    " -KO270115P62.5",
    "KO270115P62.5",
    "KO 270115P62.5",
    "KO----270115P00062500",
    "KO____270115P00062500",
    "US.KO270115P62500",
    "KO 01/15/2027 62.50 P",
    "KO_011527P62.5",
    "KO 15JAN27 62.5 P",
    "KO Jan15'27 62.5 PUT",
    "KO Jan 15 '27 $62.50 Put",
    "KO January 15, 2027 62.5 Put",
    "KO 100 (Weeklys) 15 JAN 27 62.5 PUT",
    "KO US 01/15/27 P62.5 Equity",
    "KO 1/15/2027 Put $62.50",
    "KO $62.5 15 Jan 27 (W) Put 100",
    "KO $62.5 Put 1/15/2027",
    "KO 01/15/2027 00:00:00 EST Put $62.50",
    "KO|20270115|62.50P",
    "KO15Jan27P62.50",
    "PUT KO 01/15/27 62.500",
  ])("%j, as a broker spells it", (text) => {
    expect(parseSymbol(text)).toEqual(series("KO", "2027-01-15", "PUT", "62.50"));
  });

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
    ["BRK/B US 01/15/27 C495 Equity", series("BRKB", "2027-01-15", "CALL", "495.00")],
    ["SPXW 1/15/2027 Call $6,100.00", series("SPXW", "2027-01-15", "CALL", "6100.00")],
    ["$XSP 01/15/2027 610.00 C", series("XSP", "2027-01-15", "CALL", "610.00")],
    ["IBM 270115C250000", series("IBM", "2027-01-15", "CALL", "250.00")],
    ["-GME1270115C5", series("GME1", "2027-01-15", "CALL", "5.00")],
    ["MAR 15MAR27 300 C", series("MAR", "2027-03-15", "CALL", "300.00")],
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
      "AAPL240614C00100",
      "AAPL 14/06/2024 100 C",
      "AAPL $100 Call 6/14",
      "AAPL 06/14/2024 100/105 C",
      "AAPL 06/14/2024 100",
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
