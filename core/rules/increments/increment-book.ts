import { requireInCalendar } from "../calendar/calendar.js";
import { compareText, type Day } from "../calendar/dates.js";
import { type ClassId, Names, type Rename } from "../classes/renames.js";
import { Roots } from "../classes/roots.js";
import { parseSymbol, type Series, withoutRootDigit } from "../classes/symbols.js";
import { PennyError } from "../errors.js";
import type { RootIncrement } from "../market/inputs.js";
import { covers } from "../membership/spells.js";
import { ALL_PENNY_CLASSES, incrementAt, isValidPrice, LADDERS, type Ladder, roundDown, roundUp } from "./ladders.js";
import { formatCents, formatPrice, type Price } from "./price.js";
import type { Snapshot } from "./snapshot.js";

/** Where a root stands on one day. */
export interface Standing {
  root: string;
  class: string;
  classKnown: boolean;
  /** How the root's class was found. */
  classSource: "itself" | "loaded" | "digit-dropped";
  /** Whether the class is on the program's list. QQQ, SPY and IWM quote in pennies even if they are not. */
  inProgram: boolean;
  ladder: Ladder;
  /** What gives it that ladder. */
  basis: "named-in-rule" | "other-rule" | "member" | "non-member";
  /** An undecided review could change the answer. */
  provisional: boolean;
  warnings: readonly string[];
}

export interface IncrementAnswer extends Standing {
  on: Day;
  series: Series | null;
  price: string;
  increment: string;
  valid: boolean;
  roundedDown: string | null;
  roundedUp: string;
}

const MOST_DAYS_KEPT = 64;
const MOST_ROOTS_KEPT = 20_000;

/** Answers from a snapshot. The command line, the API and the client all answer through this. */
export class IncrementBook {
  readonly names: Names;
  readonly #roots: Roots;
  readonly #classes: ReadonlySet<string>;
  readonly #memberships = new Map<ClassId, Snapshot["memberships"]>();
  readonly #increments: RootIncrement[];
  readonly #standings = new Map<Day, Map<string, Standing>>();

  constructor(readonly snapshot: Snapshot) {
    this.names = new Names(snapshot.renames);
    this.#roots = new Roots(snapshot.roots);
    this.#classes = new Set(snapshot.classes);
    this.#increments = snapshot.increments.toSorted((a, b) => compareText(a.from, b.from));
    for (const spell of snapshot.memberships) {
      this.#memberships.set(spell.classId, [...(this.#memberships.get(spell.classId) ?? []), spell]);
    }
  }

  /** Refuses a day for which the record has no answer. */
  requireAnswerable(day: Day): void {
    requireInCalendar(day);
    const { start } = this.snapshot;
    if (!start) {
      const how = "Adopt a published list (penny adopt), or load the 2020 data and run the initial selection.";
      throw new PennyError("NOT_STARTED", `The record has not started, or had not at the instant asked about. ${how}`);
    }
    if (day < start) throw new PennyError("BEFORE_RECORD", `${day} is before the record starts, on ${start}.`);
  }

  /** Names the review that could still change this day's list, or gives null. */
  provisionalWarning(day: Day): string | null {
    const review = this.snapshot.undecidedReview;
    if (!review || day < review.from) return null;
    return `Provisional: the annual review of ${review.year} is not decided, and could change the list from ${review.from}.`;
  }

  /** Events loaded before the list, or a withdrawn rename, can leave a member without a symbol. */
  displacementWarning({ from, to, day: takenOn }: Rename, day: Day): string | null {
    const displaced = takenOn <= day && this.#memberships.get(`${to}~${takenOn}`)?.some((spell) => covers(spell, day));
    return displaced
      ? `A member had the symbol ${to} until ${from} took it on ${takenOn}. Record that member's own rename.`
      : null;
  }

