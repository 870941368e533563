import type { InputFile } from "../../ledger/entry.js";
import type { Day } from "../../rules/calendar/dates.js";
import { Roots } from "../../rules/classes/roots.js";
import type { Window } from "../../rules/jobs/schedule.js";
import type { ListedRow, Listing, PriceDay, VolumePeriod } from "../../rules/market/inputs.js";
import type { MarketData } from "../../rules/market/market.js";
import type { PartReader } from "../program.js";
import type { State } from "../state.js";

export interface Needs {
  /** Listing facts and roots dated after this day are not seen. */
  asOf: Day;
  window?: Window | null;
  priceDays?: readonly Day[];
  listings?: boolean;
  pilot?: boolean;
}

export type Input = InputFile & { on: Day | null };

/** The imports, and the parts of them, that bear on these needs, in the order loaded. It reads no part. */
export function inputsFor(state: State, needs: Needs): Input[] {
  const { asOf, window, priceDays = [] } = needs;
  const pilot = needs.pilot && state.imports.findLast(({ body }) => body.stored.kind === "pilot");
  return state.imports.flatMap((entry) => {
    const { stored, file, on } = entry.body;
    let parts: string[] = [];
    if (stored.kind === "volume" && window) {
      parts = stored.months.filter(({ month }) => month >= window.from && month <= window.to).map(({ hash }) => hash);
    } else if (stored.kind === "prices") {
      parts = stored.months.filter(({ symbols }) => priceDays.some((day) => day in symbols)).map(({ hash }) => hash);
    } else if (stored.kind === "classes" && needs.listings && (on ?? "") <= asOf) {
      parts = [stored.part];
    } else if (stored.kind === "pilot" && entry === pilot) {
      parts = [stored.part];
    }
    return parts.length
      ? [{ entry: entry.position, kind: stored.kind, name: file.name, sha256: file.sha256, parts, on }]
      : [];
  });
}

export const rootsKnownOn = (state: State, day: Day): State["roots"] =>
  state.roots.filter((link) => (link.date ?? "") <= day);

export async function loadMarketData(reader: PartReader, state: State, needs: Needs): Promise<MarketData> {
  const inputs = inputsFor(state, needs);
  const of = (kind: Input["kind"]): Input[] => inputs.filter((input) => input.kind === kind);
  const read = <T>(kind: Input["kind"]): Promise<T[]> => reader.readParts<T>(of(kind).flatMap(({ parts }) => parts));
  const listings = await read<Listing[]>("classes");
  const [pilot] = await read<ListedRow[]>("pilot");
  return {
    volume: (await read<VolumePeriod[]>("volume")).flat(),
    closes: (await read<PriceDay[]>("prices")).flat(),
    listings: of("classes").map(({ on }, at) => ({ on, listings: listings[at] ?? [] })),
    pilot: pilot?.map(({ symbol }) => symbol) ?? null,
    roots: new Roots(rootsKnownOn(state, needs.asOf)),
  };
}

/** How many symbols the record holds for each loaded date: a day, or a month for a total. */
export function loadedDates(state: State, kind: "volume" | "prices"): Map<string, number> {
  return new Map(
    state.imports.flatMap(({ body: { stored } }) =>
      stored.kind === kind ? stored.months.flatMap(({ symbols }) => Object.entries(symbols)) : [],
    ),
  );
}
