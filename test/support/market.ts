// A small market in which class number n ranks nth unless a test says otherwise.
import { Calendar } from "../../core/rules/calendar/calendar.js";
import { monthsBetween } from "../../core/rules/calendar/dates.js";
import { openRecord } from "./record.js";

export const SIZE = 500;
const letter = (n) => String.fromCharCode(65 + (n % 26));
/** Symbols sort in the order of their numbers. */
export const nth = (n) => `K${letter(Math.floor(n / 26))}${letter(n)}`;
export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
export const symbols = (from, to) => range(from, to).map(nth);
/** A monthly volume that ranks nth. A half puts a class between two others. */
export const volumeAt = (place) => (1000 - place) * 10;
export const csv = (header, rows) => `${[header, ...rows].join("\n")}\n`;

const ALL = symbols(1, SIZE);
const withOverrides = (usual, overrides) =>
  [...new Map([...ALL.map((symbol, at) => [symbol, usual(at + 1)]), ...Object.entries(overrides)])].filter(
    ([, value]) => value !== null,
  );

/** `overrides` maps a symbol to its figure, or to null to leave it out. It may be a function of the date. */
const rowsFor = (dates, usual, overrides) =>
  dates.flatMap((date) =>
    withOverrides(usual, typeof overrides === "function" ? overrides(date) : overrides).map(
      ([symbol, value]) => `${date},${symbol},${value}`,
    ),
  );

export const volumeFile = (dates, overrides = {}) => csv("date,symbol,volume", rowsFor(dates, volumeAt, overrides));
export const totalsFile = (from, to, overrides) => volumeFile(monthsBetween(from, to), overrides);
export const closesFile = (days, overrides = {}) =>
  csv(
    "date,symbol,close",
    rowsFor(days, () => "50.00", overrides),
  );
export const classesFile = (overrides = {}) =>
  csv(
    "symbol,multiply_listed,first_traded",
    withOverrides(() => "yes,", overrides).map((row) => row.join(",")),
  );
export const eventsFile = (...rows) => csv("date,type,symbol,other,last_expiration", rows);

export function priceDays(from, to) {
  const calendar = new Calendar();
  return monthsBetween(from, to).flatMap((month) => [calendar.expirationFriday(month), calendar.lastTradingDay(month)]);
}

/** A record adopted on `on`, with month totals and closes for `from` to `to`. Nothing has run yet. */
export async function adoptedMarket({
  members = symbols(1, 298),
  on = "2024-11-15",
  from = "2024-06",
  to = "2025-04",
  volume = {},
  closes = {},
  classes = {},
  now = undefined,
} = {}) {
  const record = openRecord({ now });
  await record.load(classesFile(classes));
  await record.load(totalsFile(from, to, volume), {}, "totals.csv");
  await record.load(closesFile(priceDays(from, to), closes), {}, "closes.csv");
  await record.adopt(Array.isArray(members) ? csv("symbol", members) : members, on);
  return record;
}

/** OCC's directory. A row is `ROOT CLASS EXCHANGES`, or just a class that is on three exchanges. */
export const directoryFile = (rows) =>
  rows
    .map((row) => {
      const [root, symbol = root, exchanges = "ABC"] = row.split(" ");
      return `${root}\t${symbol}\t${symbol} CORP\t${exchanges}\tEU\t\n`;
    })
    .join("");

/** OCC's volume for some days. A row is `ROOT CLASS EXCHANGE`, or just a class. */
export const occVolumeFile = (days, rows) =>
  csv(
    "quantity,underlying,symbol,actype,porc,exchange,actdate",
    days.flatMap((day) =>
      rows.flatMap((row) => {
        const [root, symbol = root, exchange = "CBOE"] = row.split(" ");
        const date = `${day.slice(5, 7)}/${day.slice(8)}/${day.slice(0, 4)}`;
        return ["C,C", "M,P"].map((side) => `200,${symbol},${root},${side},${exchange},${date}`);
      }),
    ),
  );
