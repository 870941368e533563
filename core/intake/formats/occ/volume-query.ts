import { atLine, badFile, type Warnings } from "../../problems.js";
import { notA, symbolIn } from "../../tables/cells.js";
import { cellAt, DATE_NAMES, findHeader, names } from "../../tables/header.js";
import type { Format } from "../format.js";
import { type DayTally, OccTally, ROW_MARKS, type RootTally } from "./tally.js";

export const OCC_VOLUME_QUERY = "occ-volume-query";

export const warnOfRepeat = (warnings: Warnings, line: number): void =>
  warnings.add(
    "Rows with the same day, root, account type, right and exchange as an earlier row were added to it",
    `line ${line}`,
  );

export const occVolumeQuery: Format = (table) => {
  const header = findHeader(table.head, {
    quantity: names("quantity qty volume"),
    underlying: names("underlying underlyingsymbol"),
    root: names("symbol optionsymbol root ticker"),
    account: names("actype accounttype"),
    right: names("porc putcall callput putorcall"),
    exchange: names("exchange exch"),
    date: ["actdate", ...DATE_NAMES],
  });
  if (!header) return null;
  const { columns } = header;
  const first = table.head.find((row) => row.line > header.row.line);
  // A spreadsheet drops the comma that ends each of OCC's rows, and may respell the dates.
  const untouched = table.delimiter === "," && (first?.cells.length ?? 0) > header.row.cells.length;
  return {
    format: OCC_VOLUME_QUERY,
    kind: "volume",
    header: header.row,
    keyColumn: columns.underlying,
    fullRows: true,
    usualOrder: table.delimiter === ";" ? undefined : "mdy",
    ignoresDateOrder: untouched || undefined,
    start(cells, warnings) {
      const tally = new OccTally(OCC_VOLUME_QUERY, warnings);
      let joinedFiles = false;
      let lastDate = "";
      let last: { day: DayTally; root: RootTally; line: number } | undefined;
      return {
        restart() {
          joinedFiles = true;
        },
        add(row) {
          const date = cellAt(row, columns.date);
          if (row.unterminated && date !== lastDate && lastDate.startsWith(date)) {
            throw badFile("The last row stops in the middle of its date: the file is cut short. Get it again.");
          }
          lastDate = date;
          const quantity = cells.count(cellAt(row, columns.quantity));
          const day = tally.day(cells.day(date));
          const root = day.root(symbolIn(cellAt(row, columns.underlying)), symbolIn(cellAt(row, columns.root)));
          last = { day, root, line: row.line };
          const exchange = cellAt(row, columns.exchange).toUpperCase();
          if (!/^[A-Z0-9][\w -]{0,19}$/.test(exchange)) throw notA("an exchange code", exchange);
          const kind = (cellAt(row, columns.account).charAt(0) + cellAt(row, columns.right).charAt(0)).toUpperCase();
          if (!/^[A-Z][CP]$/.test(kind)) throw badFile("The row needs an account type, and C or P for its right.");
          if (!day.add(root, tally.exchange(exchange), ROW_MARKS[kind] ?? 0, quantity)) return;
          if (joinedFiles)
            throw badFile(`${root.root} on ${date} comes twice: two copies of a day were joined. Keep one.`);
          warnOfRepeat(warnings, row.line);
        },
        finish() {
          if (!last?.day.breaksOffIn(last.root)) return tally.finish();
          const cause = `The buyers and sellers of ${last.root.root}, the last root, do not balance as all the others do`;
          throw atLine(last.line, badFile(`${cause}: the file is cut short. Get it again.`));
        },
      };
    },
  };
};
