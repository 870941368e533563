import { alertsOf } from "../core/program/watching/alerts.js";
import { sendNewAlerts } from "./messages.js";
import type { Task } from "./runtime.js";

/** Looks at the record from outside the jobs, so that it also sees a job that never ran. */
export const runWatch: Task = async (services) => {
  const { program, setting, optionalSetting, count } = services;
  const { alerts, overdue, status } = await alertsOf(program, Number(setting("GRACE_TRADING_DAYS")), {
    ageTradingDays: Number(setting("LIST_AGE_TRADING_DAYS")),
    expected: optionalSetting("FOLLOWS_LISTS") !== undefined,
  });
  count("JobsOverdue", overdue.length);
  count("ListStale", alerts.filter(({ kind }) => kind === "list-stale").length);
  count("JobsWaiting", status.waiting.length);
  count("AwaitingApproval", status.awaitingApproval.length);
  count("Members", status.members);
  await sendNewAlerts(services, alerts);
};
