// A class's volume is its calls and its puts, which some vendors give in two files or on two sheets.
import { SEVERAL_VENUES, type VolumePeriod } from "../rules/market/inputs.js";
import type { CheckedFile, FileContent } from "./file.js";
import { badFile } from "./problems.js";

type Reading = Omit<CheckedFile, "name" | "sha256">;
type OfVolume<T> = T & { content: Extract<FileContent, { kind: "volume" }> };
export type VolumeFile = OfVolume<CheckedFile>;

export const isVolume = <T extends Reading>(file: T): file is OfVolume<T> => file.content.kind === "volume";
export const datesOf = ({ content }: OfVolume<Reading>): string[] => content.periods.map(({ date }) => date);

function sum(calls: VolumePeriod, puts: VolumePeriod): VolumePeriod {
  const totals = new Map<string, number>();
  const venues = new Map<string, string>();
  for (const period of [calls, puts]) {
    for (const [at, symbol] of period.symbols.entries()) {
      totals.set(symbol, (totals.get(symbol) ?? 0) + (period.contracts[at] ?? 0));
      const venue = period.venues?.[at] ?? "";
      venues.set(symbol, (venues.get(symbol) ?? venue) === venue ? venue : SEVERAL_VENUES);
    }
  }
  const period = { date: calls.date, symbols: [...totals.keys()], contracts: [...totals.values()] };
  return calls.venues && puts.venues ? { ...period, venues: [...venues.values()] } : period;
}

/** A class that only one side has traded nothing on the other, but a date that only one has is missing data. */
export function addSides(calls: OfVolume<Reading>, puts: OfVolume<Reading>): Reading {
  const [ofCalls, ofPuts] = [new Set(datesOf(calls)), new Set(datesOf(puts))];
  const odd = [...ofCalls, ...ofPuts].find((date) => ofCalls.has(date) !== ofPuts.has(date));
  if (odd) throw badFile(`Only the ${ofCalls.has(odd) ? "calls" : "puts"} have ${odd}. Give both for the same dates.`);
  const periods = calls.content.periods.map((period, at) => sum(period, puts.content.periods[at] as VolumePeriod));
  const ownRoots = [calls, puts].flatMap(({ content }) => content.ownRoots ?? []);
  return {
    format: calls.format,
    rows: calls.rows + puts.rows,
    warnings: [...new Set([...calls.warnings, ...puts.warnings])],
    content: {
      kind: "volume",
      periods,
      roots: [...calls.content.roots, ...puts.content.roots],
      ...(ownRoots.length > 0 && { ownRoots }),
    },
  };
}
