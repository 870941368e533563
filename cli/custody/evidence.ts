import { auditEntry } from "../../core/program/custody/audit.js";
import { verify } from "../../core/program/custody/verify.js";
import { counted } from "../../core/text/wording.js";
import type { CommonOptions, QuestionOptions } from "../command.js";
import { EXIT, progress, report, table } from "../output.js";
import { asking, requireRecord, withProgram } from "../record.js";

export const listEntries = (options: QuestionOptions): Promise<void> =>
  asking(options, ({ program, state }) =>
    report(options, program.entries.slice(0, state.position).map(auditEntry), (entries) =>
      table(
        ["Entry", "Recorded", "By", "What"],
        entries.map(({ position, recordedAt, by, summary, reason }) => [
          `${position}`,
          recordedAt,
          by,
          reason ? `${summary}. Reason: ${reason}` : summary,
        ]),
      ),
    ),
  );

export function verifyRecord(options: CommonOptions & { head?: string }): Promise<void> {
  requireRecord(options);
  return withProgram(options, async (program) => {
    const tell = progress();
    const result = await verify(program, { head: options.head, onProgress: (position) => tell(`entry ${position}`) });
    report(options, result, ({ fault, entries, decisions, parts, head }) =>
      fault
        ? `Verification failed. ${fault.message}`
        : `Verified ${counted(entries, "entry", "entries")} and ${counted(parts, "stored part")}, and derived ${counted(decisions, "decision")} again.\nHead hash: ${head ?? "none"}`,
    );
    if (!result.ok) process.exitCode = EXIT.difference;
  });
}
