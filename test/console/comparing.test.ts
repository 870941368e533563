import { beforeAll, expect, it } from "vitest";
import { serve } from "../graphql/support.js";
import { describeWithBrowser } from "../support/browser.js";
import { eventsFile } from "../support/market.js";
import { openRecord } from "../support/record.js";
import { csvFile, fill, firstColumn, press, region, shows, visit } from "./support.js";

const chain = (symbol, step) =>
  Array.from(
    { length: 50 },
    (_, at) => `2024-03-01,${symbol},${(((at + 1) * step) / 100).toFixed(2)},${(((at + 2) * step) / 100).toFixed(2)}`,
  );

describeWithBrowser("a private server's console", () => {
  let server;
  beforeAll(async () => {
    const record = openRecord();
    await record.load(eventsFile("2025-05-15,corporate-action,MSFT,BUYER,"));
    await record.adopt("AAPL\nMSFT\n", "2024-01-02");
    server = await serve(record.program, { private: true });
  });

  it("shows nothing of the record until it has the token", async () => {
    const page = await visit(server, "/", { token: null });
    await shows(page.getByRole("main"), "This server is private");
    await fill(page, { "Address or token": server.consoleUrl });
    await press(page, "Unlock");
    await shows(region(page, "Members"), "AAPL");
  });

  it("lists a first list's classes apart from what recorded events make of them", async () => {
    const page = await visit(server, "/audit?entry=2");
    await shows(region(page, "Entry #2"), "Adopted 2 classes");
    expect(await firstColumn(page, "Changes to the list")).toEqual(["AAPL", "MSFT"]);
    expect(await firstColumn(page, "And from corporate actions and delistings")).toEqual(["BUYER"]);
  });

  it("holds the record against quotes and against a list", async () => {
    const page = await visit(server, "/operations/compare");
    const [quotes, list] = [region(page, "With the market's quotes"), region(page, "With a published list")];
    const rows = ["date,symbol,bid,ask", ...chain("AAPL", 1), ...chain("MSFT", 5), ...chain("ZM", 1)];
    await quotes.getByLabel("Quotes", { exact: true }).setInputFiles(csvFile("quotes.csv", `${rows.join("\n")}\n`));
    await press(quotes, "Observe");
    await shows(quotes, "2 differences from the record. Weighed 300 prices of 3 classes");
    expect(await firstColumn(page, "Differences from the quotes")).toEqual(["MSFT", "ZM"]);

    await list.getByLabel("List", { exact: true }).setInputFiles(csvFile("list.csv", "AAPL\nMSFT\nZM\n"));
    await fill(list, { "The list's day": "2024-03-01" });
    await press(list, "Reconcile");
    await shows(list, /1 difference on 2024-03-01.*ZM The list/);
  });
});
