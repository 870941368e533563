// The fast path for OCC's volume query exactly as OCC writes it, which is nearly all the bytes ever imported.
// It refuses nothing: at the first byte that it does not expect, it gives up and the general reader starts again.
import { isDay } from "../../../rules/calendar/dates.js";
import { PennyError } from "../../../rules/errors.js";
import type { Source } from "../../containers/source.js";
import { LIMITS } from "../../limits.js";
import { Warnings } from "../../problems.js";
import type { Reading } from "../../tables/read-table.js";
import { rootNamesAt } from "./names.js";
import { type DayTally, OccTally, ROW_MARKS, type RootTally } from "./tally.js";
import { OCC_VOLUME_QUERY, warnOfRepeat } from "./volume-query.js";

const HEADER = /^(\xef\xbb\xbf)?quantity,underlying,symbol,actype,porc,exchange,actdate\r?\n/;
const [LF, CR, COMMA, ZERO] = [10, 13, 44, 48];
/** No row that this path accepts is longer, so it can look this far ahead without checking for the end. */
const LOOK_AHEAD = 96;

/** By account type and right, as two bytes. */
const MARKS = new Uint8Array(1 << 16);
for (const [kind, mark] of Object.entries(ROW_MARKS)) MARKS[(kind.charCodeAt(0) << 8) | kind.charCodeAt(1)] = mark;

/** With its line end, or 0 if there is no header here. */
const headerLength = (bytes: Buffer, at: number): number =>
  HEADER.exec(bytes.toString("latin1", at, at + LOOK_AHEAD))?.[0].length ?? 0;

class Scanner {
  readonly warnings = new Warnings();
  readonly tally = new OccTally(OCC_VOLUME_QUERY, this.warnings);
  rows = 0;
  line = 1;
  private joinedFiles = false;
  last: { day: DayTally; root: RootTally } | undefined;
  /** Open addressing, from an exchange's code packed in an integer to its number. */
  private readonly exchangeCodes = new Int32Array(1024);
  private readonly exchangeNumbers = new Uint8Array(1024);

  /** Reads the rows that start before `end`. Returns where it stopped, or -1 to give up. */
  scan(bytes: Buffer, start: number, end: number): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let day: DayTally | null = null;
    let [date0, date1, date2] = [0, 0, 0];
    let root: RootTally | null = null;
    // Where the previous row's names are: a root's rows come together, so most rows only compare with them.
    let [namesAt, namesLength] = [0, 0];
    let at = start;
    while (at < end) {
      let byte = bytes[at] as number;
      if (byte === LF || (byte === CR && bytes[at + 1] === LF)) {
        at += byte === LF ? 1 : 2;
        this.line++;
        continue;
      }
      const rowAt = at;
      let quantity = 0;
      while (byte >= ZERO && byte <= ZERO + 9 && at - rowAt < 12) {
        quantity = quantity * 10 + (byte - ZERO);
        byte = bytes[++at] as number;
      }
      if (at === rowAt) {
        at += headerLength(bytes, at);
        if (at === rowAt) return -1;
        this.joinedFiles = true;
        this.line++;
        continue;
      }
      if (byte !== COMMA) return -1;
      at++;

      let same =
        root !== null && view.getInt32(at + namesLength - 4, true) === view.getInt32(namesAt + namesLength - 4, true);
      for (let word = 0; same && word < namesLength - 4; word += 4) {
        same = view.getInt32(at + word, true) === view.getInt32(namesAt + word, true);
      }
      if (!same) {
        root = null;
        namesAt = at;
        namesLength = 0;
        for (let commas = 0; commas < 2 && namesLength < 24; ) if (bytes[at + namesLength++] === COMMA) commas++;
      }
      at += namesLength;

      const mark = MARKS[((bytes[at] as number) << 8) | (bytes[at + 2] as number)] as number;
      if (mark === 0 || bytes[at + 1] !== COMMA || bytes[at + 3] !== COMMA) return -1;
      at += 4;

      const codeAt = at;
      let code = 0;
      for (byte = bytes[at] as number; byte !== COMMA; byte = bytes[++at] as number) {
        if (byte < ZERO || byte > 90 || at - codeAt === 5) return -1;
        code = (code << 6) | (byte - ZERO + 1);
      }
      if (code === 0) return -1;
      let slot = Math.imul(code, 0x9e3779b1) >>> 22;
      while (this.exchangeCodes[slot] !== code) {
        if (this.exchangeCodes[slot] !== 0) slot = (slot + 1) & 1023;
        else if (!this.addExchange(slot, code, bytes.toString("latin1", codeAt, at))) return -1;
      }
      at++;

      const word0 = view.getInt32(at, true);
      const word1 = view.getInt32(at + 4, true);
      const word2 = view.getInt32(at + 7, true);
      if (day === null || word0 !== date0 || word1 !== date1 || word2 !== date2) {
        day = this.dayOf(bytes.toString("latin1", at, at + 11));
        if (day === null) return -1;
        date0 = word0;
        date1 = word1;
        date2 = word2;
        root = null;
      }
      at += bytes[at + 11] === CR ? 12 : 11;
      if (bytes[at++] !== LF) return -1;

      if (root === null) {
        const names = rootNamesAt(bytes, namesAt, namesLength);
        if (names === null) return -1;
        root = day.root(names.underlying, names.root, names.key);
      }
      this.line++;
      this.rows++;
      if (!day.add(root, this.exchangeNumbers[slot] as number, mark, quantity)) continue;
      if (this.joinedFiles) return -1;
      warnOfRepeat(this.warnings, this.line);
    }
    if (day && root) this.last = { day, root };
    return at;
  }

  private addExchange(slot: number, code: number, text: string): boolean {
    if (!/^[A-Z0-9]+$/.test(text)) return false;
    this.exchangeCodes[slot] = code;
    this.exchangeNumbers[slot] = this.tally.exchange(text);
    return true;
  }

  private dayOf(text: string): DayTally | null {
    const [, month, day, year] = /^(\d\d)\/(\d\d)\/(\d{4}),$/.exec(text) ?? [];
    const date = `${year}-${month}-${day}`;
    return isDay(date) ? this.tally.day(date) : null;
  }
}

/** What the general reader would make of the file, or null if it must be asked. */
export async function scanOccVolume(source: Source): Promise<Reading | null> {
  let scanner: Scanner | undefined;
  let rest: Buffer = Buffer.alloc(0);
  try {
    for await (const chunk of source.chunks()) {
      const bytes =
        rest.length > 0 ? Buffer.concat([rest, chunk]) : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
      let at = 0;
      if (!scanner) {
        at = headerLength(bytes, 0);
        if (at === 0) return null;
        scanner = new Scanner();
      }
      at = scanner.scan(bytes, at, bytes.length - LOOK_AHEAD);
      if (at < 0 || scanner.line >= LIMITS.rows) return null;
      rest = bytes.subarray(at);
    }
    if (!scanner || scanner.scan(Buffer.concat([rest, Buffer.alloc(LOOK_AHEAD)]), 0, rest.length) < 0) return null;
    if (scanner.last?.day.breaksOffIn(scanner.last.root)) return null;
    const content = scanner.tally.finish();
    return { format: OCC_VOLUME_QUERY, rows: scanner.rows, warnings: scanner.warnings.list(), content };
  } catch (error) {
    // The general reader knows the line to blame.
    if (error instanceof PennyError && error.code !== "LIMIT_EXCEEDED") return null;
    throw error;
  }
}
