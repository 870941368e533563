import type { Entry, ListChange } from "../core/ledger/entry.js";
import { bookOf, changesOf, membersOn, snapshotOf } from "../core/program/asking/lists.js";
import { listChange } from "../core/program/effect.js";
import { type Notice, noticesOf } from "../core/program/publishing/notices.js";
import type { State } from "../core/program/state.js";
import { compareText, type Day } from "../core/rules/calendar/dates.js";
import type { Rename } from "../core/rules/classes/renames.js";
import { ALL_PENNY_CLASSES, type Ladder } from "../core/rules/increments/ladders.js";
import type { Snapshot } from "../core/rules/increments/snapshot.js";
import { type Member, timelineOf } from "../core/rules/membership/members-by-day.js";
import { publicSnapshot } from "./public-snapshot.js";

export interface SiteOptions {
  /** The publisher's name, for headings and the feed. */
  exchange?: string | undefined;
  /** The address of the site's folder, ending in a slash. It makes the feed's links absolute. */
  baseUrl?: string | undefined;
}

export interface OtherRule {
  root: string;
  ladder: Ladder;
  from: Day;
}

/** What may be said in public. Pages are made from this and never see the record. */
export interface Publication extends SiteOptions {
  on: Day;
  /** The hash and time of the record's first entry, which identify it for ever. Null while it is empty. */
  origin: { hash: string; recordedAt: string } | null;
  snapshot: Snapshot;
  /** Null if no list is in force on that day. */
  members: Member[] | null;
  /** The day on which each member that is due to leave does so, by its symbol in `members`. */
  leaving: ReadonlyMap<string, Day>;
  provisional: boolean;
  upcoming: ListChange[];
  upcomingRenames: Rename[];
  /** Those in force, and those still to come. */
  otherRules: OtherRule[];
  /** Newest first. */
  notices: Notice[];
}

export function publicationOf(entries: readonly Entry[], state: State, on: Day, options: SiteOptions): Publication {
  const [book, whole, [first]] = [bookOf(state), snapshotOf(state), entries];
  const inForce = whole.start !== null && whole.start <= on;
  const upcoming = changesOf(state).filter(({ effective }) => effective > on);
  const ladderOf = ({ symbol, ladder }: Member): Ladder =>
    book.otherRule(symbol, on) ? book.standing(symbol, on).ladder : ladder;
  return {
    exchange: options.exchange,
    baseUrl: options.baseUrl,
    on,
    origin: first ? { hash: first.hash, recordedAt: first.recordedAt } : null,
    snapshot: publicSnapshot(whole),
    // Readers take the list for the increments, so it shows those of another rule where one applies.
    members: inForce ? membersOn(state, on).map((member) => ({ ...member, ladder: ladderOf(member) })) : null,
    leaving: new Map(
      upcoming
        .filter(({ action }) => action === "remove")
        .map(({ classId, effective }) => [book.names.symbolOf(classId, on) ?? "", effective] as const)
        .reverse(),
    ),
    provisional: inForce && book.provisionalWarning(on) !== null,
    upcoming: upcoming.map(listChange),
    upcomingRenames: timelineOf(state.facts)
      .memberRenames.filter(({ day }) => day > on)
      .sort((a, b) => compareText(a.day, b.day)),
    otherRules: whole.increments
      .filter(
        (row) => !ALL_PENNY_CLASSES.has(row.root) && row === book.otherRule(row.root, row.from > on ? row.from : on),
      )
      .map(({ root, ladder, from }) => ({ root, ladder, from }))
      .sort((a, b) => compareText(a.root, b.root) || compareText(a.from, b.from)),
    notices: noticesOf(entries).reverse(),
  };
}
