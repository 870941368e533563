import { describe, expect, test } from "vitest";
import { content, lines, OCC_HEADER, occFile, read, refusal } from "./support.js";

const DAY = occFile(
  "30,AA,2AA,C,C,CBOE,06/02/2025",
  "30,AA,2AA,M,C,CBOE,06/02/2025",
  "7,AA,AA,C,P,C2,06/02/2025",
  "7,AA,AA,F,P,C2,06/02/2025",
  "4,IDX,IDXW,C,C,CBOE,06/02/2025",
);

describe("the volume query", () => {
  test("halves both sides, under the underlying, and learns roots and exchanges", async () => {
    const date = "2025-06-02";
    expect(await content(DAY)).toEqual({
      kind: "volume",
      periods: [{ date, symbols: ["AA", "IDX"], contracts: [37, 2], venues: ["*", "occ-volume-query:CBOE"] }],
      roots: [
        { root: "2AA", class: "AA", date },
        { root: "IDXW", class: "IDX", date },
      ],
      ownRoots: [{ date, roots: ["AA"] }],
    });
  });

  test("reads the same after a spreadsheet, and whatever --date-order other files need", async () => {
    const saved = DAY.replaceAll("06/02/2025,", "6/2/2025").replace(OCC_HEADER, OCC_HEADER.toUpperCase());
    expect(await content(saved)).toEqual(await content(DAY));
    expect(await content(`A title\n${DAY}`, { dateOrder: "dmy" })).toEqual(await content(DAY));
    expect(await refusal(saved.replaceAll(",", ";"))).toMatch(/--date-order/);
  });

  test("a whole-market file is month-first too, with or without quotes", async () => {
    const whole = DAY.replaceAll(",\r", "\r");
    for (const text of [whole, whole.replace(/[^,\r\n]+/g, '"$&"')]) {
      expect(await read(text, { dateOrder: "dmy" })).toMatchObject({ content: await content(DAY) });
    }
  });

  test("a file that was changed can be day-first, and says so", async () => {
    const whole = DAY.replaceAll(",\r", "\r");
    const shown = await read(`${whole}2,AA,AA,C,C,ISE,25/02/2025\r\n`);
    const told = await read(whole.replaceAll(",", ";"), { dateOrder: "dmy" });
    for (const { content, warnings } of [shown, told]) {
      expect(content.periods[0].date).toBe("2025-02-06");
      expect(warnings).toContainEqual(expect.stringMatching(/read with the day first/));
    }
  });

  test("an odd sum is rounded up, with a warning", async () => {
    const file = await read(occFile("5,AA,AA,C,C,CBOE,06/02/2025"));
    expect(file.content.periods[0].contracts).toEqual([3]);
    expect(file.warnings).toEqual([expect.stringMatching(/rounded up for: AA on 2025-06-02/)]);
  });

  test("a cut anywhere inside the last row is refused", async () => {
    for (let end = DAY.lastIndexOf("\n4,") + 2; end < DAY.length - 2; end++) {
      expect(await refusal(DAY.slice(0, end))).toMatch(/line 6: .*cut short/);
    }
  });

  test("a cut between the two sides of a trade is refused", async () => {
    const rows = [..."ABCDEFGHIJKL"].flatMap((name) =>
      [..."CM"].map((side) => `3,${name},${name},${side},C,ISE,06/02/2025`),
    );
    expect((await read(occFile(...rows))).warnings).toEqual([]);
    expect(await refusal(occFile(...rows.slice(0, -1)))).toMatch(/line 24: .* of L, .*cut short/);
  });

  test("joined days are read, and a day joined to itself is refused", async () => {
    const joined = await content(DAY.replaceAll("06/02", "06/03") + DAY);
    expect(joined.periods.map(({ date, contracts }) => `${date} ${contracts}`)).toEqual([
      "2025-06-02 37,2",
      "2025-06-03 37,2",
    ]);
    expect(joined.roots).toEqual((await content(DAY)).roots);
    expect(await refusal(DAY + DAY)).toMatch(/line 8: .*comes twice/);
  });

  test("rows pasted in again without their header are refused, in any order", async () => {
    const rows = ["C,C,ISE", "M,C,ISE", "C,P,C2", "F,P,C2"].map((kind) => `6,BB,BB,${kind},06/02/2025`);
    const other = "2,AA,AA,C,C,ISE,06/02/2025";
    for (const again of [rows, rows.toReversed(), [...rows, ...rows]]) {
      expect(await refusal(occFile(other, ...rows, ...again))).toMatch(/Every row of BB on 2025-06-02 comes again/);
    }
    const split = await read(occFile(...rows, ...rows.map((row) => row.replace("6,", "8,"))));
    expect(split.content.periods[0].contracts).toEqual([28]);
    expect(split.warnings).toEqual([expect.stringMatching(/were added to it/)]);
  });

  test.each([
    [["C,C", "M,C"], "calls"],
    [["C,C", "C,P"], "customers"],
  ])("a query for part of the volume gets a warning: %j", async (kinds, name) => {
    const rows = [..."ABCDEFGHIJKLM"].flatMap((root) =>
      kinds.map((kind) => `2,${root},${root},${kind},ISE,06/02/2025`),
    );
    expect((await read(occFile(...rows))).warnings).toEqual([expect.stringContaining(`Every row is for ${name},`)]);
    expect((await read(occFile(...rows, "2,Z,Z,F,P,ISE,06/02/2025"))).warnings).toEqual([]);
  });

  test("with a column gone, it is not taken for plain volume", async () => {
    expect(await refusal(lines("quantity,symbol,porc,actdate", "4,AA,C,06/20/2025"))).toMatch(/counts both sides/);
  });
});