  /** The class of a normalized root. Loaded data decides; dropping a digit is the last resort. */
  classOfRoot(root: string, day: Day): Pick<Standing, "class" | "classSource"> {
    const link = this.#roots.on(root, day) ?? (this.#isKnown(root) ? undefined : this.#roots.earliest(root));
    if (link && link.class !== root) {
      const symbol = this.names.symbolOf(this.names.classOf(link.class, link.date ?? day), day);
      return { class: symbol ?? link.class, classSource: "loaded" };
    }
    const base = link || this.#isKnown(root) ? null : withoutRootDigit(root);
    return base ? { class: base, classSource: "digit-dropped" } : { class: root, classSource: "itself" };
  }

  /** The increments that another rule gives this root on this day. */
  otherRule(root: string, day: Day): RootIncrement | undefined {
    return this.#increments.findLast((row) => row.root === root && row.from <= day);
  }

  /** For a normalized root. */
  standing(root: string, day: Day): Standing {
    let standings = this.#standings.get(day);
    if (!standings || standings.size >= MOST_ROOTS_KEPT) {
      this.requireAnswerable(day);
      if (this.#standings.size >= MOST_DAYS_KEPT) this.#standings.clear();
      standings = new Map();
      this.#standings.set(day, standings);
    }
    let standing = standings.get(root);
    if (!standing) {
      standing = this.#workOut(root, day);
      standings.set(root, standing);
    }
    return standing;
  }

  /** For a class, a root or a series, in any accepted spelling. */
  answer(symbol: string, price: Price, day: Day): IncrementAnswer {
    const { root, series } = parseSymbol(symbol);
    const standing = this.standing(root, day);
    const tiers = LADDERS[standing.ladder];
    const down = roundDown(tiers, price);
    // Spelled out: a spread here is most of the cost of a large batch.
    return {
      root,
      class: standing.class,
      classKnown: standing.classKnown,
      classSource: standing.classSource,
      inProgram: standing.inProgram,
      ladder: standing.ladder,
      basis: standing.basis,
      provisional: standing.provisional,
      warnings: standing.warnings,
      on: day,
      series,
      price: formatPrice(price),
      increment: formatCents(incrementAt(tiers, price.cents)),
      valid: isValidPrice(tiers, price),
      roundedDown: down === null ? null : formatCents(down),
      roundedUp: formatCents(roundUp(tiers, price)),
    };
  }

  #isKnown(symbol: string): boolean {
    return this.#classes.has(symbol) || ALL_PENNY_CLASSES.has(symbol);
  }

  #workOut(root: string, day: Day): Standing {
    const found = this.classOfRoot(root, day);
    const id = this.names.classOf(found.class, day);
    const inProgram = this.#memberships.get(id)?.some((spell) => covers(spell, day)) ?? false;
    const named = ALL_PENNY_CLASSES.has(found.class);
    const other = named ? undefined : this.otherRule(root, day);
    const classKnown = this.#isKnown(found.class) || this.#increments.some((row) => row.root === root);
    const provisional = named || other ? null : this.provisionalWarning(day);
    const left = this.names.lastVacated(found.class, day);
    const warnings = [
      found.classSource === "digit-dropped" &&
        `No loaded file names the root ${root}; dropping its digit gave ${found.class}.`,
      !classKnown && `Nothing loaded mentions ${found.class}, so it gets the standard increments. Check the symbol.`,
      left && `The class that was ${left.from} became ${left.to} on ${left.day}.`,
      ...this.names.renames
        .filter(({ to }) => to === found.class)
        .map((rename) => this.displacementWarning(rename, day)),
      provisional,
    ].filter((warning) => typeof warning === "string");
    return {
      root,
      ...found,
      classKnown,
      inProgram,
      ladder: named ? "ALL_PENNY" : (other?.ladder ?? (inProgram ? "PENNY" : "STANDARD")),
      basis: named ? "named-in-rule" : other ? "other-rule" : inProgram ? "member" : "non-member",
      provisional: provisional !== null,
      warnings,
    };
  }
}
