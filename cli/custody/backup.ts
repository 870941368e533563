import { once } from "node:events";
import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { rename, rm, stat } from "node:fs/promises";
import { unreadable } from "../../core/intake/containers/source.js";
import { inFile } from "../../core/intake/problems.js";
import { type BackupSummary, type CheckedBackup, checkBackup, writeBackup } from "../../core/program/custody/backup.js";
import { restore } from "../../core/program/custody/restore.js";
import { verify } from "../../core/program/custody/verify.js";
import { PennyError } from "../../core/rules/errors.js";
import { counted } from "../../core/text/wording.js";
import type { CommonOptions } from "../command.js";
import { EXIT, progress, report } from "../output.js";
import { requireRecord, withProgram } from "../record.js";

const contents = ({ entries, parts }: BackupSummary): string =>
  `${counted(entries, "entry", "entries")} and ${counted(parts, "part")}`;

export async function backUpTo(file: string, options: CommonOptions & { force?: boolean }): Promise<void> {
  requireRecord(options);
  if (existsSync(file) && !(options.force && (await stat(file)).isFile())) {
    throw new PennyError("BAD_INPUT", `${file} exists. Choose another name, or replace a file with --force.`);
  }
  // Written aside and moved into place, so that a failure never costs an earlier backup.
  const partial = `${file}.${process.pid}.partial`;
  const destination = createWriteStream(partial, { mode: 0o600, flush: true });
  await once(destination, "open").catch(({ code }: NodeJS.ErrnoException) => {
    throw new PennyError("BAD_INPUT", `${file} cannot be written (${code}). Check its folder.`);
  });
  try {
    const summary = await withProgram(options, (program) => writeBackup(program, destination, progress()));
    await rename(partial, file);
    report(options, { file, ...summary }, () => `Wrote ${contents(summary)} to ${file}.\nHead: ${summary.head}`);
  } finally {
    await rm(partial, { force: true });
  }
}

async function openBackup(file: string): Promise<CheckedBackup> {
  try {
    if (!(await stat(file)).isFile()) throw new PennyError("BAD_FILE", "A backup is read twice, so it must be a file.");
    return await checkBackup(() => createReadStream(file));
  } catch (error) {
    throw inFile(file, unreadable(error));
  }
}

export async function restoreFrom(file: string, options: CommonOptions): Promise<void> {
  const backup = await openBackup(file);
  const { summary } = backup;
  await withProgram(options, async (program) => {
    const onProgress = progress();
    await restore(program, backup, onProgress);
    const { ok, fault } = await verify(program, {
      head: summary.head,
      onProgress: (position) => onProgress(`verified entry ${position}`),
    });
    const verdict = fault ? `, but verification fails: ${fault.message}` : ", and verified them.";
    report(
      options,
      { file, ...summary, ok, fault },
      () => `Restored ${contents(summary)}${verdict}\nHead: ${summary.head}`,
    );
    if (!ok) process.exitCode = EXIT.difference;
  });
}
