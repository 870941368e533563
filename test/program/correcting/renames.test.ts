import { describe, expect, test } from "vitest";
import { explain } from "../../../core/program/asking/explain.js";
import { amend } from "../../../core/program/correcting/corrections.js";
import { recordClosure, recordEvent } from "../../../core/program/correcting/events.js";
import { withdraw } from "../../../core/program/correcting/withdraw.js";
import { verify } from "../../../core/program/custody/verify.js";
import { rerunStale } from "../../../core/program/deciding/rerun.js";
import { approve } from "../../../core/program/deciding/verdicts.js";
import { statusOf } from "../../../core/program/watching/status.js";
import { changeLines, decisionOf, memberOn, standingOn } from "../../support/answers.js";
import {
  adoptedMarket,
  classesFile,
  closesFile,
  eventsFile,
  nth,
  symbols,
  totalsFile,
  volumeAt,
} from "../../support/market.js";
import { openRecord } from "../../support/record.js";

const attention = async ({ program }) => (await statusOf(program, program.state)).attention;
const reason = "Checked with the exchange";
const members = [...symbols(1, 299), nth(430)];
const rename = ({ program }, date, symbol, other) => recordEvent(program, { type: "rename", date, symbol, other });
const summaryOf = async ({ program }, symbol, day) => (await explain(program, program.state, symbol, day)).summary;

async function small(...events) {
  const record = openRecord();
  await record.adopt("MEMBER\nSECOND\n", "2024-01-02");
  if (events.length) await record.load(eventsFile(...events));
  return record;
}

describe("a decision keeps to the classes that it meant", () => {
  test("when a rename of its own day is recorded after it", async () => {
    const record = await adoptedMarket({ members });
    await record.run("2024-12-02");
    await rename(record, "2024-12-02", nth(300), "JOINS");
    await rename(record, "2024-12-02", nth(430), "LEAVES");
    const expected = ["2025-01-02 add JOINS b1", "2025-04-01 remove LEAVES b2"];
    expect(changeLines(record)).toEqual(expected);
    expect(await summaryOf(record, "LEAVES", "2024-12-10")).toContain("ranked 430th");
    await rerunStale(record.program, reason);
    expect(changeLines(record)).toEqual(expected);
    expect((await verify(record.program)).fault).toBeNull();
  });

  test("when a rename that it saw is withdrawn and given another day", async () => {
    const record = await adoptedMarket({ members });
    const { entry } = await rename(record, "2024-12-02", nth(430), "LEAVES");
    await record.run("2024-12-02");
    await withdraw(record.program, `${entry}`, reason);
    expect(changeLines(record)).toContain(`2025-04-01 remove ${nth(430)} b2`);
    await rename(record, "2024-12-16", nth(430), "LEAVES");
    expect(changeLines(record)).toContain("2025-04-01 remove LEAVES b2");
  });

  test("when a closure moves a rename that it saw", async () => {
    const record = await adoptedMarket({ members });
    await rename(record, "2024-12-02", nth(300), "JOINS");
    await record.run("2024-12-02");
    await recordClosure(record.program, "2024-12-02", "A storm");
    expect(changeLines(record)).toContain("2025-01-02 add JOINS b1");
  });

  test("and so does an approval, through a re-run", async () => {
    const without75 = symbols(1, 300).filter((symbol) => symbol !== nth(75));
    const record = await adoptedMarket({
      on: "2024-07-01",
      from: "2024-02",
      members: without75,
      now: "2024-08-01T15:00:00Z",
    });
    await record.run();
    await approve(record.program, { symbol: nth(75) });
    await rename(record, "2024-08-01", nth(75), "GROWS");
    expect(await rerunStale(record.program, reason)).toHaveLength(1);
    expect(changeLines(record)).toEqual(["2024-09-03 add GROWS d"]);
  });

  test("and so does a correction for a later day", async () => {
    const record = await small();
    await amend(record.program, { action: "remove", symbol: "MEMBER", on: "2027-06-03", reason });
    await rename(record, "2027-05-03", "MEMBER", "NEWER");
    expect(changeLines(record)).toEqual(["2027-06-03 remove NEWER amended"]);
  });

  test("when an old rename that freed its symbol is filled in", async () => {
    const record = await adoptedMarket({ members: symbols(1, 299) });
    await record.run("2024-12-02");
    await rename(record, "2022-06-09", nth(300), "FORMER");
    expect(changeLines(record)).toEqual([`2025-01-02 add ${nth(300)} b1`]);
  });
});

