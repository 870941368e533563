// The tests that paragraphs (a) to (d) share.
import type { Day } from "../calendar/dates.js";
import { type ClassId, isDisplaced } from "../classes/renames.js";
import { parsePrice } from "../increments/price.js";
import type { EvidenceRow, Missing, RowOutcome } from "../jobs/decision.js";
import { type Doubt, isDoubt, type Test } from "../jobs/doubt.js";
import type { RankedClass } from "../market/ranking.js";
import type { Timeline } from "../membership/members-by-day.js";
import { RULE } from "./thresholds.js";

export interface Closes {
  day: Day;
  byClass: ReadonlyMap<ClassId, string>;
}

export const isBelowPriceLimit = (close: string): boolean => parsePrice(close).cents < RULE.priceLimitCents;

export function passesPriceTest(symbol: ClassId, closes: Closes): Test {
  const close = closes.byClass.get(symbol);
  if (close !== undefined) return isBelowPriceLimit(close);
  return { missing: { kind: "close", date: closes.day, symbol, detail: "its close could change the result" } };
}

export function isMultiplyListed({ symbol, rank, listing }: RankedClass): Test {
  if (listing !== "unknown") return rank !== null;
  return { missing: { kind: "listing", date: null, symbol, detail: "no file says whether it is multiply listed" } };
}

/** 6.72A-O(f): such a class is never added. Nor is one that has lost its symbol to another. */
export const isGone = (symbol: ClassId, timeline: Timeline): boolean =>
  timeline.delistings.has(symbol) || isDisplaced(symbol);

export function noClosesAtAll(closes: Closes): Missing[] {
  return closes.byClass.size ? [] : [{ kind: "closes", date: closes.day, symbol: null, detail: "nothing loaded" }];
}

export interface CutOff {
  /** Whether the class is among the first that count. A class that is not in the ranking is outside. */
  includes(symbol: ClassId): Test;
  /** Says so if the class has the volume of one on the other side of the cut-off. */
  tieFlag(symbol: ClassId): string | null;
  notes: string[];
}

/** The `limit` most active of the classes that count. */
export function mostActive(
  classes: readonly RankedClass[],
  limit: number,
  counts: (row: RankedClass) => Test = isMultiplyListed,
): CutOff {
  const inside = new Map<ClassId, Test>();
  const counting: RankedClass[] = [];
  let certain = 0;
  let doubtsAbove: Doubt = {};
  for (const row of classes) {
    if (certain >= limit && row.volume !== counting[limit - 1]?.volume) break;
    const test = counts(row);
    if (test === false) continue;
    const contended: Test = certain < limit && { causes: [doubtsAbove, ...(isDoubt(test) ? [test] : [])] };
    inside.set(row.symbol, counting.length < limit ? test : contended);
    counting.push(row);
    if (isDoubt(test)) doubtsAbove = { causes: [doubtsAbove, test] };
    else certain++;
  }
  const edge = counting[limit - 1]?.volume;
  const tied =
    edge !== undefined && counting[limit]?.volume === edge ? counting.filter((row) => row.volume === edge) : [];
  const note = `${tied.map((row) => row.symbol).join(", ")} tie across the cut-off of ${limit}; symbol order decided.`;
  return {
    includes: (symbol) => inside.get(symbol) ?? false,
    tieFlag: (symbol) => (tied.some((row) => row.symbol === symbol) ? note : null),
    notes: tied.length ? [note] : [],
  };
}

/** The outcome of the first test that fails, or `otherwise` if all pass. */
function outcomeOf(tests: readonly [Test, RowOutcome][], otherwise: RowOutcome): RowOutcome {
  const failed = tests.find(([test]) => test === false);
  return failed ? failed[1] : tests.some(([test]) => isDoubt(test)) ? "undetermined" : otherwise;
}

function evidenceRow(row: Omit<RankedClass, "firstSeen">, closes: Closes, outcome: RowOutcome): EvidenceRow {
  const { symbol, rank, volume, listing } = row;
  return { symbol, rank, volume, close: closes.byClass.get(symbol) ?? null, listing, outcome };
}

/** Gathers one table's rows, and the doubts that leave any of them open. */
export class Assessment {
  readonly rows: EvidenceRow[] = [];
  readonly doubts: Doubt[] = [];

  constructor(private readonly closes: Closes) {}

  judge(row: Omit<RankedClass, "firstSeen">, tests: readonly [Test, RowOutcome][], otherwise: RowOutcome): void {
    const outcome = outcomeOf(tests, otherwise);
    if (outcome === "undetermined") this.doubts.push(...tests.map(([test]) => test).filter(isDoubt));
    this.rows.push(evidenceRow(row, this.closes, outcome));
  }

  with(outcome: RowOutcome): EvidenceRow[] {
    return this.rows.filter((row) => row.outcome === outcome);
  }
}
