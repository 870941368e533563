import { type Day, makeMonth } from "../calendar/dates.js";
import type { ClassId } from "../classes/renames.js";
import { ALL_PENNY_CLASSES } from "../increments/ladders.js";
import { type RankedClass, rankingNotes } from "../market/ranking.js";
import type { Spell } from "../membership/spells.js";
import { protectionEnd } from "../paragraphs/protection.js";
import {
  Assessment,
  type Closes,
  type CutOff,
  isGone,
  isMultiplyListed,
  mostActive,
  noClosesAtAll,
  passesPriceTest,
} from "../paragraphs/shared-conditions.js";
import { RULE } from "../paragraphs/thresholds.js";
import { type Contested, type Finding, finding, type Ruling } from "./decision.js";
import { allOf, missingBehind, not, type Test } from "./doubt.js";
import type { JobContext } from "./job-context.js";
import { otherReading, type PolicyName } from "./policy.js";
import { additionMonth, priceDayOf, removalMonth, windowEnding } from "./schedule.js";

export const PROTECTION_UNKNOWN =
  "It came from the adopted list, which does not say whether (c), (d) or (e) protects it. Check before it leaves.";

/** The readings that bear on the review itself. The other two act only through earlier screens. */
const REVIEW_READINGS: readonly PolicyName[] = ["top-300", "full-year", "protection-tested", "price-day"];

export interface ReviewAssessment {
  assessment: Assessment;
  top300: CutOff;
  top425: CutOff;
}

/** 6.72A-O(b)(1): "among the 300 most actively traded ... overlying securities priced below $200" reads two ways. */
function additionCutOff({ policy, timeline }: JobContext, classes: readonly RankedClass[], closes: Closes): CutOff {
  if (policy["top-300"] === "all-classes") return mostActive(classes, RULE.additionRank);
  // A delisted underlying has no close to wait for.
  const passes = ({ symbol }: RankedClass): Test =>
    (closes.byClass.has(symbol) || !isGone(symbol, timeline)) && passesPriceTest(symbol, closes);
  return mostActive(classes, RULE.additionRank, (row) => allOf(isMultiplyListed(row), passes(row)));
}

/** Applies (b)(1) and (b)(2) to every class with volume and every member. */
export function assessReview(
  context: JobContext,
  classes: readonly RankedClass[],
  closes: Closes,
  protectedThrough: (spell: Spell) => Day | null = (spell) => spell.protectedThrough,
): ReviewAssessment {
  const { job, asOf, policy, timeline } = context;
  const january = timeline.calendar.firstTradingDay(additionMonth(Number(job.period)));
  const april = timeline.calendar.firstTradingDay(removalMonth(Number(job.period)));
  const protectionDay = policy["protection-tested"] === "at-review" ? job.day : april;
  const top300 = additionCutOff(context, classes, closes);
  const top425 = mostActive(classes, RULE.removalRank);
  const assessment = new Assessment(closes);

  // (b)(2): "Except as provided in (c), (d), (e) and (f)".
  const judgeMember = (row: Omit<RankedClass, "firstSeen">, spell: Spell): void =>
    assessment.judge(
      row,
      [
        [!ALL_PENNY_CLASSES.has(row.symbol) && not(top425.includes(row.symbol)), "kept"],
        [!isGone(row.symbol, timeline), "delisted"],
        [(protectedThrough(spell) ?? "") < protectionDay, "protected"],
      ],
      "removed",
    );

  const joinsAnyway = (symbol: ClassId): boolean => {
    const spell = timeline.spellOn(symbol, january);
    // The review beats a screen's addition for the same day.
    return spell !== null && !(spell.since === january && (spell.provision === "c" || spell.provision === "d"));
  };

  const judgeNonMember = (row: RankedClass): void => {
    const belowLimit = passesPriceTest(row.symbol, closes);
    const leftUncounted = policy["top-300"] === "below-200" && belowLimit === false;
    assessment.judge(
      row,
      [
        [isMultiplyListed(row), "singly-listed"],
        [!isGone(row.symbol, timeline), "delisted"],
        [!joinsAnyway(row.symbol), "already-member"],
        [leftUncounted || top300.includes(row.symbol), "outside-rank"],
        [belowLimit, "failed-price"],
        [january > (timeline.start ?? ""), "before-adoption"],
      ],
      "added",
    );
  };

  const members = new Map(timeline.spellsOn(asOf).map((spell) => [spell.classId, spell]));
  for (const row of classes) {
    const spell = members.get(row.symbol);
    members.delete(row.symbol);
    if (spell) judgeMember(row, spell);
    else judgeNonMember(row);
  }
  for (const symbol of [...members.keys()].sort()) {
    const listing = context.market.listings.has(symbol) ? "stated" : "unknown";
    judgeMember({ symbol, rank: null, volume: 0, listing }, members.get(symbol) as Spell);
  }
  return { assessment, top300, top425 };
}

