import { approve, decline } from "../../core/program/deciding/verdicts.js";
import { parseMonth } from "../../core/rules/calendar/dates.js";
import { type ActionOptions, optionalDay } from "../command.js";
import { performing } from "../outcome.js";

type VerdictOptions = ActionOptions & { period?: string; on?: string };

export function approveCandidate(symbol: string, options: VerdictOptions): Promise<void> {
  const input = {
    symbol,
    period: options.period && parseMonth(options.period),
    on: optionalDay(options.on),
    reason: options.reason,
  };
  return performing(options, (program) => approve(program, input));
}

export function declineCandidate(symbol: string, options: VerdictOptions): Promise<void> {
  const input = { symbol, period: options.period && parseMonth(options.period), reason: options.reason };
  return performing(options, (program) => decline(program, input));
}
