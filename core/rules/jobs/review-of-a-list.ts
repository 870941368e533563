// What a review does differently when its members come from a list rather than from earlier jobs.

import type { Day } from "../calendar/dates.js";
import type { ClassId } from "../classes/renames.js";
import type { Timeline } from "../membership/members-by-day.js";
import type { Spell } from "../membership/spells.js";
import type { Assessment, Condition } from "./assessment.js";
import type { Query } from "./decision.js";
import { PROVISION_LABELS } from "./decision.js";
import type { JobContext } from "./job-context.js";

/** A list from after the review stands for the members on review day, less the classes that began to trade since. */
export function membersUnderReview({ job, asOf, timeline, market }: JobContext): Map<ClassId, Spell> {
  const listedSince = ({ classId }: Spell): boolean =>
    timeline.facts.edition > 1 && asOf > job.day && (market.listings.get(classId)?.firstTraded ?? "") > job.day;
  return new Map(timeline.spellsOn(asOf).flatMap((spell) => (listedSince(spell) ? [] : [[spell.classId, spell]])));
}

/** A list from January or later already shows what (b)(1) did. */
export const afterAdoption = (january: Day, { start }: Timeline): Condition => ({
  holds: january > (start ?? ""),
  otherwise: "before-adoption",
});

export const missingFromList = (assessment: Assessment): Query[] =>
  assessment.with("before-adoption").map(({ symbol }) => ({ kind: "missing-from-list", symbol }));

export function unknownProtectionFlag(spell: Spell | null): string | null {
  if (spell?.protectedThrough !== null || (spell.provision !== "adopted" && spell.provision !== "published"))
    return null;
  const list = PROVISION_LABELS[spell.provision];
  return `It came from ${list}, which does not say whether (c), (d) or (e) protects it. Check before it leaves.`;
}
