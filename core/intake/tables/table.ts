import { type PennyError, quoted } from "../../rules/errors.js";
import { decode, textBytes } from "../containers/decode.js";
import { dataMembers, isWorkbook } from "../containers/members.js";
import { type Source, unpacked } from "../containers/source.js";
import { isZip, type Member, sourceOfMember, Zip } from "../containers/zip.js";
import type { ReadOptions } from "../file.js";
import { ambiguous, atLine, badFile } from "../problems.js";
import { detectDelimiter, type Row, type Shortcut } from "./delimited.js";
import { openJson } from "./json.js";
import { textRows } from "./text-rows.js";

/** A text file, or one sheet of a workbook, as rows of text. */
export interface Table {
  /** The file's name, without its folder. */
  name: string;
  sheet: string | null;
  /** Null in a workbook. */
  delimiter: string | null;
  /** The first rows that have content: enough to find a header below any titles. */
  head: Row[];
  /** Whether any text read so far was in a code page that nothing named. */
  encodingGuessed: boolean;
  /**
   * Every row that has content, from the top, titles and header included. Each call starts again.
   * In a text file, `shortcut` is offered the lines between batches, and those that it takes are left out.
   */
  batches(shortcut?: Shortcut): AsyncIterable<Row[]>;
}

const HEAD_ROWS = 60;
const MOST_PADDED = 64;
const SAMPLE_LENGTH = 32 * 1024;
const SERVICE_ERROR =
  /^(no records?\b|no data\b|report date\b|invalid\b|error\b|an error\b|access denied|forbidden|unauthori[sz]ed|not found|bad request|bad gateway|service unavailable|internal server|too many requests|[45]\d\d\b)/i;

/** What a failed download leaves behind in place of the data. */
function refuseNonData(sample: string): void {
  const text = sample.trim();
  const refuse = (cause: string): PennyError => atLine(1, badFile(cause));
  // Some vendors head their columns <ticker>,<date>.
  if (/^<(?!\w+>[,;\t]<)[!?a-z]/i.test(text))
    throw refuse("This is an HTML or XML page, not data. Download the file again.");
  if (SERVICE_ERROR.test(text) && text.split(/[\r\n]+/).length <= 2) {
    throw refuse(`This is an error message, not data: ${quoted(text)}.`);
  }
}

async function headOf(batches: AsyncIterable<Row[]>): Promise<Row[]> {
  const head: Row[] = [];
  for await (const rows of batches) {
    head.push(...rows.slice(0, HEAD_ROWS - head.length));
    if (head.length === HEAD_ROWS) break;
  }
  return head;
}

async function openText(source: Source, options: ReadOptions): Promise<Table> {
  const onGuess = (): void => {
    table.encodingGuessed = true;
  };
  const table: Table = {
    name: source.name,
    sheet: null,
    delimiter: ",",
    head: [],
    encodingGuessed: false,
    batches: (shortcut) => textRows(textBytes(source, options.encoding), table.delimiter ?? ",", onGuess, shortcut),
  };
  let sample = "";
  for await (const piece of decode(source, options.encoding, onGuess)) {
    sample += piece;
    if (sample.length >= SAMPLE_LENGTH) break;
  }
  sample = sample.slice(0, SAMPLE_LENGTH);
  refuseNonData(sample);
  table.delimiter = detectDelimiter(sample);
  table.head = await headOf(table.batches());
  if (table.head.length === 0) throw badFile("The file is empty.");
  return table;
}

export const sheetNames = (tables: Table[]): string => tables.map((table) => quoted(table.sheet ?? "")).join(", ");

export const severalSheets = (tables: Table[]): PennyError =>
  ambiguous(`Several sheets hold data: ${sheetNames(tables)}. Choose one with --sheet.`);

async function openSheets(source: Source, options: ReadOptions): Promise<Table[]> {
  const zip = await Zip.open(source);
  if (!isWorkbook(zip)) {
    const member = dataMembers(zip, () => {}, true)[0] as Member;
    const content = await unpacked(await sourceOfMember(zip.source, member));
    if ((await isZip(content)) && !isWorkbook(await Zip.open(content))) throw badFile("Unpack the inner zip archive.");
    return openTables(content, options);
  }
  const { sheetsOf } = await import("../containers/workbook.js");
  const tables: Table[] = [];
  for (const { name, rows } of await sheetsOf(zip)) {
    const head = await headOf(rows(0));
    if (head.length === 0) continue;
    // A sheet leaves out the empty cells at the end of a row, where a text file has them.
    const width = Math.min(MOST_PADDED, Math.max(...head.map(({ cells }) => cells.length)));
    for (const { cells } of head) while (cells.length < width) cells.push("");
    tables.push({
      name: source.name,
      sheet: name,
      delimiter: null,
      head,
      encodingGuessed: false,
      batches: () => rows(width),
    });
  }
  if (tables.length === 0) throw badFile("The workbook is empty.");
  const wanted = options.sheet?.trim();
  if (wanted === undefined) return tables;
  const chosen = tables.find((table) => table.sheet?.trim().toLowerCase() === wanted.toLowerCase());
  if (chosen) return [chosen];
  throw badFile(`No sheet named ${quoted(wanted)} has content. For --sheet, there is ${sheetNames(tables)}.`);
}

/** The tables of an unpacked file: at least one, and several only for a workbook without `options.sheet`. */
export async function openTables(source: Source, options: ReadOptions): Promise<Table[]> {
  if (await isZip(source)) return openSheets(source, options);
  return (await openJson(source, options)) ?? [await openText(source, options)];
}

/** The file's name as a message gives it. */
export const placeOf = (table: Table): string =>
  table.sheet === null ? table.name : `${table.name}, sheet ${quoted(table.sheet)}`;