function reviewFindings({ job, asOf, timeline }: JobContext, review: ReviewAssessment): Finding[] {
  const { assessment, top300, top425 } = review;
  const year = Number(job.period);
  const removalFlag = (symbol: ClassId): string | null => {
    const spell = timeline.spellOn(symbol, asOf);
    const unknown = spell?.provision === "adopted" && spell.protectedThrough === null;
    return [unknown && PROTECTION_UNKNOWN, top425.tieFlag(symbol)].filter(Boolean).join(" ") || null;
  };
  return [
    ...assessment
      .with("added")
      .map((row) =>
        finding("add", row.symbol, "b1", { ...row, month: additionMonth(year), flag: top300.tieFlag(row.symbol) }),
      ),
    ...assessment
      .with("removed")
      .map((row) =>
        finding("remove", row.symbol, "b2", { ...row, month: removalMonth(year), flag: removalFlag(row.symbol) }),
      ),
    ...assessment
      .with("protected")
      .map((row) => finding("protected", row.symbol, timeline.spellOn(row.symbol, asOf)?.provision ?? "b2", row)),
  ];
}

/** 6.72A-O(b): ranks June to November, for additions in January and removals in April. */
export function annualReview(context: JobContext): Ruling {
  const { job, asOf, policy, market, timeline } = context;
  const window = windowEnding(makeMonth(Number(job.period), 11));
  const closesUnder = (reading: JobContext["policy"]): Closes => {
    const day = priceDayOf(window, reading, timeline.calendar);
    return { day, byClass: market.closesOn(day) };
  };
  const { classes, gaps } = market.rank(window, asOf);
  const closes = closesUnder(policy);
  if (gaps.length) return { missing: [...gaps, ...noClosesAtAll(closes)] };
  const review = assessReview(context, classes, closes);
  const { rows, doubts } = review.assessment;
  if (doubts.length) return { missing: missingBehind(doubts) };

  const notes = [...review.top300.notes, ...review.top425.notes, ...rankingNotes(classes)];
  const contested: Contested[] = [];
  for (const setting of REVIEW_READINGS) {
    const other = otherReading(policy, setting);
    const reread = (spell: Spell): Day | null =>
      protectionEnd(spell.provision, spell.since, other["full-year"], timeline.calendar) ?? spell.protectedThrough;
    const protection = setting === "full-year" ? reread : undefined;
    const { assessment } = assessReview({ ...context, policy: other }, classes, closesUnder(other), protection);
    // Both assessments list the same classes in the same order.
    for (const [at, { symbol, outcome: otherwise }] of assessment.rows.entries()) {
      const here = rows[at]?.outcome ?? otherwise;
      const moves = [here, otherwise].some((outcome) => outcome === "added" || outcome === "removed");
      if (!moves || here === otherwise || otherwise === "undetermined") continue;
      contested.push({ symbol, setting, value: other[setting], here, otherwise });
    }
    const open = assessment.with("undetermined").length;
    if (open)
      notes.push(`Under ${setting} ${other[setting]}, missing data leaves ${open} of the classes undetermined.`);
  }
  return {
    findings: reviewFindings(context, review),
    tables: [{ test: "b", ...window, priceDay: closes.day, rows }],
    contested,
    notes,
  };
}
