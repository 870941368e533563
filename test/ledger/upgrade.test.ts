import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ClassicLevel } from "classic-level";
import { expect, test } from "vitest";
import { sha256 } from "../../core/ledger/parts.js";
import { penny, tempFolder } from "../support/cli.js";
import { tamper } from "../support/tamper.js";
import { canRunAsOrdinaryUser, copyOf, filesOf, hashesIn, momentsOf, withReadOnlyCopy, withTable } from "./support.js";

const FIXTURE = join(import.meta.dirname, "../fixtures/formats/1-adopted");
const EARLIER = join(FIXTURE, "data");
const { entries, head } = JSON.parse(readFileSync(join(FIXTURE, "expected.json"), "utf8")).verify;

async function expectWhole(folder) {
  const hashes = await hashesIn(folder);
  expect([hashes.length, hashes.at(-1)]).toEqual([entries, head]);
}

/** What an earlier release would find: its items, or the error that stops it. */
async function seenByEarlierRelease(folder) {
  const level = new ClassicLevel(join(copyOf(folder), "record/database"), { createIfMissing: false });
  try {
    await level.open();
    return await level.values({ gt: "item-", lt: "item." }).all();
  } catch (error) {
    return error.cause.message;
  } finally {
    await level.close();
  }
}

test("every item is carried over, and earlier releases are then told to upgrade", async () => {
  const folder = copyOf(EARLIER);
  const items = (await seenByEarlierRelease(folder)).map((text) => JSON.parse(text));
  expect(items.length).toBeGreaterThan(entries);
  await withTable(folder, async (table) => {
    for (const { pk, sk, hash, text, data } of items) {
      const [item] = await table.query(pk.S, sk.N - 1);
      expect([item.sk, item.hash, item.text, item.data?.toString("base64")]).toEqual([
        +sk.N,
        hash?.S,
        text?.S,
        data?.B,
      ]);
    }
  });
  expect(filesOf(folder)).toEqual(["record/database/CURRENT", "record/head", "record/record.sqlite"]);
  expect(await seenByEarlierRelease(folder)).toMatch(/upgrade penny-program/);
});

test("a kill at any step leaves one whole record, which an earlier release has all of or none of", async () => {
  const { length } = await seenByEarlierRelease(EARLIER);
  const outcomes = new Set();
  for (const moment of momentsOf(["policy", "show"], copyOf(EARLIER))) {
    const seen = await seenByEarlierRelease(moment);
    outcomes.add(Array.isArray(seen) ? seen.length : /upgrade penny-program/.test(seen));
    await expectWhole(moment);
  }
  expect([...outcomes]).toEqual([length, true]);
});

test("what an earlier release records after a killed upgrade is kept", async () => {
  const [folder, upgraded] = [copyOf(EARLIER), copyOf(EARLIER)];
  await expectWhole(upgraded);
  tamper(upgraded, "DELETE FROM items WHERE pk = 'log' AND sk > 100");
  mkdirSync(join(folder, "record/upgrade"));
  cpSync(join(upgraded, "record/record.sqlite"), join(folder, "record/record.sqlite"));
  await expectWhole(folder);
});

test("an earlier record copied over an upgraded one replaces nothing", async () => {
  const folder = copyOf(EARLIER);
  await expectWhole(folder);
  cpSync(EARLIER, folder, { recursive: true });
  await expect(hashesIn(folder)).rejects.toThrow(/holds two records/);
  rmSync(join(folder, "record/database"), { recursive: true });
  await expectWhole(folder);
});

test("commands started at once upgrade it once", async () => {
  const folder = copyOf(EARLIER);
  const results = await Promise.all([1, 2, 3].map(() => penny(["log", "--json", "--data", folder])));
  expect(results.map((result) => result.json().at?.(-1).hash ?? result.stderr)).toEqual([head, head, head]);
});

test("it is refused while an earlier release has the folder open, and goes ahead once that has died", async () => {
  const folder = copyOf(EARLIER);
  const holding = `new (require("classic-level").ClassicLevel)(process.argv[1]).open().then(() => console.log("open"))`;
  const host = spawn(process.execPath, ["-e", `${holding}; process.stdin.resume()`, join(folder, "record/lock")]);
  await once(host.stdout, "data");
  writeFileSync(join(folder, "record/address"), "{}");
  await expect(hashesIn(folder).finally(() => host.kill("SIGKILL"))).rejects.toThrow(/earlier release.*open/);
  await expectWhole(folder);
});

test("damage to the earlier lock is no obstacle", async () => {
  const folder = copyOf(EARLIER);
  mkdirSync(join(folder, "record/lock"));
  writeFileSync(join(folder, "record/lock/CURRENT"), "rubbish");
  await expectWhole(folder);
});

test.each([
  [
    "a flipped bit",
    (path) =>
      writeFileSync(
        path,
        readFileSync(path).map((byte, at) => (at === 100 ? byte ^ 1 : byte)),
      ),
  ],
  ["no log", (path) => rmSync(path)],
  ["a table missing", (path) => rmSync(join(path, "../000633.ldb"))],
  ["no CURRENT", (path) => rmSync(join(path, "../CURRENT"))],
])("an earlier database with %s is named, and left as it is", async (_, damage) => {
  const folder = copyOf(EARLIER);
  const level = new ClassicLevel(join(folder, "record/database"));
  await level.put("latest", "x".repeat(200));
  await level.close();
  damage(
    join(
      folder,
      filesOf(folder).find((name) => name.endsWith(".log")),
    ),
  );
  const contents = () =>
    filesOf(join(folder, "record/database")).map((name) => sha256(readFileSync(join(folder, "record/database", name))));
  const before = contents();
  for (const _ of [1, 2]) await expect(hashesIn(folder)).rejects.toThrow(/is damaged, and was not upgraded/);
  expect(contents()).toEqual(before);
  const advised = await hashesIn(folder).catch(({ message }) => /open it once with the earlier release/.test(message));
  expect(Array.isArray(await seenByEarlierRelease(folder))).toBe(advised);
});

test("an earlier database whose entry was altered unseen is not upgraded", async () => {
  const folder = copyOf(EARLIER);
  const level = new ClassicLevel(join(folder, "record/database"));
  const [key, value] = (await level.iterator().all()).find(([, text]) => text.includes("recordedAt"));
  await level.put(key, value.replace("recordedAt", "recordedAu"));
  await level.close();
  await expect(hashesIn(folder)).rejects.toThrow(/was not upgraded: entry \d+ does not match its hash/);
  expect(filesOf(folder)).not.toContain("record/record.sqlite");
});

test("an earlier folder whose database was deleted does not pass for an empty one", async () => {
  const folder = tempFolder();
  mkdirSync(join(folder, "record/lock"), { recursive: true });
  await expect(hashesIn(folder)).rejects.toThrow(/is gone/);
});

test.runIf(canRunAsOrdinaryUser())("a read-only earlier folder is read without being upgraded", () => {
  withReadOnlyCopy(EARLIER, (run) => {
    expect(run("backup", "backup.gz")).toMatchObject({ status: 0, result: { entries, head } });
  });
});

test("a newer folder is refused, and left as it is", async () => {
  const folder = tempFolder();
  mkdirSync(join(folder, "record"));
  const line = "penny-folder 3 anything";
  writeFileSync(join(folder, "record/head"), `${line} check ${sha256(line).slice(0, 16)}\n`);
  await expect(hashesIn(folder)).rejects.toMatchObject({ code: "NEWER_FORMAT" });
  expect(filesOf(folder)).toEqual(["record/head"]);
});
