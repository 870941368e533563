import { expect, test } from "vitest";
import { lines } from "../../intake/support.js";
import { openRecord } from "../../support/record.js";

const day = (date, classes) => Array.from({ length: classes }, (_, index) => `${date},S${index},5`);
const volume = (...days) => lines("date,symbol,volume", ...days.flat());

test("a day that passes for the whole market with far fewer classes gets a warning", async () => {
  const record = openRecord();
  const whole = await record.load(volume(day("2024-05-29", 200), day("2024-05-30", 190), day("2024-05-31", 170)));
  expect(whole.warnings).toEqual([]);
  const cut = await record.load(volume(day("2024-06-03", 120)));
  expect(cut.warnings).toEqual([expect.stringMatching(/cut short: 2024-06-03 has 120 against 190/)]);
  expect((await record.load(volume(day("2024-06-04", 1)))).warnings).toEqual([]);
});
