// Tables whose meaning the caller supplies, such as files of orders and quotes.
import { basename } from "node:path";
import { type Source, sourceOfPath, unpacked } from "../containers/source.js";
import type { ReadOptions } from "../file.js";
import { inFile } from "../problems.js";
import type { Row } from "./delimited.js";
import { openTables, severalSheets, type Table } from "./table.js";

export type { Row, Table };

/**
 * Opens a text file (in any encoding, with any usual delimiter, perhaps gzipped) or a workbook for streaming.
 * Of several sheets it takes `options.sheet`, or else the only one that is `suitable`.
 */
export async function readRows(
  file: string | Source,
  options: ReadOptions = {},
  suitable: (table: Table) => boolean = () => true,
): Promise<Table> {
  try {
    const tables = await openTables(
      await unpacked(typeof file === "string" ? await sourceOfPath(file) : file),
      options,
    );
    const candidates = tables.length > 1 ? tables.filter(suitable) : tables;
    if (candidates.length === 1) return candidates[0] as Table;
    throw severalSheets(candidates.length > 0 ? candidates : tables);
  } catch (error) {
    throw inFile(typeof file === "string" ? basename(file) : file.name, error);
  }
}
