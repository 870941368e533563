import { beforeAll, expect, test } from "vitest";
import { openRecord } from "../support/record.js";
import { everyField, serve } from "./support.js";

const list = (day, ...symbols) => `{ name: "list-${day}.txt", text: "${symbols.join("\\n")}\\n" }`;

let api;
let followed;
beforeAll(async () => {
  api = await serve(openRecord({ now: "2024-03-06T15:00:00Z" }).program);
  followed = await api.mutate(
    `follow(files: [${list("2024-03-04", "AAPL", "MSFT", "ZM")}, ${list("2024-03-01", "AAPL", "F", "MSFT")}])`,
  );
});

test("lists in any order start the record, and each answer names the one that it rests on", async () => {
  expect(followed.result.lists.at(-1)).toMatchObject({
    on: "2024-03-04",
    added: ["ZM"],
    removed: ["F"],
    status: "FOLLOWED",
  });
  const list = { on: "2024-03-04", file: "list-2024-03-04.txt" };
  expect(
    await api.data(`{
      increment(symbol: "ZM", price: "1.01") { valid confirmedOn provisional }
      explain(symbol: "ZM") { provision list { on file } }
      status { mode list { on file } advice }
      record { mode readings warnings later: warnings(on: "2024-04-01") list(on: "2024-03-01") { entry } }
      publishedLists(first: 1) { totalCount nodes { on file classes } }
    }`),
  ).toEqual({
    increment: { valid: true, confirmedOn: "2024-03-04", provisional: false },
    explain: { provision: "PUBLISHED", list },
    status: { mode: "FOLLOWING", list, advice: null },
    record: {
      mode: "FOLLOWING",
      readings: "PRACTICE",
      warnings: [],
      later: [expect.stringContaining("2024-03-04")],
      list: { entry: 1 },
    },
    publishedLists: { totalCount: 2, nodes: [{ ...list, classes: 3 }] },
  });
});

test("the history is a list and a file", async () => {
  const { history, exportHistory } = await api.data('{ history(root: "f") { root ladder from to } exportHistory }');
  expect(history).toEqual([{ root: "F", ladder: "PENNY", from: "2024-03-01", to: "2024-03-03" }]);
  expect(exportHistory).toContain("F,PENNY,2024-03-01,2024-03-03");
  expect(await (await serve(openRecord().program)).refusal("{ exportHistory }")).toBe("NOT_STARTED");
});

test("with no market data, the second opinion leaves an addition unchecked", async () => {
  const { secondOpinion } = await api.data(`{ secondOpinion ${everyField("SecondOpinion")} }`);
  expect(secondOpinion.changes).toContainEqual(expect.objectContaining({ symbol: "ZM", verdict: "UNCHECKED" }));
});

test("a short list needs leave, and the record takes none once it decides", async () => {
  const short = (more) => api.mutate(`follow(files: [${list("2024-03-05", "AAPL")}], dryRun: true ${more})`);
  expect((await short("")).userErrors).toMatchObject([{ code: "BAD_FILE" }]);
  expect((await short("allowShort: true")).result.lists).toMatchObject([{ removed: ["MSFT", "ZM"] }]);
  await api.mutate('setMode(mode: DECIDING, from: "2024-03-05", reason: "We list options now")');
  expect((await short("allowShort: true")).userErrors).toMatchObject([{ code: "WRONG_MODE" }]);
});
