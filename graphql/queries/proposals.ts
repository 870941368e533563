import { type PendingProposal, pendingOf } from "../../core/program/control/proposals.js";
import { builder } from "../builder.js";
import { EffectType, WARNINGS } from "../common.js";
import { COSTS } from "../limits.js";
import { orNull, type Shape, shape } from "../shapes.js";
import { WAITING_FIELDS } from "./waiting-proposals.js";

const ProposalType: Shape<PendingProposal> = shape("Proposal", "An action that awaits a second person.", {
  ...WAITING_FIELDS,
  summary: ["String", "What confirming it now would record."],
  effect: [EffectType, "What confirming it now would do to the list."],
  warnings: WARNINGS,
  changed: ["Boolean", "Whether that differs from what its author saw."],
  refusal: [orNull("String"), "Why it can no longer be confirmed. Null if it can."],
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
