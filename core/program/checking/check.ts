// Audits orders and quotes against the increments of each row's day.

import { Warnings } from "../../intake/problems.js";
import type { Quote, QuoteFile, QuotePass } from "../../intake/quotes/quotes.js";
import type { PriceField } from "../../intake/quotes/quotes-columns.js";
import { detached } from "../../intake/tables/cells.js";
import type { Day } from "../../rules/calendar/dates.js";
import { type ErrorCode, PennyError } from "../../rules/errors.js";
import type { IncrementBook, Standing } from "../../rules/increments/increment-book.js";
import { isValidPrice, LADDERS, type Ladder } from "../../rules/increments/ladders.js";
import { counted, someOf } from "../../text/wording.js";

export interface Violation {
  line: number;
  symbol: string;
  field: PriceField;
  price: string;
  roundedDown: string | null;
  roundedUp: string;
  on: Day;
  ladder: Ladder;
  increment: string;
  classKnown: boolean;
  provisional: boolean;
}

export interface CheckSummary {
  /** Prices checked: a quote has up to two. */
  checked: number;
  /** Rows of data, checked or not. */
  rows: number;
  /** Absent bids and asks, and market orders. */
  unpriced: number;
  violationCount: number;
  /** Rows that could not be read, or whose day the record cannot answer. */
  uncheckedCount: number;
  /** The first of them. */
  unchecked: { line: number; code: ErrorCode; message: string }[];
  unknownClasses: string[];
  provisional: boolean;
  warnings: string[];
}

export interface CheckDays {
  /** For rows without a date, if the user gave one. */
  on: Day | null;
  today: Day;
}

/** Takes the summary, then all the violations in file order, a batch at a time. */
export type CheckReporter = (summary: CheckSummary, violations: AsyncIterable<Violation[]>) => Promise<void>;

const MOST_VIOLATIONS_HELD = 50_000;
const MOST_UNCHECKED_LISTED = 1000;
const MOST_CLASSES_LISTED = 10_000;
const MOST_WARNINGS = 20;

/** One pass over a file. */
class Audit {
  readonly #counts = { checked: 0, rows: 0, unpriced: 0, violationCount: 0, uncheckedCount: 0 };
  readonly #unchecked: CheckSummary["unchecked"] = [];
  readonly #unknown = new Set<string>();
  readonly #classWarnings = new Set<string>();
  readonly #warnings = new Warnings();
  #provisional: string | null = null;

  constructor(
    private readonly book: IncrementBook,
    private readonly undatedDay: Day | null,
    private readonly pricesPerRow: number,
  ) {}

  async *violations(pass: QuotePass): AsyncIterable<Violation[]> {
    for await (const rows of pass(this.#warnings)) {
      const found: Violation[] = [];
      for (const row of rows) {
        this.#counts.rows++;
        if ("error" in row) this.#leaveUnchecked(row.line, row.error);
        else this.#check(row, found);
      }
      this.#counts.violationCount += found.length;
      yield found;
    }
  }

  summary(): CheckSummary {
    const unknownClasses = [...this.#unknown].sort();
    const unknown = `${counted(unknownClasses.length, "class", "classes")}, checked against the standard increments`;
    const classWarnings = [...this.#classWarnings].filter((warning) => warning !== this.#provisional);
    const unshown = classWarnings.length - MOST_WARNINGS;
    const warnings = [
      ...this.#warnings.list(),
      this.#counts.checked === 0 && "No price was checked.",
      unknownClasses.length > 0 && `Nothing loaded mentions ${unknown}: ${someOf(unknownClasses)}.`,
      ...classWarnings.slice(0, MOST_WARNINGS),
      unshown > 0 && `And ${counted(unshown, "more warning")} about roots and renamed classes.`,
      this.#provisional,
    ].filter((warning) => typeof warning === "string");
    const provisional = this.#provisional !== null;
    return { ...this.#counts, unchecked: this.#unchecked, unknownClasses, provisional, warnings };
  }

  #check({ line, symbol, root, day, prices }: Quote, found: Violation[]): void {
    const on = day ?? this.undatedDay;
    let standing: Standing;
    try {
      if (!on) throw new PennyError("BAD_DATE", "The row has no date. Give --on for such rows.");
      standing = this.book.standing(root, on);
    } catch (error) {
      if (!(error instanceof PennyError)) throw error;
      this.#leaveUnchecked(line, error);
      return;
    }
    this.#counts.checked += prices.length;
    this.#counts.unpriced += this.pricesPerRow - prices.length;
    if (standing.warnings.length > 0) this.#note(standing, on);
    for (const { field, price: exact } of prices) {
      if (isValidPrice(LADDERS[standing.ladder], exact)) continue;
      const { price, roundedDown, roundedUp, ladder, increment, classKnown, provisional } = this.book.answer(
        root,
        exact,
        on,
      );
      found.push({
        line,
        symbol,
        field,
        price,
        roundedDown,
        roundedUp,
        on,
        ladder,
        increment,
        classKnown,
        provisional,
      });
    }
  }

  #note(standing: Standing, on: Day): void {
    if (standing.provisional) this.#provisional ??= this.book.provisionalWarning(on);
    const [notes, additions] = standing.classKnown
      ? [this.#classWarnings, standing.warnings]
      : [this.#unknown, [standing.class]];
    if (notes.size < MOST_CLASSES_LISTED) for (const addition of additions) notes.add(addition);
  }

  #leaveUnchecked(line: number, { code, message }: PennyError): void {
    if (this.#counts.uncheckedCount++ < MOST_UNCHECKED_LISTED) this.#unchecked.push({ line, code, message });
  }
}

/**
 * Nothing is reported until the whole file has been read, so a refused file leaves no half report. Memory stays
 * bounded: if there are too many violations to hold, a second pass finds them again for `report`.
 */
export async function checkQuotes(
  book: IncrementBook,
  file: QuoteFile,
  days: CheckDays,
  report: CheckReporter,
): Promise<void> {
  const dated = file.layout.columns.date >= 0;
  // In a file that has dates, a blank one is more likely lost than today's.
  const undatedDay = days.on ?? (dated ? null : days.today);
  book.requireAnswerable((dated ? book.snapshot.start : undatedDay) ?? days.today);
  const newAudit = (): Audit => new Audit(book, undatedDay, file.fields.length);

  await file.read(async (pass) => {
    const audit = newAudit();
    const held: Violation[] = [];
    for await (const found of audit.violations(pass)) {
      for (const violation of found.slice(0, MOST_VIOLATIONS_HELD - held.length)) {
        held.push({ ...violation, symbol: detached(violation.symbol) });
      }
    }
    const summary = audit.summary();
    if (!dated && !days.on) {
      summary.warnings.unshift(`There is no date column and no --on, so the day is today, ${days.today}.`);
    }
    await report(summary, held.length === summary.violationCount ? oneBatch(held) : newAudit().violations(pass));
  });
}

async function* oneBatch(violations: Violation[]): AsyncIterable<Violation[]> {
  yield violations;
}
