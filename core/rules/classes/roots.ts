import { compareText, type Day } from "../calendar/dates.js";
import type { RootLink } from "../market/inputs.js";

/** Which class each root belongs to, as loaded data says. */
export class Roots {
  readonly #byRoot = new Map<string, RootLink[]>();

  /** Links in the order loaded: of two with one date, the later one holds. */
  constructor(readonly links: readonly RootLink[]) {
    for (const link of links.toSorted((a, b) => compareText(a.date ?? "", b.date ?? ""))) {
      const known = this.#byRoot.get(link.root);
      if (known) known.push(link);
      else this.#byRoot.set(link.root, [link]);
    }
  }

  /** The link in force on this day, if any source dates from then or earlier. A null day is the beginning. */
  on(root: string, day: Day | null): RootLink | undefined {
    return this.#byRoot.get(root)?.findLast((link) => link.date === null || (day !== null && link.date <= day));
  }

  earliest(root: string): RootLink | undefined {
    return this.#byRoot.get(root)?.[0];
  }

  /** Whether the link says anything new. A root that is its own class needs a link only to end an earlier one. */
  isNews(link: RootLink): boolean {
    return (this.on(link.root, link.date)?.class ?? link.root) !== link.class;
  }
}
