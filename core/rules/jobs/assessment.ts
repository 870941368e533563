import type { RankedClass } from "../market/ranking.js";
import type { Closes } from "../paragraphs/shared-conditions.js";
import type { EvidenceRow, Missing, Query, RowOutcome } from "./decision.js";
import type { Doubt, Test } from "./doubt.js";
import { isDoubt } from "./doubt.js";

/** One requirement of a paragraph, applied to one class. */
export interface Condition {
  holds: Test;
  /** What the evidence says of a class that fails it. */
  otherwise: RowOutcome;
}

export type AssessedClass = Omit<RankedClass, "firstSeen">;

/** Gathers one table's rows, and the doubts that leave any of them open. */
export class Assessment {
  readonly rows: EvidenceRow[] = [];
  readonly doubts: Doubt[] = [];

  constructor(private readonly closes: Closes) {}

  /** The first condition that fails names the outcome. A doubt matters only if none fails. */
  judge(
    { symbol, rank, volume, listing }: AssessedClass,
    conditions: readonly Condition[],
    ifAllHold: RowOutcome,
  ): void {
    const failed = conditions.find(({ holds }) => holds === false);
    const doubts = failed ? [] : conditions.map(({ holds }) => holds).filter(isDoubt);
    this.doubts.push(...doubts);
    const outcome = failed?.otherwise ?? (doubts.length ? "undetermined" : ifAllHold);
    const row: EvidenceRow = { symbol, rank, volume, close: this.closes.byClass.get(symbol) ?? null, listing, outcome };
    const maybeAdjusted = this.closes.maybeAdjusted?.get(symbol);
    this.rows.push(maybeAdjusted ? { ...row, maybeAdjusted } : row);
  }

  with(outcome: RowOutcome): EvidenceRow[] {
    return this.rows.filter((row) => row.outcome === outcome);
  }
}

export function noClosesAtAll(closes: Closes): Missing[] {
  return closes.byClass.size ? [] : [{ kind: "closes", date: closes.day, symbol: null, detail: "nothing loaded" }];
}

export const joinedFlags = (...flags: (string | false | null | undefined)[]): string | null =>
  flags.filter(Boolean).join(" ") || null;

/** A split can bring an adjusted close under $200, so an addition that rests on one needs a person's look. */
export const adjustedCloseFlag = ({ close, maybeAdjusted }: EvidenceRow): string | null =>
  maybeAdjusted ? `Its close of ${close} may be split-adjusted: ${maybeAdjusted}.` : null;

export const adjustedCloseQueries = (rows: readonly EvidenceRow[]): Query[] =>
  rows.filter(adjustedCloseFlag).map(({ symbol }) => ({ kind: "adjusted-close", symbol }));
