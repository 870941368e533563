import type { CheckedFile } from "../core/intake/file.js";
import { readEachOf } from "../core/intake/read-bytes.js";
import { isFileRefusal } from "../core/program/loading/fetch-days.js";
import { type ImportOptions, type ImportSummary, importFiles } from "../core/program/loading/import.js";
import type { Program } from "../core/program/program.js";
import { atLeastOnce } from "../core/program/publishing/marks.js";
import { alertOf } from "../core/program/watching/alerts.js";
import { decideDueJobs, scheduledTime } from "./jobs.js";
import { sendAlert } from "./messages.js";
import type { Services, Task } from "./runtime.js";
import { download, listUploads, type Upload } from "./uploads.js";

/** Each file of a zip is named. */
const labelled = (
  summaries: readonly ImportSummary[],
  linesOf: (summary: ImportSummary, at: number) => string[],
): string[] =>
  summaries.flatMap((summary, at) =>
    linesOf(summary, at).map((line) => (summaries.length > 1 ? `${summary.file}: ${line}` : line)),
  );

/** What the uploader should be told of importing these files now. Nothing is written. */
async function warningsAhead(program: Program, files: CheckedFile[], options: ImportOptions): Promise<string[]> {
  const summaries = await importFiles(await program.rehearsal(), files, options);
  const isOld = ({ status, entry }: ImportSummary): boolean =>
    status === "unchanged" && (program.entries[entry - 1]?.by ?? program.actor) !== program.actor;
  // Whoever sends an old file to undo its correction must hear that it did not.
  const again = summaries.some(isOld)
    ? await importFiles(await program.rehearsal(), files, { ...options, again: true })
    : [];
  return labelled(summaries, (summary, at) => {
    const replaced = isOld(summary) && again[at]?.replaced;
    if (!replaced) return summary.warnings;
    const why = `the record has it as entry ${summary.entry}, and later files replaced ${replaced} of its figures`;
    return [`It is not imported: ${why}. To bring them back, withdraw those files or use penny import --again.`];
  });
}

async function importUpload(services: Services, upload: Upload): Promise<void> {
  const { id, key, size } = upload;
  // If the function is killed, this line names the file.
  services.log("Reading", { upload: id, size });
  const { bytes, options } = await download(services, upload);
  const files: CheckedFile[] = [];
  for await (const file of readEachOf(key, bytes, options)) files.push(file);
  const program = services.program.actingAs(id);
  const warn = async (lines: string[]): Promise<void> => {
    if (lines.length) await sendAlert(services, alertOf("file-warnings", [id, lines], `${key} has warnings`, lines));
  };
  // Sent first: once the file is recorded, a retry finds nothing to warn of.
  const foreseen = await warningsAhead(program, files, { on: options.on });
  await warn(foreseen);
  const summaries = await importFiles(program, files, { on: options.on });
  for (const { status, file, entry, kind, rows, warnings } of summaries) {
    services.log(`File ${status}`, { upload: id, file, entry, kind, rows, warnings });
    if (status === "imported") services.count("FilesImported", 1);
  }
  await warn(labelled(summaries, ({ warnings }) => warnings).filter((line) => !foreseen.includes(line)));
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
