import type { Calendar } from "../calendar/calendar.js";
import { compareText, type Day, laterOf } from "../calendar/dates.js";
import type { Referents } from "../classes/recorded-symbols.js";
import { type ClassId, isDisplaced } from "../classes/renames.js";
import { type Finding, PROVISION_LABELS } from "../jobs/decision.js";
import { classesJoining } from "../paragraphs/e-corporate-actions.js";
import { protectionEnd } from "../paragraphs/protection.js";
import { type EventFact, type Facts, hasStarted, plannedStart, type RecordedDecision } from "./recorded-facts.js";
import { type Cause, Roster } from "./spells.js";
import { approvedDay, verdictOn } from "./verdicts.js";

export interface Delisting {
  type: "delisted" | "ineligible";
  day: Day;
  lastExpiration: Day | null;
  /** The day on which a member leaves; null while the last expiration is unknown. */
  exit: Day | null;
  entry: number;
}

/** The order within a day. Renames need no step: classes are identified across them. */
const PHASES = [
  "delisting",
  "exit",
  "removal",
  "listed-addition",
  "c",
  "d",
  "corporate-action",
  "same-day-screen",
  "amendment",
] as const;
type Phase = (typeof PHASES)[number];

/** Applies the facts in date order, whatever order they were recorded in. */
export class Replay {
  readonly roster: Roster;
  readonly delistings = new Map<ClassId, Delisting>();
  /** Those that a correction ended. */
  readonly endedDelistings: (Delisting & { classId: ClassId; until: Day })[] = [];
  readonly #struck = new Map<ClassId, { day: Day; wasMember: boolean }>();
  readonly #keptOn = new Map<ClassId, Day>();
  /** Each day's last correction of each class, by day and class. */
  readonly #corrections = new Map<string, "add" | "remove">();
  readonly #steps: { day: Day; phase: number; apply: () => void }[] = [];
  readonly #start: Day;

  constructor(
    private readonly facts: Facts,
    private readonly referents: Referents,
    private readonly calendar: Calendar,
  ) {
    this.roster = new Roster(referents.names, calendar);
    this.#start = plannedStart(facts).day;
    this.#planDelistings();
    if (hasStarted(facts)) {
      this.#planAdoption();
      for (const decision of facts.decisions.toSorted((a, b) => compareText(a.day, b.day))) {
        if (!decision.findings.some(({ month }) => month)) continue;
        const classOf = referents.inDecision(decision);
        for (const finding of decision.findings) this.#planFinding(decision, finding, classOf(finding.symbol));
      }
      this.#planCorporateActions();
      this.#planAmendments();
    }
    for (const step of this.#steps.sort((a, b) => compareText(a.day, b.day) || a.phase - b.phase)) step.apply();
  }

  #at(day: Day, phase: Phase, apply: () => void): void {
    this.#steps.push({ day, phase: PHASES.indexOf(phase), apply });
  }

