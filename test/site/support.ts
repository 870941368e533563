import { amend } from "../../core/program/correcting/corrections.js";
import { recordClosure, recordEvent, recordIncrement } from "../../core/program/correcting/events.js";
import { withdraw } from "../../core/program/correcting/withdraw.js";
import { candidatesOf } from "../../core/program/deciding/candidates.js";
import { decline } from "../../core/program/deciding/verdicts.js";
import { Calendar } from "../../core/rules/calendar/calendar.js";
import { siteFiles } from "../../site/files.js";
import { openRecord } from "../support/record.js";

export const TODAY = "2024-03-05";
export const HOSTILE = `<script>alert(1)</script> & "Sons" ]]> \u0001`;

/** A record with every kind of change. All that is internal in it holds SECRET or, if a symbol, starts with QZ. */
export async function busyRecord() {
  const record = openRecord({ now: "2024-03-01T22:00:00Z" });
  const operator = record.program.actingAs("SECRET-operator");
  const members = ["ALFA", "BRVO", "CHAR", "DLTA", "ECHO", "SPY"];
  await record.adopt(members.join("\n"), "2024-02-29", { reason: "SECRET adoption" });

  const classes = [...members, "QZNEW", "QZNO", "QZOLD", "GOLF"];
  const isNew = (symbol) => symbol === "QZNEW" || symbol === "QZNO";
  const rows = (header, dates, value) =>
    [header, ...dates.flatMap((date) => classes.map((symbol) => `${date},${symbol},${value}`))].join("\n");
  const months = ["2023-09", "2023-10", "2023-11", "2023-12", "2024-01", "2024-02"];
  const days = months.flatMap((month) => new Calendar().tradingDaysOf(month));
  const listed = (text) => text.replace(/^(2023-..-..|2024-01-..),QZN.*\n/gm, "");
  await record.load(listed(rows("date,symbol,volume", days, 900)), {}, "SECRET-volume.csv");
  await record.load(listed(rows("date,symbol,close", days, "20.00")), {}, "SECRET-prices.csv");
  const listings = classes.map((symbol) => `${symbol},${isNew(symbol) ? "yes,2024-02-01" : "no,"}`);
  await record.load(["symbol,multiply_listed,first_traded", ...listings].join("\n"));
  await record.run("2024-03-01");
  await decline(operator, { symbol: "QZNO", reason: "SECRET refusal" });

  const reason = "SECRET reason";
  await amend(operator, { action: "add", symbol: "GOLF", on: "2024-03-11", reason });
  await amend(operator, { action: "remove", symbol: "BRVO", on: "2024-03-18", reason });
  await amend(operator, { action: "remove", symbol: "ECHO", on: "2024-03-19", reason });
  await withdraw(operator, `${record.program.state.position}`, reason);
  await recordEvent(operator, { type: "rename", date: "2024-03-12", symbol: "CHAR", other: "CHRL" }, reason);
  await recordEvent(operator, { type: "rename", date: "2024-03-12", symbol: "QZOLD", other: "QZNXT" }, reason);
  await recordClosure(operator, "2024-03-15", reason);
  await recordIncrement(operator, { root: "XSP", from: "2024-03-01", ladder: "ALL_PENNY", source: "SECRET source" });
  return { ...record, candidates: candidatesOf(record.program.state, record.program.now()) };
}

/** Each file's text, by path. */
export const siteOf = ({ entries, state }, today = TODAY, options = {}) =>
  Object.fromEntries(siteFiles(entries, state, today, options).map(({ path, body }) => [path, body]));
