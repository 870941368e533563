// Weighs class after class, and holds each against the record.
import { isInCalendar } from "../../rules/calendar/calendar.js";
import { compareText, type Day } from "../../rules/calendar/dates.js";
import type { IncrementBook } from "../../rules/increments/increment-book.js";
import { ALL_PENNY_CLASSES, LADDER_NAMES, type Ladder } from "../../rules/increments/ladders.js";
import { type Evidence, evidenceIn } from "../../rules/observed/evidence.js";
import { type Run, Weighing } from "../../rules/observed/weigh.js";
import { counted, someOf } from "../../text/wording.js";
import { erasOf } from "./eras.js";
import type { QuotedClass } from "./observed-classes.js";

export interface ObservedSpan {
  ladder: Ladder;
  from: Day;
  to: Day;
  evidence: Evidence;
}

export interface ObservedClass {
  symbol: string;
  /** The last that the quotes establish, or null if they establish none. */
  ladder: Ladder | null;
  evidence: Evidence;
  spans: ObservedSpan[];
}

/** It took effect later than `after`, and no later than `by`. A move to a finer ladder is an addition. */
export interface ObservedChange {
  symbol: string;
  action: "add" | "remove";
  after: Day;
  by: Day;
  was: Ladder;
  became: Ladder;
}

export interface ObservedDifference {
  symbol: string;
  observed: Ladder;
  recorded: Ladder;
  from: Day;
  to: Day;
  evidence: Evidence;
}

export interface Findings {
  classes: ObservedClass[];
  changes: ObservedChange[];
  differences: ObservedDifference[];
  /** Whether any day was held against a record. */
  compared: boolean;
  from: Day;
  to: Day;
  /** Prices weighed. */
  prices: number;
}

const MS_A_DAY = 86_400_000;

export class Conclusion {
  readonly classes: ObservedClass[] = [];
  readonly #changes: ObservedChange[] = [];
  readonly #differences: ObservedDifference[] = [];
  /** Every day with prices. Its era is null if no record answers for it. */
  readonly #days = new Map<Day, { number: number; era: number | null }>();
  readonly #eraOf: ((day: Day) => number) | null;
  #provisional = false;

  constructor(readonly book: IncrementBook | null) {
    this.#eraOf = book && erasOf(book.snapshot);
  }

  weigh(quoted: QuotedClass): void {
    const { days, symbols, tallies } = quoted;
    const symbol = symbols.at(-1) as string;
    const dayAt = (index: number): Day => days[index] as Day;
    const extent = ({ first, last }: Run) => ({
      from: dayAt(first),
      to: dayAt(last),
      evidence: evidenceIn(tallies, first, last),
    });
    const recorded = this.#recordedLadders(quoted);
    const weighing = new Weighing({
      dayNumbers: days.map((day) => this.#about(day).number),
      tallies,
      inPennies: ALL_PENNY_CLASSES.has(symbol) || recorded.includes("ALL_PENNY") ? "ALL_PENNY" : "PENNY",
    });
    const { spans } = weighing;
    this.classes.push({
      symbol,
      ladder: spans.at(-1)?.ladder ?? null,
      evidence: evidenceIn(tallies, 0, days.length - 1),
      spans: spans.map((span) => ({ ladder: span.ladder, ...extent(span) })),
    });
    spans.slice(1).forEach(({ first, ladder: became }, index) => {
      const { last, ladder: was } = spans[index] as Run;
      const action = LADDER_NAMES.indexOf(became) > LADDER_NAMES.indexOf(was) ? "add" : "remove";
      this.#changes.push({
        symbol: symbols[first] as string,
        action,
        after: dayAt(last),
        by: dayAt(first),
        was,
        became,
      });
    });
    for (const run of weighing.differences((index) => recorded[index] ?? null)) {
      const then = symbols[run.last] as string;
      this.#differences.push({ symbol: then, observed: run.ladder, recorded: run.recorded, ...extent(run) });
      this.#provisional ||= this.book?.standing(then, dayAt(run.last)).provisional ?? false;
    }
  }

  findings(): Findings {
    const bySymbol = (a: { symbol: string }, b: { symbol: string }): number => compareText(a.symbol, b.symbol);
    const days = [...this.#days.keys()].sort();
    return {
      classes: this.classes.sort(bySymbol),
      changes: this.#changes.sort((a, b) => compareText(a.by, b.by) || bySymbol(a, b)),
      differences: this.#differences.sort((a, b) => bySymbol(a, b) || compareText(a.from, b.from)),
      compared: this.#uncomparedDays() < days.length,
      from: days[0] as Day,
      to: days.at(-1) as Day,
      prices: this.classes.reduce((sum, { evidence }) => sum + evidence.below3 + evidence.from3, 0),
    };
  }

  warnings(): string[] {
    const uncompared = this.book ? this.#uncomparedDays() : 0;
    const assumed = this.classes
      .filter(({ spans }) => spans.some(({ ladder, evidence }) => ladder !== "STANDARD" && evidence.from3 === 0))
      .map(({ symbol }) => symbol);
    return [
      uncompared > 0 &&
        `Not compared: ${counted(uncompared, "day")} outside the record, which starts on ${this.book?.snapshot.start}.`,
      this.#provisional && "Where the record differs, some of its answers are provisional.",
      assumed.length > 0 &&
        `Without a price from $3, PENNY and ALL_PENNY look alike. The likelier is given for ${someOf(assumed)}.`,
    ].filter((warning) => typeof warning === "string");
  }

  #uncomparedDays(): number {
    return [...this.#days.values()].filter(({ era }) => era === null).length;
  }

  #about(day: Day): { number: number; era: number | null } {
    let about = this.#days.get(day);
    if (!about) {
      const answerable = isInCalendar(day) && day >= (this.book?.snapshot.start ?? day);
      about = { number: Date.parse(day) / MS_A_DAY, era: answerable && this.#eraOf ? this.#eraOf(day) : null };
      this.#days.set(day, about);
    }
    return about;
  }

  #recordedLadders({ days, symbols }: QuotedClass): (Ladder | null)[] {
    const { book } = this;
    if (!book) return [];
    let known: { era: number; symbol: string; ladder: Ladder } | undefined;
    return days.map((day, index) => {
      const { era } = this.#about(day);
      const symbol = symbols[index] as string;
      if (era === null) return null;
      if (known?.era !== era || known.symbol !== symbol)
        known = { era, symbol, ladder: book.standing(symbol, day).ladder };
      return known.ladder;
    });
  }
}
