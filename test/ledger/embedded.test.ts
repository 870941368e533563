import { cpSync, existsSync, readFileSync, statSync } from "node:fs";
import { connect } from "node:net";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { setPolicy } from "../../core/program/correcting/corrections.js";
import { penny, tempFile, tempFolder } from "../support/cli.js";
import { adoptedMarket, range } from "../support/market.js";
import { openRecord } from "../support/record.js";

const addressIn = (folder) => JSON.parse(readFileSync(join(folder, "record", "address"), "utf8")).address;

test.each([
  ["short", "d"],
  ["long", "d".repeat(150)],
])("only the owner can reach a folder with a %s path", async (_, name) => {
  const record = openRecord({ folder: join(tempFolder(), name) });
  await setPolicy(record.program, "approval", "automatic");
  const address = addressIn(record.folder);
  expect(statSync(address).isSocket()).toBe(true);
  for (const path of [dirname(address), join(record.folder, "record")]) expect(statSync(path).mode & 0o777).toBe(0o700);
  expect((await penny(["policy", "show", "--json", "--data", record.folder])).json().approval).toBe("automatic");
  await record.close();
  expect(existsSync(address)).toBe(false);
});

test("commands started at once on a new folder all land, though its host keeps changing", async () => {
  const folder = tempFolder();
  const files = range(1, 6).map((n) => tempFile("day.csv", `date,symbol,volume\n2024-06-1${n},AAA,${n}\n`));
  const results = await Promise.all(files.map((file) => penny(["import", file, "--data", folder])));
  expect(results.map(({ code }) => code)).toEqual(files.map(() => 0));
  expect((await penny(["verify", "--json", "--data", folder])).json()).toMatchObject({ ok: true, entries: 6 });
});

test("runs at once decide each job once", async () => {
  const record = await adoptedMarket();
  await record.close();
  const runs = await Promise.all(
    range(1, 3).map(() => penny(["run", "--through", "2025-04-01", "--json", "--data", record.folder])),
  );
  const decided = runs.flatMap((run) => run.json().decided.map(({ job, period }) => `${job} ${period}`));
  expect(decided).toHaveLength(13);
  expect(new Set(decided).size).toBe(13);
  expect((await penny(["verify", "--json", "--data", record.folder])).json()).toMatchObject({
    ok: true,
    decisions: 13,
  });
});

test("a copy of an open folder is a record of its own", async () => {
  const record = openRecord();
  await setPolicy(record.program, "approval", "automatic");
  const copy = tempFolder();
  cpSync(record.folder, copy, { recursive: true, filter: (path) => !path.endsWith("socket") });
  expect((await penny(["policy", "set", "top-300", "below-200", "--json", "--data", copy])).json().entry).toBe(2);
  expect((await record.program.refresh()).position).toBe(1);
});

test("a client that dies in mid-request does not take the host down", async () => {
  const record = openRecord();
  await record.program.refresh();
  const socket = connect(addressIn(record.folder));
  await new Promise((sent) => socket.write("POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\n{", sent));
  await record.program.refresh();
  socket.destroy();
  expect((await setPolicy(record.program, "approval", "automatic")).entry).toBe(1);
});
