import { type FetchResult, fetchMissingVolume, missingVolumeDays } from "../../core/program/loading/fetch.js";
import { PennyError } from "../../core/rules/errors.js";
import { counted, someOf } from "../../core/text/wording.js";
import { type ActionOptions, optionalDay } from "../command.js";
import { afterWriting } from "../outcome.js";
import { EXIT, note, report, warn } from "../output.js";
import { withProgram } from "../record.js";
import { type PacingFlags, pacingFrom } from "./pacing.js";

type FetchFlags = ActionOptions & PacingFlags & { enable?: boolean; from?: string; to?: string; url?: string };

function describeFetch({ imported, unavailable }: FetchResult): string {
  if (imported.length + unavailable.length === 0) return "No day is missing.";
  const failures = unavailable.map(({ date, why }) => `Still missing: ${date}: ${why}`);
  return [`Imported ${counted(imported.length, "day")}.`, ...failures].join("\n");
}

export async function fetchVolume(flags: FetchFlags): Promise<void> {
  const options = {
    from: optionalDay(flags.from),
    to: optionalDay(flags.to),
    baseUrl: flags.url ?? (process.env.PENNY_FETCH_URL || undefined),
    ...pacingFrom(flags),
  };
  if (!flags.dryRun && !flags.enable && process.env.PENNY_FETCH !== "on") {
    throw new PennyError(
      "BAD_INPUT",
      "Fetching is off. Whether OCC's terms allow you automated access is yours to check. If they do, add --enable " +
        "or set PENNY_FETCH=on. --dry-run lists the missing days and downloads nothing.",
    );
  }
  await withProgram(flags, async (program) => {
    const missing = missingVolumeDays(await program.refresh(), program.today(), options);
    const days = counted(missing.length, "missing day");
    if (flags.dryRun) return report(flags, { missing }, () => (missing.length ? `${days}: ${someOf(missing)}` : days));
    if (missing.length > 0) note(`Fetching ${days}, from ${missing[0]}.`);
    const result = await fetchMissingVolume(program, {
      ...options,
      onImported({ from, entry, warnings }) {
        note(`… ${from}: entry ${entry}`);
        for (const warning of warnings) warn(`${from}: ${warning}`);
      },
    });
    report(flags, result, describeFetch);
    await afterWriting(program);
    if (result.unavailable.length > 0) process.exitCode = EXIT.failed;
  });
}
