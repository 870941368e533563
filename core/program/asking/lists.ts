// Questions answered from memory.
import { LAST_CALENDAR_DAY } from "../../rules/calendar/calendar.js";
import { type Day, requireOrdered, yearOf } from "../../rules/calendar/dates.js";
import { IncrementBook } from "../../rules/increments/increment-book.js";
import { SNAPSHOT_FORMAT, type Snapshot } from "../../rules/increments/snapshot.js";
import { jobId } from "../../rules/jobs/decision.js";
import { additionMonth, firstReviewYear, removalMonth } from "../../rules/jobs/schedule.js";
import { type Member, timelineOf } from "../../rules/membership/members-by-day.js";
import { plannedStart } from "../../rules/membership/recorded-facts.js";
import type { Change } from "../../rules/membership/spells.js";
import { memoized, type State } from "../state.js";

export function undecidedReview(state: State): Snapshot["undecidedReview"] {
  const { calendar } = timelineOf(state.facts);
  const start = plannedStart(state.facts);
  let year = firstReviewYear(start, calendar);
  while (state.decisions.has(jobId({ job: "annual-review", period: `${year}` }))) year++;
  if (year >= yearOf(LAST_CALENDAR_DAY)) return null;
  const january = calendar.firstTradingDay(additionMonth(year));
  return { year, from: january > start.day ? january : calendar.firstTradingDay(removalMonth(year)) };
}

export const snapshotOf = memoized((state: State): Snapshot => {
  const timeline = timelineOf(state.facts);
  return {
    format: SNAPSHOT_FORMAT,
    position: state.position,
    head: state.last?.hash ?? null,
    recordedAt: state.last?.recordedAt ?? null,
    fictional: state.fictional,
    start: timeline.start,
    undecidedReview: undecidedReview(state),
    memberships: [...timeline.spells.values()].flat().map(({ classId, since, until }) => ({ classId, since, until })),
    renames: [...timeline.names.renames],
    classes: [...new Set(state.classes)].sort(),
    roots: [...state.roots],
    increments: state.increments.map(({ from, root, ladder, source }) => ({ from, root, ladder, source })),
  };
});

export const bookOf = memoized((state: State): IncrementBook => new IncrementBook(snapshotOf(state)));

/** By symbol. A day before the record starts is refused. */
export function membersOn(state: State, day: Day): Member[] {
  const book = bookOf(state);
  book.requireAnswerable(day);
  // Another rule may give a member's own root other increments.
  const withLadder = (member: Member): Member =>
    book.otherRule(member.symbol, day) ? { ...member, ladder: book.standing(member.symbol, day).ladder } : member;
  return timelineOf(state.facts).membersOn(day).map(withLadder);
}

export interface ChangeFilter {
  from?: Day | null;
  to?: Day | null;
  /** Also list those that were decided but did not take effect. */
  lapsed?: boolean | null;
}

/** Past and scheduled, in date order. Both ends are included. */
export function changesOf(state: State, { from, to, lapsed }: ChangeFilter = {}): Change[] {
  if (from && to) requireOrdered(from, to);
  return timelineOf(state.facts).allChanges.filter(
    (change) => (lapsed || !change.lapsed) && change.effective >= (from ?? "") && (!to || change.effective <= to),
  );
}
