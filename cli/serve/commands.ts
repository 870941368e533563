import type { Command } from "commander";
import { command, lazily } from "../command.js";

const server = (): Promise<typeof import("./run.js")> => import("./run.js");
const examples = (): Promise<typeof import("./example.js")> => import("./example.js");

export function registerServing(cli: Command): void {
  command(
    cli,
    "serve",
    "Serve the GraphQL API and the console on 127.0.0.1",
    "penny serve",
    "penny serve --port 0 --json",
    "penny serve --api https://abc123.execute-api.us-east-1.amazonaws.com --bucket my-intake",
  )
    .option("--port <port>", "the port, or 0 for any free one", "4000")
    .option("--private", "ask for the token on reads too, for a machine that others use")
    .option("--api <url>", "work on a deployed API instead, signing requests with your AWS credentials")
    .option("--bucket <name>", "with --api: the intake bucket that uploads go to")
    .addHelpText("after", "\nChanging the record needs a token: a new one at each start, or $PENNY_TOKEN.")
    .action(lazily(server, (run) => run.serve));

  const example = command(cli, "example", "Replay a fictional market from 2020 to today, and serve it")
    .option("--port <port>", "the port on 127.0.0.1 (default: 4000, or a free one if that is taken)")
    .option("--files <dir>", "only write a fictional list and market data there, to practise with")
    .option("--no-serve", "build the example and stop")
    .action(lazily(examples, (run) => run.showExample));
  for (const option of example.options) {
    if (option.long === "--data") option.description = "folder of the example's record (default: ./example-data)";
  }
}
