import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { filesIn } from "../../core/ledger/folder/files.js";
import { readHead } from "../../core/ledger/folder/head.js";
import { monthsBetween } from "../../core/rules/calendar/dates.js";
import { PENNY, penny, tempFolder } from "../support/cli.js";
import { filesUntil, marketOf } from "./market.js";

const files = tempFolder();
const IMPORT = ["import", files];
const RUN = ["run", "--through", "2023-01-03"];
const clean = tempFolder();

const entriesIn = (folder) => {
  const head = readHead(filesIn(join(folder, "record")));
  return head.position ?? 0;
};

/** Kills the command once the record has this many entries, and so in the middle of its work. */
async function killAt(position, args, folder) {
  const child = spawn(process.execPath, [PENNY, ...args, "--data", folder], { stdio: "ignore" });
  const exit = once(child, "exit");
  while (child.exitCode === null && entriesIn(folder) < position) await sleep(1);
  child.kill("SIGKILL");
  expect((await exit)[1]).toBe("SIGKILL");
}

async function succeed(args, folder) {
  const result = await penny([...args, "--json", "--data", folder]);
  expect(result.code, result.stderr).toBe(0);
  return result.json();
}

/** Each killed command must leave a sound record that is further on, yet short of where the clean one ended. */
async function killRepeatedly(args, folder, total) {
  let reached = entriesIn(folder);
  for (const more of [1, 2, 3]) {
    await killAt(reached + more, args, folder);
    const { entries } = await succeed(["verify"], folder);
    expect(entries).toBeGreaterThan(reached);
    expect(entries).toBeLessThan(total);
    reached = entries;
  }
  await succeed(args, folder);
  expect(await succeed(["verify"], folder)).toMatchObject({ ok: true, entries: total });
}

const entries = {};
beforeAll(async () => {
  const market = marketOf(450);
  const { "volume.csv": _, ...others } = filesUntil("2023-01");
  for (const [name, text] of Object.entries(others)) writeFileSync(join(files, `z-${name}`), text);
  for (const month of monthsBetween("2019-11", "2022-12"))
    writeFileSync(join(files, `${month}.csv`), market.volume(month));
  entries.imported = (await succeed(IMPORT, clean)).length;
  entries.decided = entries.imported + (await succeed(RUN, clean)).decided.length;
});

test("kill -9 during an import and during a run leaves a record that opens, verifies and finishes", async () => {
  const folder = tempFolder();
  await killRepeatedly(IMPORT, folder, entries.imported);
  await killRepeatedly(RUN, folder, entries.decided);
  expect(await succeed(["changes"], folder)).toEqual(await succeed(["changes"], clean));
});

test("kill -9 during a restore leaves a record that answers nothing until the restore is finished", async () => {
  const [folder, file] = [tempFolder(), join(tempFolder(), "backup.gz")];
  const { head } = await succeed(["backup", file], clean);
  for (const position of [1]) {
    await killAt(position, ["restore", file], folder);
    for (const args of [["members", "--on", "2021-01-04"], RUN]) {
      expect((await penny([...args, "--data", folder])).stderr).toMatch(/Entry 1 is missing/);
    }
  }
  expect(await succeed(["restore", file], folder)).toMatchObject({ ok: true, head, entries: entries.decided });
});
