import { expect, it } from "vitest";
import { serve } from "../graphql/support.js";
import { describeWithBrowser, seriousFindings } from "../support/browser.js";
import { openRecord } from "../support/record.js";
import { csvFile, downloaded, fill, follow, press, region, shows, visit } from "./support.js";

describeWithBrowser("following lists, and a second person, in the console", () => {
  it("starts a record from two lists, and says what each answer rests on", async () => {
    const page = await visit(await serve(openRecord({ now: "2024-04-02T15:00:00Z" }).program), "/");
    await follow(page, "Follow published lists");
    const files = [
      csvFile("list-2024-03-01.csv", "AAPL\nF\nMSFT\n"),
      csvFile("list-2024-03-04.csv", "AAPL\nMSFT\nZM\n"),
    ];
    await page.getByLabel("Lists", { exact: true }).setInputFiles(files);
    await press(page, "Preview");
    await shows(region(page, "Preview"), "Adds ZM. Removes F.");
    await press(page, "Follow");
    await shows(region(page, "Followed lists"), "2 lists");
    await follow(page, "Program");
    await shows(page.getByRole("main"), /Last confirmed by the list of 2024-03-04.*Provisional\..*Follow a newer list/);
    await follow(page, "Changes");
    expect((await downloaded(page, page, "Each root's history")).text).toContain("F,PENNY,2024-03-01,2024-03-03");
    await follow(page, "Reviews");
    await shows(region(page, "Published changes"), "ZM 2024-03-04 Addition Unchecked");
    expect(await seriousFindings(page)).toEqual([]);
  });

  it("turns the choice of readings into a proposal, which only someone else can confirm", async () => {
    const record = openRecord({ now: "2024-03-06T15:00:00Z" });
    await record.adopt("AAPL\nMSFT\n", "2024-01-02");
    const own = await serve(record.program);
    await own.mutate('setPolicy(name: "second-person", value: "required")');
    const page = await visit(own, "/");
    await follow(page, "Choose its readings.");
    await press(page, "Use practice");
    await fill(page, { "Reason (optional)": "As the market does" });
    await press(page, "Preview");
    await press(page, "Send to a second person");
    await follow(region(page, "Result"), "Proposals");
    await shows(region(page, "Proposal 3"), /It is your own.*As the market does/);
    expect(record.program.state.policy["price-day"]).toBe("window-end");

    const other = await visit(await serve(record.program.actingAs("checker")), "/operations/proposals");
    expect(await seriousFindings(other)).toEqual([]);
    await press(other, "Confirm proposal 3");
    await press(other, "Preview");
    await press(region(other, "Preview"), "Confirm proposal 3");
    await follow(region(other, "Result"), "Entry #4");
    await shows(region(other, "Entry #4"), "By tester, confirmed by checker");
    expect(record.program.state.policy["price-day"]).toBe("next-close");
  });
});
