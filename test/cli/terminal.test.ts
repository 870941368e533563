import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { openSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { amend } from "../../core/program/correcting/corrections.js";
import { hashesIn, onFullDisk, signalledAt } from "../ledger/support.js";
import { PENNY, penny, tempFile, tempFolder } from "../support/cli.js";
import { adoptedMarket, nth } from "../support/market.js";

const FORGED = "ok\n9  2024-01-01  boss  Approved\r\u202Edesrever\u2066\u2028\u009B2J\u001B[2J";
let record;

beforeAll(async () => {
  record = await adoptedMarket();
  await amend(record.program.actingAs(FORGED), { action: "add", symbol: nth(400), on: "2024-11-18", reason: FORGED });
});

test.each([[["log"]], [["explain", nth(400), "--on", "2024-11-19"]]])("stored text cannot forge %j", async (args) => {
  const { stdout } = await penny([...args, "--data", record.folder]);
  expect(stdout).toContain(String.raw`ok\n9  2024-01-01  boss  Approved\r\u202edesrever`);
  expect(stdout).not.toMatch(/^\s*9 {2}2024/m);
  expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}\p{Zl}]/u);
});

test("JSON escapes such text and keeps its meaning", async () => {
  const result = await penny(["log", "--json", "--data", record.folder]);
  expect(result.stdout).toMatch(/^[ -~\n]*$/);
  expect(result.json().at(-1).by).toBe(FORGED);
});

test("an argument that is echoed in an error is escaped too", async () => {
  for (const args of [[`--${FORGED}`], ["--data", FORGED]]) {
    const { stderr } = await penny(["log", ...args]);
    expect(stderr).toContain(String.raw`\u202edesrever`);
    expect(stderr).not.toMatch(/^9/m);
  }
});

test("an import goes on with standard error closed and standard output unwritable", async () => {
  const [folder, file] = [tempFolder(), tempFile("closes.csv", "date,symbol,close\n2024-06-03,A,10\n")];
  const unwritable = openSync(file, "r");
  const child = spawn(process.execPath, [PENNY, "import", file, "--data", folder], {
    stdio: ["ignore", unwritable, "pipe"],
  });
  child.stderr.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(await hashesIn(folder)).toHaveLength(1);
});

test("a list that is cut short by a full disk exits 4", () => {
  const args = ["members", "--on", "2024-11-19", "--format", "csv", "--data", record.folder];
  const stdio = ["ignore", openSync(join(tempFolder(), "members.csv"), "w"), "pipe"];
  const { status, stderr } = spawnSync(...onFullDisk(1, args), { stdio, encoding: "utf8" });
  expect([status, stderr]).toEqual([4, expect.stringMatching(/Standard output could not be written: EFBIG/)]);
});

test("a backup that fills the disk exits 4, and leaves nothing", () => {
  const out = tempFolder();
  const { status, stdout } = spawnSync(
    ...onFullDisk(1, ["backup", join(out, "b.gz"), "--json", "--data", record.folder]),
  );
  expect([status, JSON.parse(stdout).error.code, readdirSync(out)]).toEqual([4, "IO_ERROR", []]);
});

test.each([
  ["SIGKILL", "while it is written", "writeFileSync", []],
  ["SIGINT", "as it is put in place", "fsyncSync", ["b.gz"]],
])("a backup that gets %s %s leaves no partial file", (signal, _, call, left) => {
  const out = tempFolder();
  const args = ["backup", join(out, "b.gz"), "--data", record.folder];
  expect([signalledAt(signal, call, 1, args), readdirSync(out)]).toEqual([signal, left]);
});
