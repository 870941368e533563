import { monthOf } from "../calendar/dates.js";
import { finding, type Missing, type Ruling } from "../jobs/decision.js";
import { allOf, missingBehind, type Test } from "../jobs/doubt.js";
import type { JobContext } from "../jobs/job-context.js";
import { windowEnding } from "../jobs/schedule.js";
import { type RankedClass, rankingNotes } from "../market/ranking.js";
import {
  Assessment,
  isGone,
  isMultiplyListed,
  mostActive,
  noClosesAtAll,
  passesPriceTest,
} from "./shared-conditions.js";
import { RULE } from "./thresholds.js";

const NO_PILOT: Missing = { kind: "pilot", date: null, symbol: null, detail: "the list of the Penny Pilot's classes" };

/** 6.72A-O(a): the 363 most active multiply listed classes that already quote in pennies or are priced below $200. */
export function initialSelection({ job, market, timeline }: JobContext): Ruling {
  const window = windowEnding(RULE.approvalMonth);
  const { classes, gaps } = market.rank(window, job.day, RULE.initialSize);
  const closes = { day: job.day, byClass: market.closesOn(job.day) };
  if (gaps.length || !market.data.pilot) {
    return { missing: [...gaps, ...noClosesAtAll(closes), ...(market.data.pilot ? [] : [NO_PILOT])] };
  }

  // The list has no date, so it may know a renamed class by either symbol.
  const pilot = new Set(market.data.pilot.flatMap((symbol) => [symbol, timeline.names.classOf(symbol, null)]));
  const inPenniesOrBelowLimit = ({ symbol }: RankedClass): Test => pilot.has(symbol) || passesPriceTest(symbol, closes);
  const selected = mostActive(classes, RULE.initialSize, (row) =>
    allOf(isMultiplyListed(row), !isGone(row.symbol, timeline), inPenniesOrBelowLimit(row)),
  );

  const assessment = new Assessment(closes);
  for (const row of classes) {
    assessment.judge(
      row,
      [
        [isMultiplyListed(row), "singly-listed"],
        [!isGone(row.symbol, timeline), "delisted"],
        [inPenniesOrBelowLimit(row), "failed-price"],
        [selected.includes(row.symbol), "outside-rank"],
      ],
      "added",
    );
  }
  if (assessment.doubts.length) return { missing: missingBehind(assessment.doubts) };

  const month = monthOf(RULE.firstDay);
  const findings = assessment
    .with("added")
    .map((row) => finding("add", row.symbol, "a", { ...row, month, flag: selected.tieFlag(row.symbol) }));
  const short = findings.length < RULE.initialSize ? [`Only ${findings.length} classes were eligible.`] : [];
  return {
    findings,
    tables: [{ test: "a", ...window, priceDay: job.day, rows: assessment.rows }],
    notes: [...short, ...selected.notes, ...rankingNotes(classes)],
  };
}
