import { Calendar } from "../calendar/calendar.js";
import type { Day } from "../calendar/dates.js";
import type { Decision } from "../jobs/decision.js";
import type { Policy } from "../jobs/policy.js";
import { compareJobs, type Job, jobFor, type Start } from "../jobs/schedule.js";
import type { ClassEvent, ListedRow } from "../market/inputs.js";
import { RULE } from "../paragraphs/thresholds.js";

/** Where a fact came from. The id is what an operator withdraws. */
export interface Sourced {
  id: string;
  entry: number;
}

export interface Adoption {
  on: Day;
  members: ListedRow[];
}

export interface Amendment {
  action: "add" | "remove";
  symbol: string;
  on: Day;
  protectedThrough: Day | null;
}

/** An operator's answer to a candidate of the screen of `period`. */
export interface Verdict {
  period: string;
  symbol: string;
  /** The day on which it joins, or null if it was declined. */
  joins: Day | null;
  givenOn: Day;
}

export type EventFact = ClassEvent & Sourced & { fullYear: Policy["full-year"] };

/** What the author of an entry knew of renames, and so which classes its symbols meant. */
export interface Knowledge {
  renames: readonly EventFact[];
  /** Its symbols were taken from before this day, so they do not reflect a later rename that it had not seen. */
  before: Day;
}

export type RecordedDecision = Decision & { entry: number; knew: Knowledge };

/** Everything that membership follows from. Lists are in the order recorded, without what was withdrawn or superseded. */
export interface Facts {
  readonly adoption: (Adoption & { entry: number }) | null;
  readonly decisions: readonly RecordedDecision[];
  readonly verdicts: readonly (Verdict & Sourced)[];
  readonly events: readonly EventFact[];
  readonly amendments: readonly (Amendment & Sourced & { knew: Knowledge })[];
  readonly closures: readonly ({ date: Day } & Sourced)[];
}

export const NO_FACTS: Facts = {
  adoption: null,
  decisions: [],
  verdicts: [],
  events: [],
  amendments: [],
  closures: [],
};

export const calendarOf = (facts: Facts): Calendar => new Calendar(facts.closures.map((closure) => closure.date));

/** How the record starts, or will start unless a list is adopted first. */
export const plannedStart = (facts: Facts): Start =>
  facts.adoption ? { day: facts.adoption.on, adopted: true } : { day: RULE.firstDay, adopted: false };

export const hasStarted = (facts: Facts): boolean =>
  facts.adoption !== null || facts.decisions.some((decision) => decision.job === "initial-selection");

/** A correction names a class by the symbol in force on its day, as the record had it when the correction was made. */
export function knownToAmendment(facts: Facts, on: Day, madeOn: Day): Knowledge {
  const calendar = calendarOf(facts);
  const renames = facts.events.filter(({ type, date }) => type === "rename" && calendar.nextOrSame(date) <= on);
  return { renames, before: on < madeOn ? on : madeOn };
}

/** What a job may see: nothing dated after `asOf`, and no decision that runs after it. So a replay equals daily runs. */
export function factsSeenBy(facts: Facts, job: Job, asOf: Day): Facts {
  const calendar = calendarOf(facts);
  return {
    adoption: facts.adoption,
    decisions: facts.decisions.filter((decision) => compareJobs(jobFor(decision, calendar), job) < 0),
    // Jobs run before operators arrive, so a verdict of the job's own day is too late for it.
    verdicts: facts.verdicts.filter((verdict) => verdict.givenOn < asOf),
    events: facts.events.filter((event) => event.date <= asOf),
    amendments: facts.amendments.filter((amendment) => amendment.on <= asOf),
    closures: facts.closures.filter((closure) => closure.date <= asOf),
  };
}
