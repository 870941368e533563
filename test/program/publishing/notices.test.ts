import { expect, test } from "vitest";
import { amend } from "../../../core/program/correcting/corrections.js";
import { recordClosure } from "../../../core/program/correcting/events.js";
import { withdraw } from "../../../core/program/correcting/withdraw.js";
import { approve } from "../../../core/program/deciding/verdicts.js";
import { noticeCsv, noticeMarkdown } from "../../../core/program/publishing/notice-text.js";
import { noticesOf } from "../../../core/program/publishing/notices.js";
import { changeLines } from "../../support/answers.js";
import { adoptedMarket, eventsFile, nth, symbols } from "../../support/market.js";

const latest = ({ program }) => noticesOf(program.entries).at(-1);

async function reviewed() {
  const record = await adoptedMarket({ members: [...symbols(1, 298), nth(430)] });
  await record.run("2024-12-02");
  return record;
}

test("changes that a closure moves are said to have moved, and to move back if it is withdrawn", async () => {
  const record = await reviewed();
  const { entry } = await recordClosure(record.program, "2025-01-02", "A storm");
  expect(latest(record).title).toBe("2 additions moved to 2025-01-03");
  const text = noticeMarkdown(latest(record));
  expect(text).toContain(`| ${nth(300)} | addition | 2025-01-02 | 2025-01-03 |`);
  expect(text).not.toContain("Withdrawn");
  await withdraw(record.program, `${entry}`, "The storm passed");
  expect(latest(record).title).toBe("2 additions moved to 2025-01-02");
});

test("a closure on the last penny day moves that day, and withdraws no removal", async () => {
  const record = await reviewed();
  await recordClosure(record.program, "2025-03-31", "A storm");
  expect(latest(record).title).toBe("1 last penny day moved to 2025-03-28");
  expect(noticeMarkdown(latest(record))).not.toContain("Withdrawn");
  // A reader that applies the rows in order is left with the removal.
  expect(noticeCsv(latest(record)).match(/withdrawn|announced/g)).toEqual(["withdrawn", "announced"]);
});

test("a closure moves a symbol change", async () => {
  const record = await reviewed();
  await record.load(eventsFile(`2025-02-03,rename,${nth(1)},NEWER,`));
  await recordClosure(record.program, "2025-02-03", "A storm");
  expect(latest(record).title).toBe("1 symbol change moved to 2025-02-04");
});

test("a change that only gets another basis is restated", async () => {
  const record = await reviewed();
  const protection = { protectedThrough: "2025-12-31", reason: "The list left it out" };
  await amend(record.program, { action: "add", symbol: nth(1), on: "2024-11-15", ...protection });
  expect(latest(record)).toMatchObject({ title: "1 addition restated", changes: [{ oldLadder: null }] });
});

test("April's confirmation leaves out a removal that an approval of that morning has undone", async () => {
  const record = await adoptedMarket({
    members: [...symbols(1, 300), nth(450), nth(451)],
    volume: (month) => (month === "2025-02" ? { [nth(450)]: 900_000 } : {}),
    now: "2025-04-01T12:00:00Z",
  });
  await record.run("2025-03-31");
  await approve(record.program, { symbol: nth(450) });
  await record.run();
  expect(changeLines(record)).toEqual([`2025-04-01 add ${nth(450)} d`, `2025-04-01 remove ${nth(451)} b2`]);
  expect(latest(record)).toMatchObject({
    title: "Confirmed: 1 removal on 2025-04-01",
    changes: [{ symbol: nth(451) }],
  });
});
