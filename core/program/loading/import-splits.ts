// A close that is a multiple of the one before it marks a split, or a file that was adjusted for one.
import type { MonthPart } from "../../ledger/entry.js";
import { compareText } from "../../rules/calendar/dates.js";
import type { PriceDay } from "../../rules/market/inputs.js";
import { someOf } from "../../text/wording.js";
import type { PartReader } from "../program.js";

/** How many of the record's days are compared on either side of the file's. */
const NEIGHBOURS = 3;

/** Near two or three, or more than a stock moves by itself. The ratio only decides on a warning. */
function isSplitLike(a: string, b: string): boolean {
  const [low = 1, high = 1] = [Number(a), Number(b)].sort((x, y) => x - y);
  const ratio = high / low;
  return high >= 2 && (Math.abs(ratio - 2) <= 0.15 || ratio >= 2.7);
}

/** Compares each of a file's closes with the record's close before it, after it or on its day. */
export async function splitWarnings(
  reader: PartReader,
  held: readonly MonthPart[],
  days: PriceDay[],
): Promise<string[]> {
  const [first = "", last = ""] = [days[0]?.date, days.at(-1)?.date];
  const dates = [...new Set(held.flatMap(({ symbols }) => Object.keys(symbols)))].sort();
  const near = new Set([
    ...dates.filter((date) => date < first).slice(-NEIGHBOURS),
    ...dates.filter((date) => date >= first && date <= last),
    ...dates.filter((date) => date > last).slice(0, NEIGHBOURS),
  ]);
  const parts = held.filter(({ symbols }) => Object.keys(symbols).some((date) => near.has(date)));
  const recorded = (await reader.readParts<PriceDay[]>(parts.map(({ hash }) => hash))).flat();
  const own = new Set(days);
  const latest = new Map<string, { close: string; day: PriceDay }>();
  const moves = new Map<string, string>();
  // The sort is stable, so of two closes for one day the one loaded later stands.
  for (const day of [...recorded.filter(({ date }) => near.has(date)), ...days].sort((a, b) =>
    compareText(a.date, b.date),
  )) {
    for (const [row, symbol] of day.symbols.entries()) {
      const [before, close] = [latest.get(symbol), day.closes[row] as string];
      latest.set(symbol, { close, day });
      if (!before || own.has(before.day) === own.has(day) || !isSplitLike(before.close, close)) continue;
      moves.set(symbol, `${symbol} from ${before.close} on ${before.day.date} to ${close} on ${day.date}`);
    }
  }
  if (moves.size === 0) return [];
  return [
    `Against the record's other closes, some have moved by a factor like a split's: ${someOf([...moves.values()], 3)}. ` +
      "Unless there was a split between those days, one of the two files is adjusted.",
  ];
}
