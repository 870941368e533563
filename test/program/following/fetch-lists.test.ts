import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { withdraw } from "../../../core/program/correcting/withdraw.js";
import { fetchLists } from "../../../core/program/following/fetch-lists.js";
import { penny, tempFolder } from "../../support/cli.js";
import { openRecord } from "../../support/record.js";

const list = (...symbols) => `${["symbol", "QA", "QB", "QC", ...symbols].join("\n")}\n`;

/** A site with these files, which may change. Anything else is not found. */
async function site(files) {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url.slice(1));
    const found = files[url.slice(1)] ?? 404;
    typeof found === "number" ? response.writeHead(found).end() : response.end(found);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const base = `http://127.0.0.1:${server.address().port}/`;
  return { asked, base, source: { urlPattern: `${base}{MMDDYY}`, pauseMs: 1 } };
}

// A Monday. Thursday 2025-06-19 was a holiday.
const open = () => openRecord({ now: "2025-06-23T15:00:00Z" });

test("it starts the record from the last week's lists, and then asks only for the days that it lacks", async () => {
  const { program, setClock } = open();
  const files = { "061725": list(), "061825": 403, "062025": list("QD") };
  const { asked, source } = await site(files);
  expect(await fetchLists(program, source)).toMatchObject({
    lists: [{ on: "2025-06-17" }, { on: "2025-06-20", added: ["QD"], status: "followed" }],
    unpublished: ["2025-06-16", "2025-06-18", "2025-06-23"],
    refused: [],
  });
  asked.length = 0;
  files["061825"] = list("QD");
  expect((await fetchLists(program, source)).lists).toMatchObject([{ on: "2025-06-18", added: ["QD"] }]);
  expect(asked).toEqual(["061825", "062325"]);

  asked.length = 0;
  setClock("2025-07-15T15:00:00Z");
  await fetchLists(program, source);
  expect([asked[0], asked.at(-1)]).toEqual(["062325", "071525"]);
});

test("a page, a short list or an empty file in place of one day's list holds up no other day", async () => {
  const files = { "061625": list(), "061725": "<html>Sorry</html>", "061825": "symbol\nQA\n", "062025": "" };
  const { source } = await site({ ...files, "062325": list("QD") });
  const { lists, refused } = await fetchLists(open().program, source);
  expect(lists.map(({ on }) => on)).toEqual(["2025-06-16", "2025-06-23"]);
  expect(refused.map(({ why }) => why)).toEqual(
    [/HTML/, /cut short/, /empty/].map((why) => expect.stringMatching(why)),
  );
});

test("a withdrawn list is not downloaded back", async () => {
  const { program } = open();
  const { source } = await site({ "062025": list(), "062325": list("QD") });
  const [, { entry }] = (await fetchLists(program, source)).lists;
  await withdraw(program, `${entry}`, "Published in error");
  expect((await fetchLists(program, source)).lists).toEqual([]);
  expect((await fetchLists(program, { ...source, again: true })).lists).toMatchObject([{ status: "followed" }]);
});

test("a record that decides, a future day and a pattern without a whole date are refused before any request", async () => {
  const { program, adopt } = open();
  const { asked, base, source } = await site({});
  await expect(fetchLists(program, { ...source, to: "2025-06-24" })).rejects.toThrow(/through today/);
  for (const name of ["list.csv", "{YYYY-MM}.csv", "{date}.csv", "{YYYYMMDD}{key}"]) {
    await expect(fetchLists(program, { urlPattern: base + name })).rejects.toThrow(/year, month and day in braces/);
  }
  await expect(fetchLists(program, { urlPattern: "file:///{YYYYMMDD}" })).rejects.toThrow(/http or https/);
  await adopt(list(), "2025-06-02");
  await expect(fetchLists(program, source)).rejects.toThrow(/penny mode following/);
  expect(asked).toEqual([]);
});

test("the command follows what it finds, and fails if a list is refused or the address has none", async () => {
  const { base } = await site({ "2025/6/2-2025-06-02.csv": list(), "2025/6/3-2025-06-03.csv": "symbol\nQA\n" });
  const url = `${base}{YYYY}/{M}/{D}-{YYYY-MM-DD}.csv`;
  const args = ["follow", "--url", url, "--pause", "0.001", "--json", "--data", tempFolder()];
  const none = await penny([...args, "--on", "2025-06-04"]);
  expect([none.code, none.stderr]).toEqual([4, expect.stringMatching(/No list was found/)]);
  const { code, stderr, json } = await penny([...args, "--from", "2025-06-02", "--to", "2025-06-04"]);
  expect(json()).toMatchObject([{ on: "2025-06-02", added: ["QA", "QB", "QC"] }]);
  expect([code, stderr]).toEqual([4, expect.stringMatching(/published for 2025-06-04.*2025-06-03 was refused/s)]);
});
