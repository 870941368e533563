// The times that feeds and brokers write, beyond the dates of any input file.
import { type Day, isDay } from "../../rules/calendar/dates.js";
import { dayInNewYork } from "../../rules/calendar/new-york.js";
import { type Cells, notA } from "../tables/cells.js";
import { readDate } from "../tables/date-spellings.js";

/** Seconds, or thousandths, millionths or billionths of one, from 2001 on. */
const UNIX = /^([1-4]\d{9})((?:\d{3}){0,3}|\.\d{1,9})$/;
/** FIX's timestamps are in UTC. */
const FIX = /^(\d{4})(\d\d)(\d\d)-([01]\d|2[0-3]):([0-5]\d):\d\d(?:\.\d+)?Z?$/;
const TIME_OF_DAY = /^\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)?( [ECMP][SD]?T)?$/i;
export const US_ZONE = / [ECMP][SD]?T$/;
const SECONDS_A_DAY = 86_400;

const respelt = (cell: string): string =>
  cell
    .replace(US_ZONE, "")
    // Schwab dates a late entry by the day of its trade too, and puts an order's time first.
    .replace(/^[\d/]+ as of /, "")
    .replace(/^(\d\d?:\d\d(?::\d\d)?(?: [AP]M)?) (\d.*)$/, "$2 $1")
    .replace(/^(\d{8})[; ]?(\d\d)(\d\d)\d\d$/, "$1 $2:$3")
    .replace(/;| at | @ /, " ");

function dayOfInstant(cell: string): Day | null {
  const [, seconds, fraction = ""] = UNIX.exec(cell) ?? [];
  if (seconds) {
    const instant = new Date(Number(seconds) * 1000);
    // Midnight in UTC is how programs write a bare date.
    const bare = Number(seconds) % SECONDS_A_DAY === 0 && !/[1-9]/.test(fraction);
    return bare ? (instant.toISOString().slice(0, 10) as Day) : dayInNewYork(instant);
  }
  const [, year, month, day, hour, minute] = FIX.exec(cell) ?? [];
  const date = `${year}-${month}-${day}`;
  return year && isDay(date) ? dayInNewYork(new Date(`${date}T${hour}:${minute}Z`)) : null;
}

/** Null for a blank, or a time of day alone. */
export function dayIn(cell: string, cells: Cells): Day | null {
  if (cell.length > 60) throw notA("a date", cell);
  if (cell.length <= 10 && !/^\d{10}$|:/.test(cell)) return cells.optionalDay(cell);
  return dayOfInstant(cell) ?? (TIME_OF_DAY.test(cell) ? null : cells.optionalDay(respelt(cell)));
}

/** Whether a cell is plainly a date, and not just a number that could be one. */
export const holdsDate = (cell: string): boolean =>
  cell.length <= 60 &&
  (dayOfInstant(cell) !== null ||
    (/\d[-/.]\w+[-/.]\d|\d{8}[; ]|[a-z]{3} \d/i.test(cell) && readDate(respelt(cell)) !== null));

/** The day of a download, as Cboe and thinkorswim state it above a chain. They put the month first. */
export function dayInTitle(cell: string): Day | null {
  const [, ...spellings] = /^Date: (.+)|^(\w{3} \d\d? \d{4} @ [^,]+)|^Stock quote and .* on (.+)/.exec(cell) ?? [];
  const reading = readDate(respelt(spellings.find(Boolean) ?? "").replace(/ GMT[+-]\d+$/, ""));
  const day = typeof reading === "string" ? reading : reading?.mdy;
  return day && isDay(day) ? day : null;
}
