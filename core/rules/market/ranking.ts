import { compareText, type Day, type Month } from "../calendar/dates.js";
import { type ClassId, isDisplaced } from "../classes/renames.js";
import type { EvidenceRow } from "../jobs/decision.js";
import { type Listing, SEVERAL_VENUES } from "./inputs.js";
import type { ClassVolume } from "./volume.js";

export interface RankedClass {
  symbol: ClassId;
  /** Null for a singly listed class. One whose listing is unknown holds a place, and a job waits if that matters. */
  rank: number | null;
  volume: number;
  listing: EvidenceRow["listing"];
  firstSeen: Day | Month;
}

/** National Cleared Volume among multiply listed classes: most contracts first, ties by symbol. */
export function rankClasses(
  volumes: ReadonlyMap<ClassId, ClassVolume>,
  listings: ReadonlyMap<ClassId, Listing>,
): RankedClass[] {
  let ranked = 0;
  return [...volumes]
    .sort(([a, first], [b, second]) => second.contracts - first.contracts || compareText(a, b))
    .map(([symbol, { contracts, venue, firstSeen }]) => {
      const stated = listings.get(symbol)?.multiplyListed;
      const listing = stated !== undefined ? "stated" : venue === "" ? "unknown" : "inferred";
      const holdsPlace = stated ?? (venue === "" || venue === SEVERAL_VENUES);
      return { symbol, rank: holdsPlace ? ++ranked : null, volume: contracts, listing, firstSeen };
    });
}

/** What a reader of the ranking should know about how it was made. */
export function rankingNotes(classes: readonly RankedClass[]): string[] {
  const count = (listing: RankedClass["listing"]): number => classes.filter((row) => row.listing === listing).length;
  const notes: string[] = [];
  if (count("inferred")) {
    notes.push(`Multiple listing was inferred from the exchanges in OCC's volume for ${count("inferred")} classes.`);
  }
  if (count("unknown")) {
    notes.push(`No file says whether ${count("unknown")} of the classes are multiply listed. They hold their places.`);
  }
  for (const { symbol } of classes.filter((row) => isDisplaced(row.symbol))) {
    const [name, day] = symbol.split("~");
    notes.push(`Volume under ${name} before another class took that symbol on ${day} is ranked apart, as ${symbol}.`);
  }
  return notes;
}
