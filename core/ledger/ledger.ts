import { PennyError } from "../rules/errors.js";
import { damaged, type Entry, entryText, parseEntry } from "./entry.js";
import { PACK_SIZE, readPacks, writePack } from "./packs.js";
import { Parts, packText } from "./parts.js";
import { LOG_PARTITION, MAX_ITEM_BYTES, type Table } from "./table.js";

/** The append-only, hash-chained record, and this process's copy of it. */
export class Ledger {
  readonly parts: Parts;
  readonly #entries: Entry[] = [];
  #packedThrough = 0;
  #reading: Promise<unknown> = Promise.resolve();

  constructor(readonly table: Table) {
    this.parts = new Parts(table);
  }

  /** As of the last `catchUp` or `append`. */
  get entries(): readonly Entry[] {
    return this.#entries;
  }

  /** Reads whatever was recorded before this call: one request, or a few the first time. */
  catchUp(): Promise<void> {
    const reading = this.#reading.then(async () => {
      if (this.#entries.length === 0 && (await this.#startFromPacks())) return;
      for await (const entry of this.readLog(this.#entries.at(-1))) this.#take(entry);
    });
    this.#reading = reading.catch(() => undefined);
    return reading;
  }

  /** The entries after `last`, from the log itself, each checked against its hash and the one before. */
  async *readLog(last?: Entry): AsyncGenerator<Entry> {
    let previous = last;
    for (const item of await this.table.query(LOG_PARTITION, last?.position ?? 0)) {
      const position = (previous?.position ?? 0) + 1;
      const restoring = position === 1 ? ". If a restore is under way or was cut short, run penny restore again" : "";
      if (item.sk !== position) throw damaged(position, `is missing${restoring}`);
      const entry = parseEntry(item.text ?? (await this.parts.readText(item.hash ?? "")), previous);
      if (entry.hash !== item.hash) throw damaged(position, "is altered: it does not match its hash");
      previous = entry;
      yield entry;
    }
  }

  /** One conditional put. False if another writer took the position; the caller then decides again. */
  async append(entry: Entry): Promise<boolean> {
    const text = entryText(entry);
    // A long entry is stored as a part, whose name is the entry's hash.
    const fits = Buffer.byteLength(text) <= MAX_ITEM_BYTES;
    if (!fits) await this.parts.write(packText(text));
    const item = { sk: entry.position, hash: entry.hash, text: fits ? text : undefined };
    if (await this.table.putIfAbsent(LOG_PARTITION, item)) this.#take(entry);
    else await this.catchUp();
    // The put that beat ours may have been our own, retried after a time-out.
    if (this.#entries[entry.position - 1]?.hash !== entry.hash) return false;
    await this.#pack();
    return true;
  }

  #take(entry: Entry): void {
    if (entry.position === this.#entries.length + 1) this.#entries.push(entry);
  }

  /** False if the packs are absent or disagree with the log. A damaged cache must not keep a sound log from opening. */
  async #startFromPacks(): Promise<boolean> {
    const entries: Entry[] = [];
    try {
      for (const { first, texts } of await readPacks(this.table)) {
        if (first !== entries.length + 1) continue;
        for (const text of texts()) entries.push(parseEntry(text, entries.at(-1)));
      }
      const packed = entries.length;
      // The last packed entry is read from the log instead: its link then vouches for all of the others.
      if (!entries.pop()) return false;
      for await (const entry of this.readLog(entries.at(-1))) entries.push(entry);
      if (entries.length < packed) return false;
      for (const entry of entries) this.#take(entry);
      this.#packedThrough = packed - (packed % PACK_SIZE);
      return true;
    } catch (error) {
      if (error instanceof PennyError && error.code === "RECORD_DAMAGED") return false;
      throw error;
    }
  }

  async #pack(): Promise<void> {
    try {
      for (let from = this.#packedThrough; from + PACK_SIZE <= this.#entries.length; from += PACK_SIZE) {
        await writePack(this.table, this.#entries.slice(from, from + PACK_SIZE));
        this.#packedThrough = from + PACK_SIZE;
      }
    } catch (error) {
      // The entry is recorded, so its writer must hear of success. The next append writes the pack.
      if (!(error instanceof PennyError)) throw error;
    }
  }
}
