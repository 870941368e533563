import type { Effect, ListChange } from "../ledger/entry.js";
import { timelineOf } from "../rules/membership/members-by-day.js";
import type { Facts } from "../rules/membership/recorded-facts.js";

export const NO_EFFECT: Effect = { announced: [], withdrawn: [], renamed: [], renamesWithdrawn: [] };

export function listChange({ effective, action, symbol, provision, renewal, lastPennyDay }: ListChange): ListChange {
  return { effective, action, symbol, provision, renewal, lastPennyDay };
}

function onlyIn<T>(these: readonly T[], those: readonly T[]): T[] {
  const others = new Set(those.map((item) => JSON.stringify(item)));
  return these.filter((item) => !others.has(JSON.stringify(item)));
}

/** How the list's past and scheduled changes differ between two sets of facts; null if they do not. */
export function effectBetween(before: Facts, after: Facts): Effect | null {
  if (before === after) return null;
  const [was, is] = [timelineOf(before), timelineOf(after)];
  const [wasChanges, isChanges] = [was.changes.map(listChange), is.changes.map(listChange)];
  const effect: Effect = {
    announced: onlyIn(isChanges, wasChanges),
    withdrawn: onlyIn(wasChanges, isChanges),
    renamed: onlyIn(is.memberRenames, was.memberRenames),
    renamesWithdrawn: onlyIn(was.memberRenames, is.memberRenames),
  };
  return Object.values(effect).some((list) => list.length > 0) ? effect : null;
}
