// Gathers the tallies of roots into those of classes.
import { compareText, type Day } from "../../rules/calendar/dates.js";
import { withoutRootDigit } from "../../rules/classes/symbols.js";
import type { IncrementBook } from "../../rules/increments/increment-book.js";
import { addTally, hasPrices, TALLY_SIZE } from "../../rules/observed/evidence.js";
import type { Tallies } from "./tally.js";

export interface QuotedClass {
  /** In order: the days with prices, the class's symbol on each, and a tally for each. */
  days: Day[];
  symbols: string[];
  tallies: Int32Array;
}

/** FLEX options are priced in pennies whatever their class's ladder. */
export const isFlex = (root: string): boolean => /^\d/.test(root);

/** An adjusted root follows its class. One such as VIXW may have a ladder of its own, so it stands alone. */
function symbolOf(root: string, day: Day, book: IncrementBook | null): string {
  const base = withoutRootDigit(root);
  if (!base || book?.otherRule(root, day)) return root;
  return book?.classOfRoot(root, day).class ?? base;
}

/** With a record, a class is followed through its renames. Only one class's tallies are held at a time. */
export function* classesIn(all: Tallies, book: IncrementBook | null): Iterable<QuotedClass> {
  const days = all.days.all
    .map((day, number) => ({ day, tallies: all.on(number) }))
    .sort((a, b) => compareText(a.day, b.day));
  const renamed = new Set(book?.names.renames.flatMap(({ from, to }) => [from, to]));

  // By class: each root, with the days on which it belongs there if those are not all of its days.
  const members = new Map<string, { at: number; symbol: string; only: Set<Day> | null }[]>();
  const join = (id: string, at: number, symbol: string, day: Day | null): void => {
    const roots = members.get(id) ?? [];
    members.set(id, roots);
    const known = roots.find((root) => root.at === at && root.symbol === symbol);
    if (known && day) known.only?.add(day);
    else roots.push({ at, symbol, only: day && new Set([day]) });
  };
  for (const [number, root] of all.roots.all.entries()) {
    const at = number * TALLY_SIZE;
    if (isFlex(root)) continue;
    if (!withoutRootDigit(root) && !renamed.has(root)) {
      join(root, at, root, null);
      continue;
    }
    for (const { day, tallies } of days) {
      if (at >= tallies.length || !hasPrices(tallies, at)) continue;
      const symbol = symbolOf(root, day, book);
      join(book?.names.classOf(symbol, day) ?? symbol, at, symbol, day);
    }
  }

  for (const roots of members.values()) {
    const found: QuotedClass = { days: [], symbols: [], tallies: new Int32Array(days.length * TALLY_SIZE) };
    for (const { day, tallies } of days) {
      for (const { at, symbol, only } of roots) {
        if (at >= tallies.length || !hasPrices(tallies, at) || only?.has(day) === false) continue;
        if (found.days.at(-1) !== day) {
          found.days.push(day);
          found.symbols.push(symbol);
        }
        addTally(found.tallies, (found.days.length - 1) * TALLY_SIZE, tallies, at);
      }
    }
    if (found.days.length > 0) yield { ...found, tallies: found.tallies.subarray(0, found.days.length * TALLY_SIZE) };
  }
}
