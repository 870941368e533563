import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { explain } from "../../../core/program/asking/explain.js";
import { rankingOf, volumeOf } from "../../../core/program/asking/rankings.js";
import { eventsOf } from "../../../core/program/asking/recorded-events.js";
import { recordClosure, recordEvent } from "../../../core/program/correcting/events.js";
import { withdraw } from "../../../core/program/correcting/withdraw.js";
import { setPolicy } from "../../../core/program/deciding/policy.js";
import { staleDecisions } from "../../../core/program/deciding/stale.js";
import { statusOf } from "../../../core/program/watching/status.js";
import { changeLines, decisionOf, memberOn, standingOn } from "../../support/answers.js";
import { adoptedMarket, closesFile, eventsFile, nth, symbols, volumeAt } from "../../support/market.js";
import { openRecord } from "../../support/record.js";

async function small(...events) {
  const record = openRecord();
  await record.adopt("MEMBER\nSECOND\n", "2024-01-02");
  if (events.length) await record.load(eventsFile(...events));
  return record;
}

describe("(e)", () => {
  test("a non-member that acquires a member joins that day, for a full calendar year", async () => {
    const record = await small("2024-05-15,delisted,MEMBER,,2024-09-20", "2024-05-15,corporate-action,BUYER,MEMBER,");
    expect(changeLines(record)).toEqual(["2024-05-15 add BUYER e", "2024-09-23 remove MEMBER f"]);
    expect(memberOn(record, "BUYER", "2024-05-15").protectedThrough).toBe("2025-12-31");
    expect(memberOn(record, "MEMBER", "2024-05-15").protectedThrough).toBeNull();
    expect(standingOn(record, "MEMBER1", "2024-09-20")).toMatchObject({
      class: "MEMBER",
      ladder: "PENNY",
      classSource: "digit-dropped",
    });
  });

  test("same-day actions chain through a common class, and a closed day moves to the next", async () => {
    const record = await small(
      "2024-05-18,corporate-action,CCC,BBB,",
      "2024-05-20,corporate-action,BBB,MEMBER,",
      "2024-05-20,corporate-action,XXX,YYY,",
      "2024-05-17,corporate-action,EARLY,BBB,",
    );
    expect(changeLines(record)).toEqual(["2024-05-20 add BBB e", "2024-05-20 add CCC e"]);
  });

  test("full-year applies to an event that no job has seen", async () => {
    const record = await small("2024-05-15,corporate-action,BUYER,MEMBER,");
    await setPolicy(record.program, "full-year", "twelve-months");
    expect(memberOn(record, "BUYER", "2024-05-15").protectedThrough).toBe("2025-05-14");
  });
});

describe("(f)", () => {
  test("a member stays while its last expiration is unknown, and a later event supplies or replaces it", async () => {
    const record = await small("2024-03-01,ineligible,MEMBER,,");
    expect((await statusOf(record.program, record.program.state)).attention).toMatchObject([
      { kind: "unknown-last-expiration", symbol: "MEMBER" },
    ]);
    expect(changeLines(record)).toEqual([]);
    await record.load(
      eventsFile(
        "2024-04-01,delisted,MEMBER,,2024-08-16",
        "2024-03-05,delisted,MEMBER,,2024-06-21",
        "2024-05-01,delisted,MEMBER,,",
      ),
    );
    expect(changeLines(record)).toEqual(["2024-08-19 remove MEMBER f"]);
  });

  test("no review removes or adds it, pending changes lapse, and it keeps its place in the ranking", async () => {
    const record = await adoptedMarket({ members: [...symbols(1, 297), nth(430), nth(431)] });
    await record.load(
      eventsFile(
        `2024-11-20,delisted,${nth(298)},,`,
        `2024-11-20,delisted,${nth(430)},,2024-12-20`,
        `2024-12-10,delisted,${nth(299)},,`,
        `2025-02-03,delisted,${nth(431)},,2025-06-20`,
      ),
    );
    await record.run("2025-04-01");
    expect(changeLines(record, { lapsed: true })).toEqual([
      `2024-12-23 remove ${nth(430)} f`,
      `2025-01-02 add ${nth(299)} b1 lapsed`,
      `2025-01-02 add ${nth(300)} b1`,
      `2025-04-01 remove ${nth(431)} b2 lapsed`,
      `2025-06-23 remove ${nth(431)} f`,
    ]);
    expect(decisionOf(record, "expiration-friday", "2024-12").findings).toMatchObject([
      { kind: "exit", symbol: nth(430) },
    ]);
  });
});

