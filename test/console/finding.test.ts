import { beforeAll, expect, it } from "vitest";
import { amend } from "../../core/program/correcting/corrections.js";
import { recordEvent } from "../../core/program/correcting/events.js";
import { withdraw } from "../../core/program/correcting/withdraw.js";
import { serve } from "../graphql/support.js";
import { describeWithBrowser } from "../support/browser.js";
import { openRecord } from "../support/record.js";
import { eventually, fill, firstColumn, follow, press, region, shows, visit } from "./support.js";

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSUVWXYZ"];
const SYMBOLS = [...LETTERS.flatMap((letter) => [`A${letter}T`, `B${letter}T`]), "T"];

describeWithBrowser("finding things in the console", () => {
  let program;
  let server;
  beforeAll(async () => {
    const record = openRecord({ now: "2024-03-05T15:00:00Z" });
    program = record.program;
    await record.adopt(SYMBOLS.join("\n"), "2024-03-01");
    await recordEvent(program, { type: "rename", date: "2024-03-11", symbol: "AAT", other: "ALEF" });
    await amend(program, { action: "remove", symbol: "ALEF", on: "2024-03-18", reason: "Listed in error" });
    const mistake = await recordEvent(program, { type: "rename", date: "2024-03-12", symbol: "ABT", other: "OOPS" });
    await withdraw(program, `${mistake.entry}`, "Wrong class");
    server = await serve(program);
  });

  it("puts an exact symbol first, and names those that are only part of another", async () => {
    const page = await visit(server, "/");
    const card = region(page, "Members");
    await fill(card, { "Search members": "t" });
    await eventually(async () => (await firstColumn(page, "Members")).slice(0, 2)).toEqual(["T", "AAT"]);
    await fill(card, { "Search members": "ab, abt, zm" });
    await shows(card, "No exact match for AB, ZM.");
    await fill(card, { "Search members": "ab" });
    await follow(card, "Ask why.");
    await shows(region(page, "Why it is out"), "AB is not in the program");
  });

  it("keeps a table's order and page after Back and a change of date", async () => {
    const page = await visit(server, "/");
    const card = region(page, "Members");
    const top = async () => (await firstColumn(page, "Members"))[0];
    for (const button of ["Class", "Class", "Next"]) await press(card, button);
    await eventually(top).toBe("BAT");
    await follow(card, "BAT");
    await region(page, "Why it is in").waitFor();
    await page.goBack();
    await eventually(top).toBe("BAT");
    await fill(page, { "As of": "2024-03-04" });
    await shows(card, /on 2024-03-04 .*26–50 of 51/);
    expect(await top()).toBe("BAT");
  });

  it("shows the changes of symbol that stand, and the day on which a member leaves under its next one", async () => {
    const page = await visit(server, "/");
    await shows(region(page, "Upcoming changes"), /2024-03-11 New symbol AAT becomes ALEF 2024-03-18 Removal .* ALEF$/);
    await shows(region(page, "Members"), "AAT Penny 2024-03-01 Adopted list – 2024-03-18 ABT");
    await follow(page, "All changes");
    await shows(region(page, "Changes of symbol"), /Entry 2024-03-11 AAT ALEF #2$/);
  });

  it("shows what a notice says without a download", async () => {
    const page = await visit(server, "/changes");
    await press(page, "Read notice-000003");
    await shows(page.getByRole("dialog"), /ALEF 2024-03-18 Removal Correction 2024-03-15/);
  });

  it("marks a withdrawn entry, and keeps the trail's filter while an entry is open", async () => {
    const page = await visit(server, "/audit?type=EVENT");
    await shows(region(page, "Entries"), /OOPS on 2024-03-12 Withdrawn .*ALEF on 2024-03-11 tester$/);
    await follow(page, "Entry #4");
    const entry = region(page, "Entry #4");
    await shows(entry, "Withdrawn. It has not counted since entry #5.");
    expect(await entry.getByRole("button").count()).toBe(0);
    await follow(entry, "Close");
    await entry.waitFor({ state: "detached" });
    await eventually(() => firstColumn(page, "Audit trail")).toEqual(["#4", "#2"]);
  });

  it("keeps what was typed in the explorer when the date changes", async () => {
    const page = await visit(server, "/explorer");
    const valueIn = (label) => page.getByLabel(label, { exact: true }).inputValue();
    await eventually(() => valueIn("Variables")).toContain("2024-03-05");
    await fill(page, { Query: "{ record { today } }", "As of": "2024-03-04" });
    await eventually(() => valueIn("Variables")).toContain("2024-03-04");
    await fill(page, { Variables: "{}", "As of": "2024-03-01" });
    await press(page, "Run");
    await shows(region(page, "Response"), "today");
    expect([await valueIn("Query"), await valueIn("Variables")]).toEqual(["{ record { today } }", "{}"]);
  });
});
