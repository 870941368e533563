import { describe, expect, test } from "vitest";
import { rankingOf } from "../../../core/program/asking/rankings.js";
import { amend } from "../../../core/program/correcting/corrections.js";
import { recordEvent } from "../../../core/program/correcting/events.js";
import { withdraw } from "../../../core/program/correcting/withdraw.js";
import { verify } from "../../../core/program/custody/verify.js";
import { rerun, rerunStale } from "../../../core/program/deciding/rerun.js";
import { staleDecisions } from "../../../core/program/deciding/stale.js";
import { statusOf } from "../../../core/program/watching/status.js";
import { changeLines, decisionOf, memberOn, missingOf, standingOn } from "../../support/answers.js";
import {
  adoptedMarket,
  classesFile,
  closesFile,
  csv,
  directoryFile,
  eventsFile,
  nth,
  occVolumeFile,
  symbols,
  totalsFile,
  volumeAt,
} from "../../support/market.js";
import { openRecord } from "../../support/record.js";

const ALL = symbols(1, 500);
const added = (record) =>
  decisionOf(record, "annual-review", "2024").findings.map(({ kind, symbol }) => `${kind} ${symbol}`);
const ladderAndClass = (record, root, day) =>
  `${standingOn(record, root, day).ladder} ${standingOn(record, root, day).class}`;

/** The review of 2024 has its closes and month totals, with `star` first, and no listing facts yet. */
async function market(members, star, volume = {}) {
  const record = openRecord();
  await record.adopt(csv("symbol", [...symbols(1, 300), ...members]), "2024-04-02");
  await record.load(totalsFile("2024-06", "2024-11", { [star]: 50_000, ...volume }));
  await record.load(closesFile(["2024-11-29"], { [star]: "40.00" }));
  return record;
}

