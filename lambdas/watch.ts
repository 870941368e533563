import { atLeastOnce } from "../core/program/publishing/marks.js";
import { alertsOf } from "../core/program/watching/alerts.js";
import { sendAlert } from "./messages.js";
import type { Task } from "./runtime.js";

/** Looks at the record from outside the jobs, so that it also sees a job that never ran. */
export const runWatch: Task = async (services) => {
  const { program, setting, count } = services;
  const { alerts, overdue, status } = await alertsOf(program, Number(setting("GRACE_TRADING_DAYS")));
  count("JobsOverdue", overdue.length);
  count("JobsWaiting", status.waiting.length);
  count("AwaitingApproval", status.awaitingApproval.length);
  count("Members", status.members);
  await atLeastOnce(program.ledger.table, "alert", alerts, (alert) => sendAlert(services, alert));
};
