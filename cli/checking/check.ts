import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { QuoteFile } from "../../core/intake/quotes/quotes.js";
import type { ColumnOptions } from "../../core/intake/quotes/quotes-columns.js";
import { type ReadFlags, readOptionsFrom } from "../../core/intake/read-flags.js";
import { bookOf } from "../../core/program/asking/lists.js";
import { type CheckSummary, checkQuotes, type Violation } from "../../core/program/checking/check.js";
import { counted } from "../../core/text/wording.js";
import { optionalDay, type QuestionOptions } from "../command.js";
import { EXIT, note, print, warn } from "../output.js";
import { asking } from "../record.js";

type CheckOptions = QuestionOptions & ReadFlags & ColumnOptions;

const MOST_UNCHECKED_SHOWN = 20;

/** Waits for a slow reader, or the output would pile up in memory. False once the reader has gone. */
const written = (text: string): Promise<boolean> =>
  new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));

async function printJson(summary: object, violations: AsyncIterable<Violation[]>): Promise<void> {
  await written(`${JSON.stringify(summary, null, 2).slice(0, -2)},\n  "violations": [`);
  let separator = "";
  for await (const batch of violations) {
    if (batch.length === 0) continue;
    if (!(await written(separator + batch.map((each) => `\n    ${JSON.stringify(each)}`).join(",")))) return;
    separator = ",";
  }
  await written(`${separator && "\n  "}]\n}\n`);
}

function describe({ line, symbol, field, price, roundedDown, roundedUp, on, ladder, increment }: Violation): string {
  const nearest = roundedDown ? `${roundedDown} or ${roundedUp}` : roundedUp;
  return `Line ${line}: ${symbol} ${field} ${price} is off the ${increment} increment (${ladder} on ${on}). Nearest: ${nearest}.\n`;
}

async function printText(summary: CheckSummary, violations: AsyncIterable<Violation[]>): Promise<void> {
  for await (const batch of violations) if (!(await written(batch.map(describe).join("")))) return;
  const { checked, rows, violationCount, uncheckedCount } = summary;
  const unchecked = uncheckedCount > 0 ? ` ${counted(uncheckedCount, "row")} could not be checked.` : "";
  print(
    `Checked ${counted(checked, "price")} in ${counted(rows, "row")}: ${counted(violationCount, "violation")}.${unchecked}`,
  );
}

async function checkPath(path: string, options: CheckOptions): Promise<void> {
  const { symbolColumn, priceColumn, bidColumn, askColumn, dateColumn } = options;
  const reading = { ...readOptionsFrom(options), symbolColumn, priceColumn, bidColumn, askColumn, dateColumn };
  // The record is closed again before a long file is read.
  const { book, today } = await asking(options, ({ program, state }) => ({
    book: bookOf(state),
    today: program.today(),
  }));
  const file = await QuoteFile.open(path, reading);
  const read = Object.entries(file.layout.columns).filter(([, column]) => column >= 0);
  const columns = Object.fromEntries(read.map(([field, column]) => [field, column + 1]));

  await checkQuotes(book, file, { on: optionalDay(options.on), today }, async (summary, violations) => {
    const { unchecked, uncheckedCount, violationCount, warnings } = summary;
    if (options.json) await printJson({ ...summary, columns, position: book.snapshot.position }, violations);
    else await printText(summary, violations);
    warnings.forEach(warn);
    for (const { line, message } of unchecked.slice(0, MOST_UNCHECKED_SHOWN)) note(`Error: line ${line}: ${message}`);
    const unshown = uncheckedCount - MOST_UNCHECKED_SHOWN;
    if (unshown > 0) note(`Error: ${counted(unshown, "more row")} could not be checked.`);
    process.exitCode = uncheckedCount > 0 ? EXIT.badInput : violationCount > 0 ? EXIT.difference : EXIT.done;
  });
}

export async function checkFile(path: string, options: CheckOptions): Promise<void> {
  if (path !== "-") return checkPath(path, options);
  // A file may be read twice, and standard input may be too large to hold.
  const folder = await mkdtemp(join(tmpdir(), "penny-check-"));
  try {
    const copy = join(folder, "standard input");
    await pipeline(process.stdin, createWriteStream(copy));
    await checkPath(copy, options);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
