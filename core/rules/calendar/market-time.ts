// The package's index would load all of date-fns, which takes longer than most commands do.
import { fromZonedTime } from "date-fns-tz/fromZonedTime";
import type { Day } from "./dates.js";
import { TIME_ZONE } from "./new-york.js";

/** The instant at which New York's clocks show this `HH:mm` on this day. */
export const instantInNewYork = (day: Day, time: string): Date => fromZonedTime(`${day}T${time}:00`, TIME_ZONE);
