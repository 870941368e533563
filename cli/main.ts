#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { PennyError } from "../core/rules/errors.js";
import { registerAsking } from "./asking/commands.js";
import { registerChecking } from "./checking/commands.js";
import { registerCorrecting } from "./correcting/commands.js";
import { registerCustody } from "./custody/commands.js";
import { registerDeciding } from "./deciding/commands.js";
import { registerLoading } from "./loading/commands.js";
import { registerOrderChecks } from "./order-handling/commands.js";
import { EXIT, note, print } from "./output.js";
import { registerPublishing } from "./publishing/commands.js";
import { registerServing } from "./serve/commands.js";

// The SDK is pinned to a release that supports Node 20, so its notice about later releases is noise.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";

// A closed pipe, as in `penny members | head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };

const cli: Command = new Command("penny")
  .description("Runs the options Penny Interval Program: who is in it, on which day, and why.")
  .version(version)
  .exitOverride()
  .showHelpAfterError("Add --help for usage.")
  .addHelpText(
    "after",
    "\nExit status: 0 success, 1 a check or comparison failed, 2 the input or options were refused, 3 a job lacks data,\n" +
      "4 the record or a service failed.",
  );

/** A folder for each: `commands.ts` declares its commands, and the files beside it run them. */
const GROUPS: Record<string, (cli: Command) => void> = {
  "Load:": registerLoading,
  "Decide:": registerDeciding,
  "Ask:": registerAsking,
  "Events and corrections:": registerCorrecting,
  "Check quotes:": registerChecking,
  "Check order handling:": registerOrderChecks,
  "Publish:": registerPublishing,
  "Keep the record:": registerCustody,
  "Serve:": registerServing,
};
for (const [title, register] of Object.entries(GROUPS)) {
  cli.commandsGroup(title);
  register(cli);
}

function exitStatus(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const code = error instanceof PennyError ? error.code : "INTERNAL";
  const message = error instanceof Error ? error.message : String(error);
  note(`Error: ${code === "INTERNAL" && error instanceof Error ? error.stack : message}`);
  if (process.argv.includes("--json")) print(JSON.stringify({ error: { code, message } }));
  const failures = ["INTERNAL", "RECORD_UNAVAILABLE", "RECORD_DAMAGED", "FETCH_FAILED"];
  return failures.includes(code) ? EXIT.failed : EXIT.badInput;
}

try {
  await cli.parseAsync();
} catch (error) {
  process.exitCode = exitStatus(error);
}