describe("an event's symbol", () => {
  test("is read as of its own date, although the event applies after a rename", async () => {
    const record = await small(
      "2024-05-18,delisted,MEMBER,,2024-06-21",
      "2024-05-18,corporate-action,MEMBER,SPUN,",
      "2024-05-20,rename,MEMBER,MEMBERQ,",
    );
    expect(changeLines(record)).toEqual(["2024-05-20 add SPUN e", "2024-06-24 remove MEMBERQ f"]);
    expect(await summaryOf(record, "SPUN", "2024-05-20")).toContain("A corporate action involves MEMBER and SPUN");
  });

  test.each([
    [["2024-05-20,rename,MEMBER,NEWER,"], "2024-05-20,corporate-action,MEMBER,OTHER,"],
    [["2024-05-20,corporate-action,MEMBER,OTHER,"], "2024-05-20,rename,MEMBER,NEWER,"],
  ])("gets a warning if a rename has freed it: %j, then %s", async (earlier, row) => {
    const { warnings } = await (await small(...earlier)).load(eventsFile(row));
    expect(warnings).toContainEqual(expect.stringContaining("the class that was MEMBER is NEWER from 2024-05-20"));
  });
});

describe("a reused symbol", () => {
  test("is explained as another class", async () => {
    const summary = await summaryOf(await small("2024-03-01,rename,MEMBER,NEWER,"), "MEMBER", "2024-03-01");
    expect(summary).toContain("The class that was MEMBER became NEWER on 2024-03-01");
    expect(summary).not.toContain("not on the list");
  });

  test("cannot be taken from its second holder either", async () => {
    const record = await small("2024-03-01,rename,MEMBER,NEWER,", "2024-04-01,rename,SECOND,MEMBER,");
    await expect(rename(record, "2024-05-01", "OTHER", "MEMBER")).rejects.toThrow(/member's symbol/);
  });

  test("ends the pending addition of the class that lost it", async () => {
    const record = await adoptedMarket({ members: symbols(1, 299) });
    await record.run("2024-12-02");
    await rename(record, "2024-12-16", nth(400), nth(300));
    expect(changeLines(record)).toEqual([]);
  });

  test("is warned of if a member lost it, as when the events are loaded before the list", async () => {
    const record = openRecord();
    await record.load(eventsFile("2024-03-01,rename,BUYER,MEMBER,"));
    await record.adopt("MEMBER\n", "2024-01-02");
    expect(standingOn(record, "MEMBER", "2024-02-29").warnings).toEqual([]);
    expect(standingOn(record, "MEMBER", "2024-03-01").warnings).toEqual([
      expect.stringContaining("A member had the symbol MEMBER until"),
    ]);
    expect(await attention(record)).toMatchObject([{ kind: "member-without-symbol", symbol: "MEMBER" }]);
    await rename(record, "2024-03-01", "MEMBER", "MEMBERQ");
    expect(await attention(record)).toEqual([]);
  });

  test("of a delisted class is a new class to the screen, with no invented rename", async () => {
    const record = await adoptedMarket({
      on: "2024-07-01",
      from: "2024-02",
      members: symbols(1, 300),
      volume: (month) => (month >= "2024-08" ? { AGAIN: volumeAt(50) } : {}),
      closes: { AGAIN: "20" },
      classes: { AGAIN: "yes,2024-08-01" },
    });
    await record.load(eventsFile("2023-06-01,delisted,AGAIN,,2023-09-15"));
    await record.run("2024-09-03");
    expect(decisionOf(record, "monthly-screen", "2024-08")).toMatchObject({
      findings: [{ symbol: "AGAIN", provision: "c" }],
    });
    expect(decisionOf(record, "monthly-screen", "2024-07").relisted).toEqual([
      { symbol: "AGAIN", since: "2024-08-01" },
    ]);
    const { summary } = await explain(record.program, record.program.state, "AGAIN", "2024-09-03");
    expect(summary).toContain("It is a new class from 2024-08-01");
    expect(await attention(record)).toEqual([]);
  });
});

test("a place in the pilot follows a rename", async () => {
  const record = openRecord();
  await record.load(classesFile({ OLDER: "yes," }));
  await record.load(totalsFile("2019-11", "2020-04", { OLDER: 90_000 }));
  await record.load(closesFile(["2020-06-19"], { NEWER: "450" }));
  await record.load("OLDER\n", { kind: "pilot" });
  await rename(record, "2020-06-01", "OLDER", "NEWER");
  await record.run("2020-06-19");
  expect(memberOn(record, "NEWER", "2020-07-01")).toMatchObject({ provision: "a" });
});

test("a buyer that takes its target's symbol joins under (e), and the target runs off under a spare one", async () => {
  const record = await small();
  for (const row of [
    "rename,MEMBER,MEMBERQ,",
    "rename,BUYER,MEMBER,",
    "corporate-action,MEMBER,MEMBERQ,",
    "delisted,MEMBERQ,,2024-09-20",
  ])
    await record.load(eventsFile(`2024-05-15,${row}`));
  expect(changeLines(record)).toEqual(["2024-05-15 add MEMBER e", "2024-09-23 remove MEMBERQ f"]);
});
