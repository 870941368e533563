// Moves a record of format 1 into SQLite, item for item. Until the folder is barred, the LevelDB database is the
// record and is not touched, and what a killed upgrade left is thrown away. From then on SQLite is the record.

import { chmodSync, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ClassicLevel } from "classic-level";
import { PennyError } from "../../rules/errors.js";
import { sha256 } from "../parts.js";
import { LOG_PARTITION } from "../table.js";
import { barEarlierReleases, holdsEarlierFormat } from "./earlier-format.js";
import { codeOf, lost, type RecordFiles, syncFolder } from "./files.js";
import { replaceHead } from "./head.js";
import { Sqlite } from "./sqlite.js";

/** An item as format 1 stored it, under a key that begins with its table's name. */
interface EarlierItem {
  pk: { S: string };
  sk: { N: string };
  hash?: { S: string };
  text?: { S: string };
  data?: { B: string };
}

const ITEM_KEYS = { gt: "item-penny~", lt: "item-penny\x7f" };
const PATIENCE_MS = { withEarlierRelease: 2_000, withAnotherUpgrade: 300_000 };
/** LevelDB opens with a damaged `.log` file or none, but not without its other files. */
const OF_THE_LOG = /^dropping|^its \.log file/;
const GO_ON = "To go on with what is left, open it once with the earlier release";

const causeOf = (error: unknown): Error => ((error as Error).cause ?? error) as Error;

/** The lock that earlier releases take, or null if it is held. It is the operating system's, and dies with its process. */
async function tryToLock({ earlierLock }: RecordFiles): Promise<ClassicLevel | null> {
  for (let attempt = 0; ; attempt++) {
    const lock = new ClassicLevel(earlierLock);
    try {
      await lock.open();
      return lock;
    } catch (error) {
      if (codeOf(causeOf(error)) === "LEVEL_LOCKED") return null;
      if (attempt > 0) throw causeOf(error);
      // The lock is a database that holds nothing, so damage to it is no loss.
      for (const name of readdirSync(earlierLock)) if (name !== "LOCK") rmSync(join(earlierLock, name));
    }
  }
}

/** Null if another process did the upgrade meanwhile. */
async function waitForLock(files: RecordFiles): Promise<ClassicLevel | null> {
  const started = performance.now();
  while (holdsEarlierFormat(files)) {
    const lock = await tryToLock(files).catch((error: unknown) => {
      if (holdsEarlierFormat(files)) throw error;
    });
    if (lock) return lock;
    const serving = existsSync(join(files.folder, "address"));
    if (performance.now() - started > PATIENCE_MS[serving ? "withEarlierRelease" : "withAnotherUpgrade"]) {
      const who = serving ? "An earlier release of penny" : "Another penny process";
      const what = "Stop it, and this release will upgrade the folder; nothing was changed.";
      throw new PennyError("RECORD_UNAVAILABLE", `${who} has ${files.folder} open. ${what}`);
    }
    await sleep(50);
  }
  return null;
}

/** Reads a copy, since LevelDB rewrites what it opens and drops what it cannot read. */
async function* earlierItems(files: RecordFiles, copy: string): AsyncIterable<EarlierItem> {
  const damaged = (why: string): PennyError =>
    lost(files, `is damaged, and was not upgraded: ${why}`, OF_THE_LOG.test(why) ? GO_ON : "");
  const names = readdirSync(files.earlier).filter((name) => !/^(LOCK|LOG)/.test(name));
  if (!names.some((name) => name.endsWith(".log"))) throw damaged("its .log file, with the latest entries, is missing");
  for (const name of names) {
    copyFileSync(join(files.earlier, name), join(copy, name));
    chmodSync(join(copy, name), 0o600);
  }
  const level = new ClassicLevel<string, EarlierItem>(copy, { createIfMissing: false, valueEncoding: "json" });
  try {
    await level.open();
    const dropped = /dropping \d+ bytes.*/.exec(readFileSync(join(copy, "LOG"), "utf8"));
    if (dropped) throw new Error(dropped[0]);
    for await (const item of level.values(ITEM_KEYS)) {
      if (!item.pk?.S || !item.sk?.N) throw new Error("an item has no key");
      yield item;
    }
  } catch (error) {
    const { message } = causeOf(error);
    throw /^IO error(?!.*No such file)/.test(message) ? causeOf(error) : damaged(message);
  } finally {
    await level.close();
  }
}

/** Copies the earlier record of `files` into `database`, working in the empty folder `scratch`. */
export async function copyEarlierFormat(files: RecordFiles, database: Sqlite, scratch: string): Promise<void> {
  for await (const { pk, sk, hash, text, data } of earlierItems(files, scratch)) {
    const item = { sk: Number(sk.N), hash: hash?.S, text: text?.S, data: data && Buffer.from(data.B, "base64") };
    // LevelDB does not check what it reads, and its files are about to be deleted.
    if (pk.S === LOG_PARTITION && item.text !== undefined && sha256(item.text) !== item.hash) {
      throw lost(files, `is damaged, and was not upgraded: entry ${item.sk} does not match its hash`);
    }
    database.write(false, () => database.insert(pk.S, item));
  }
}

async function upgradeLocked(files: RecordFiles): Promise<void> {
  const made = [files.head, files.database, `${files.database}-wal`, `${files.database}-shm`];
  if (!existsSync(files.upgrade) && made.some(existsSync)) {
    const both = `${files.folder} holds two records: ${files.database}, and an earlier release's in ${files.earlier}.`;
    throw new PennyError("RECORD_DAMAGED", `${both} Move the one that you do not want out of the folder.`);
  }
  const discard = (): void => {
    for (const path of [...made, files.upgrade]) rmSync(path, { recursive: true, force: true });
  };
  discard();
  try {
    // An earlier release that was killed leaves these, and those who wait would take it to be running.
    for (const name of ["address", "socket"]) rmSync(join(files.folder, name), { force: true });
    mkdirSync(files.upgrade, { mode: 0o700 });
    syncFolder(files.folder);
    const database = Sqlite.create(files.database);
    try {
      await copyEarlierFormat(files, database, files.upgrade);
      database.flush();
      replaceHead(files, database.lastEntry());
    } finally {
      database.close();
    }
  } catch (error) {
    discard();
    throw error;
  }
  barEarlierReleases(files);
}

export async function upgrade(files: RecordFiles): Promise<void> {
  const lock = await waitForLock(files);
  try {
    if (lock && holdsEarlierFormat(files)) await upgradeLocked(files);
  } finally {
    await lock?.close();
  }
}
