import { Calendar } from "../../core/rules/calendar/calendar.js";
import { addMonths, monthsBetween } from "../../core/rules/calendar/dates.js";

export const calendar = new Calendar();

/** The same numbers from 0 to 1 for the same seed. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

const letter = (index) => String.fromCharCode(65 + (Math.floor(index) % 26));
const MONTHS = monthsBetween("2019-11", "2030-12");
const csv = (header, rows) => `${[header, ...rows].join("\n")}\n`;

/** Invented classes whose ranks drift, and which now and then soar or stop trading, so that every job has work. */
export function marketOf(size) {
  const random = seeded(size);
  const classes = Array.from({ length: size }, (_, index) => {
    let place = index + 1;
    const places = MONTHS.map(() => {
      const luck = random();
      place = luck < 0.004 ? Infinity : luck < 0.008 ? 5 + 200 * random() : place * (0.9 + 0.2 * random());
      return place;
    });
    const symbol = `Z${letter(index / 26)}${letter(index)}X`;
    return { symbol, places, close: index % 40 === 7 ? "310.00" : `${10 + (index % 90)}.25` };
  });
  const symbols = classes.map(({ symbol }) => symbol);
  const totals = (month) =>
    classes.flatMap(({ symbol, places }) => {
      const volume = Math.round(4e7 / places[MONTHS.indexOf(month)]);
      return volume ? `${month},${symbol},${volume}` : [];
    });
  const closes = (month) =>
    [calendar.expirationFriday(month), calendar.lastTradingDay(month)].flatMap((day) =>
      classes.map(({ symbol, close }) => `${day},${symbol},${close}`),
    );
  return {
    symbols,
    classes: csv(
      "symbol,multiply_listed,first_traded",
      symbols.map((symbol) => `${symbol},yes,`),
    ),
    list: csv("symbol", symbols.slice(0, size >> 1)),
    volume: (from, to = from) => csv("date,symbol,volume", monthsBetween(from, to).flatMap(totals)),
    closes: (from, to = from) => csv("date,symbol,close", monthsBetween(from, to).flatMap(closes)),
  };
}

/** Every file that the jobs need, from the initial selection through the first trading day of this month. */
export function filesUntil(month) {
  const market = marketOf(450);
  return {
    "classes.csv": market.classes,
    "pilot.csv": market.list,
    "volume.csv": market.volume("2019-11", addMonths(month, -1)),
    "closes.csv": market.closes("2020-06", addMonths(month, -1)),
  };
}
