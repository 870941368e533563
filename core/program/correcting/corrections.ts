import { requireInCalendar } from "../../rules/calendar/calendar.js";
import { type Day, laterOf } from "../../rules/calendar/dates.js";
import { parseSymbol } from "../../rules/classes/symbols.js";
import { PennyError, quoted } from "../../rules/errors.js";
import { withSetting } from "../../rules/jobs/policy.js";
import { timelineOf } from "../../rules/membership/members-by-day.js";
import { knownToAmendment } from "../../rules/membership/recorded-facts.js";
import { RULE } from "../../rules/paragraphs/thresholds.js";
import { paragraph } from "../../text/wording.js";
import { type ActionResult, act, optionalReason, requiredReason } from "../action.js";
import { bookOf } from "../asking/lists.js";
import type { Program } from "../program.js";
import { isNamedBy, type State } from "../state.js";

export interface AmendInput {
  action: "add" | "remove";
  symbol: string;
  on: Day;
  /** For an addition: no review removes the class through this day. */
  protectedThrough?: Day | null;
  reason: string | null | undefined;
}

/**
 * Adds or removes a class by correction. Removing also cancels its pending addition. Adding a member keeps it in
 * against a pending removal, or gives it a protection.
 */
export function amend(program: Program, input: AmendInput): Promise<ActionResult> {
  return act(program, (state, warnings) => {
    const reason = requiredReason(input.reason);
    const { action, on, protectedThrough = null } = input;
    const timeline = timelineOf(state.facts);
    const book = bookOf(state);
    requireInCalendar(on);
    // The first list can be corrected between its selection and its first day.
    const selected = !state.facts.adoption && on >= timeline.calendar.expirationFriday(RULE.selectionMonth);
    const day = selected ? laterOf(on, RULE.firstDay) : on;
    const { root, class: symbol, classKnown } = book.standing(parseSymbol(input.symbol).root, day);
    const knew = knownToAmendment(state.facts, on, program.today());
    const id = timeline.referents.asKnown(on, knew)(symbol);
    const effective = day === timeline.start ? day : timeline.calendar.nextOrSame(day);
    const spell = timeline.spellOn(id, effective);
    if (protectedThrough && (action === "remove" || protectedThrough < on)) {
      throw new PennyError("BAD_INPUT", "Protection goes with an addition, and cannot end before it.");
    }
    const same = state.facts.amendments.findLast((fix) => fix.symbol === symbol);
    if (same?.action === action && same.on === on && same.protectedThrough === protectedThrough) return null;
    const amendment = { action, symbol, on, protectedThrough };
    if (action === "add" && spell && spell.until === null && !protectedThrough && !timeline.delistings.has(id)) {
      throw new PennyError("ALREADY_A_MEMBER", `${symbol} is a member on ${effective}, and no removal is scheduled.`);
    }
    const amendments = [...state.facts.amendments, { ...amendment, id: "", entry: 0, knew }];
    const after = timelineOf({ ...state.facts, amendments });
    if (action === "remove" && !spell && after.changes.length === timeline.changes.length) {
      throw new PennyError(
        "NOT_A_MEMBER",
        `${symbol} is not a member on ${effective}, and no addition is pending then.`,
      );
    }
    const undoing = after.changes.find(
      (change) => change.classId === id && change.effective > effective && change.action !== action,
    );
    if (undoing) {
      const does = action === "add" ? "still leaves" : "joins again";
      warnings.push(
        `${symbol} ${does} on ${undoing.effective} under ${paragraph(undoing.provision)}, which a correction of this date does not cancel.`,
      );
    }
    const delisting = action === "add" && timeline.delistingOn(id, effective);
    if (delisting)
      warnings.push(
        `From ${effective}, ${symbol} no longer counts as ${delisting.type}, and (f) does not take it out.`,
      );
    if (root !== symbol) warnings.push(`${root} is a root of ${symbol}, so this corrects the whole class.`);
    const left = timeline.names.lastVacated(symbol, on);
    if (left) warnings.push(`This is not the class that was ${symbol}, which became ${left.to} on ${left.day}.`);
    if (!classKnown) warnings.push(`Nothing loaded so far mentions ${symbol}. Check the symbol.`);
    if (effective < program.today()) warnings.push(`${effective} is past, so this changes answers about past days.`);
    return { type: "amendment", amendment, reason };
  });
}

/** A row that the record already had was stored only once, so a later file that repeated it loses it too. */
function repeatedRowWarnings({ imports }: State, id: string): string[] {
  const eventFiles = imports.filter(({ body }) => body.stored.kind === "events");
  const at = eventFiles.findIndex(({ position }) => `${position}` === id);
  if (at < 0) return [];
  return eventFiles.slice(at + 1).flatMap(({ position, body: { stored, file } }) => {
    if (stored.kind !== "events" || stored.events.length >= file.rows) return [];
    return `${file.name} (entry ${position}) may repeat rows of this file, which go too. To keep them, import it with --again.`;
  });
}

/** Takes back an event, closure, correction, verdict, increment or imported file. Its entry stays in the record. */
export function withdraw(program: Program, id: string, reason: string | null | undefined): Promise<ActionResult> {
  return act(program, (state, warnings) => {
    const why = requiredReason(reason);
    const { events, closures, amendments, verdicts } = state.facts;
    const standing =
      [...events, ...closures, ...amendments, ...verdicts, ...state.increments].some((fact) => isNamedBy(fact, id)) ||
      state.imports.some(({ position }) => `${position}` === id);
    warnings.push(...repeatedRowWarnings(state, id));
    if (standing) return { type: "withdrawal", id, reason: why };
    const kinds = "event, closure, correction, verdict, increment or import";
    throw new PennyError("NOT_FOUND", `${quoted(id)} is not the id of a standing ${kinds}.`);
  });
}

/** Changes a reading for every job that is not yet decided. */
export function setPolicy(
  program: Program,
  name: string,
  value: string,
  reason?: string | null,
): Promise<ActionResult> {
  return act(program, (state, warnings) => {
    const policy = withSetting(state.policy, name, value);
    if (JSON.stringify(policy) === JSON.stringify(state.policy)) return null;
    if (state.decisions.size)
      warnings.push("Decisions already made keep their policy, unless re-run with the current one.");
    return { type: "policy", name, value, reason: optionalReason(reason) };
  });
}
