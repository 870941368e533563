import type { Body, Effect } from "../ledger/entry.js";
import { PennyError } from "../rules/errors.js";
import { describeEntry } from "./custody/audit.js";
import { NO_EFFECT } from "./effect.js";
import type { Program, Proposal } from "./program.js";
import type { State } from "./state.js";

export interface ActionResult {
  /** The new entry's position, which is also the id by which to withdraw it. Null if the record already had this. */
  entry: number | null;
  dryRun: boolean;
  summary: string;
  effect: Effect;
  warnings: string[];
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
    return decided && "type" in decided ? { body: decided } : decided;
  });
  return {
    entry: entry?.position ?? null,
    dryRun: program.isRehearsal,
    summary: entry ? describeEntry(entry) : "The record already says this. Nothing changed.",
    effect: entry?.effect ?? NO_EFFECT,
    warnings,
  };
}
