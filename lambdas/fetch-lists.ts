import { fetchLists } from "../core/program/following/fetch-lists.js";
import { alertOf } from "../core/program/watching/alerts.js";
import { hasStarted, modeOn } from "../core/rules/membership/recorded-facts.js";
import { RESERVE_MS } from "./fetch.js";
import { sendAlert, sendNewAlerts } from "./messages.js";
import type { Task } from "./runtime.js";

/** It exists only in a stack that is given an address. The watch reports a list that does not come. */
export const runFetchLists: Task = async (services) => {
  const { program, setting, log, count, remainingMs } = services;
  const { facts } = await program.refresh();
  if (hasStarted(facts) && modeOn(facts, program.today()) !== "following") {
    return log("The record decides the list itself", {});
  }
  const { lists, unpublished, refused, remaining } = await fetchLists(program, {
    urlPattern: setting("LIST_URL"),
    budgetMs: remainingMs() - RESERVE_MS,
    async onFollowed({ on, entry, warnings }) {
      count("FilesImported", 1);
      if (warnings.length === 0) return;
      await sendAlert(services, alertOf("file-warnings", entry, `The list of ${on} has warnings`, warnings));
    },
  });
  log("Fetched", { followed: lists.map(({ on }) => on), unpublished, refused, remaining: remaining.length });
  const next = "The next run asks for it again. If it is right, upload it.";
  await sendNewAlerts(
    services,
    refused.map(({ date, why }) =>
      alertOf("file-refused", [date, why], `The list of ${date} was refused`, [why, next]),
    ),
  );
};
