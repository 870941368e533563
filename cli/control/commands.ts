import type { Command } from "commander";
import { action, command, lazily, REQUIRED_REASON } from "../command.js";

const proposals = (): Promise<typeof import("./proposals.js")> => import("./proposals.js");

export function registerControl(cli: Command): void {
  command(cli, "pending", "List the proposals that await a second person, each with its effect as of now").action(
    lazily(proposals, (run) => run.listPending),
  );

  action(cli, "confirm <id>", "Carry out someone else's proposal", "penny confirm 42 --dry-run", "penny confirm 42")
    .option("--expect <token>", "refuse unless the effect is still the one that penny pending gave this token")
    .action(lazily(proposals, (run) => run.confirmProposal));

  action(cli, "reject <id>", "Reject a proposal", 'penny reject 42 --reason "The date is wrong"')
    .option(...REQUIRED_REASON)
    .action(lazily(proposals, (run) => run.rejectProposal));
}
