import type { PendingProposal } from "../../core/program/control/proposals.js";
import { confirm, pendingOf, reject } from "../../core/program/control/proposals.js";
import type { ActionOptions, CommonOptions } from "../command.js";
import { deadlineLine, effectLines, performing } from "../outcome.js";
import { indented, report } from "../output.js";
import { asking } from "../record.js";

function proposalLines(proposal: PendingProposal): string[] {
  const { id, proposedBy, summary, reason, effect, warnings, changed, refusal, deadline, token, needsEndorsement } =
    proposal;
  const notes = [
    reason && `Reason: ${reason}`,
    ...warnings,
    refusal ? `It can no longer take effect. ${refusal}` : changed && "Its effect is not the one that its author saw.",
    needsEndorsement && "It is an upload, so two people must confirm it in turn.",
    deadlineLine(deadline),
    refusal ? `penny reject ${id} --reason TEXT` : `penny confirm ${id} --expect ${token}`,
  ];
  return [
    `Proposal ${id}, by ${proposedBy}: ${summary}`,
    ...effectLines(effect),
    ...indented(notes.filter((line) => typeof line === "string")),
  ];
}

export const listPending = (options: CommonOptions): Promise<void> =>
  asking(options, async ({ program, state }) =>
    report(
      options,
      await pendingOf(program, state),
      (pending) => pending.map((proposal) => proposalLines(proposal).join("\n")).join("\n\n") || "No proposal is open.",
    ),
  );

export const confirmProposal = (id: string, options: ActionOptions & { expect?: string }): Promise<void> =>
  performing(options, (program) => confirm(program, id, options.expect));

export const rejectProposal = (id: string, options: ActionOptions): Promise<void> =>
  performing(options, (program) => reject(program, id, options.reason));
