import { createReadStream, existsSync } from "node:fs";
import { rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { sha256 } from "../../core/ledger/parts.js";
import { PennyError } from "../../core/rules/errors.js";
import { REPORT_MARK, reviewReport } from "../../report/report.js";
import type { CommonOptions } from "../command.js";
import { EXIT, progress, report, warn } from "../output.js";
import { requireRecord, withProgram } from "../record.js";

/** A slip in --out must not cost an input or a backup. */
async function requireReplaceable(file: string, force = false): Promise<void> {
  if (file === "") throw new PennyError("BAD_INPUT", "--out cannot be empty.");
  if (file === "-" || existsSync(join(dirname(file), "record.sqlite"))) {
    throw new PennyError("BAD_INPUT", `Give --out a file's name, outside the record's own folder, and not ${file}.`);
  }
  const found = await stat(file).catch(() => null);
  if (!found) return;
  if (!found.isFile()) throw new PennyError("BAD_INPUT", `${file} is not a file. Give --out a file's name.`);
  if (force || found.size === 0) return;
  const opening = await text(createReadStream(file, { end: 200 })).catch(() => "");
  if (opening.includes(`${REPORT_MARK}`)) return;
  throw new PennyError("BAD_INPUT", `${file} exists, and is not a report. Choose another name, or use --force.`);
}

/** Written aside and moved into place, so that a failure leaves an earlier report whole. */
async function save(file: string, html: string): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await writeFile(partial, html, { flush: true });
    await rename(partial, file);
  } catch (cause) {
    await rm(partial, { force: true }).catch(() => undefined);
    const { code } = cause as NodeJS.ErrnoException;
    throw new PennyError("BAD_INPUT", `${file} cannot be written (${code}). Check its folder.`, { cause });
  }
}

export async function writeReport(
  year: string,
  options: CommonOptions & { out?: string; force?: boolean },
): Promise<void> {
  requireRecord(options);
  const file = options.out ?? `review-${year}.html`;
  await requireReplaceable(file, options.force);
  const tell = progress();
  const { html, ...summary } = await withProgram(options, (program) =>
    reviewReport(program, year, (position) => tell(`verified entry ${position}`)),
  );
  await save(file, html);
  const hash = sha256(html);
  report(
    options,
    { file, sha256: hash, ...summary },
    () => `Wrote the review of ${year} to ${file}.\nFile's SHA-256: ${hash}\nHead hash: ${summary.head}`,
  );
  summary.warnings.forEach(warn);
  if (!summary.verified) process.exitCode = EXIT.difference;
}
