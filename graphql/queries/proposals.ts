import { type PendingProposal, pendingOf } from "../../core/program/control/proposals.js";
import { builder } from "../builder.js";
import { EffectType, WARNINGS } from "../common.js";
import { COSTS } from "../limits.js";
import { orNull, type Shape, shape } from "../shapes.js";

export const ProposalType: Shape<PendingProposal> = shape("Proposal", "An action that awaits a second person.", {
  id: ["Int", "What `confirmProposal` and `rejectProposal` take. It is the position of its entry."],
  proposedBy: ["String", "Its author or, for an upload, the person who endorsed it. Someone else must confirm it."],
  proposedAt: ["DateTime", "When it was proposed."],
  reason: [orNull("String"), "Its author's reason."],
  needsEndorsement: ["Boolean", "True for an upload to the intake bucket, which two people must confirm in turn."],
  summary: ["String", "What confirming it now would record."],
  effect: [EffectType, "What confirming it now would do to the list."],
  warnings: WARNINGS,
  changed: ["Boolean", "Whether that differs from what its author saw."],
  refusal: [orNull("String"), "Why it can no longer be confirmed. Null if it can."],
  deadline: [orNull("DateTime"), "The open of the first day ahead that it affects. Null if there is none."],
  token: ["String", "Names this effect. Pass it to `confirmProposal` as `expect`."],
});

builder.queryField("pending", (t) =>
  t.field({
    type: [ProposalType],
    description: "The proposals that await a second person, oldest first, each tried against the record as it is now.",
    extensions: { cost: COSTS.derivation },
    resolve: (_, __, { program, state }) => pendingOf(program, state),
  }),
);