  #planAdoption(): void {
    const { adoption } = this.facts;
    if (!adoption) return;
    for (const { symbol, protectedThrough } of adoption.members) {
      const cause: Cause = { provision: "adopted", entry: adoption.entry, protectedThrough };
      const id = this.referents.names.classOf(symbol, adoption.on);
      this.#at(adoption.on, "listed-addition", () => this.roster.join(id, adoption.on, cause));
    }
  }

  #planFinding(decision: RecordedDecision, finding: Finding, id: ClassId): void {
    const { kind, provision, month, flag } = finding;
    if (!month || (kind !== "add" && kind !== "remove" && kind !== "candidate")) return;
    const ruleDay = this.calendar.firstTradingDay(month);
    const cause: Cause = { provision, entry: decision.entry, flag };
    if (kind === "remove") {
      this.#at(ruleDay, "removal", () => this.#remove(id, ruleDay, decision.asOf, cause));
      return;
    }
    const day = kind === "add" ? ruleDay : this.#approvedDay(decision, finding, id, ruleDay);
    if (!day) return;
    const screened = provision === "c" || provision === "d";
    const sameDay = screened && day === this.calendar.nextOrSame(decision.day);
    const protectedThrough = protectionEnd(provision, day, decision.policy["full-year"], this.calendar);
    this.#at(day, sameDay ? "same-day-screen" : screened ? provision : "listed-addition", () =>
      this.#add(id, day, decision.asOf, { ...cause, protectedThrough }),
    );
  }

  /** 6.72A-O(c) and (d) say "may". */
  #approvedDay(screen: RecordedDecision, candidate: Finding, id: ClassId, ruleDay: Day): Day | null {
    if (screen.policy.approval === "automatic") return ruleDay;
    const verdict = verdictOn(this.facts, screen, candidate, this.referents.names.renamesOf(id));
    return verdict ? approvedDay(verdict, ruleDay, this.calendar) : null;
  }

  #add(id: ClassId, day: Day, decidedOn: Day, cause: Cause): void {
    const member = this.roster.current(id);
    const delisting = this.delistings.get(id);
    const struck = this.#struck.get(id);
    // A member struck off on a job's own day is a non-member to that job, which may then add it.
    const cancelled = struck && (struck.day > decidedOn || (struck.day === decidedOn && !struck.wasMember));
    const why =
      (member && `it had joined on ${member.since} under ${PROVISION_LABELS[member.provision]}`) ||
      (delisting && `it was ${delisting.type} from ${delisting.day}`) ||
      (isDisplaced(id) && !this.referents.names.symbolOf(id, day) && "a rename gave its symbol to another class") ||
      (cancelled && `a correction took it off the list on ${struck.day}`);
    if (why) this.roster.lapse(id, day, "add", cause, why);
    else this.roster.join(id, day, cause);
  }

  #remove(id: ClassId, day: Day, decidedOn: Day, cause: Cause): void {
    const member = this.roster.current(id);
    const delisting = this.delistings.get(id);
    const why =
      (delisting && `it was ${delisting.type} from ${delisting.day}, so (f) governs its exit`) ||
      (!member && "it had already left") ||
      (member && member.since > decidedOn && `it was added again on ${member.since}`) ||
      (this.#keptOn.get(id) === decidedOn && `a correction kept it in on ${decidedOn}`);
    if (why) this.roster.lapse(id, day, "remove", cause, why);
    else this.roster.leave(id, day, cause);
  }

  /** 6.72A-O(f): a member stays until its last series has expired. A later event may supply or replace that day. */
  #planDelistings(): void {
    for (const event of this.facts.events.toSorted((a, b) => compareText(a.date, b.date))) {
      if (event.type !== "delisted" && event.type !== "ineligible") continue;
      const { type, lastExpiration, entry } = event;
      const day = this.calendar.nextOrSame(event.date);
      const id = this.referents.inEvent(event, event.symbol);
      // No exit is dated before the event that brings it, or on the day that the record starts.
      const exit = lastExpiration && laterOf(this.calendar.next(laterOf(lastExpiration, this.#start)), day);
      this.#at(day, "delisting", () => {
        const earlier = this.delistings.get(id);
        if (earlier && !exit) return;
        this.delistings.set(id, { type: earlier?.type ?? type, day: earlier?.day ?? day, lastExpiration, exit, entry });
      });
      if (!exit) continue;
      this.#at(exit, "exit", () => {
        const standing = this.delistings.get(id);
        if (standing?.exit !== exit || !this.roster.current(id)) return;
        this.roster.leave(id, exit, { provision: "f", entry: standing.entry });
      });
    }
  }

  #planCorporateActions(): void {
    const byDay = new Map<Day, { event: EventFact; classes: ClassId[] }[]>();
    for (const event of this.facts.events) {
      if (event.type !== "corporate-action") continue;
      const day = this.calendar.nextOrSame(event.date);
      const classes = [event.symbol, event.other].map((symbol) => this.referents.inEvent(event, symbol));
      byDay.set(day, [...(byDay.get(day) ?? []), { event, classes }]);
    }
    for (const [day, actions] of byDay) {
      this.#at(day, "corporate-action", () => {
        // The day's corrections are applied last, but they hold from its start.
        const isMember = (id: ClassId): boolean => {
          const correction = this.#corrections.get(`${day} ${id}`);
          return correction ? correction === "add" : this.roster.current(id) !== null;
        };
        for (const [id, { event }] of classesJoining(actions, isMember)) {
          const protectedThrough = protectionEnd("e", day, event.fullYear, this.calendar);
          this.#add(id, day, day, { provision: "e", entry: event.entry, protectedThrough });
        }
      });
    }
  }

  #planAmendments(): void {
    for (const { action, symbol, on, protectedThrough, entry, knew } of this.facts.amendments) {
      // It corrected a list that a later one has replaced.
      if (this.facts.adoption && on < this.#start) continue;
      const day = on <= this.#start ? this.#start : this.calendar.nextOrSame(on);
      const id = this.referents.asKnown(on, knew)(symbol);
      const cause: Cause = { provision: "amended", entry, protectedThrough };
      this.#corrections.set(`${day} ${id}`, action);
      this.#at(day, "amendment", () => (action === "add" ? this.#admit(id, day, cause) : this.#strike(id, day, cause)));
    }
  }

  #admit(id: ClassId, day: Day, cause: Cause): void {
    const delisting = this.delistings.get(id);
    if (delisting) this.endedDelistings.push({ ...delisting, classId: id, until: day });
    this.delistings.delete(id);
    const member = this.roster.current(id);
    if (member) this.#keptOn.set(id, day);
    this.roster.join(id, day, {
      ...cause,
      protectedThrough: cause.protectedThrough ?? member?.protectedThrough ?? null,
    });
  }

  #strike(id: ClassId, day: Day, cause: Cause): void {
    this.#struck.set(id, { day, wasMember: this.roster.current(id) !== null });
    this.roster.leave(id, day, cause);
  }
}
