import { type ReadFlags, readOptionsFrom } from "../../core/intake/read-flags.js";
import { readPaths } from "../../core/intake/read-paths.js";
import type { FollowedList } from "../../core/program/following/follow.js";
import { follow } from "../../core/program/following/follow.js";
import { setMode } from "../../core/program/following/mode.js";
import type { ForecastChange, MatchedChange, SecondOpinion } from "../../core/program/following/second-opinion.js";
import { secondOpinionOf } from "../../core/program/following/second-opinion.js";
import { parseDay } from "../../core/rules/calendar/dates.js";
import { grouped } from "../../core/rules/collections.js";
import { PennyError } from "../../core/rules/errors.js";
import { counted, paragraph, someOf } from "../../core/text/wording.js";
import type { ActionOptions, QuestionOptions } from "../command.js";
import { afterWriting, performing } from "../outcome.js";
import { note, progress, report, sections, table, warn } from "../output.js";
import { asking, withProgram } from "../record.js";

const MOST_ROWS_SHOWN = 30;

function describeFollowed(lists: FollowedList[]): string {
  const changing = lists.filter(({ added, removed }) => added.length + removed.length > 0);
  const shown = (lists.length > MOST_ROWS_SHOWN ? changing : lists).slice(-MOST_ROWS_SHOWN);
  const rows = shown.map(({ on, file, added, removed, status, entry, dryRun }) => [
    on,
    file,
    status === "followed" ? (dryRun ? "would follow" : `entry ${entry}`) : `${status}, entry ${entry}`,
    someOf(added, 6),
    someOf(removed, 6),
  ]);
  const { pending, dryRun } = lists.find((list) => list.pending) ?? {};
  return [
    table(["Day", "File", "Result", "Added", "Removed"], rows),
    ...(shown.length < lists.length
      ? [
          `${counted(lists.length, "list")} from ${lists[0]?.on} to ${lists.at(-1)?.on}. penny changes lists every change.`,
        ]
      : []),
    ...(pending && !dryRun ? [`Nothing changes until someone else runs: penny confirm ${pending}`] : []),
  ].join("\n");
}

export async function followPaths(
  paths: string[],
  options: ActionOptions & ReadFlags & { again?: boolean; allowShort?: boolean },
): Promise<void> {
  const { on, ...readOptions } = readOptionsFrom(options);
  await withProgram(options, async (program) => {
    const files = readPaths(paths, { ...readOptions, kind: "pilot" }, (path, why) => note(`Skipped ${path}: ${why}`));
    const lists = await follow(program, files, {
      on,
      again: options.again,
      allowShort: options.allowShort,
      onProgress: progress(),
    });
    if (lists.length === 0) throw new PennyError("BAD_INPUT", `There is no list in ${paths.join(", ")}.`);
    report(options, lists, describeFollowed);
    const warnings = lists.flatMap(({ file, warnings }) => warnings.map((warning) => ({ file, warning })));
    for (const [warning, group] of grouped(warnings, (one) => one.warning))
      warn(
        `${someOf(
          group.map(({ file }) => file),
          2,
        )}: ${warning}`,
      );
    await afterWriting(program);
  });
}

export const changeMode = (mode: string, options: ActionOptions & { from: string }): Promise<void> =>
  performing(options, (program) => setMode(program, { mode, from: parseDay(options.from), reason: options.reason }));

function describeOpinion({ changes, unmet, forecast }: SecondOpinion): string {
  const count = (verdict: MatchedChange["verdict"]): string =>
    `${changes.filter((change) => change.verdict === verdict).length} ${verdict}`;
  const called = (rows: ForecastChange[]): string[] =>
    rows.length
      ? [
          table(
            ["Effective", "Change", "Class", "Rank", "Close"],
            rows.map((row) => [row.effective, row.action, row.symbol, row.rank, row.close]),
          ),
        ]
      : [];
  const rows = changes.map((row) => [
    row.effective,
    row.action,
    row.symbol,
    row.paragraph ? paragraph(row.paragraph) : row.verdict,
    row.detail,
  ]);
  return sections(
    `${counted(changes.length, "published change")}: ${count("matched")}, ${count("unexplained")}, ${count("unchecked")}.`,
    {
      "Published changes": rows.length ? [table(["Effective", "Change", "Class", "Under", ""], rows)] : [],
      "Called for by a review, and not published": called(unmet),
      "Forecast, which changes no answer": called(forecast),
    },
  );
}

export const showSecondOpinion = (options: QuestionOptions): Promise<void> =>
  asking(options, async ({ program, state, on }) => {
    const opinion = await secondOpinionOf(program, state, on);
    report(options, opinion, describeOpinion);
    opinion.warnings.forEach(warn);
  });
