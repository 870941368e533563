import { sha256 } from "../../ledger/parts.js";
import { type Calendar, MARKET_OPEN } from "../../rules/calendar/calendar.js";
import { addDays, type Day, monthOf, weekdayOf } from "../../rules/calendar/dates.js";
import { instantInNewYork } from "../../rules/calendar/new-york.js";
import { jobId } from "../../rules/jobs/decision.js";
import { type Job, windowOf } from "../../rules/jobs/schedule.js";
import { calendarOf } from "../../rules/membership/recorded-facts.js";
import { paragraph, someOf } from "../../text/wording.js";
import { clockWarnings, isRecordAhead } from "../clock.js";
import type { JobRun } from "../deciding/jobs.js";
import { dueAt } from "../deciding/jobs.js";
import type { MonthCoverage } from "../loading/coverage.js";
import type { Program } from "../program.js";
import { type Status, statusOf } from "./status.js";

/** Subscribers filter on these, so a kind is never renamed. */
export const ALERT_KINDS = [
  "job-waiting",
  "job-overdue",
  "volume-gaps",
  "approval-needed",
  "decision-stale",
  "changes-ahead",
  "attention",
  "file-refused",
  "file-warnings",
  "confirmation-needed",
  "clock",
] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

/** Something that operators should know. Unlike a notice, it is not for members. */
export interface Alert {
  /** The same for the same matter, so that a repeat can be dropped. */
  id: string;
  kind: AlertKind;
  title: string;
  lines: string[];
}

export const alertOf = (kind: AlertKind, matter: unknown, title: string, lines: string[]): Alert => ({
  id: `${kind}-${sha256(JSON.stringify(matter)).slice(0, 16)}`,
  kind,
  title,
  lines,
});

const DAYS_OF_WARNING = 7;

/** Closes come from the operator after the bell, so a job has until a later trading day's open. */
export function overdueAt(job: Job, graceTradingDays: number, calendar: Calendar): Date {
  let day = job.day;
  for (let count = 0; count < graceTradingDays; count++) day = calendar.next(day);
  return day === job.day && job.at === "close" ? dueAt(job, calendar) : instantInNewYork(day, MARKET_OPEN);
}

/** Gaps that will hold up a job. The latest day's volume, and the total of a running month, are not late yet. */
function threateningGaps({ coverage, waiting, due, next, today }: Status, calendar: Calendar): MonthCoverage[] {
  const windows = [...waiting, ...due, ...next].flatMap((job) => windowOf(job) ?? []);
  const latest = calendar.previous(today);
  return coverage
    .filter(({ month }) => windows.some(({ from, to }) => month >= from && month <= to))
    .filter(({ month, days }) => month < monthOf(latest) || days.some(({ classes }) => classes > 0))
    .map((month) => ({ ...month, gaps: month.gaps.filter((day) => day < latest) }))
    .filter(({ gaps }) => gaps.length > 0);
}

type Item = [key: string, line: string];

function changesAhead({ upcomingChanges, today }: Status): Alert[] {
  const soon = upcomingChanges.filter(({ effective }) => effective <= addDays(today, DAYS_OF_WARNING));
  return [...new Set(soon.map(({ effective }) => effective))].map((day: Day) => {
    const lines = soon
      .filter(({ effective }) => effective === day)
      .map(
        ({ symbol, action, provision }) =>
          `${symbol} ${action === "add" ? "joins" : "leaves"} under ${paragraph(provision)}`,
      );
    return alertOf("changes-ahead", [day, lines], `The list changes on ${day}`, lines);
  });
}

/** What needs attention now, one alert of each kind. A matter that stays open gets a new id every Monday. */
export async function alertsOf(
  program: Program,
  graceTradingDays: number,
): Promise<{ alerts: Alert[]; overdue: JobRun[]; status: Status }> {
  const state = await program.refresh();
  const now = program.now();
  const status = await statusOf(program, state, now);
  const calendar = calendarOf(state.facts);
  const overdue = [...status.waiting, ...status.due].filter((job) => overdueAt(job, graceTradingDays, calendar) <= now);
  const monday = addDays(status.today, -((weekdayOf(status.today) + 6) % 7));
  const digest = (kind: AlertKind, title: string, items: Item[]): Alert[] =>
    items.length === 0
      ? []
      : [
          alertOf(
            kind,
            [monday, items.map(([key]) => key)],
            title,
            items.map(([, line]) => line),
          ),
        ];
  const jobItem = (run: JobRun): Item => [jobId(run), `${run.job} ${run.period}, due ${run.day}: ${run.summary}`];
  const alerts = [
    ...digest("job-overdue", "A job is overdue", overdue.map(jobItem)),
    ...digest(
      "job-waiting",
      "A job is waiting for data",
      status.waiting.filter((job) => !overdue.includes(job)).map(jobItem),
    ),
    ...digest(
      "volume-gaps",
      "Volume is missing from a review window",
      threateningGaps(status, calendar).map(({ month, gaps }) => [month, `${month} lacks ${someOf(gaps)}`]),
    ),
    ...digest(
      "approval-needed",
      "A candidate awaits approval",
      status.awaitingApproval.map(({ symbol, period, provision, joins }) => [
        `${symbol} ${period}`,
        `${symbol}, under ${paragraph(provision)} from the ${period} screen, can join on ${joins}`,
      ]),
    ),
    ...digest(
      "decision-stale",
      "Later data would change a decision",
      status.stale.map(({ job, period, entry }) => [`${entry}`, `${job} ${period}, entry ${entry}`]),
    ),
    ...digest(
      "attention",
      "A class needs attention",
      status.attention.map(({ message }) => [message, message]),
    ),
    ...digest(
      "confirmation-needed",
      "A proposal awaits a second person",
      status.pending.map(({ id, proposedBy, summary, deadline }) => [
        `${id} ${deadline}`,
        `${id}, by ${proposedBy}: ${summary}${deadline ? `. Confirm it before ${deadline}` : ""}`,
      ]),
    ),
    ...digest(
      "clock",
      "The record's clock is ahead",
      isRecordAhead(state.last, now) ? [[`${state.last?.recordedAt}`, clockWarnings(state.last, now).join(" ")]] : [],
    ),
    ...changesAhead(status),
  ];
  return { alerts, overdue, status };
}
