import { statSync } from "node:fs";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { PennyError } from "../../rules/errors.js";
import { sha256 } from "../parts.js";
import { checkSize, type Item, LOG_PARTITION, type Table } from "../table.js";
import { codeOf, lost, type RecordFiles } from "./files.js";
import { advanceHead, type Head, readHead, replaceHead } from "./head.js";
import { type Opened, openFolder } from "./open.js";
import type { Sqlite } from "./sqlite.js";

/** A write holds the lock for milliseconds, so only a process that was suspended in one makes another wait this long. */
const PATIENCE_MS = 10_000;
const ACCEPT = "To go on from what the database now holds, run penny verify --accept-head";

const isBusy = (error: unknown): boolean => /^SQLITE_(BUSY|PROTOCOL)/.test(codeOf(error));

/** A record's folder as a table. Each look at the log is held against the head file. */
export class FolderTable implements Table {
  #opened: (Opened & { identity: string }) | null = null;
  #turns: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(private readonly files: RecordFiles) {}

  async putIfAbsent(pk: string, item: Item): Promise<boolean> {
    checkSize(pk, item);
    return this.#use(true, ({ database, unwritable }) => {
      if (unwritable) throw unwritable;
      // An entry's sync also covers the parts before it, which mean nothing without it.
      if (pk !== LOG_PARTITION) return database.write(false, () => database.insert(pk, item));
      this.#checkedHead(database);
      const stored = database.write(true, () => database.insert(pk, item));
      if (stored && item.hash?.length === 64) advanceHead(this.files, { position: item.sk, hash: item.hash });
      return stored;
    });
  }

  query(pk: string, after = -1): Promise<Item[]> {
    return this.#use(pk === LOG_PARTITION, ({ database, unwritable, isCopy }) => {
      if (pk !== LOG_PARTITION || isCopy) return database.select(pk, after);
      const head = this.#checkedHead(database);
      const items = database.select(pk, after);
      if (head.position > Math.max(after, 0) && !items.some(({ sk }) => sk === head.position)) {
        throw lost(this.files, `is damaged: entry ${head.position} cannot be read`);
      }
      // A writer that was killed between its entry and the head file. Once an entry is answered from, it must stay.
      const { sk = 0, hash, text } = items.at(-1) ?? {};
      const follows = sk > head.position && sk === Math.max(after, 0) + items.length;
      if (follows && !unwritable && text && hash === sha256(text)) advanceHead(this.files, { position: sk, hash });
      return items;
    });
  }

  /** Takes the database's last entry for the head. */
  acceptHead(): Promise<{ before: ReturnType<typeof readHead>; after: Head }> {
    return this.#use(true, ({ database, unwritable }) => {
      if (unwritable) throw unwritable;
      return database.write(false, () => {
        const [before, after] = [readHead(this.files), database.lastEntry()];
        replaceHead(this.files, after);
        return { before, after };
      });
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#turns;
    this.#disconnect();
  }

  #checkedHead(database: Sqlite): Head {
    const head = readHead(this.files);
    if (typeof head === "string") {
      throw lost(this.files, `cannot be shown to be whole: its head file is ${head}`, ACCEPT);
    }
    if (head.position === 0 || database.hashOfEntry(head.position) === head.hash) return head;
    const last = database.lastEntry().position;
    const what =
      last < head.position
        ? `is cut short: it reached entry ${head.position}, and its database ends at entry ${last}`
        : `is altered or replaced: entry ${head.position} is not the one that its head file names`;
    throw lost(this.files, what, ACCEPT);
  }

  /** Changes when a file is deleted or replaced. Writes to the one that is open would then be lost. */
  #identity(): string {
    const { database } = this.files;
    return [database, `${database}-wal`, `${database}-shm`]
      .map((path) => statSync(path, { throwIfNoEntry: false })?.ino)
      .join();
  }

  #disconnect(): void {
    this.#opened?.database.close();
    this.#opened = null;
  }

  async #connect(current: boolean): Promise<Opened> {
    const opened = this.#opened;
    // A read-only view does not follow the files, and a full disk may have room again.
    const outdated = opened?.unwritable && !opened.isCopy;
    if (current && opened && (outdated || opened.identity !== this.#identity())) this.#disconnect();
    this.#opened ??= { ...(await openFolder(this.files)), identity: this.#identity() };
    return this.#opened;
  }

  /** Waits for locks without blocking the process. After a failure the next call opens the folder afresh. */
  async #use<T>(current: boolean, work: (opened: Opened) => T): Promise<T> {
    // SQLite's calls are synchronous: without this, a long job would keep a server from its other requests.
    await nextTurn();
    for (const started = performance.now(); ; await sleep(1 + Math.random() * 4)) {
      const turn = this.#turns.then(async () => {
        if (this.#closed) throw new Error("it was closed");
        try {
          return work(await this.#connect(current));
        } catch (error) {
          if (!isBusy(error) && !this.#opened?.isCopy) this.#disconnect();
          throw error;
        }
      });
      this.#turns = turn.catch(() => undefined);
      try {
        return await turn;
      } catch (error) {
        if (!isBusy(error) || performance.now() - started > PATIENCE_MS) throw this.#explained(error);
      }
    }
  }

  #explained(cause: unknown): PennyError {
    if (cause instanceof PennyError) return cause;
    const [code, { message }] = [codeOf(cause), cause as Error];
    if (/^SQLITE_(CORRUPT|NOTADB|ERROR|CONSTRAINT|MISMATCH|TOOBIG|RANGE)/.test(code)) {
      return lost(this.files, `is damaged: ${message}`);
    }
    const why = isBusy(cause)
      ? "another process has stopped in the middle of a write. Is it suspended?"
      : code.startsWith("SQLITE_IOERR")
        ? `${message} (${code}). The disk may be full or failing.`
        : `${message}.`;
    return new PennyError("RECORD_UNAVAILABLE", `The data folder ${this.files.folder} cannot be used: ${why}`, {
      cause,
    });
  }
}
