import type { Day } from "../calendar/dates.js";
import type { ClassId, Rename } from "../classes/renames.js";
import type { RootIncrement, RootLink } from "../market/inputs.js";

export const SNAPSHOT_FORMAT = 1;

/** All that answering an increment takes, for any day, as plain JSON. It holds nothing about operators. */
export interface Snapshot {
  format: number;
  /** The last record entry that it reflects, that entry's hash, and when it was recorded. */
  position: number;
  head: string | null;
  recordedAt: string | null;
  /** The record is the generated example. */
  fictional: boolean;
  start: Day | null;
  /** The first review that is not decided, and the first day that it could change. */
  undecidedReview: { year: number; from: Day } | null;
  /** Past and scheduled. `until` is the first day out. */
  memberships: { classId: ClassId; since: Day; until: Day | null }[];
  renames: Rename[];
  /** Every class that loaded data mentions. */
  classes: string[];
  roots: RootLink[];
  increments: RootIncrement[];
}
