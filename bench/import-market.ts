// A generated whole market, in the layout of OCC's volume query.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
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

const RANKS_BY_SYMBOL = SYMBOLS.map((symbol, rank) => ({ symbol, rank })).sort((a, b) =>
  a.symbol < b.symbol ? -1 : 1,
);

const occDate = (day: Day): string => `${day.slice(5, 7)}/${day.slice(8)}/${day.slice(0, 4)}`;

function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Busier classes trade more, on more exchanges and under more roots. Every trade has both its sides. */
function occDay(day: Day, seed: number): string {
  const random = seeded(seed);
  const date = occDate(day);
  const lines = ["quantity,underlying,symbol,actype,porc,exchange,actdate"];
  for (const { symbol, rank } of RANKS_BY_SYMBOL) {
    const roots = rank < 100 ? [`2${symbol}`, symbol] : rank % 25 === 0 ? [symbol, `${symbol}1`] : [symbol];
    for (const root of roots) {
      const reach = root === symbol ? Math.min(EXCHANGES.length, Math.round(random() + 10_700 / (rank + 300))) : 1;
      const first = Math.floor(random() * EXCHANGES.length);
      for (let index = 0; index < reach; index++) {
        const tail = `${EXCHANGES[(first + index) % EXCHANGES.length]},${date},`;
        for (const right of "CP") {
          const contracts = 2 + Math.floor((random() * 400_000) / (rank + 1));
          const customers = 1 + Math.floor(random() * contracts);
          lines.push(
            `${customers},${symbol},${root},C,${right},${tail}`,
            `${2 * contracts - customers},${symbol},${root},M,${right},${tail}`,
          );
        }
      }
    }
  }
  return `${lines.join("\r\n")}\r\n`;
}

/** Writes a file for each day, and returns the paths and the number of rows. */
export function writeOccDays(folder: string, days: Day[]): { paths: string[]; rows: number } {
  mkdirSync(folder, { recursive: true });
  let rows = 0;
  const paths = days.map((day) => {
    const bytes = Buffer.from(occDay(day, Number(day.replaceAll("-", ""))), "latin1");
    for (let at = bytes.indexOf(10); at < bytes.length - 1; at = bytes.indexOf(10, at + 1)) rows++;
    const path = join(folder, `${day}.csv`);
    writeFileSync(path, bytes);
    return path;
  });
  return { paths, rows };
}

/** More days, made by changing the dates in existing files, which is much quicker than generating them. */
export function copyToDays(paths: string[], folder: string, days: Day[]): void {
  for (const [index, day] of days.entries()) {
    const bytes = readFileSync(paths[index % paths.length] as string);
    const ending = Buffer.from(`${occDate(day)},\r`);
    for (let at = bytes.indexOf(10, bytes.indexOf(10) + 1); at > 0; at = bytes.indexOf(10, at + 1)) {
      bytes.set(ending, at - ending.length);
    }
    writeFileSync(join(folder, `${day}.csv`), bytes);
  }
}
