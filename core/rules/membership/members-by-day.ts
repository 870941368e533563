import type { Calendar } from "../calendar/calendar.js";
import { compareText, type Day } from "../calendar/dates.js";
import { Referents } from "../classes/recorded-symbols.js";
import type { ClassId, Names, Rename } from "../classes/renames.js";
import { type Ladder, memberLadder } from "../increments/ladders.js";
import type { Provision } from "../jobs/decision.js";
import { type Delisting, Replay } from "./apply-in-date-order.js";
import { calendarOf, type Facts, hasStarted, plannedStart } from "./recorded-facts.js";
import { type Change, covers, type Spell } from "./spells.js";

export interface Member {
  symbol: string;
  ladder: Ladder;
  since: Day;
  /** What it joined under, or was last kept in under. */
  provision: Provision;
  /** Null if it has none or, for an adopted member, if the list did not say. */
  protectedThrough: Day | null;
}

/** Who is in the program on every day, past and scheduled. It follows from the facts alone, whichever jobs have run. */
export class Timeline {
  readonly calendar: Calendar;
  readonly names: Names;
  readonly referents: Referents;
  /** Null until the initial selection is decided or a list is adopted. */
  readonly start: Day | null;
  /** In date order, lapsed ones included. */
  readonly allChanges: readonly Change[];
  readonly spells: ReadonlyMap<ClassId, readonly Spell[]>;
  /** Each class's delisting as it last stood. */
  readonly delistings: ReadonlyMap<ClassId, Delisting>;
  readonly #endedDelistings: Replay["endedDelistings"];

  constructor(readonly facts: Facts) {
    const calendar = calendarOf(facts);
    this.calendar = calendar;
    this.referents = new Referents(facts.events, calendar);
    this.names = this.referents.names;
    this.start = hasStarted(facts) ? plannedStart(facts).day : null;
    const replay = new Replay(facts, this.referents, calendar);
    this.spells = replay.roster.spells;
    this.delistings = replay.delistings;
    this.#endedDelistings = replay.endedDelistings;
    this.allChanges = replay.roster.changes.toSorted(
      (a, b) =>
        compareText(a.effective, b.effective) || compareText(a.action, b.action) || compareText(a.symbol, b.symbol),
    );
  }

  get changes(): Change[] {
    return this.allChanges.filter((change) => change.lapsed === null);
  }

  /** The renames that change the published list. */
  get memberRenames(): Rename[] {
    return this.names.renames.filter(({ to, day }) =>
      this.spells.get(this.names.classOf(to, day))?.some((spell) => spell.since < day && covers(spell, day)),
    );
  }

  spellOn(id: ClassId, day: Day): Spell | null {
    return this.spells.get(id)?.find((spell) => covers(spell, day)) ?? null;
  }

  /** The delisting in force on that day, with its last expiration as finally known. */
  delistingOn(id: ClassId, day: Day): Delisting | null {
    const ended = this.#endedDelistings.find(({ classId, until }) => classId === id && day < until);
    const delisting = ended ?? this.delistings.get(id);
    return delisting && delisting.day <= day ? delisting : null;
  }

  spellsOn(day: Day): Spell[] {
    return [...this.spells.values()].flatMap((spells) => spells.filter((spell) => covers(spell, day)));
  }

  /** The day on which the class last came in from outside. New terms are no break. */
  unbrokenSince(spell: Spell): Day {
    const before = this.spells.get(spell.classId)?.find(({ until }) => until === spell.since);
    return before ? this.unbrokenSince(before) : spell.since;
  }

  membersOn(day: Day): Member[] {
    return this.spellsOn(day)
      .flatMap((spell) => {
        const { classId, provision, protectedThrough } = spell;
        const symbol = this.names.symbolOf(classId, day);
        const since = this.unbrokenSince(spell);
        return symbol ? [{ symbol, ladder: memberLadder(symbol), since, provision, protectedThrough }] : [];
      })
      .sort((a, b) => compareText(a.symbol, b.symbol));
  }
}

const timelines = new WeakMap<Facts, Timeline>();

export function timelineOf(facts: Facts): Timeline {
  const timeline = timelines.get(facts) ?? new Timeline(facts);
  timelines.set(facts, timeline);
  return timeline;
}
