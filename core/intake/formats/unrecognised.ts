// Why a table fits no layout: which column is missing, or which heading says something else.
import { quoted } from "../../rules/errors.js";
import type { ReadOptions } from "../file.js";
import { refuseHeading } from "../meaning/meaning.js";
import { wordsOf } from "../meaning/senses.js";
import { atLine, badFile } from "../problems.js";
import { trySymbol } from "../tables/cells.js";
import { readDate } from "../tables/date-spellings.js";
import type { Row } from "../tables/delimited.js";
import { DATE_NAMES, hasColumn, headerKey, names, SYMBOL_NAMES } from "../tables/header.js";
import { readNumber } from "../tables/number-spellings.js";
import type { Table } from "../tables/table.js";
import { ADJUSTED_NAMES, CLOSE_NAMES } from "./close-columns.js";
import { STOCK_NAMES, VOLUME_NAMES } from "./volume.js";

/** The columns that each plain file needs, and the headings that give it away. */
const PLAIN_FILES = [
  { kind: "prices", needs: "symbol close", telling: CLOSE_NAMES },
  { kind: "volume", needs: "symbol volume", telling: VOLUME_NAMES },
  { kind: "classes", needs: "symbol multiply_listed", telling: names("multiplylisted firsttraded") },
  { kind: "events", needs: "date type symbol", telling: names("type event other lastexpiration") },
  { kind: "increments", needs: "from root ladder", telling: names("ladder from") },
  {
    kind: "opening-widths",
    needs: "category price_from price_to max_differential",
    telling: names("pricefrom priceto maxdifferential"),
  },
];
const SYNONYMS: Record<string, string[]> = {
  symbol: SYMBOL_NAMES,
  root: SYMBOL_NAMES,
  date: DATE_NAMES,
  close: CLOSE_NAMES,
  volume: VOLUME_NAMES,
};
const KNOWN = [...Object.values(SYNONYMS), ...PLAIN_FILES.map(({ telling }) => telling)].flat();

function refuseTellingHeadings(header: Row, { kind }: ReadOptions): void {
  const hasClose = hasColumn(
    header,
    CLOSE_NAMES.filter((name) => !ADJUSTED_NAMES.includes(name)),
  );
  const hasVolume = hasColumn(header, VOLUME_NAMES);
  for (const [column, words] of header.cells.map(wordsOf).entries()) {
    const isClose = /close|price|\blast\b/.test(words) && kind !== "volume";
    const isVolume = /\b(vol|volume|contracts|adv|shares traded|open interest)\b/.test(words) && kind !== "prices";
    if (kind === "pilot" || !(isClose || isVolume)) refuseHeading(header, column, "list");
    else if (!hasClose && (isClose || !hasVolume)) refuseHeading(header, column, isClose ? "prices" : "volume");
  }
}

function missingFrom(header: Row, { kind }: ReadOptions): string {
  const has = (column: string): boolean => hasColumn(header, SYNONYMS[column] ?? [headerKey(column)]);
  if (kind === "pilot") return 'it has no "symbol" column. Give one symbol a line, or head their column "symbol".';
  const nearest = PLAIN_FILES.find((file) => (kind ? file.kind === kind : hasColumn(header, file.telling)));
  if (nearest?.kind === "volume" && hasColumn(header, STOCK_NAMES)) {
    return "its volume is a stock's, in shares. Give the options' volume, under the heading \"contracts\".";
  }
  const missing = names(nearest?.needs ?? "").filter((column) => !has(column));
  if (header.cells.filter((cell) => headerKey(cell) === "close").length > 1) {
    return "it has several closes, so it needs a row that gives each one's symbol, and a column of dates.";
  }
  if (`${missing}` === "symbol" && has("permno")) return 'it has no "symbol" column. Export it again with TICKER.';
  if (nearest?.kind === "prices" && `${missing}` === "symbol") {
    if (!has("date") && !has("time"))
      return `it has no "symbol" or "date" column. One stock's history needs dates, and --symbol.`;
    return 'it has no "symbol" column. For the history of one stock, give --symbol. Otherwise head the symbols "symbol".';
  }
  if (nearest && missing.length > 0) {
    return `it has no ${missing.map(quoted).join(" or ")} column, which a file of ${nearest.kind} needs.`;
  }
  const figures = '"volume", "close", "multiply_listed", "type" or "ladder" column';
  if (has("symbol")) {
    const fix = 'Head the options\' contracts "volume", or the stocks\' closes "close"';
    return `it has no ${figures}. ${fix}. If it is a list of the program's classes, give --kind pilot.`;
  }
  const odd = header.cells.find((cell) => cell && !DATE_NAMES.includes(headerKey(cell)) && !trySymbol(cell));
  const asWide = odd && has("date") ? ` In a table of dates by symbols, ${quoted(odd)} would have to be a symbol.` : "";
  return `it has no "symbol" column, and no ${figures}.${asWide}`;
}

/** Throws the refusal of a table that no format took. */
export function refuseUnrecognised(table: Table, options: ReadOptions): never {
  const score = (row: Row): number =>
    row.cells.filter((cell) => KNOWN.includes(headerKey(cell))).length * 1000 + row.cells.filter(Boolean).length;
  const header = table.head.reduce((best, row) => (score(row) > score(best) ? row : best));
  const isData = score(header) < 1000 && header.cells.some((cell) => readDate(cell) ?? readNumber(cell));
  if (!isData) refuseTellingHeadings(header, options);
  const hasFigures = table.head.some((row) => row.cells.some((cell) => /\d/.test(cell)));
  if (!hasFigures && table.head.some((row) => hasColumn(row, DATE_NAMES))) {
    throw atLine(header.line, badFile("There is a header but no rows. The file may be cut short."));
  }
  const cause = isData
    ? "it looks like data. Add a header that names the columns, such as date,symbol,volume or date,symbol,close."
    : missingFrom(header, options);
  throw atLine(header.line, badFile(`${quoted(header.cells.join(","))} is not the header of a known layout: ${cause}`));
}
