import { Warnings } from "../../intake/problems.js";
import type { SkipReason } from "../../intake/quotes/quote.js";
import { type ErrorCode, PennyError } from "../../rules/errors.js";
import { counted } from "../../text/wording.js";

export interface RowProblem {
  line: number;
  code: ErrorCode;
  message: string;
}

export const NO_DATE = new PennyError("BAD_DATE", "The row has no date. Give --on for such rows.");
const MOST_PROBLEMS_LISTED = 1000;

/** Accounts for every row in one pass over a file of quotes. */
export class RowAccount {
  rows = 0;
  readonly skipped: Record<SkipReason, number> = { notOptions: 0, spreads: 0, otherMessages: 0 };
  problemCount = 0;
  readonly problems: RowProblem[] = [];
  readonly warnings = new Warnings();

  skip(_line: number, reason: SkipReason): void {
    this.rows++;
    this.skipped[reason]++;
  }

  unreadable(line: number, { code, message }: PennyError): void {
    this.rows++;
    if (this.problemCount++ < MOST_PROBLEMS_LISTED) this.problems.push({ line, code, message });
  }
}

export function describeSkipped({ notOptions, spreads, otherMessages }: RowAccount["skipped"]): string | null {
  const parts = [
    notOptions > 0 && `${counted(notOptions, "row")} of stock or other non-options`,
    spreads > 0 && `${counted(spreads, "row")} of spreads`,
    otherMessages > 0 && counted(otherMessages, "message that is no order", "messages that are no orders"),
  ].filter(Boolean);
  return parts.length > 0 ? `Skipped ${parts.join(", and ")}.` : null;
}