describe("a directory without a date", () => {
  test.each([
    ["the first, in today's symbols", [["NEWER", "OLDER OLDER A"]]],
    ["the first, older than the rename", [["OLDER"]]],
    ["a later one", [["OLDER"], ["NEWER", "OLDER OLDER A"]]],
  ])("does not confuse a renamed member with the class that took its symbol: %s", async (_, directories) => {
    const record = await market(["OLDER"], "NEWER");
    await recordEvent(record.program, { type: "rename", symbol: "OLDER", other: "NEWER", date: "2024-04-15" });
    for (const rows of directories) await record.load(directoryFile([...ALL, ...rows]));
    await record.run("2024-12-02");
    expect(added(record)).toEqual([]);
  });

  test("is today's if it is not the first, and makes no earlier review stale", async () => {
    const record = await market([], "STAR");
    await record.load(directoryFile([...ALL, "STAR"]));
    await record.run("2024-12-02");
    const { warnings } = await record.load(directoryFile([...ALL, "STAR STAR A"]));
    expect(warnings[0]).toMatch(/taken as today's, 2026-12-18.*--on/);
    expect(await staleDecisions(record.program, record.program.state)).toEqual([]);
    await rerun(record.program, { job: "annual-review", period: "2024", reason: "Checking" });
    expect(added(record)).toEqual(["add STAR"]);
  });

  test("speaks for earlier days about what nothing earlier mentions", async () => {
    const record = await market([], "STAR");
    await record.load(directoryFile(ALL), { on: "2024-04-02" });
    expect(missingOf(await record.run("2024-12-02"), "annual-review")).toEqual(["listing STAR"]);
    await record.load(directoryFile([...ALL, "STAR", `WEEKLY ${nth(1)}`, `${nth(1)}1 ${nth(400)}`]));
    await record.run("2024-12-02");
    expect(added(record)).toEqual(["add STAR"]);
    expect(ladderAndClass(record, "WEEKLY", "2024-04-02")).toBe(`PENNY ${nth(1)}`);
    expect(ladderAndClass(record, `${nth(1)}1`, "2024-04-02")).toBe(`PENNY ${nth(1)}`);
    expect(ladderAndClass(record, `${nth(1)}1`, "2026-12-18")).toBe(`STANDARD ${nth(400)}`);
  });
});

describe("roots", () => {
  test("follow their class through a rename, whether a file or a digit gave it", async () => {
    const record = await market(["OLDER"], "NEWER");
    await record.load(directoryFile([...ALL, "OLDER", "OLDERW OLDER"]));
    await recordEvent(record.program, { type: "rename", symbol: "OLDER", other: "NEWER", date: "2024-04-15" });
    for (const root of ["OLDERW", "OLDER1"]) {
      expect(["2024-04-12", "2024-04-15"].map((day) => ladderAndClass(record, root, day))).toEqual([
        "PENNY OLDER",
        "PENNY NEWER",
      ]);
    }
  });

  test("are not made classes by rows of volume, which count with their class", async () => {
    const record = await market([], "STAR", { [`${nth(450)}1`]: 9000, "2SPY": 9000 });
    await record.load(classesFile({ STAR: "yes," }));
    const { rows } = await rankingOf(record.program, record.program.state, "2024-06", "2024-11");
    expect(rows.slice(0, 2)).toMatchObject([
      { symbol: "STAR" },
      { symbol: nth(450), volume: 6 * (9000 + volumeAt(450)) },
    ]);
    expect(rows.filter(({ symbol }) => /\d/.test(symbol))).toEqual([]);
    expect(ladderAndClass(record, "2SPY", "2024-07-01")).toBe("ALL_PENNY SPY");
    await record.load(csv("symbol,multiply_listed,first_traded", [`${nth(450)}1,yes,`]));
    expect(standingOn(record, `${nth(450)}1`, "2024-07-01").classSource).toBe("itself");
  });

  test("count with the class that has taken their base symbol", async () => {
    const record = await market(["OLDER"], "OLDER", { OLDER1: 7 });
    await record.load(eventsFile("2024-04-15,rename,OLDER,NEWER,", `2024-05-15,rename,${nth(499)},OLDER,`));
    expect((await rankingOf(record.program, record.program.state, "2024-06", "2024-06")).rows[0]).toMatchObject({
      symbol: "OLDER",
      volume: 50_007,
    });
    expect(standingOn(record, "OLDER1", "2024-06-03").class).toBe("OLDER");
  });

  test("go by the newest directory when a gap before it is filled", async () => {
    const record = await market([], "STAR");
    for (const [on, owner] of [
      ["2024-05-01", nth(1)],
      ["2024-09-03", nth(1)],
      ["2024-07-01", nth(400)],
    ]) {
      await record.load(directoryFile([...ALL, `WEEKLY ${owner}`]), { on });
    }
    expect(["2024-06-28", "2024-07-01", "2024-09-03"].map((day) => standingOn(record, "WEEKLY", day))).toMatchObject([
      { ladder: "PENNY", provisional: false },
      { ladder: "STANDARD", provisional: true },
      { ladder: "PENNY" },
    ]);
    expect((await verify(record.program)).fault).toBeNull();
  });

  test("leave a correction with the member that it names", async () => {
    const record = await market([], "STAR");
    await record.load(directoryFile([...ALL.slice(1), `${nth(1)} ${nth(2)}`]), { on: "2024-05-01" });
    await record.load(eventsFile(`2024-05-01,corporate-action,${nth(1)},${nth(2)},`));
    expect((await statusOf(record.program, record.program.state)).attention).toEqual([]);
    await amend(record.program, { action: "remove", symbol: nth(1), on: "2024-06-03", reason: "Merged" });
    expect(changeLines(record)).toEqual([`2024-06-03 remove ${nth(1)} amended`]);
  });

  test("come out the same from directories in any order, and go with a withdrawn one", async () => {
    const record = await market([], "STAR");
    await record.load(directoryFile([...ALL, "SPARE"]), { on: "2024-09-03" });
    const { entry } = await record.load(directoryFile([...ALL, `SPARE ${nth(1)}`]), { on: "2024-06-03" });
    const ladders = () =>
      ["2024-05-31", "2024-06-03", "2024-09-03"].map((day) => standingOn(record, "SPARE", day).ladder);
    expect(ladders()).toEqual(["STANDARD", "PENNY", "STANDARD"]);
    await withdraw(record.program, `${entry}`, "Another day's file");
    expect(ladders()).toEqual(["STANDARD", "STANDARD", "STANDARD"]);
  });
});

test.each([
  ["2024-05-01", ["add STAR"]],
  ["2024-11-25", []],
])("of a directory of %s with one exchange, and October's volume on two, the newer holds", async (on, findings) => {
  const record = await market([], "STAR");
  await record.load(directoryFile([...ALL, "STAR STAR A"]), { on });
  await record.load(occVolumeFile(["2024-10-15"], ["STAR STAR CBOE", "STAR STAR ARCA"]));
  await record.run("2024-12-02");
  expect(added(record)).toEqual(findings);
  expect(decisionOf(record, "annual-review", "2024").notes.some((note) => note.startsWith("STAR counts"))).toBe(
    findings.length > 0,
  );
});

describe("a delisted symbol", () => {
  const trading = (months) => (month) => (months.includes(month) ? { AGAIN: 90_000 } : {});

  test("stays a member if a later list has it", async () => {
    const record = await adoptedMarket({
      members: [...symbols(1, 300), "AGAIN"],
      volume: { AGAIN: 9000 },
      classes: { AGAIN: "yes," },
    });
    await record.load(eventsFile("2022-03-01,delisted,AGAIN,,2022-06-17"));
    expect(changeLines(record)).toEqual([]);
  });

  test("is a new class once its volume resumes after the last expiration, and the old class's counts apart", async () => {
    const record = await adoptedMarket({
      on: "2024-06-03",
      members: [...symbols(1, 300), "AGAIN"],
      volume: trading(["2024-06", "2024-09", "2024-10", "2024-11"]),
      classes: { AGAIN: "yes," },
      closes: { AGAIN: "20.00" },
    });
    await record.load(eventsFile("2024-06-10,delisted,AGAIN,,2024-07-19"));
    await record.run("2024-12-02");
    expect(changeLines(record)).toEqual(["2024-07-22 remove AGAIN f", "2025-01-02 add AGAIN b1"]);
    expect(decisionOf(record, "annual-review", "2024").findings).toMatchObject([{ symbol: "AGAIN", volume: 270_000 }]);
    expect((await verify(record.program)).fault).toBeNull();
  });

  test("is in doubt if its volume never stops, until it is made eligible", async () => {
    const record = await adoptedMarket({
      members: symbols(1, 300),
      volume: { AGAIN: 90_000 },
      classes: { AGAIN: "yes," },
      closes: { AGAIN: "20.00" },
    });
    await record.load(eventsFile("2024-03-01,ineligible,AGAIN,,2024-04-19"));
    await record.run("2024-12-02");
    expect((await statusOf(record.program, record.program.state)).attention).toMatchObject([
      { kind: "reused-symbol", message: expect.stringContaining("penny event eligible AGAIN") },
    ]);
    await record.load(eventsFile("2024-05-01,eligible,AGAIN,,"));
    await rerunStale(record.program, "It is eligible again");
    expect(changeLines(record)).toEqual(["2025-01-02 add AGAIN b1"]);
  });

  test.each([
    ["2024-06-21", ["2024-12-10 add SPUN e"], []],
    ["2024-11-15", [], ["reused-symbol"]],
  ])("whose series expired on %s is taken by a spin-off, or asked about", async (expiration, changes, questions) => {
    const record = await adoptedMarket();
    await record.load(eventsFile(`2024-06-03,delisted,SPUN,,${expiration}`));
    const { warnings } = await recordEvent(record.program, {
      type: "corporate-action",
      symbol: nth(1),
      other: "SPUN",
      date: "2024-12-10",
    });
    expect(changeLines(record)).toEqual(changes);
    expect((await statusOf(record.program, record.program.state)).attention.map(({ kind }) => kind)).toEqual(questions);
    expect(warnings.filter((warning) => warning.includes("penny event eligible SPUN"))).toHaveLength(questions.length);
  });

  test("is warned about if a weekend's event could mean the class that takes it", async () => {
    const { warnings } = await (await adoptedMarket()).load(
      eventsFile("2024-12-07,delisted,TAKEN,,", `2024-12-09,rename,${nth(400)},TAKEN,`),
    );
    expect(warnings).toContainEqual(expect.stringContaining(`TAKEN is read as the class that was ${nth(400)}`));
  });

  test("passes by rename to another class, and leaves the list as it does", async () => {
    const record = await adoptedMarket({ members: [...symbols(1, 300), "TAKEN"] });
    await record.load(eventsFile("2024-11-18,delisted,TAKEN,,", `2024-12-10,rename,${nth(400)},TAKEN,`));
    expect(changeLines(record)).toEqual(["2024-12-10 remove TAKEN f"]);
  });
});

test("a review from before the adoption does not remove a class that was listed after it", async () => {
  const record = await adoptedMarket({
    on: "2025-02-03",
    members: [...symbols(1, 300), "DEBUT", "OLDER"],
    classes: { DEBUT: "yes,2024-12-03", OLDER: "yes,2024-12-02" },
  });
  await record.run("2025-02-03");
  expect(changeLines(record)).toEqual(["2025-04-01 remove OLDER b2"]);
});

test.each([
  ["its first volume", (record) => record.load(totalsFile("2025-01", "2025-01", { DEBUT: 9000 }))],
  ["a corporate action", (record) => record.load(eventsFile(`2025-01-13,corporate-action,${nth(1)},DEBUT,`))],
  [
    "two directories",
    async (record) => {
      await record.load(directoryFile(ALL), { on: "2024-12-02" });
      await record.load(directoryFile([...ALL, "DEBUT", "IDLE"]), { on: "2025-02-03" });
      await record.load(directoryFile([...ALL, "IDLE"]), { on: "2024-11-01" });
    },
  ],
])("nor one that %s shows to be newer", async (_, load) => {
  const record = await adoptedMarket({
    on: "2025-02-03",
    to: "2024-11",
    members: [...symbols(1, 300), "DEBUT", "IDLE"],
  });
  await load(record);
  await record.run("2025-02-03");
  expect(changeLines(record)).toEqual(["2025-04-01 remove IDLE b2"]);
  const [{ message }] = (
    await statusOf(record.program, record.program.state, new Date("2025-02-03T15:00:00Z"))
  ).attention.filter(({ kind }) => kind === "flagged-change");
  expect(message).toContain("penny amend add IDLE --on 2025-04-01 --protected-through");
  await amend(record.program, {
    action: "add",
    symbol: "IDLE",
    on: "2025-04-01",
    protectedThrough: "2025-12-31",
    reason: "Under (c)",
  });
  expect(memberOn(record, "IDLE", "2025-04-01").since).toBe("2025-02-03");
});

test.each([
  ["a class of its own", "ODD", "ODD"],
  ["a root of another class", "ODD FIRST", "FIRST"],
])("volume that fills a gap says how to bring back a later day's %s", async (_, row, owner) => {
  const record = openRecord();
  await record.adopt(csv("symbol", ["FIRST", "SECOND"]), "2024-04-02");
  const fileOf = (day, odd) => occVolumeFile([day], ["FIRST", "SECOND", odd]);
  for (const day of ["2024-05-01", "2024-05-20"]) expect((await record.load(fileOf(day, row))).warnings).toEqual([]);
  const { warnings } = await record.load(fileOf("2024-05-10", "ODD SECOND"));
  expect(warnings.join()).toMatch(/gives ODD another class from 2024-05-10.*--again/);
  await record.load(fileOf("2024-05-20", row), { again: true });
  expect(["2024-05-10", "2024-05-20"].map((day) => standingOn(record, "ODD", day).class)).toEqual(["SECOND", owner]);
});
