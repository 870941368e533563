// What several views read from the API. Each selection stands beside the type of its answer.
import type { Day } from "../core/rules/calendar/dates.js";
import type { Ladder } from "../core/rules/increments/ladders.js";

export const RECORD = "today position head recordedAt fictional start undecidedReview { year from }";
export interface RecordFacts {
  today: Day;
  position: number;
  head: string | null;
  recordedAt: string | null;
  fictional: boolean;
  start: Day | null;
  undecidedReview: { year: number; from: Day } | null;
}

export interface ViewProps {
  /** The day being viewed. */
  on: Day;
  record: RecordFacts;
  subject: string;
}

export const STANDING = "root class classKnown inProgram ladder basis provisional warnings";
export interface Standing {
  root: string;
  class: string;
  classKnown: boolean;
  inProgram: boolean;
  ladder: Ladder;
  basis: string;
  provisional: boolean;
  warnings: string[];
}

export const LIST_CHANGE = "effective action symbol provision renewal lastPennyDay";
export interface ListChange {
  effective: Day;
  action: "ADD" | "REMOVE";
  symbol: string;
  provision: string;
  renewal: boolean;
  lastPennyDay: Day | null;
}

export const CHANGE = `${LIST_CHANGE} entry flag lapsed`;
export interface Change extends ListChange {
  entry: number;
  flag: string | null;
  lapsed: string | null;
}

export const EFFECT = `effect {
  announced { ${LIST_CHANGE} } withdrawn { ${LIST_CHANGE} } renamed { day from to } renamesWithdrawn { day from to }
}`;
export interface Effect {
  announced: ListChange[];
  withdrawn: ListChange[];
  renamed: { day: Day; from: string; to: string }[];
  renamesWithdrawn: Effect["renamed"];
}

export const RANKED = "symbol rank volume close outcome";
export interface Ranked {
  symbol: string;
  rank: number | null;
  volume: number;
  close: string | null;
  outcome: string;
}

export interface JobKey {
  job: string;
  period: string;
}

export const JOB_RUN = "job period day at status summary waitsFor entry";
export interface JobRun extends JobKey {
  day: Day;
  at: "OPEN" | "CLOSE";
  status: string;
  summary: string;
  waitsFor: string[];
  entry: number | null;
}

export const STALE = "job period entry recordedOnly rerunOnly missing { kind }";
export interface StaleDecision extends JobKey {
  entry: number;
  recordedOnly: string[];
  rerunOnly: string[];
  missing: unknown[];
}

export const POLICY = "policy { name value values question }";
export interface PolicySetting {
  name: string;
  value: string;
  values: string[];
  question: string;
}

/** Under this reading, (b)(1) skips the classes at $200 or more as it counts, so it adds some ranked beyond 300. */
export const countsOnlyBelow200 = (policy: readonly PolicySetting[]): boolean =>
  policy.some(({ name, value }) => name === "top-300" && value === "below-200");
