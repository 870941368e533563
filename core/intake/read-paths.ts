import { readdir, realpath, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { compareText } from "../rules/calendar/dates.js";
import { dataMembers, isWorkbook, type OnSkip, whySkipped } from "./containers/members.js";
import { sourceOfPath, unreadable } from "./containers/source.js";
import { isZip, Zip } from "./containers/zip.js";
import type { CheckedFile, ReadOptions } from "./file.js";
import { badFile, inFile } from "./problems.js";
import { inOrder } from "./threads/in-order.js";
import type { Job } from "./threads/job.js";

interface Found {
  path: string;
  inFolder: boolean;
  /** Infinite for a pipe. */
  size: number;
}

async function* walk(path: string, inFolder: boolean, seen: Set<string>, onSkip: OnSkip): AsyncIterable<Found> {
  let names: string[];
  try {
    const found = await stat(path);
    if (inFolder && !found.isFile() && !found.isDirectory()) return onSkip(path, "it is a socket, pipe or device");
    if (!found.isDirectory()) return yield { path, inFolder, size: found.isFile() ? found.size : Infinity };
    // A link can lead back to a folder above it.
    const real = await realpath(path);
    if (seen.has(real)) return onSkip(path, "the folder was already read");
    seen.add(real);
    names = await readdir(path);
  } catch (error) {
    throw inFile(path, unreadable(error));
  }
  for (const name of names.sort(compareText)) {
    const why = whySkipped(name);
    if (why) onSkip(join(path, name), why);
    else yield* walk(join(path, name), true, seen, onSkip);
  }
}

/** The files at these paths, in the order given, and those in folders in name order. */
export async function filesIn(paths: string[], onSkip: OnSkip): Promise<Found[]> {
  const files: Found[] = [];
  for (const path of paths) {
    const before = files.length;
    for await (const file of walk(path, false, new Set(), onSkip)) files.push(file);
    if (files.length === before) throw inFile(path, badFile("The folder has no data files."));
  }
  return files;
}

/** A job for each file of a zip archive, so that they too are read side by side and never all held. */
async function jobsFor(file: Found, { kind, manyLists }: ReadOptions, onSkip: OnSkip): Promise<Job[]> {
  if (!/\.zip$/i.test(file.path) || file.size === Infinity) return [file];
  try {
    const source = await sourceOfPath(file.path);
    const zip = (await isZip(source)) && (await Zip.open(source));
    if (!zip || isWorkbook(zip)) return [file];
    const members = dataMembers(zip, (path, why) => onSkip(join(file.path, path), why), kind === "pilot" && !manyLists);
    return members.map((member) => ({ ...file, size: member.size, member }));
  } catch (error) {
    throw inFile(basename(file.path), error);
  }
}

/**
 * Checks files, on several threads if there are enough, and gives them in the order of `filesIn`. A zip archive counts
 * as a folder. Throws at the first bad file.
 */
export async function* readPaths(paths: string[], options: ReadOptions, onSkip: OnSkip): AsyncIterable<CheckedFile> {
  const jobs: Job[] = [];
  for (const file of await filesIn(paths, onSkip))
    for (const job of await jobsFor(file, options, onSkip)) jobs.push(job);
  for await (const { files, skipped } of inOrder(jobs, options)) {
    for (const [path, why] of skipped) onSkip(path, why);
    yield* files;
  }
}
