// The package's index would load all of date-fns, which takes longer than most commands do.
import { fromZonedTime } from "date-fns-tz/fromZonedTime";
import { PennyError, quoted } from "../errors.js";
import { addDays, type Day, isDay } from "./dates.js";

export const TIME_ZONE = "America/New_York";

/** New York is four or five hours behind UTC, so its day is UTC's or the one before. */
export function dayInNewYork(instant: Date): Day {
  const utc = instant.toISOString().slice(0, 10) as Day;
  return instant.getUTCHours() >= 5 || instant >= instantInNewYork(utc, "00:00") ? utc : addDays(utc, -1);
}

/** The instant at which New York's clocks show this `HH:mm` on this day. */
export const instantInNewYork = (day: Day, time: string): Date => fromZonedTime(`${day}T${time}:00`, TIME_ZONE);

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