describe("renames", () => {
  test("inside a review window, membership, listing and volume follow the class", async () => {
    const volume = (month) => (month < "2022-09" ? { FB: volumeAt(9.5) } : { META: volumeAt(9.5) });
    const record = await adoptedMarket({
      on: "2022-06-01",
      from: "2022-01",
      to: "2022-11",
      members: [...symbols(1, 299), "FB"],
      volume,
      classes: { FB: "yes," },
    });
    await record.load(eventsFile("2022-09-09,rename,FB,META,"));
    expect((await record.run("2022-12-01")).waiting).toEqual([]);
    const { program } = record;
    expect(changeLines(record)).toEqual([]);
    expect((await rankingOf(program, program.state, "2022-06", "2022-11")).rows[9]).toMatchObject({
      rank: 10,
      symbol: "META",
      volume: 6 * volumeAt(9.5),
    });
    for (const symbol of ["FB", "META"])
      expect((await volumeOf(program, program.state, symbol, "2022-06-01", "2022-11-30")).volume).toBe(
        6 * volumeAt(9.5),
      );
    const ladders = (day) => ["FB", "META"].map((symbol) => standingOn(record, symbol, day).ladder);
    expect([ladders("2022-09-08"), ladders("2022-09-09")]).toEqual([
      ["PENNY", "STANDARD"],
      ["STANDARD", "PENNY"],
    ]);
    expect((await explain(program, program.state, "META", "2022-12-01")).summary).toContain(
      "renamed from FB to META on 2022-09-09",
    );
  });

  test("a pending addition follows the class", async () => {
    const record = await adoptedMarket({ members: symbols(1, 299) });
    await record.run("2024-12-02");
    await recordEvent(record.program, { type: "rename", date: "2024-12-16", symbol: nth(300), other: "NEWER" });
    expect(changeLines(record)).toEqual(["2025-01-02 add NEWER b1"]);
  });

  test.each([
    [["2024-03-01,rename,OTHER,MEMBER,"], /member's symbol/],
    [["2024-03-01,rename,MEMBER,AAA,", "2024-03-01,rename,SECOND,AAA,"], /contradicts/],
    [["2024-03-01,rename,MEMBER,AAA,", "2024-03-04,rename,MEMBER,AAA,"], /contradicts/],
  ])("%j is refused, and nothing is recorded", async (rows, cause) => {
    const record = await small();
    await expect(record.load(eventsFile(...rows))).rejects.toThrow(cause);
    expect((await record.program.refresh()).position).toBe(1);
  });
});

test("a closure moves the scheduled changes and the job of that day, and makes nothing stale", async () => {
  const record = await adoptedMarket({ members: symbols(1, 299) });
  await record.run("2024-12-31");
  const { effect, entry } = await recordClosure(record.program, "2025-01-02", "A storm");
  expect([effect.withdrawn, effect.announced]).toMatchObject([
    [{ effective: "2025-01-02" }],
    [{ effective: "2025-01-03" }],
  ]);
  expect((await record.run("2025-01-02")).decided).toEqual([]);
  expect(await staleDecisions(record.program, record.program.state)).toEqual([]);
  await expect(recordClosure(record.program, "2025-01-04", "A Saturday")).rejects.toMatchObject({
    code: "NOT_A_TRADING_DAY",
  });
  await withdraw(record.program, `${entry}`, "The storm passed");
  expect(changeLines(record)).toEqual([`2025-01-02 add ${nth(300)} b1`]);
});

test("a withdrawn event does not come back with a later copy of its file", async () => {
  const row = "2024-05-15,corporate-action,BUYER,MEMBER,";
  const record = await small(row);
  await withdraw(record.program, eventsOf(record.program.state)[0].id, "Called off");
  const { warnings } = await record.load(eventsFile(row, "2024-06-03,corporate-action,SECOND,SPUN,"));
  expect(warnings.join()).toContain("it was withdrawn");
  expect(changeLines(record)).toEqual(["2024-06-03 add SPUN e"]);
});

describe("a corrected copy of a withdrawn events file", () => {
  const [right, calledOff] = ["2024-05-15,corporate-action,BUYER,MEMBER,", "2024-05-20,corporate-action,OFF,MEMBER,"];
  const wrong = "2024-06-04,corporate-action,SECOND,SPUN,";
  const copy = eventsFile(right, calledOff, "2024-06-03,corporate-action,SECOND,SPUN,");
  const expected = ["2024-05-15 add BUYER e", "2024-06-03 add SPUN e"];

  test("brings back its rows, but for those withdrawn singly", async () => {
    const record = await small(right, calledOff, wrong);
    await withdraw(record.program, "2.2", "Called off");
    expect((await withdraw(record.program, "2", "A wrong date")).warnings).toEqual([
      "This changes answers about past days, for BUYER, SPUN.",
    ]);
    await record.load(copy);
    expect(changeLines(record)).toEqual(expected);
  });

  test("that came first is named by the withdrawal, and can be imported again", async () => {
    const record = await small(right, calledOff, wrong);
    await withdraw(record.program, "2.2", "Called off");
    await record.load(copy, {}, "copy.csv");
    const { warnings } = await withdraw(record.program, "2", "A wrong date");
    expect(warnings).toEqual([
      expect.stringMatching(/^copy.csv .*--again/),
      "This changes answers about past days, for BUYER.",
    ]);
    await record.load(copy, { again: true }, "copy.csv");
    expect(changeLines(record)).toEqual(expected);
  });
});

test("the shipped increments go by root and by date, and never touch the three named classes", async () => {
  const record = openRecord();
  await record.adopt("MEMBER\n", "2022-01-03");
  await record.load(`${readFileSync("examples/other-increments.csv", "utf8")}2020-07-01,SPY,STANDARD,A mistake\n`);
  const ladders = (day) => ["VIX", "VIXW", "XSP", "SPY"].map((root) => standingOn(record, root, day).ladder);
  expect(ladders("2022-11-28")).toEqual(["STANDARD", "ALL_PENNY", "ALL_PENNY", "ALL_PENNY"]);
  expect(ladders("2022-11-29")[0]).toBe("PENNY");
  await record.load("from,root,ladder,source\n2023-01-03,MEMBER,ALL_PENNY,A later filing\n");
  expect(["2023-01-02", "2023-01-03"].map((day) => memberOn(record, "MEMBER", day).ladder)).toEqual([
    "PENNY",
    "ALL_PENNY",
  ]);
});

test.each([
  [{ type: "corporate-action", symbol: nth(1), other: "TYPO" }, "Nothing loaded so far mentions TYPO"],
  [{ type: "delisted", symbol: nth(1), lastExpiration: "2023-12-15" }, "is before the event"],
  [{ type: "rename", symbol: nth(1), other: "NEWER" }, `still has ${nth(1)} after 2024-12-16`],
])("a likely slip in %j gets a warning", async (event, warning) => {
  const { warnings } = await recordEvent((await adoptedMarket()).program, { date: "2024-12-16", ...event });
  expect(warnings).toEqual([
    expect.stringContaining(warning),
    expect.stringContaining("changes answers about past days"),
  ]);
});

test("an exit is confirmed once when a closure moves its Expiration Friday", async () => {
  const record = await adoptedMarket();
  await record.load(eventsFile(`2024-11-20,delisted,${nth(1)},,2024-12-20`));
  await record.load(closesFile(["2024-12-19"]));
  await recordClosure(record.program, "2024-12-20", "A storm");
  await record.run("2025-01-31");
  const exits = ["2024-12", "2025-01"].map((month) => decisionOf(record, "expiration-friday", month).findings.length);
  expect(exits).toEqual([1, 0]);
});

test("an event that names an adjusted root gets a warning", async () => {
  const { warnings } = await (await small()).load(eventsFile("2024-05-15,corporate-action,MEMBER,MEMBER1,"));
  expect(warnings).toContainEqual(expect.stringContaining("MEMBER1 looks like a root of MEMBER"));
});
