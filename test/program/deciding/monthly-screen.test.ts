import { describe, expect, test } from "vitest";
import { explain } from "../../../core/program/asking/explain.js";
import { withdraw } from "../../../core/program/correcting/withdraw.js";
import { candidatesOf } from "../../../core/program/deciding/candidates.js";
import { setPolicy } from "../../../core/program/deciding/policy.js";
import { staleDecisions } from "../../../core/program/deciding/stale.js";
import { approve, decline } from "../../../core/program/deciding/verdicts.js";
import { changeLines, decisionOf, memberOn } from "../../support/answers.js";
import { adoptedMarket, nth, symbols, volumeAt } from "../../support/market.js";

/** FRESH lists on `listed`, and ranks at `place` from then on. */
function withNewcomer(listed, place, options = {}) {
  const volume = (month) => (month >= listed.slice(0, 7) ? { FRESH: volumeAt(place) } : {});
  return adoptedMarket({
    on: "2024-07-01",
    from: "2024-02",
    members: symbols(1, 300),
    volume,
    closes: { FRESH: "20" },
    classes: { FRESH: `yes,${listed}` },
    ...options,
  });
}

async function automatic(market, through, policy = {}) {
  const record = await market;
  for (const [name, value] of Object.entries({ approval: "automatic", ...policy }))
    await setPolicy(record.program, name, value);
  await record.run(through);
  return record;
}

describe("(c)", () => {
  test.each([
    ["2024-08-01", 299.5, ["2024-09-03 add FRESH c"]],
    ["2024-08-02", 299.5, ["2024-10-01 add FRESH c"]],
    ["2024-08-01", 300.5, []],
  ])("listed on %s, at place %s", async (listed, place, expected) => {
    expect(changeLines(await automatic(withNewcomer(listed, place), "2024-11-01"))).toEqual(expected);
  });

  test("needs a close below 200", async () => {
    expect(
      changeLines(await automatic(withNewcomer("2024-08-01", 50, { closes: { FRESH: "200.00" } }), "2024-11-01")),
    ).toEqual([]);
  });

  test("following-month takes effect a month later, and the class is protected at the review", async () => {
    const record = await automatic(withNewcomer("2024-08-01", 299.5), "2024-12-02", { qualifies: "following-month" });
    expect(changeLines(record)).toEqual(["2024-10-01 add FRESH c"]);
    expect(memberOn(record, "FRESH", "2025-04-01").protectedThrough).toBe("2025-12-31");
    expect(decisionOf(record, "annual-review", 2024).findings).toMatchObject([{ kind: "protected", symbol: "FRESH" }]);
  });

  test("overtakes the review's later addition, which January reports as lapsed", async () => {
    const volume = (month) => (month >= "2024-11" ? { FRESH: 50_000 } : {});
    const record = await automatic(withNewcomer("2024-11-01", 1, { volume }), "2025-01-02");
    expect(changeLines(record, { lapsed: true })).toEqual(["2024-12-02 add FRESH c", "2025-01-02 add FRESH b1 lapsed"]);
    expect(decisionOf(record, "january-additions", 2025).findings).toMatchObject([{ kind: "lapsed", symbol: "FRESH" }]);
  });
});

describe("(d)", () => {
  const without = (...places) => symbols(1, 300).filter((symbol) => !places.map(nth).includes(symbol));

  test("rank 75 joins in the second month, protected to the year's end; rank 76 does not", async () => {
    const record = await automatic(
      adoptedMarket({ on: "2024-07-01", from: "2024-02", members: without(75, 76) }),
      "2024-11-01",
    );
    expect(changeLines(record)).toEqual([`2024-09-03 add ${nth(75)} d`]);
    expect(memberOn(record, nth(75), "2024-09-03").protectedThrough).toBe("2024-12-31");
  });

  test("the review beats a screen for the same day", async () => {
    const record = await automatic(
      adoptedMarket({ on: "2024-10-01", from: "2024-05", members: without(75) }),
      "2025-01-02",
      { qualifies: "following-month" },
    );
    expect(changeLines(record, { lapsed: true })).toEqual([
      `2025-01-02 add ${nth(75)} b1`,
      `2025-01-02 add ${nth(75)} d lapsed`,
    ]);
  });

  test("an addition on the day of a removal keeps the class in, and protects it anew", async () => {
    const volume = (month) => (month === "2025-02" ? { [nth(450)]: 900_000 } : {});
    const record = await automatic(adoptedMarket({ members: [...symbols(1, 300), nth(450)], volume }), "2025-04-01");
    expect(changeLines(record, { lapsed: true })).toEqual([
      `2025-04-01 add ${nth(450)} d`,
      `2025-04-01 remove ${nth(450)} b2 lapsed`,
    ]);
    expect(memberOn(record, nth(450), "2025-03-31").protectedThrough).toBeNull();
    expect(memberOn(record, nth(450), "2025-04-01").protectedThrough).toBe("2025-12-31");
  });

  test("the evidence says when a class has not traded throughout", async () => {
    const volume = (month) => (month >= "2024-07" ? { FRESH: 900_000 } : {});
    const record = await automatic(withNewcomer("2024-07-10", 1, { volume }), "2024-08-01");
    expect(decisionOf(record, "monthly-screen", "2024-07").findings).toMatchObject([
      { provision: "d", flag: expect.stringContaining("only since 2024-07-10") },
    ]);
  });
});

describe("approval", () => {
  async function candidate(now) {
    const record = await withNewcomer("2024-08-01", 50, { now });
    await record.run();
    expect(changeLines(record)).toEqual([]);
    return record;
  }

  test.each([
    ["2024-09-03T13:29:59Z", null, "2024-09-03"],
    ["2024-09-03T13:30:00Z", null, "2024-09-04"],
    ["2024-09-03T13:00:00Z", "2024-09-16", "2024-09-16"],
  ])("given at %s for %s, it joins on %s", async (now, on, day) => {
    const record = await candidate(now);
    await approve(record.program, { symbol: "fresh", on });
    expect(changeLines(record)).toEqual([`${day} add FRESH c`]);
    expect(await staleDecisions(record.program, record.program.state)).toEqual([]);
    expect((await explain(record.program, record.program.state, "FRESH", day)).approvedBy.by).toBe("tester");
  });

  test("refusals have stable codes, and a verdict can be withdrawn", async () => {
    const record = await candidate("2024-09-05T15:00:00Z");
    const { program } = record;
    const code = (action) => action.catch((error) => error.code);
    expect(await code(approve(program, { symbol: "FRESH", on: "2024-09-05" }))).toBe("TOO_EARLY");
    expect(await code(approve(program, { symbol: "FRESH", on: "2024-09-07" }))).toBe("NOT_A_TRADING_DAY");
    expect(await code(approve(program, { symbol: nth(400) }))).toBe("NOT_FOUND");
    expect(await code(decline(program, { symbol: "FRESH", reason: " " }))).toBe("REASON_REQUIRED");
    const { entry } = await decline(program, { symbol: "FRESH", reason: "A spike" });
    expect(await code(approve(program, { symbol: "FRESH" }))).toBe("ALREADY_DECIDED");
    expect((await explain(program, program.state, "FRESH", "2024-09-05")).summary).toContain(
      'declined by tester: "A spike"',
    );
    await withdraw(program, `${entry}`, "Members asked");
    expect(candidatesOf(program.state, program.now())).toMatchObject([{ status: "awaiting", joins: "2024-09-06" }]);
  });
});
