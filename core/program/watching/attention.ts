import { compareText, type Day, laterOf } from "../../rules/calendar/dates.js";
import { reuseNote } from "../../rules/jobs/monthly-screen.js";
import { type Timeline, timelineOf } from "../../rules/membership/members-by-day.js";
import { bookOf } from "../asking/lists.js";
import type { State } from "../state.js";

/** Something that no job can settle, and a person should look at. */
export interface Attention {
  kind: "flagged-change" | "unknown-last-expiration" | "reused-symbol" | "member-without-symbol";
  symbol: string;
  message: string;
}

function flaggedChanges({ changes }: Timeline, today: Day): Attention[] {
  return changes.flatMap(({ symbol, action, effective, flag }) => {
    if (!flag || effective <= today) return [];
    const message = `${symbol} ${action === "add" ? "joins" : "leaves"} on ${effective}. ${flag}`;
    return { kind: "flagged-change", symbol, message };
  });
}

function unknownLastExpirations({ delistings, spells, names }: Timeline, today: Day): Attention[] {
  return [...delistings].flatMap(([id, { type, day, lastExpiration }]) => {
    if (lastExpiration || spells.get(id)?.at(-1)?.until !== null) return [];
    const symbol = names.symbolOf(id, today) ?? id;
    const message = `${symbol} is ${type} from ${day} and stays in until its last expiration is recorded.`;
    return { kind: "unknown-last-expiration", symbol, message };
  });
}

/** Only the latest screen counts, so that a false alarm ends when the stray volume does. */
function reusedSymbols(timeline: Timeline, today: Day): Attention[] {
  const screen = timeline.facts.decisions
    .filter(({ job }) => job === "monthly-screen")
    .sort((a, b) => compareText(a.period, b.period))
    .at(-1);
  return [...timeline.delistings.keys()].flatMap((id) => {
    const symbol = timeline.delistingOn(id, today) && timeline.names.symbolOf(id, today);
    if (!symbol || !screen?.notes.includes(reuseNote(symbol))) return [];
    return { kind: "reused-symbol", symbol, message: reuseNote(symbol) };
  });
}

function membersWithoutSymbol(state: State, today: Day): Attention[] {
  const book = bookOf(state);
  return book.names.renames.flatMap((rename) => {
    const message = book.displacementWarning(rename, laterOf(today, rename.day));
    return message ? { kind: "member-without-symbol", symbol: rename.to, message } : [];
  });
}

export function attentionOf(state: State, today: Day): Attention[] {
  const timeline = timelineOf(state.facts);
  return [
    ...membersWithoutSymbol(state, today),
    ...reusedSymbols(timeline, today),
    ...flaggedChanges(timeline, today),
    ...unknownLastExpirations(timeline, today),
  ];
}
