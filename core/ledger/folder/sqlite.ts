import { closeSync, openSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import Database from "libsql";
import { checkSize, type Item, LOG_PARTITION } from "../table.js";
import { FOLDER_FORMAT } from "./files.js";
import { type Head, NO_ENTRIES } from "./head.js";

const SCHEMA = `CREATE TABLE IF NOT EXISTS record.items
  (pk TEXT NOT NULL, sk INTEGER NOT NULL, hash TEXT, text TEXT, data BLOB, PRIMARY KEY (pk, sk))`;

// Everything is read as bytes: libsql aborts the process on text that damage has left invalid.
const SELECT = `SELECT CAST(sk AS INTEGER), CAST(hash AS BLOB), CAST(text AS BLOB), CAST(data AS BLOB)
  FROM record.items WHERE pk = ?`;

type Row = [sk: number, hash: Buffer | null, text: Buffer | null, data: Buffer | null];

/** The items of one SQLite file. Nothing here waits: a lock that another process holds is thrown as SQLITE_BUSY. */
export class Sqlite {
  // The file is attached because libsql's `close` leaves it open until every statement has been collected.
  readonly #connection = new Database(":memory:");
  readonly #statements = new Map<string, Database.Statement>();

  private constructor(uri: string, settings: string) {
    this.#connection.exec(`${settings}; ATTACH '${uri.replaceAll("'", "''")}' AS record`);
  }

  static open(path: string): Sqlite {
    return new Sqlite(`${pathToFileURL(path)}?mode=rw`, "PRAGMA fullfsync = ON");
  }

  /** Writes nothing, not even the shared index that readers usually make, so it sees the file only as it is now. */
  static openReadOnly(path: string): Sqlite {
    const logged = statSync(`${path}-wal`, { throwIfNoEntry: false })?.size;
    const unlocked = process.platform === "win32" ? "win32-none" : "unix-none";
    const how = logged ? `vfs=${unlocked}` : "immutable=1";
    return new Sqlite(`${pathToFileURL(path)}?mode=ro&${how}`, "PRAGMA locking_mode = EXCLUSIVE");
  }

  /** Leaves what is there as it is, so that processes may race to do it. */
  static create(path: string): Sqlite {
    if (!statSync(path, { throwIfNoEntry: false })) closeSync(openSync(path, "a", 0o600));
    const database = Sqlite.open(path);
    try {
      database.#connection.exec("PRAGMA record.page_size = 16384; PRAGMA record.journal_mode = WAL");
      database.write(true, () => database.#connection.exec(`${SCHEMA}; PRAGMA record.user_version = ${FOLDER_FORMAT}`));
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  }

  /** A file without a name, which goes when it is closed or its process dies. */
  static temporary(): Sqlite {
    const database = new Sqlite("", "PRAGMA temp_store = FILE");
    database.#connection.exec(SCHEMA);
    return database;
  }

  get format(): number {
    return this.#rows<[number]>("PRAGMA record.user_version", [])[0]?.[0] ?? 0;
  }

  get pageSize(): number {
    return this.#rows<[number]>("PRAGMA record.page_size", [])[0]?.[0] ?? 1;
  }

  /** One transaction. If it is `durable`, it and all before it are on disk when this returns. */
  write<T>(durable: boolean, work: () => T): T {
    this.#connection.exec(`PRAGMA record.synchronous = ${durable ? "FULL" : "NORMAL"}; BEGIN IMMEDIATE`);
    try {
      const result = work();
      this.#connection.exec("COMMIT");
      return result;
    } finally {
      if (this.#connection.inTransaction) this.#connection.exec("ROLLBACK");
    }
  }

  /** Puts every earlier transaction on disk, by a durable one that changes nothing. */
  flush(): void {
    this.write(true, () => this.#connection.exec(`PRAGMA record.user_version = ${FOLDER_FORMAT}`));
  }

  /** False if the key is taken. */
  insert(pk: string, item: Item): boolean {
    checkSize(pk, item);
    const { sk, hash = null, text = null, data = null } = item;
    const sql = "INSERT INTO record.items VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING";
    return this.#statement(sql).run([pk, sk, hash, text, data]).changes > 0;
  }

  select(pk: string, after: number): Item[] {
    return this.#items(`${SELECT} AND sk > ? ORDER BY sk`, [pk, after]);
  }

  hashOfEntry(position: number): string | undefined {
    return this.#items(`${SELECT} AND sk = ?`, [LOG_PARTITION, position])[0]?.hash;
  }

  lastEntry(): Head {
    const [last] = this.#items(`${SELECT} ORDER BY sk DESC LIMIT 1`, [LOG_PARTITION]);
    return last ? { position: last.sk, hash: last.hash ?? NO_ENTRIES.hash } : NO_ENTRIES;
  }

  close(): void {
    try {
      this.#connection.exec("DETACH record");
    } catch {
      // What was committed is in the write-ahead log, where the next process finds it.
    }
    this.#connection.close();
  }

  #items(sql: string, values: unknown[]): Item[] {
    return this.#rows<Row>(sql, values).map(([sk, hash, text, data]) => ({
      sk,
      hash: hash?.toString(),
      text: text?.toString(),
      data: data ?? undefined,
    }));
  }

  #rows<T>(sql: string, values: unknown[]): T[] {
    return this.#statement(sql).raw().all(values) as T[];
  }

  #statement(sql: string): Database.Statement {
    const statement = this.#statements.get(sql) ?? this.#connection.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
