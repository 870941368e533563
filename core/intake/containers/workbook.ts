import { unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { PennyError } from "../../rules/errors.js";
import { countText, LIMITS, overLimit, sizeText } from "../limits.js";
import { badFile } from "../problems.js";
import type { Row } from "../tables/delimited.js";

export interface Sheet {
  name: string;
  rows: Row[];
}

function unzipParts(bytes: Uint8Array): Record<string, Uint8Array> {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (!/\.(xml|rels)$/.test(name)) return false;
      size += originalSize;
      if (size <= LIMITS.workbookUnpackedBytes) return true;
      throw overLimit(`The workbook unpacks to more than ${sizeText(LIMITS.workbookUnpackedBytes)}`);
    },
  });
  if (parts["xl/workbook.xml"]) return parts;
  throw badFile("This is a zip archive but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
}

/** The library fills in every cell up to the farthest one, so one stray cell can take gigabytes. */
function cellsSpanned(xml: string): number {
  let rows = 0;
  let columns = 1;
  for (const [, letters = "", digits] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["']/g)) {
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    columns = Math.max(columns, column);
    rows = Math.max(rows, Number(digits));
  }
  return rows * columns;
}

function cellText(value: unknown): string {
  if (value instanceof Date) {
    // A date cell is a fraction of days, so midnight can come back a moment early.
    const time = new Date(Math.round(value.getTime() / 1000) * 1000);
    return Number.isNaN(time.getTime()) ? "#VALUE!" : time.toISOString().slice(0, 19).replace("T00:00:00", "");
  }
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value !== "number") return String(value ?? "").trim();
  // Excel shows 15 digits, and the rest is binary noise. A fourth place tells 1.234 from a grouped 1234.
  return String(Number(value.toPrecision(15))).replace(/\.\d{3}$/, "$&0");
}

/** Every sheet that has content, with its cells as text. */
export async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const parts = unzipParts(bytes);
    let cells = 0;
    for (const [path, part] of Object.entries(parts)) {
      const xml = Buffer.from(part.buffer, part.byteOffset, part.length).toString("latin1");
      if (!xml.includes("sheetData")) continue;
      cells += cellsSpanned(xml);
      // The library gives an error such as #REF! as an empty cell, which in some columns has a meaning.
      const shown = xml.replace(/(<(?:\w+:)?c\s[^<>]{0,200}?\bt=["'])e(?=["'])/g, "$1str");
      if (shown.length !== xml.length) parts[path] = Buffer.from(shown, "latin1");
    }
    if (cells > LIMITS.workbookCells) throw overLimit(`The sheets span over ${countText(LIMITS.workbookCells)} cells`);
    // Stored without compression, so that the library reads just what was measured, and starts no threads.
    const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    return sheets
      .map(({ sheet, data }) => ({
        name: sheet,
        rows: data
          .map((values, index) => ({ line: index + 1, cells: values.map(cellText) }))
          .filter((row) => row.cells.some(Boolean)),
      }))
      .filter((sheet) => sheet.rows.length > 0);
  } catch (error) {
    if (error instanceof PennyError) throw error;
    throw badFile("The workbook is damaged or cut short. Get the file again, or save it as CSV.");
  }
}
