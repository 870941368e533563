import { PennyError, quoted } from "../errors.js";
import { addDays, type Day, isDay } from "./dates.js";

export const TIME_ZONE = "America/New_York";

const hourInNewYork = (instant: Date): number =>
  Number(instant.toLocaleString("en-US", { timeZone: TIME_ZONE, hour: "numeric", hourCycle: "h23" }));

/** New York is four or five hours behind UTC, so only one hour a day takes the time zones, which are slow to load. */
export function dayInNewYork(instant: Date): Day {
  const [utc, hour] = [instant.toISOString().slice(0, 10) as Day, instant.getUTCHours()];
  return hour >= 5 || (hour === 4 && hourInNewYork(instant) === 0) ? utc : addDays(utc, -1);
}

/** An offset is required: without one, the answer would depend on the machine's time zone. */
export function parseInstant(text: string): Date {
  const match = /^(.{10})[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d:\d\d)$/i.exec(text);
  const instant = new Date(text);
  if (match && isDay(match[1] ?? "") && !Number.isNaN(instant.getTime())) return instant;
  throw new PennyError(
    "BAD_DATE",
    `${quoted(text)} is not an instant. Write it like 2021-01-04T09:30:00-05:00, or with Z.`,
  );
}
