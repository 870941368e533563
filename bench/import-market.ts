// A generated whole market, in the layout of OCC's volume query.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Day } from "../core/rules/calendar/dates.js";

export const CLASSES = 5500;

const EXCHANGES = "CBOE AMEX PHLX ARCA ISE BOX NSDQ BATS C2 NOBO MIAX GEM EDGX MCRY MPRL EMLD MEMX SPHR".split(" ");

/** Distinct, of one to four letters, and in no order of volume. */
export const SYMBOLS: string[] = Array.from({ length: CLASSES }, (_, rank) => {
  let symbol = "";
  for (let rest = ((rank * 7919) % 40_009) + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    symbol = String.fromCharCode(65 + ((rest - 1) % 26)) + symbol;
  }
  return symbol;
});

/** In OCC's order, by root. So FLEX roots, which start with a digit, come first and apart from their classes. */
const ROOTS = SYMBOLS.flatMap((symbol, rank) => {
  const others = rank < 100 ? [`1${symbol}`, `2${symbol}`] : rank % 25 === 0 ? [`${symbol}1`] : [];
  return [symbol, ...others].map((root) => ({ symbol, root, rank }));
}).sort((a, b) => (a.root < b.root ? -1 : 1));

const occDate = (day: Day): string => `${day.slice(5, 7)}/${day.slice(8)}/${day.slice(0, 4)}`;

export function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 0) / 2 ** 32;
  };
}

export const OCC_HEADER = "quantity,underlying,symbol,actype,porc,exchange,actdate";

/** Busier classes trade more, on more exchanges and under more roots. Every trade has both its sides. */
export function occRows(day: Day): string[] {
  const random = seeded(Number(day.replaceAll("-", "")));
  const date = occDate(day);
  const rows: string[] = [];
  for (const { symbol, root, rank } of ROOTS) {
    const reach = root === symbol ? Math.min(EXCHANGES.length, Math.round(random() + 10_700 / (rank + 300))) : 1;
    const first = Math.floor(random() * EXCHANGES.length);
    for (let index = 0; index < reach; index++) {
      const tail = `${EXCHANGES[(first + index) % EXCHANGES.length]},${date}`;
      for (const right of "CP") {
        const contracts = 2 + Math.floor((random() * 400_000) / (rank + 1));
        const customers = 1 + Math.floor(random() * contracts);
        const firms = random() < 0.15 ? 1 + Math.floor((random() * contracts) / 2) : 0;
        rows.push(`${customers},${symbol},${root},C,${right},${tail}`);
        if (firms) rows.push(`${firms},${symbol},${root},F,${right},${tail}`);
        rows.push(`${2 * contracts - customers - firms},${symbol},${root},M,${right},${tail}`);
      }
    }
  }
  return rows;
}

/** Writes a file for each day. Days after the first `distinct` repeat their figures, which is much quicker. */
export function writeDays(folder: string, days: Day[], distinct: number, text: (day: Day) => string): string[] {
  mkdirSync(folder, { recursive: true });
  const samples = days.slice(0, distinct).map((day) => {
    const bytes = Buffer.from(text(day));
    const dates: number[] = [];
    for (let at = bytes.indexOf(occDate(day)); at >= 0; at = bytes.indexOf(occDate(day), at + 1)) dates.push(at);
    return { bytes, dates };
  });
  return days.map((day, index) => {
    const { bytes, dates } = samples[index % distinct] as (typeof samples)[number];
    const date = Buffer.from(occDate(day));
    for (const at of dates) bytes.set(date, at);
    const path = join(folder, `${day}.csv`);
    writeFileSync(path, bytes);
    return path;
  });
}
