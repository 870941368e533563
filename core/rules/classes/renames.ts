import { compareText, type Day } from "../calendar/dates.js";

export interface Rename {
  day: Day;
  from: string;
  to: string;
}

/**
 * Identifies a class across renames: its last symbol. A class whose symbol another one took over is
 * `SYMBOL~day`, so that the two never share volume or membership.
 */
export type ClassId = string;

interface RenameDay {
  day: Day;
  forward: Map<string, string>;
  backward: Map<string, string>;
}

export const displacedId = (symbol: string, on: Day): ClassId => `${symbol}~${on}`;
export const lastSymbolOf = (id: ClassId): string => (isDisplaced(id) ? id.slice(0, id.indexOf("~")) : id);
export const isDisplaced = (id: ClassId): boolean => id.includes("~");

/** Follows classes through renames. The renames of one day happen at once, so two classes can swap symbols. */
export class Names {
  readonly #days: RenameDay[] = [];
  readonly #touched = new Set<string>();

  constructor(readonly renames: readonly Rename[]) {
    for (const { day, from, to } of renames.toSorted((a, b) => compareText(a.day, b.day))) {
      if (this.#days.at(-1)?.day !== day) this.#days.push({ day, forward: new Map(), backward: new Map() });
      this.#days.at(-1)?.forward.set(from, to);
      this.#days.at(-1)?.backward.set(to, from);
      this.#touched.add(from).add(to);
    }
  }

  /** Whether any rename gives or takes this symbol. */
  touches(symbol: string): boolean {
    return this.#touched.has(symbol);
  }

  /** The class that had this symbol on this day. A null day is the beginning. */
  classOf(symbol: string, day: Day | null): ClassId {
    if (!this.#touched.has(symbol)) return symbol;
    let current = symbol;
    for (const renames of this.#days) {
      if (day !== null && renames.day <= day) continue;
      const next = renames.forward.get(current);
      if (next) current = next;
      else if (renames.backward.has(current)) return displacedId(current, renames.day);
    }
    return current;
  }

  /** The class's symbol on this day, or null if it had none yet or has none any more. */
  symbolOf(id: ClassId, day: Day): string | null {
    const last = lastSymbolOf(id);
    if (!this.#touched.has(last)) return last;
    const [, displacedOn] = id.split("~");
    if (displacedOn && day >= displacedOn) return null;
    let current = last;
    for (const renames of this.#days.toReversed()) {
      if (renames.day <= day || (displacedOn && renames.day >= displacedOn)) continue;
      const previous = renames.backward.get(current);
      if (previous) current = previous;
      else if (renames.forward.has(current)) return null;
    }
    return current;
  }

  /** The rename that freed this symbol, unless another has given it to a class since. */
  lastVacated(symbol: string, day: Day): Rename | undefined {
    const last = this.#days.findLast(
      (renames) => renames.day <= day && (renames.forward.has(symbol) || renames.backward.has(symbol)),
    );
    const to = last && !last.backward.has(symbol) ? last.forward.get(symbol) : undefined;
    return last && to ? { day: last.day, from: symbol, to } : undefined;
  }

  /** The renames that this class went through, oldest first. */
  renamesOf(id: ClassId): Rename[] {
    return this.renames
      .filter((rename) => this.classOf(rename.to, rename.day) === id)
      .sort((a, b) => compareText(a.day, b.day));
  }
}
