// The invented classes of the example. Each symbol has six letters, which no listed US stock has.
import { type Day, type Month, makeDay, makeMonth } from "../rules/calendar/dates.js";

export interface Character {
  symbol: string;
  /** Roughly where it ranks in a month. */
  place(month: Month): number;
  priceCents: number;
  singlyListed?: true;
  pilot?: true;
  firstTraded?: Day;
  lastMonth?: Month;
  renamed?: { to: string; on: Day };
}

const steady = (place: number) => (): number => place;

/** Between them, these show every paragraph of the rule. */
export const CAST: readonly Character[] = [
  // (a): too dear to be selected, but in the pilot.
  { symbol: "STAPLE", place: steady(1), priceCents: 410_00, pilot: true },
  // (b)(1): active enough every year, and always too dear.
  { symbol: "PRICEY", place: steady(17), priceCents: 478_00 },
  { symbol: "SOLOEX", place: steady(5), priceCents: 45_00, singlyListed: true },
  // (b)(1) adds it in January 2021.
  { symbol: "RISING", place: (month) => (month < "2020-06" ? 560 : 180), priceCents: 24_00 },
  // (b)(2) removes it in April 2022.
  { symbol: "FADING", place: (month) => (month < "2021-03" ? 120 : 600), priceCents: 31_00 },
  // (c) adds it, and its protection outlasts its volume.
  {
    symbol: "NEWBIE",
    place: (month) => (month < "2021-06" ? 90 : 610),
    priceCents: 38_00,
    firstTraded: makeDay(2021, 3, 15),
  },
  // (d)
  { symbol: "SURGER", place: (month) => (month < "2022-02" ? 540 : 6), priceCents: 12_00 },
  // (e), then (f): a non-member buys a member.
  { symbol: "BOUGHT", place: steady(140), priceCents: 64_00, lastMonth: makeMonth(2023, 9) },
  { symbol: "BUYERS", place: steady(520), priceCents: 260_00 },
  // (f), with its last expiration not known yet.
  { symbol: "HALTED", place: steady(200), priceCents: 3_00 },
  { symbol: "OLDSYM", place: steady(30), priceCents: 150_00, renamed: { to: "NEWSYM", on: makeDay(2022, 7, 1) } },
  // Added by correction.
  { symbol: "MISSED", place: steady(400), priceCents: 18_00 },
];

export const EVENT_ROWS: readonly string[] = [
  "2022-07-01,rename,OLDSYM,NEWSYM,",
  "2023-05-15,corporate-action,BOUGHT,BUYERS,",
  "2023-05-15,delisted,BOUGHT,,2023-09-15",
  "2025-10-06,ineligible,HALTED,,",
];
