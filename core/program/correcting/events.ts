import { requireInCalendar } from "../../rules/calendar/calendar.js";
import { addDays, addMonths, type Day, isMonth, monthOf } from "../../rules/calendar/dates.js";
import { parseSymbol } from "../../rules/classes/symbols.js";
import { PennyError, quoted } from "../../rules/errors.js";
import { ALL_PENNY_CLASSES, LADDER_NAMES } from "../../rules/increments/ladders.js";
import type { ClassEvent, RootIncrement } from "../../rules/market/inputs.js";
import { type Timeline, timelineOf } from "../../rules/membership/members-by-day.js";
import type { Facts } from "../../rules/membership/recorded-facts.js";
import { describeEvent } from "../../text/wording.js";
import { type ActionResult, act, optionalReason, requiredReason } from "../action.js";
import { bookOf } from "../asking/lists.js";
import { loadMarketData } from "../loading/market-data.js";
import type { Program } from "../program.js";
import type { State } from "../state.js";

export const isSameEvent = (a: ClassEvent, b: ClassEvent): boolean => describeEvent(a) === describeEvent(b);

/** The timeline as it would be with these events too. They have no entry yet. */
function timelineWith(facts: Facts, events: readonly ClassEvent[]): Timeline {
  const added = events.map((event) => ({ ...event, id: "", entry: 0, fullYear: "calendar" as const }));
  return timelineOf({ ...facts, events: [...facts.events, ...added] });
}

function renameConflict(
  rename: ClassEvent & { other: string },
  all: readonly ClassEvent[],
  after: Timeline,
): string | null {
  const { calendar, names } = after;
  const day = calendar.nextOrSame(rename.date);
  const others = all.flatMap((event) =>
    event.type === "rename" && event !== rename ? [{ ...event, day: calendar.nextOrSame(event.date) }] : [],
  );
  const clash = others.find(
    (event) => event.day === day && (event.symbol === rename.symbol || event.other === rename.other),
  );
  const pair = others.find((event) => event.symbol === rename.symbol && event.other === rename.other);
  const renamedBack = others.some((event) => event.symbol === rename.other);
  const conflicting = clash ?? (renamedBack ? undefined : pair);
  if (conflicting) return `it contradicts "${describeEvent(conflicting)}". Withdraw the wrong one`;
  const eve = addDays(day, -1);
  const holder = names.classOf(rename.other, eve);
  if (after.spellOn(holder, eve) && !names.symbolOf(holder, day)) {
    return `${rename.other} is a member's symbol then. Record that class's rename first, or in the same file`;
  }
  return null;
}

/** Refuses events that cannot be, or that contradict each other or the record. */
export function checkEvents(events: readonly ClassEvent[], facts: Facts): void {
  for (const event of events) {
    requireInCalendar(event.date);
    if ("lastExpiration" in event && event.lastExpiration) requireInCalendar(addDays(event.lastExpiration, 7));
  }
  const after = timelineWith(facts, events);
  for (const event of events) {
    if (!("other" in event)) continue;
    const fault =
      event.symbol === event.other
        ? "it names the same class twice"
        : event.type === "rename" && renameConflict(event, [...facts.events, ...events], after);
    if (fault) throw new PennyError("BAD_INPUT", `Cannot record "${describeEvent(event)}": ${fault}.`);
  }
}

/** Whether volume of the weeks after a rename is still under the old symbol, as it is when a vendor lags. */
async function keepsOldSymbol(program: Program, state: State, { symbol, date }: ClassEvent): Promise<boolean> {
  const window = { from: monthOf(date), to: addMonths(monthOf(date), 1) };
  const { volume } = await loadMarketData(program, state, { asOf: date, window });
  return volume.some((period) => (isMonth(period.date) || period.date >= date) && period.symbols.includes(symbol));
}

const classesNamed = (event: ClassEvent): string[] =>
  event.type === "corporate-action" ? [event.symbol, event.other] : [event.symbol];

