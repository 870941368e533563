import { expect, test } from "vitest";
import { explain } from "../../../core/program/asking/explain.js";
import { amend } from "../../../core/program/correcting/corrections.js";
import { candidatesOf } from "../../../core/program/deciding/candidates.js";
import { setPolicy } from "../../../core/program/deciding/policy.js";
import { rerun } from "../../../core/program/deciding/rerun.js";
import { approve, decline } from "../../../core/program/deciding/verdicts.js";
import { changeLines } from "../../support/answers.js";
import { adoptedMarket, eventsFile, nth, symbols } from "../../support/market.js";

const symbol = nth(75);
const reason = "Checked with the exchange";
const awaiting = ({ program }) =>
  candidatesOf(program.state, program.now())
    .filter(({ status }) => status === "awaiting")
    .map(({ period, joins }) => `${period} ${joins}`);

/** Every screen from July's lists the class under (d). July's is for 2024-09-03, the day on which August's runs. */
async function growing(now) {
  const members = symbols(1, 300).filter((member) => member !== symbol);
  const record = await adoptedMarket({ on: "2024-07-01", from: "2024-02", members, now });
  await record.run();
  return record;
}

test.each([
  ["2024-09-03T13:00:00Z", "2024-07", "2024-09-03"],
  ["2024-09-03T15:00:00Z", "2024-07", "2024-09-04"],
  ["2024-10-15T15:00:00Z", "2024-08", "2024-10-16"],
])("being listed again does not put off an approval given at %s", async (now, period, day) => {
  const record = await growing(now);
  expect(awaiting(record)).toEqual([`${period} ${day}`]);
  const { summary } = await explain(record.program, record.program.state, symbol, now.slice(0, 10));
  expect(summary).toContain(`from the screen of ${period} awaits approval`);
  await approve(record.program, { symbol });
  expect(changeLines(record)).toEqual([`${day} add ${symbol} d`]);
  expect(awaiting(record)).toEqual([]);
});

test("a refusal answers every screen so far, and the next screen asks again", async () => {
  const record = await growing("2024-09-03T13:00:00Z");
  const { entry } = await decline(record.program, { symbol, reason });
  expect(awaiting(record)).toEqual([]);
  await expect(approve(record.program, { symbol })).rejects.toThrow(`withdraw ${entry} first`);
  record.setClock("2024-10-01T13:00:00Z");
  await record.run();
  expect(awaiting(record)).toEqual(["2024-09 2024-11-01"]);
});

test("a class that a backdated correction has added awaits nothing", async () => {
  const record = await growing("2024-08-05T15:00:00Z");
  await amend(record.program, { action: "add", symbol, on: "2024-07-15", reason });
  expect(awaiting(record)).toEqual([]);
});

test("an approval that cannot take effect says so", async () => {
  const record = await growing("2024-08-05T15:00:00Z");
  await record.load(eventsFile(`2024-08-20,delisted,${symbol},,`));
  const { warnings } = await approve(record.program, { symbol });
  expect(warnings).toEqual([expect.stringContaining("lapses, because it was delisted from 2024-08-20")]);
});

test("an approval is not credited with the review's addition of the same day", async () => {
  const record = await growing("2024-11-05T15:00:00Z");
  await approve(record.program, { symbol, on: "2025-01-02" });
  record.setClock("2025-01-02T15:00:00Z");
  await record.run();
  expect(await explain(record.program, record.program.state, symbol, "2025-01-02")).toMatchObject({
    provision: "b1",
    approvedBy: null,
  });
});

test("a re-run that puts off the rule's day puts off the approved day", async () => {
  const record = await growing("2024-08-05T15:00:00Z");
  await approve(record.program, { symbol });
  await setPolicy(record.program, "qualifies", "following-month");
  await rerun(record.program, { job: "monthly-screen", period: "2024-07", currentPolicy: true, reason });
  expect(changeLines(record)).toEqual([`2024-10-01 add ${symbol} d`]);
  expect(candidatesOf(record.program.state, record.program.now())).toMatchObject([{ joins: "2024-10-01" }]);
});
