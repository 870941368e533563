import type { Effect, ListChange } from "../../ledger/entry.js";
import type { Rename } from "../../rules/classes/renames.js";

export interface Pair<T> {
  was: T;
  is: T;
}

/** An effect as members read it: a change that is withdrawn and announced again has only moved. */
export interface SortedEffect<C> {
  announced: C[];
  withdrawn: C[];
  renamed: Rename[];
  renamesWithdrawn: Rename[];
  moved: Pair<C>[];
  lastPennyDayMoved: Pair<C>[];
  /** The same days, on another basis. */
  restated: Pair<C>[];
  renamesMoved: Pair<Rename>[];
}

function pairUp<T>(
  announced: readonly T[],
  withdrawn: readonly T[],
  keyOf: (item: T) => string,
): { pairs: Pair<T>[]; added: T[]; dropped: T[] } {
  const [pairs, added, dropped]: [Pair<T>[], T[], T[]] = [[], [], [...withdrawn]];
  for (const is of announced) {
    const at = dropped.findIndex((was) => keyOf(was) === keyOf(is));
    if (at < 0) added.push(is);
    else pairs.push({ was: dropped.splice(at, 1)[0] as T, is });
  }
  return { pairs, added, dropped };
}

export function sortEffect<C extends ListChange>(
  effect: Omit<Effect, "announced" | "withdrawn"> & { announced: C[]; withdrawn: C[] },
): SortedEffect<C> {
  const sameDay = pairUp(effect.announced, effect.withdrawn, (c) => `${c.action} ${c.symbol} ${c.effective}`);
  const changes = pairUp(sameDay.added, sameDay.dropped, ({ action, symbol }) => `${action} ${symbol}`);
  const renames = pairUp(effect.renamed, effect.renamesWithdrawn, ({ from, to }) => `${from} ${to}`);
  return {
    announced: changes.added,
    withdrawn: changes.dropped,
    renamed: renames.added,
    renamesWithdrawn: renames.dropped,
    moved: changes.pairs,
    lastPennyDayMoved: sameDay.pairs.filter(({ was, is }) => was.lastPennyDay !== is.lastPennyDay),
    restated: sameDay.pairs.filter(({ was, is }) => was.lastPennyDay === is.lastPennyDay),
    renamesMoved: renames.pairs,
  };
}
