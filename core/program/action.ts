import type { Body, Effect } from "../ledger/entry.js";
import type { Day } from "../rules/calendar/dates.js";
import { addDays } from "../rules/calendar/dates.js";
import { PennyError } from "../rules/errors.js";
import { hasStarted } from "../rules/membership/recorded-facts.js";
import { someOf } from "../text/wording.js";
import { historyOf } from "./asking/lists.js";
import { clockWarnings } from "./clock.js";
import { controlled } from "./control/propose.js";
import { describeEntry } from "./custody/audit.js";
import { NO_EFFECT } from "./effect.js";
import type { Program, Proposal } from "./program.js";
import type { State } from "./state.js";
import { withAbsences } from "./watching/absences.js";
import { newQuestionWarnings } from "./watching/attention.js";

export interface ActionResult {
  /** The new entry's position, which is also the id by which to withdraw it. Null if the record already had this. */
  entry: number | null;
  dryRun: boolean;
  summary: string;
  effect: Effect;
  warnings: string[];
  /** The id of the proposal that it became. Nothing has changed yet, and `effect` is what confirming it would do. */
  pending?: number;
}

const MAX_TEXT_LENGTH = 2000;

export function optionalReason(text: string | null | undefined): string | null {
  if (text && text.length > MAX_TEXT_LENGTH) {
    throw new PennyError("LIMIT_EXCEEDED", `A reason or source may have at most ${MAX_TEXT_LENGTH} characters.`);
  }
  return text?.trim() || null;
}

export function requiredReason(text: string | null | undefined): string {
  const reason = optionalReason(text);
  if (reason) return reason;
  throw new PennyError("REASON_REQUIRED", "Give a reason. It stays in the record.");
}

/** Nobody should rewrite what the record said of days gone by without being told. */
export function pastAnswerWarnings(before: State, after: State, today: Day): string[] {
  if (!hasStarted(before.facts)) return [];
  const yesterday = addDays(today, -1);
  const pastOf = (state: State): Set<string> =>
    new Set(
      historyOf(state)
        .filter(({ from }) => from < today)
        .map(({ root, ladder, from, to }) => `${root} ${ladder} ${from} ${to && to < yesterday ? to : ""}`),
    );
  const [was, is] = [pastOf(before), pastOf(after)];
  const roots = new Set(
    [...was, ...is].filter((span) => was.has(span) !== is.has(span)).map((span) => span.split(" ")[0] as string),
  );
  return roots.size ? [`This changes answers about past days, for ${someOf([...roots].sort())}.`] : [];
}

/** An operator's action that a second person may have to confirm. */
export const operatorAction = <Arguments extends unknown[], Result extends ActionResult>(
  name: string,
  perform: (program: Program, ...args: Arguments) => Promise<Result>,
): ReturnType<typeof controlled<Arguments, Result>> =>
  controlled(name, perform, (result, pending, dryRun) => ({
    ...result,
    entry: pending,
    pending,
    dryRun,
    summary: `Proposed, for a second person to confirm: ${result.summary}`,
  }));

/** Records one operator's action. `decide` may refuse, add warnings, or give null if there is nothing to do. */
export async function act(
  program: Program,
  decide: (state: State, warnings: string[]) => Body | Proposal | null | Promise<Body | Proposal | null>,
): Promise<ActionResult> {
  await program.refresh();
  let warnings: string[] = [];
  const entry = await program.record(async (state) => {
    warnings = [];
    const decided = await decide(state, warnings);
    if (!decided) return null;
    const proposal = "type" in decided ? { body: decided } : decided;
    if (proposal.body.type !== "clock") warnings.push(...clockWarnings(state.last, program.now()));
    const after = program.foresee(state, proposal).state;
    warnings.push(...pastAnswerWarnings(state, after, program.today()), ...newQuestionWarnings(state, after));
    return withAbsences(program, state, proposal);
  });
  return {
    entry: entry?.position ?? null,
    dryRun: program.isRehearsal,
    summary: entry ? describeEntry(entry) : "The record already says this. Nothing changed.",
    effect: entry?.effect ?? NO_EFFECT,
    warnings,
  };
}
