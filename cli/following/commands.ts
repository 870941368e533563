import type { Command } from "commander";
import { action, lazily, question, REQUIRED_REASON } from "../command.js";
import { addReadOptions } from "../read-options.js";

const following = (): Promise<typeof import("./following.js")> => import("./following.js");

export function registerFollowing(cli: Command): void {
  addReadOptions(
    action(
      cli,
      "follow <path...>",
      "Take an exchange's published lists as the answer: one file, or a folder of dated ones",
      "penny follow list.csv --on 2026-12-18",
      "penny follow lists/",
    ),
  )
    .option("--on <date>", "the day of a single list (default: the date in each file's name)")
    .option("--again", "follow a list that was withdrawn")
    .option("--allow-short", "accept a list that has lost over a third of its classes")
    .action(lazily(following, (run) => run.followPaths));

  action(
    cli,
    "mode <deciding|following>",
    "Move between deciding the list and following published ones",
    'penny mode following --from 2027-01-04 --reason "We no longer list options"',
  )
    .requiredOption("--from <date>", "the first day in that mode")
    .option(...REQUIRED_REASON)
    .action(lazily(following, (run) => run.changeMode));

  question(
    cli,
    "second-opinion",
    "Match each published change to its paragraph, and forecast January and April",
  ).action(lazily(following, (run) => run.showSecondOpinion));
}