/** A freed symbol may be a spin-off's, or the renamed class's by mistake. Only the operator knows which. */
function freedSymbolWarnings({ facts, names, referents, calendar }: Timeline, added: readonly ClassEvent[]): string[] {
  const isNew = (event: ClassEvent): boolean => added.some((other) => isSameEvent(other, event));
  return facts.events.flatMap((event) =>
    classesNamed(event).flatMap((symbol) => {
      const day = calendar.nextOrSame(event.date);
      const left = names.lastVacated(symbol, event.type === "rename" ? addDays(day, -1) : day);
      if (!left || (event.type !== "rename" && referents.inEvent(event, symbol) === names.classOf(left.to, left.day)))
        return [];
      const newlyFreed = added.some(
        (rename) =>
          rename.type === "rename" && rename.symbol === symbol && calendar.nextOrSame(rename.date) === left.day,
      );
      if (!newlyFreed && !isNew(event)) return [];
      return `In "${describeEvent(event)}", ${symbol} is read as another class: the class that was ${symbol} is ${left.to} from ${left.day}.`;
    }),
  );
}

/** A last expiration that comes after the exit brings no class back. */
function tooLateWarnings({ changes, referents, calendar }: Timeline, added: readonly ClassEvent[]): string[] {
  return added.flatMap((event) => {
    if (!("lastExpiration" in event) || !event.lastExpiration) return [];
    const id = referents.inEvent(event, event.symbol);
    const day = calendar.nextOrSame(event.date);
    const last = changes.findLast(({ classId, effective }) => classId === id && effective < day);
    if (last?.provision !== "f" || event.lastExpiration < last.effective) return [];
    return `${event.symbol} left on ${last.effective}, before this event. To replace its last expiration, date the event earlier.`;
  });
}

/** What looks like a slip in events that are otherwise possible. */
export async function eventWarnings(program: Program, state: State, events: readonly ClassEvent[]): Promise<string[]> {
  const known = new Set(state.classes);
  const named = events.flatMap(classesNamed);
  const unknown = known.size ? [...new Set(named)].filter((symbol) => !known.has(symbol)) : [];
  const warnings = unknown.map((symbol) => `Nothing loaded so far mentions ${symbol}. Check the symbol.`);
  for (const event of events) {
    const { symbol, date } = event;
    for (const root of classesNamed(event)) {
      const owner = bookOf(state).classOfRoot(root, date).class;
      if (owner !== root)
        warnings.push(
          `${root} looks like a root of ${owner}, which it follows with no event. The event takes it for a class of its own.`,
        );
    }
    if ("lastExpiration" in event && (event.lastExpiration ?? date) < date) {
      warnings.push(
        `The last expiration of ${symbol} is before the event, so a member leaves on ${date}. Check both dates.`,
      );
    }
    if (event.type === "rename" && (await keepsOldSymbol(program, state, event))) {
      warnings.push(
        `Loaded volume still has ${symbol} after ${date}. That counts as another class's, not as ${event.other}'s. If your files lag, date the rename as they do.`,
      );
    }
  }
  const after = timelineWith(state.facts, events);
  return [...warnings, ...freedSymbolWarnings(after, events), ...tooLateWarnings(after, events)];
}

/** Of one day's last expirations for a class the latest recorded holds, so an earlier one is news again. */
function isStanding(event: ClassEvent, { events }: Facts): boolean {
  const at = events.findLastIndex((known) => isSameEvent(known, event));
  const givesExpiration = (one: ClassEvent): boolean => "lastExpiration" in one && one.lastExpiration !== null;
  const replaces = (later: ClassEvent): boolean =>
    later.symbol === event.symbol && later.date === event.date && givesExpiration(later) && givesExpiration(event);
  return at >= 0 && !events.slice(at + 1).some(replaces);
}

