// Tables whose meaning the caller supplies, such as files of orders and quotes.
import { basename } from "node:path";
import { dataMembers, isWorkbook, type OnSkip } from "../containers/members.js";
import { type Source, sourceOfPath, unpacked } from "../containers/source.js";
import { isZip, sourceOfMember, Zip } from "../containers/zip.js";
import type { ReadOptions } from "../file.js";
import { inFile } from "../problems.js";
import type { Row } from "./delimited.js";
import { openTables, severalSheets, type Table } from "./table.js";

export type { Row, Table };

/** A file without its gzip wrapping, or each data file of a zip archive. */
export async function* sourcesIn(file: string | Source, onSkip: OnSkip, onlyOne = false): AsyncIterable<Source> {
  try {
    const content = await unpacked(typeof file === "string" ? await sourceOfPath(file) : file);
    const zip = (await isZip(content)) ? await Zip.open(content) : null;
    if (!zip || isWorkbook(zip)) return yield zip?.source ?? content;
    for (const member of dataMembers(zip, onSkip, onlyOne))
      yield await unpacked(await sourceOfMember(zip.source, member));
  } catch (error) {
    throw inFile(nameOf(file), error);
  }
}

const nameOf = (file: string | Source): string => (typeof file === "string" ? basename(file) : file.name);

/**
 * Opens a text file (in any encoding, with any usual delimiter, perhaps packed) or a workbook for streaming.
 * Of several sheets it takes `options.sheet`, or else the only one that is `suitable`.
 */
export async function readRows(
  file: string | Source,
  options: ReadOptions = {},
  suitable: (table: Table) => boolean = () => true,
): Promise<Table> {
  try {
    const tables: Table[] = [];
    for await (const source of sourcesIn(file, () => {}, true)) tables.push(...(await openTables(source, options)));
    const candidates = tables.length > 1 ? tables.filter(suitable) : tables;
    if (candidates.length === 1) return candidates[0] as Table;
    throw severalSheets(candidates.length > 0 ? candidates : tables);
  } catch (error) {
    throw inFile(nameOf(file), error);
  }
}
