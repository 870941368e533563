// Increments that come from outside the program: an operator's rows, and what published lists show.

import type { Day } from "../calendar/dates.js";
import { addDays, compareText } from "../calendar/dates.js";
import type { RootIncrement } from "../market/inputs.js";
import type { Timeline } from "../membership/members-by-day.js";
import type { Facts, ListContent } from "../membership/recorded-facts.js";
import { modeOn } from "../membership/recorded-facts.js";
import type { Ladder } from "./ladders.js";

/** From this day the root has this ladder or, if that is null, the program's again. */
export interface RuleChange {
  root: string;
  effective: Day;
  ladder: Ladder | null;
}

/** Rows come in the order recorded. Of those in force the latest to start holds, and a row replaces one of its day. */
export function ruleChanges(rows: readonly RootIncrement[]): (RuleChange & { source: string })[] {
  const byRoot = new Map<string, Map<Day, RootIncrement>>();
  for (const row of rows.toSorted((a, b) => compareText(a.from, b.from))) {
    byRoot.set(row.root, (byRoot.get(row.root) ?? new Map()).set(row.from, row));
  }
  return [...byRoot].flatMap(([root, byDay]) => {
    const own = [...byDay.values()];
    const days = [...new Set(own.flatMap(({ from, to }) => (to ? [from, addDays(to, 1)] : [from])))].sort();
    const holding = days.map((day) => own.findLast(({ from, to = day }) => from <= day && day <= to));
    return days.flatMap((effective, at) => {
      const row = holding[at];
      return row === holding[at - 1] ? [] : { root, effective, ladder: row?.ladder ?? null, source: row?.source ?? "" };
    });
  });
}

/** A row for each run of followed lists that give a root one ladder outside the program. */
export function listedIncrements(facts: Facts): RootIncrement[] {
  const rows: RootIncrement[] = [];
  const open = new Map<string, RootIncrement>();
  let before: ListContent["others"] | undefined;
  for (const { on, others } of facts.lists) {
    if (others === before || modeOn(facts, on) !== "following") continue;
    for (const [root, row] of open) {
      if (others.get(root) === row.ladder) continue;
      row.to = addDays(on, -1);
      open.delete(root);
    }
    for (const [root, ladder] of others) {
      if (open.has(root)) continue;
      const row = { from: on, root, ladder, source: `The exchange's published list of ${on}` };
      open.set(root, row);
      rows.push(row);
    }
    before = others;
  }
  return rows;
}

/** What adoption took for another rule's increments ends when a followed list takes over, or the root joins. */
export function adoptedIncrement(row: RootIncrement, timeline: Timeline): RootIncrement[] {
  const { facts, names, spells } = timeline;
  const joins = row.ladder === "PENNY" ? spells.get(names.classOf(row.root, row.from))?.[0]?.since : undefined;
  const followed = facts.lists.find(({ on }) => modeOn(facts, on) === "following")?.on;
  const [end] = [joins, followed].filter((day) => day !== undefined).sort();
  if (!end) return [row];
  return end > row.from ? [{ ...row, to: addDays(end, -1) }] : [];
}