/** Records a corporate action, rename, delisting or ineligibility. Symbols may be in any accepted spelling. */
export function recordEvent(program: Program, given: ClassEvent, reason?: string | null): Promise<ActionResult> {
  return act(program, async (state, warnings) => {
    const symbol = parseSymbol(given.symbol).root;
    const event: ClassEvent =
      given.type === "rename" || given.type === "corporate-action"
        ? { type: given.type, date: given.date, symbol, other: parseSymbol(given.other).root }
        : {
            type: given.type,
            date: given.date,
            symbol,
            lastExpiration: "lastExpiration" in given ? given.lastExpiration : null,
          };
    if (isStanding(event, state.facts)) return null;
    checkEvents([event], state.facts);
    warnings.push(...(await eventWarnings(program, state, [event])));
    return { type: "event", event, reason: optionalReason(reason) };
  });
}

/** Records an unscheduled closure. The jobs and changes of that day move with the calendar. */
export function recordClosure(program: Program, date: Day, reason: string | null | undefined): Promise<ActionResult> {
  return act(program, (state) => {
    const why = requiredReason(reason);
    if (state.facts.closures.some((closure) => closure.date === date)) return null;
    if (!timelineOf(state.facts).calendar.isTradingDay(date)) {
      throw new PennyError("NOT_A_TRADING_DAY", `The market is already closed on ${date}.`);
    }
    return { type: "closure", date, reason: why };
  });
}

export function incrementWarnings(increments: readonly RootIncrement[]): string[] {
  const named = increments.filter(({ root }) => ALL_PENNY_CLASSES.has(root));
  return named.map(({ root }) => `The rule gives ${root} pennies at every price, so its row has no effect.`);
}

/** Gives a root the increments of another rule, from a day. */
export function recordIncrement(
  program: Program,
  given: { root: string; from: Day; ladder: string; source: string },
): Promise<ActionResult> {
  return act(program, (state, warnings) => {
    const ladder = LADDER_NAMES.find((name) => name === given.ladder.toUpperCase().replace("-", "_"));
    if (!ladder)
      throw new PennyError("BAD_INPUT", `${quoted(given.ladder)} is not a ladder. Use ${LADDER_NAMES.join(", ")}.`);
    const source = optionalReason(given.source);
    if (!source) throw new PennyError("REASON_REQUIRED", "Give the source of these increments.");
    const increment = { from: given.from, root: parseSymbol(given.root).root, ladder, source };
    const standing = state.increments.findLast(({ root, from }) => root === increment.root && from === increment.from);
    if (standing?.ladder === ladder && standing.source === source) return null;
    warnings.push(...incrementWarnings([increment]));
    return { type: "increment", increment };
  });
}

/** Something an operator recorded, with the id by which to withdraw it. */
export interface RecordedEvent {
  id: string;
  entry: number;
  type: ClassEvent["type"] | "closure" | "correction" | "increment";
  date: Day;
  symbol: string | null;
  summary: string;
}

/** The standing events, closures, corrections and other rules' increments, in date order. */
export function eventsOf({ facts, increments }: State): RecordedEvent[] {
  const row = (
    { id, entry }: { id: string; entry: number },
    type: RecordedEvent["type"],
    date: Day,
    symbol: string | null,
    summary: string,
  ): RecordedEvent => ({ id, entry, type, date, symbol, summary });
  return [
    ...facts.events.map((event) => row(event, event.type, event.date, event.symbol, describeEvent(event))),
    ...facts.closures.map((closure) => row(closure, "closure", closure.date, null, "The market is closed")),
    ...facts.amendments.map((fix) =>
      row(fix, "correction", fix.on, fix.symbol, `Correction: ${fix.action} ${fix.symbol}`),
    ),
    ...increments.map((rule) =>
      row(rule, "increment", rule.from, rule.root, `${rule.root} quotes on ${rule.ladder}: ${rule.source}`),
    ),
  ].sort((a, b) => Date.parse(a.date) - Date.parse(b.date) || a.entry - b.entry);
}
