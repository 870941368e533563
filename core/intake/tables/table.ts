import { type PennyError, quoted } from "../../rules/errors.js";
import { decode, textBytes } from "../containers/decode.js";
import { collect, firstBytes, type Source } from "../containers/source.js";
import type { ReadOptions } from "../file.js";
import { LIMITS } from "../limits.js";
import { ambiguous, atLine, badFile } from "../problems.js";
import { detectDelimiter, type Row, type Shortcut } from "./delimited.js";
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
  if (/^(\{\s*"|\[\s*[[{"])/.test(text)) throw refuse("This is JSON. Give the data as CSV or .xlsx.");
  if (SERVICE_ERROR.test(text) && text.split(/[\r\n]+/).length <= 2) {
    throw refuse(`This is an error message, not data: ${quoted(text)}.`);
  }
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
  for await (const rows of table.batches()) {
    table.head.push(...rows.slice(0, HEAD_ROWS - table.head.length));
    if (table.head.length === HEAD_ROWS) break;
  }
  if (table.head.length === 0) throw badFile("The file is empty.");
  return table;
}

export const sheetNames = (tables: Table[]): string => tables.map((table) => quoted(table.sheet ?? "")).join(", ");

export const severalSheets = (tables: Table[]): PennyError =>
  ambiguous(`Several sheets hold data: ${sheetNames(tables)}. Choose one with --sheet.`);

async function openSheets(source: Source, options: ReadOptions): Promise<Table[]> {
  const { readWorkbook } = await import("../containers/workbook.js");
  const sheets = await readWorkbook(await collect(source.chunks(), LIMITS.workbookBytes));
  if (sheets.length === 0) throw badFile("The workbook is empty.");
  const tables = sheets.map(
    ({ name, rows }): Table => ({
      name: source.name,
      sheet: name,
      delimiter: null,
      head: rows.slice(0, HEAD_ROWS),
      encodingGuessed: false,
      async *batches() {
        yield rows;
      },
    }),
  );
  const wanted = options.sheet?.trim();
  if (wanted === undefined) return tables;
  const chosen = tables.find((table) => table.sheet?.trim().toLowerCase() === wanted.toLowerCase());
  if (chosen) return [chosen];
  throw badFile(`No sheet named ${quoted(wanted)} has content. For --sheet, there is ${sheetNames(tables)}.`);
}

/** The tables of an unpacked file: at least one, and several only for a workbook without `options.sheet`. */
export async function openTables(source: Source, options: ReadOptions): Promise<Table[]> {
  const isZip = (await firstBytes(source, 4)).toString("hex") === "504b0304";
  return isZip ? openSheets(source, options) : [await openText(source, options)];
}

/** The file's name as a message gives it. */
export const placeOf = (table: Table): string =>
  table.sheet === null ? table.name : `${table.name}, sheet ${quoted(table.sheet)}`;
