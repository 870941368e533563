import type { Command } from "commander";
import { command, lazily } from "../command.js";

const doctor = (): Promise<typeof import("./doctor.js")> => import("./doctor.js");

export function registerDoctor(cli: Command): void {
  command(
    cli,
    "doctor",
    "Check a stack on AWS with your credentials, reading only; exit 1 on a fault",
    "penny doctor --stage test",
    "penny doctor --stack MyOwnStack",
  )
    .option("--stage <name>", "the stage that was deployed (default: that of --table, or prod)")
    .option("--stack <name>", "instead, a stack of your own that has the construct; add --table if it has several")
    .option("--api <url>", "the address by which your callers reach the API (default: the stack's own)")
    .action(lazily(doctor, (run) => run.checkStack));
}
