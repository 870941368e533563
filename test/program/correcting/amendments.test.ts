import { expect, test } from "vitest";
import { explain } from "../../../core/program/asking/explain.js";
import { amend } from "../../../core/program/correcting/corrections.js";
import { recordEvent } from "../../../core/program/correcting/events.js";
import { withdraw } from "../../../core/program/correcting/withdraw.js";
import { changeLines, memberOn } from "../../support/answers.js";
import { adoptedMarket, eventsFile, nth, symbols } from "../../support/market.js";
import { openRecord } from "../../support/record.js";

const reason = "Checked with the exchange";
const members = [...symbols(1, 300), nth(430)];
const correct = ({ program }, action, symbol, on, more = {}) => amend(program, { action, symbol, on, reason, ...more });
const summaryOf = async ({ program }, symbol, day) => (await explain(program, program.state, symbol, day)).summary;

async function small(...events) {
  const record = openRecord();
  await record.adopt("MEMBER\nSECOND\n", "2024-01-02");
  if (events.length) await record.load(eventsFile(...events));
  return record;
}

test.each([
  ["2024-11-15", "2024-12-02"],
  ["2024-12-18", "2024-12-18"],
])("after an adoption on %s, a member can be kept in on %s, the day its removal is decided", async (on, day) => {
  const record = await adoptedMarket({ members, on });
  await record.run(day);
  await correct(record, "add", nth(430), day);
  expect(memberOn(record, nth(430), "2025-04-01")).toBeDefined();
});

test("a class first added on review day is still reviewed", async () => {
  const record = await adoptedMarket({ members: symbols(1, 300) });
  await correct(record, "add", nth(430), "2024-12-02");
  await record.run("2024-12-02");
  expect(changeLines(record)).toContain(`2025-04-01 remove ${nth(430)} b2`);
});

test.each([
  ["2024-11-15", "2024-12-02"],
  ["2024-12-18", "2024-12-18"],
])("after an adoption on %s, a member struck off on %s can still be added by that day's review", async (on, day) => {
  const record = await adoptedMarket({ members: symbols(1, 299), on });
  await correct(record, "remove", nth(250), day);
  await record.run(day);
  // For a class that was not in, the same correction can only mean its pending addition.
  await correct(record, "remove", nth(300), day);
  expect(changeLines(record, { from: "2025-01-01" })).toEqual([`2025-01-02 add ${nth(250)} b1`]);
});

test("an addition dated before the review says that the removal stands", async () => {
  const record = await adoptedMarket({ members });
  await record.run("2024-12-02");
  const { warnings } = await correct(record, "add", nth(430), "2024-11-20");
  expect(warnings).toContainEqual(expect.stringContaining("still leaves on 2025-04-01"));
});

test("keeping a member in ends its delisting from that day only, and keeps its protection", async () => {
  const record = await small("2024-02-01,corporate-action,MEMBER,SPUN,", "2024-03-01,ineligible,SPUN,,2024-09-20");
  const { warnings } = await correct(record, "add", "SPUN", "2024-06-03");
  expect(warnings).toContainEqual(expect.stringContaining("no longer counts as ineligible"));
  expect(memberOn(record, "SPUN", "2024-10-01").protectedThrough).toBe("2025-12-31");
  expect(await summaryOf(record, "SPUN", "2024-04-01")).toContain("ineligible since 2024-03-01");
  expect(await summaryOf(record, "SPUN", "2024-06-03")).not.toContain("ineligible");
});

test("a corporate action counts the corrections of its own day", async () => {
  const record = await small("2024-05-15,corporate-action,ADDED,JOINS,", "2024-05-15,corporate-action,MEMBER,STAYS,");
  await correct(record, "add", "ADDED", "2024-05-15");
  await correct(record, "remove", "MEMBER", "2024-05-15");
  expect(changeLines(record)).toEqual([
    "2024-05-15 add ADDED amended",
    "2024-05-15 add JOINS e",
    "2024-05-15 remove MEMBER amended",
  ]);
});

test("a correction from before a replacing list does not alter that list", async () => {
  const record = await small();
  await correct(record, "remove", "MEMBER", "2024-02-01");
  await record.adopt("MEMBER\nSECOND\n", "2024-06-03", { replace: true, reason });
  expect(memberOn(record, "MEMBER", "2024-06-03")).toBeDefined();
});

test("a class struck from the adopted list is not said to have been missing from it", async () => {
  const record = await small();
  await correct(record, "remove", "MEMBER", "2024-01-02");
  const summary = await summaryOf(record, "MEMBER", "2024-02-01");
  expect(summary).toContain("a correction took it off the list");
  expect(summary).not.toContain("not on the list");
});

test("an explanation says that a decided change will not happen", async () => {
  const record = await adoptedMarket({ members: symbols(1, 299) });
  await record.run("2024-12-02");
  await correct(record, "remove", nth(300), "2024-12-10");
  expect(await summaryOf(record, nth(300), "2024-12-16")).toMatch(
    /chose it for January.*Its addition of 2025-01-02 under \(b\)\(1\) lapses, because a correction/,
  );
});

test("an explanation gives no date for a protection that has been withdrawn", async () => {
  const record = await adoptedMarket({ members });
  const { entry } = await correct(record, "add", nth(430), "2024-11-20", { protectedThrough: "2025-12-31" });
  await record.run("2024-12-02");
  await withdraw(record.program, `${entry}`, reason);
  expect(await summaryOf(record, nth(430), "2024-12-10")).toContain("but was protected, so (b)(2) did not remove it");
});

test("a last expiration can be set back to an earlier one, and one dated after the exit gets a warning", async () => {
  const record = await small();
  const delist = (date, lastExpiration) =>
    recordEvent(record.program, { type: "delisted", date, symbol: "MEMBER", lastExpiration });
  for (const lastExpiration of ["2024-06-21", "2024-09-20", "2024-06-21"]) await delist("2024-03-01", lastExpiration);
  expect(changeLines(record)).toEqual(["2024-06-24 remove MEMBER f"]);
  expect((await delist("2024-03-01", "2024-06-21")).entry).toBeNull();
  expect((await delist("2024-07-01", "2024-09-20")).warnings).toEqual([expect.stringContaining("left on 2024-06-24")]);
});

test.each([
  ["SECOND1", "remove", "SECOND1 is a root of SECOND"],
  ["MEMBER", "add", "not the class that was MEMBER"],
])("a correction that names %s says which class it reaches", async (symbol, action, warning) => {
  const { warnings } = await correct(await small("2024-03-01,rename,MEMBER,NEWER,"), action, symbol, "2024-06-03");
  expect(warnings).toContainEqual(expect.stringContaining(warning));
});
