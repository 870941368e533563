import type { Command } from "commander";
import { lazily, question } from "../command.js";
import { addReadOptions } from "../read-options.js";

const checks = (): Promise<typeof import("./check.js")> => import("./check.js");

const ABOUT_FILES = `
FILE has the columns symbol and price, or symbol, bid and ask, and perhaps date; - reads standard input.
A zero or missing bid or ask is no quote. Exit status: 1 on a violation, 2 if any row could not be checked.`;

export function registerChecking(cli: Command): void {
  addReadOptions(
    question(
      cli,
      "check <file>",
      "Audit a file of orders or quotes against each day's increments; exit 1 on a violation",
      "penny check orders.csv",
      "penny check chain.csv --on 2020-09-29 --symbol-column 1 --bid-column 5 --ask-column 6",
    )
      .option("--on <date>", "the day of rows without a date, as YYYY-MM-DD (default: today in New York)")
      .option("--symbol-column <column>", "the class, root or series: a header's name, or a number from 1")
      .option("--price-column <column>", "an order's price")
      .option("--bid-column <column>", "a quote's bid")
      .option("--ask-column <column>", "a quote's ask")
      .option("--date-column <column>", "the row's day or timestamp"),
  )
    .addHelpText("after", ABOUT_FILES)
    .action(lazily(checks, (run) => run.checkFile));
}
