import type { Command } from "commander";
import { action, lazily, question, REASON, REQUIRED_REASON } from "../command.js";

const jobs = (): Promise<typeof import("./jobs.js")> => import("./jobs.js");
const verdicts = (): Promise<typeof import("./verdicts.js")> => import("./verdicts.js");
const reruns = (): Promise<typeof import("./rerun.js")> => import("./rerun.js");
const policies = (): Promise<typeof import("./policy.js")> => import("./policy.js");

const PERIOD = ["--period <month>", "the screened month, if the class is a candidate of several"] as const;

export function registerDeciding(cli: Command): void {
  action(cli, "run", "Run every due job, in order", "penny run", "penny run --through 2021-04-01")
    .option("--through <date>", "stop at that day's close (default: now)")
    .action(lazily(jobs, (run) => run.runDueJobs));

  question(cli, "status", "Show stuck jobs, stale decisions, open candidates and the coming jobs").action(
    lazily(jobs, (run) => run.showStatus),
  );

  question(
    cli,
    "jobs",
    "List the jobs, and what each decided or waits for",
    "penny jobs --from 2020-12-01 --to 2021-04-01",
  )
    .option("--from <date>", "the first day (default: the start)")
    .option("--to <date>", "the last day (default: today)")
    .action(lazily(jobs, (run) => run.listJobs));

  question(cli, "candidates", "List the (c) and (d) candidates that await approval")
    .option("--all", "also those that are settled")
    .action(lazily(jobs, (run) => run.listCandidates));

  action(
    cli,
    "approve <symbol>",
    "Approve a (c) or (d) candidate",
    "penny approve SNDL",
    "penny approve SNDL --on 2027-04-05",
  )
    .option("--on <date>", "a later day for it to join (default: the earliest possible)")
    .option(...PERIOD)
    .option(...REASON)
    .action(lazily(verdicts, (run) => run.approveCandidate));

  action(
    cli,
    "decline <symbol>",
    "Decline a (c) or (d) candidate",
    'penny decline GNUS --reason "One-off spike in volume"',
  )
    .option(...PERIOD)
    .option(...REQUIRED_REASON)
    .action(lazily(verdicts, (run) => run.declineCandidate));

  action(
    cli,
    "rerun [job] [period]",
    "Decide a job again, superseding its decision",
    'penny rerun annual-review 2020 --reason "Corrected closes"',
    'penny rerun --stale --reason "Corrected closes"',
  )
    .option("--stale", "every stale decision, in order")
    .option("--current-policy", "use today's policy, not the one that the job was decided under")
    .option(...REQUIRED_REASON)
    .action(lazily(reruns, (run) => run.rerunJobs));

  const policy = cli.command("policy").description("Show or change the readings of the rule");
  question(policy, "show", "Show each setting and its alternatives").action(lazily(policies, (run) => run.showPolicy));
  action(
    policy,
    "use <practice|literal>",
    "Read the rule as the market does, or by its text alone",
    "penny policy use practice",
  )
    .option(...REASON)
    .action(lazily(policies, (run) => run.chooseReadings));
  action(
    policy,
    "set <name> <value>",
    "Change one setting; a reading applies to every job not yet decided",
    "penny policy set approval automatic",
    "penny policy set second-person required",
  )
    .option(...REASON)
    .action(lazily(policies, (run) => run.changePolicy));
}