describe("the fixed-width file", () => {
  const record = (underlying, root, exchange, sides, kind) =>
    `${underlying.padEnd(6)}${root.padEnd(6)}${exchange}${sides.map((n) => String(n).padStart(9, "0")).join("")}${kind}20250620`;
  const file = lines(
    "        H06022025      06022025",
    record("AA", "AA", "A", [1, 2, 3], "OSTK"),
    record("AA", "AA1", "P", [2, 0, 2], "OSTK"),
    record("IDX", "IDX", "C", [5, 5, 0], "OIND"),
    record("IDX", "FUT", "F", [900, 0, 0], "OCHF"),
  );

  test("halves both sides and leaves out futures", async () => {
    const { periods, roots, ownRoots } = await content(file);
    expect(periods).toEqual([
      { date: "2025-06-02", symbols: ["AA", "IDX"], contracts: [5, 5], venues: ["*", "occ-contract-volume:C"] },
    ]);
    expect(roots.map(({ root }) => root)).toEqual(["AA1"]);
    expect(ownRoots.flatMap((own) => own.roots)).toEqual(["AA", "IDX"]);
  });

  test("records that come again are never added in silence", async () => {
    const records = lines(...[..."ABCD"].map((exchange) => record("BB", "BB", exchange, [1, 0, 1], "OSTK")));
    expect(await refusal(file + records + records)).toMatch(/Every row of BB on 2025-06-02 comes again/);
    expect((await read(file + lines(file.split("\n")[1]))).warnings).toEqual([expect.stringMatching(/to it: line 6/)]);
    expect((await read(file + file.replaceAll("06022025", "06032025"))).warnings).toEqual([]);
  });

  test("is refused when cut, doubled or undated", async () => {
    expect(await refusal(file.slice(0, -4))).toMatch(/line 5: .*cut short/);
    expect(await refusal(file + file)).toMatch(/line 6: .*starts again/);
    expect(await refusal(file.slice(32))).toMatch(/line 1: .*--on/);
  });
});

test("the directory gives listings and roots, without futures", async () => {
  const file = lines(
    "AA1   \tAA    \tAcme, Inc.\tC\tEU\t",
    "OLD   \tAA    \tAcme, Inc.\tABC\t25000000\tEU\t",
    "IDX   \tIDX   \tAn index\tC\tIU\t",
    "FUT   \tIDX   \tA future\tFG\tFC\t",
  );
  const { listings, roots } = await content(file, { on: "2025-06-02" });
  expect(listings).toStrictEqual([
    { symbol: "AA", multiplyListed: true },
    { symbol: "IDX", multiplyListed: false },
  ]);
  expect(roots.map((link) => Object.values(link).join())).toEqual([
    "AA1,AA,2025-06-02",
    "OLD,AA,2025-06-02",
    "IDX,IDX,2025-06-02",
  ]);
  expect(await refusal(`${file}BB    \tBB    \tBolt\tA`)).toMatch(/line 5: .*cut short/);
});
