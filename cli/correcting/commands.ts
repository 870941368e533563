import type { Command } from "commander";
import { EVENT_TYPES } from "../../core/rules/market/inputs.js";
import { action, lazily, question, REASON, REQUIRED_REASON } from "../command.js";

const corrections = (): Promise<typeof import("./corrections.js")> => import("./corrections.js");

export function registerCorrecting(cli: Command): void {
  action(
    cli,
    "event <type> <symbol> [other]",
    `Record an event: ${EVENT_TYPES.join(", ")}`,
    "penny event rename FB META --on 2022-06-09",
    "penny event corporate-action TARGET BUYER --on 2027-03-01",
    "penny event delisted XYZ --on 2027-03-01 --last-expiration 2027-06-17",
  )
    .requiredOption("--on <date>", "the day on which it takes effect")
    .option("--last-expiration <date>", "for delisted and ineligible: when the last series expires")
    .option(...REASON)
    .action(lazily(corrections, (run) => run.recordClassEvent));

  action(
    cli,
    "closure <date>",
    "Record an unscheduled market closure",
    'penny closure 2027-01-04 --reason "Day of mourning"',
  )
    .option(...REQUIRED_REASON)
    .action(lazily(corrections, (run) => run.recordMarketClosure));

  action(
    cli,
    "set-increment <root> <ladder>",
    "Give a root the increments of another rule: STANDARD, PENNY or ALL_PENNY",
    'penny set-increment XSP ALL_PENNY --from 2020-07-01 --source "Cboe specifications"',
  )
    .requiredOption("--from <date>", "the first day")
    .option("--to <date>", "the last day; to end a row, give it again with the same --from")
    .requiredOption("--source <text>", "the rule or notice that says so")
    .action(lazily(corrections, (run) => run.recordRootIncrement));

  action(
    cli,
    "amend <add|remove> <symbol>",
    "Add or remove a class by correction",
    'penny amend remove CHK --on 2020-07-01 --reason "Corrected list"',
  )
    .requiredOption("--on <date>", "the day on which it takes effect")
    .option(
      "--under <paragraph>",
      "for an addition that the exchange made: b1, c, d or e, with that paragraph's protection",
    )
    .option("--protected-through <date>", "for an addition: no review removes it through this day")
    .option(...REQUIRED_REASON)
    .action(lazily(corrections, (run) => run.amendList));

  action(
    cli,
    "withdraw <id>",
    "Take back an event, closure, correction, verdict, import or list; `events` and `log` show the ids",
    'penny withdraw 12.3 --reason "The merger was called off"',
  )
    .option(...REQUIRED_REASON)
    .action(lazily(corrections, (run) => run.withdrawById));

  action(
    cli,
    "dismiss <symbol>",
    "Say that nothing is amiss with a class that status has in doubt",
    'penny dismiss XYZ --reason "Halted, and still listed"',
  )
    .option(...REQUIRED_REASON)
    .action(lazily(corrections, (run) => run.dismissDoubt));

  question(cli, "events", "List the standing events, closures, corrections and other rules' increments").action(
    lazily(corrections, (run) => run.listEvents),
  );
}
