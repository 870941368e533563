import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { noticeCsv, noticeMarkdown } from "../../core/program/publishing/notice-text.js";
import { type Notice, noticesOf } from "../../core/program/publishing/notices.js";
import { PennyError, quoted } from "../../core/rules/errors.js";
import { counted } from "../../core/text/wording.js";
import type { QuestionOptions } from "../command.js";
import { note, report, table } from "../output.js";
import { asking } from "../record.js";

function writeNotices(notices: readonly Notice[], folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const notice of notices) {
      writeFileSync(join(folder, `${notice.id}.md`), noticeMarkdown(notice));
      writeFileSync(join(folder, `${notice.id}.csv`), noticeCsv(notice));
    }
  } catch (error) {
    throw new PennyError("BAD_INPUT", `Cannot write to ${folder}: ${(error as Error).message}`);
  }
  note(`Wrote ${counted(notices.length, "notice")} to ${folder}.`);
}

export const showNotices = (
  id: string | undefined,
  options: QuestionOptions & { format?: string; out?: string },
): Promise<void> =>
  asking(options, ({ program, state }) => {
    const all = noticesOf(program.entries.slice(0, state.position));
    const one = all.find((notice) => notice.id === id || `${notice.position}` === id);
    if (id && !one) throw new PennyError("NOT_FOUND", `There is no notice ${quoted(id)}. penny notices lists them.`);
    if (!one && options.format)
      throw new PennyError("BAD_INPUT", "Name the notice to print, or write them all with --out.");
    if (options.out) writeNotices(one ? [one] : all, options.out);
    if (one && options.format === "csv") process.stdout.write(noticeCsv(one));
    else if (one) report(options, one, (notice) => noticeMarkdown(notice).trimEnd());
    else
      report(options, all, (notices) =>
        table(
          ["Notice", "Issued", "Title"],
          notices.map((notice) => [notice.id, notice.issuedAt, notice.title]),
        ),
      );
  });
