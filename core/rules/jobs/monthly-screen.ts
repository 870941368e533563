import { addMonths, type Day, isMonth, type Month, monthOf } from "../calendar/dates.js";
import type { ClassId } from "../classes/renames.js";
import type { RankedWindow } from "../market/market.js";
import { type RankedClass, rankClasses, rankingNotes } from "../market/ranking.js";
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
import { type EvidenceRow, type Finding, finding, type RowOutcome, type Ruling } from "./decision.js";
import { missingBehind, type Test } from "./doubt.js";
import type { JobContext } from "./job-context.js";
import { priceDayOf, windowEnding } from "./schedule.js";

interface Screen extends JobContext {
  window: RankedWindow;
  closes: Closes;
  /** As loaded or, failing that, the first volume in the window. Null means before the window. */
  firstTraded(symbol: ClassId): { date: Day | Month; inferred: boolean } | null;
}

interface Screened {
  assessment: Assessment;
  findings: Finding[];
  notes: string[];
}

/** The month on whose first trading day a candidate is to join. */
const joiningMonth = ({ window, policy }: Screen, monthsLater: number): Month =>
  addMonths(window.to, monthsLater + (policy.qualifies === "following-month" ? 1 : 0));

function screenClasses(
  screen: Screen,
  provision: "c" | "d",
  month: Month,
  classes: readonly RankedClass[],
  cutOff: CutOff,
  ownTest: (row: RankedClass) => [Test, RowOutcome],
): Screened {
  const { timeline, closes } = screen;
  const day = timeline.calendar.firstTradingDay(month);
  const assessment = new Assessment(closes);
  for (const row of classes) {
    assessment.judge(
      row,
      [
        [isMultiplyListed(row), "singly-listed"],
        [!timeline.spellOn(row.symbol, day), "already-member"],
        [!isGone(row.symbol, timeline), "delisted"],
        ownTest(row),
        [cutOff.includes(row.symbol), "outside-rank"],
        [passesPriceTest(row.symbol, closes), "failed-price"],
      ],
      "candidate",
    );
  }
  const flag = ({ symbol }: EvidenceRow): string | null =>
    [tradingNote(screen, provision, symbol), cutOff.tieFlag(symbol)].filter(Boolean).join(" ") || null;
  const findings = assessment
    .with("candidate")
    .map((row) => finding("candidate", row.symbol, provision, { ...row, month, flag: flag(row) }));
  return { assessment, findings, notes: cutOff.notes };
}

function tradingNote(screen: Screen, provision: "c" | "d", symbol: ClassId): string | null {
  const first = screen.firstTraded(symbol);
  if (!first) return null;
  const start = first.inferred ? `Its first volume in the window, in ${first.date}, is taken as its start.` : null;
  if (provision === "c") return start;
  return `It has traded only since ${first.date}, not throughout the six months.`;
}

/** Whether it began to trade after the month before had opened, and by the time that this one did. */
function isFirstFullMonth(screen: Screen, symbol: ClassId): Test {
  const { window, timeline } = screen;
  const first = screen.firstTraded(symbol)?.date;
  if (!first) return false;
  const before = addMonths(window.to, -1);
  if (!isMonth(first)) {
    return first > timeline.calendar.firstTradingDay(before) && first <= timeline.calendar.firstTradingDay(window.to);
  }
  const detail = `it first appears in the total for ${first}, which does not show the day`;
  return first >= before && { missing: { kind: "first-traded", date: null, symbol, detail } };
}

/** 6.72A-O(c): among the 300 most active in its first full month, and below $200. Joins the month after. */
function newlyListed(screen: Screen): Screened {
  const { window, market } = screen;
  // The whole window is the better witness of where a class trades.
  const known = new Map(window.classes.map((row) => [row.symbol, row]));
  const listings = new Map(
    window.classes
      .filter((row) => row.listing !== "unknown")
      .map(({ symbol, rank }) => [symbol, market.listings.get(symbol) ?? { symbol, multiplyListed: rank !== null }]),
  );
  const classes = rankClasses(window.sum([window.to]), listings).map((row) => ({
    ...row,
    listing: known.get(row.symbol)?.listing ?? row.listing,
  }));
  const cutOff = mostActive(classes, RULE.newlyListedRank);
  return screenClasses(screen, "c", joiningMonth(screen, 1), classes, cutOff, ({ symbol }) => [
    isFirstFullMonth(screen, symbol),
    "not-newly-listed",
  ]);
}

/** 6.72A-O(d): among the 75 most active over six months, and below $200. Joins in the second full month after. */
function significantGrowth(screen: Screen, earlier: Screened): Screened {
  const { classes } = screen.window;
  const joiningSooner = new Set(earlier.findings.map(({ symbol }) => symbol));
  const cutOff = mostActive(classes, RULE.growthRank);
  return screenClasses(screen, "d", joiningMonth(screen, 2), classes, cutOff, ({ symbol }) => [
    !joiningSooner.has(symbol),
    "already-member",
  ]);
}

export const reuseNote = (symbol: string): string =>
  `${symbol} may be a new class: it trades after the class with that symbol was delisted or made ineligible, and no job adds it. If it is, record the old class's rename to a spare symbol, and re-run.`;

/** Nothing loaded tells a new class from the delisted one whose symbol it took, so a person has to. */
function reuseNotes({ timeline, market, window }: Screen, { assessment }: Screened): string[] {
  return assessment.with("delisted").flatMap(({ symbol }) => {
    const delisting = timeline.delistings.get(symbol);
    if (!delisting) return [];
    const listedSince = (market.listings.get(symbol)?.firstTraded ?? "") > delisting.day;
    const expired = delisting.lastExpiration !== null && monthOf(delisting.lastExpiration) < window.to;
    return listedSince || expired ? reuseNote(symbol) : [];
  });
}

export function monthlyScreen(context: JobContext): Ruling {
  const { job, asOf, policy, market, timeline } = context;
  const months = windowEnding(job.period as Month);
  const window = market.rank(months, asOf);
  const priceDay = priceDayOf(months, policy, timeline.calendar);
  const closes = { day: priceDay, byClass: market.closesOn(priceDay) };
  if (window.gaps.length) return { missing: [...window.gaps, ...noClosesAtAll(closes)] };

  const opening = timeline.calendar.firstTradingDay(months.from);
  const firstSeen = new Map(window.classes.map((row) => [row.symbol, row.firstSeen]));
  const firstTraded: Screen["firstTraded"] = (symbol) => {
    const stated = market.listings.get(symbol)?.firstTraded;
    const date = stated === undefined ? firstSeen.get(symbol) : stated;
    const inWindow = date && (isMonth(date) ? date > monthOf(opening) : date > opening);
    return inWindow ? { date, inferred: stated === undefined } : null;
  };
  const screen: Screen = { ...context, window, closes, firstTraded };
  const c = newlyListed(screen);
  const d = significantGrowth(screen, c);
  const missing = missingBehind([...c.assessment.doubts, ...d.assessment.doubts]);
  if (missing.length) return { missing };
  return {
    findings: [...c.findings, ...d.findings],
    tables: [
      { test: "c", from: months.to, to: months.to, priceDay, rows: c.assessment.rows },
      { test: "d", ...months, priceDay, rows: d.assessment.rows },
    ],
    notes: [...c.notes, ...d.notes, ...reuseNotes(screen, c), ...rankingNotes(window.classes)],
  };
}
