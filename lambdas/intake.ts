import type { CheckedFile } from "../core/intake/file.js";
import { readBytes } from "../core/intake/read-bytes.js";
import { isFileRefusal } from "../core/program/loading/fetch-days.js";
import { type ImportOptions, type ImportSummary, importFiles } from "../core/program/loading/import.js";
import type { Program } from "../core/program/program.js";
import { atLeastOnce } from "../core/program/publishing/marks.js";
import { alertOf } from "../core/program/watching/alerts.js";
import { decideDueJobs, scheduledTime } from "./jobs.js";
import { sendAlert } from "./messages.js";
import type { Services, Task } from "./runtime.js";
import { download, listUploads, type Upload } from "./uploads.js";

const importOne = async (program: Program, file: CheckedFile, options: ImportOptions): Promise<ImportSummary> =>
  (await importFiles(program, [file], options))[0] as ImportSummary;

/** What the uploader should be told of importing this file now. Nothing is written. */
async function warningsAhead(program: Program, file: CheckedFile, options: ImportOptions): Promise<string[]> {
  const { status, entry, warnings } = await importOne(await program.rehearsal(), file, options);
  if (status === "imported" || program.entries[entry - 1]?.by === program.actor) return warnings;
  // Whoever sends an old file to undo its correction must hear that it did not.
  const { replaced } = await importOne(await program.rehearsal(), file, { ...options, again: true });
  if (replaced === 0) return [];
  const why = `the record has it as entry ${entry}, and later files replaced ${replaced} of its figures`;
  return [`It is not imported: ${why}. To bring them back, withdraw those files or use penny import --again.`];
}

async function importUpload(services: Services, upload: Upload): Promise<void> {
  const { id, key, size } = upload;
  // If the function is killed, this line names the file.
  services.log("Reading", { upload: id, size });
  const { bytes, options } = await download(services, upload);
  const file = await readBytes(key, bytes, options);
  const program = services.program.actingAs(id);
  const warn = async (lines: string[]): Promise<void> => {
    if (lines.length) await sendAlert(services, alertOf("file-warnings", [id, lines], `${key} has warnings`, lines));
  };
  // Sent first: once the file is recorded, a retry finds nothing to warn of.
  const foreseen = await warningsAhead(program, file, { on: options.on });
  await warn(foreseen);
  const { status, entry, kind, rows, warnings } = await importOne(program, file, { on: options.on });
  services.log(`File ${status}`, { upload: id, entry, kind, rows, warnings });
  if (status === "imported") services.count("FilesImported", 1);
  await warn(warnings.filter((line) => !foreseen.includes(line)));
}

async function takeIn(services: Services, upload: Upload): Promise<void> {
  const { id, key } = upload;
  try {
    await importUpload(services, upload);
  } catch (error) {
    if (!isFileRefusal(error)) throw error;
    const lines = [`${error.code}: ${error.message}`, `Nothing of ${id} was recorded. Mend it and upload it again.`];
    await sendAlert(services, alertOf("file-refused", id, `${key} was refused`, lines));
    services.count("FilesRefused", 1);
  }
}

/**
 * S3's events come late, twice, out of order or never, and a later file must replace an earlier one. So an event is
 * only a signal: the bucket says which files are new, and in what order they came.
 */
async function importNewUploads(services: Services): Promise<void> {
  const uploads = await listUploads(services);
  await atLeastOnce(services.program.ledger.table, "upload", uploads, (upload) => takeIn(services, upload));
}

export const runIntake: Task = async (services) => {
  await importNewUploads(services);
  await decideDueJobs(services);
};

export const runCatchUp: Task = async (services, event) => {
  const at = scheduledTime(event);
  await importNewUploads(services);
  await decideDueJobs(services, { at });
};
