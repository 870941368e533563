import { readdir, realpath, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { compareText } from "../rules/calendar/dates.js";
import { ReusedBuffer, sourceOfPath, unreadable } from "./containers/source.js";
import type { CheckedFile, ReadOptions } from "./file.js";
import { OwnOutput } from "./formats/recognise.js";
import { badFile, inFile } from "./problems.js";
import { readSource } from "./read-source.js";

type OnSkip = (path: string, why: string) => void;

interface Found {
  path: string;
  inFolder: boolean;
}

const SKIPPED_NAMES: [RegExp, string][] = [
  [/^(\.|__MACOSX$|(thumbs\.db|desktop\.ini)$)/i, "it is hidden"],
  [/^~\$|~$|^#.*#$|\.(swp|lock)$/i, "it is an editor's lock or backup file"],
  [
    /\.(md|rst|pdf|docx?|pptx?|png|jpe?g|gif|svg|log|sh|py|js|ts|ya?ml|toml|md5|sha256)$|^(readme|licen[sc]e)(\.txt)?$/i,
    "it is not a data file",
  ],
];

async function* walk(path: string, inFolder: boolean, seen: Set<string>, onSkip: OnSkip): AsyncIterable<Found> {
  let names: string[];
  try {
    const found = await stat(path);
    if (inFolder && !found.isFile() && !found.isDirectory()) return onSkip(path, "it is a socket, pipe or device");
    if (!found.isDirectory()) return yield { path, inFolder };
    // A link can lead back to a folder above it.
    const real = await realpath(path);
    if (seen.has(real)) return onSkip(path, "the folder was already read");
    seen.add(real);
    names = await readdir(path);
  } catch (error) {
    throw inFile(path, unreadable(error));
  }
  for (const name of names.sort(compareText)) {
    const why = SKIPPED_NAMES.find(([pattern]) => pattern.test(name))?.[1];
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

/** Checks files one at a time, in the order given, and those in folders in name order. Throws at the first bad one. */
export async function* readPaths(paths: string[], options: ReadOptions, onSkip: OnSkip): AsyncIterable<CheckedFile> {
  const files = await filesIn(paths, onSkip);
  const buffer = new ReusedBuffer();
  for (const { path, inFolder } of files) {
    let file: CheckedFile;
    try {
      file = await readSource(await sourceOfPath(path, buffer), options);
    } catch (error) {
      if (!(inFolder && error instanceof OwnOutput)) throw inFile(basename(path), error);
      onSkip(path, "it is penny's own output");
      continue;
    }
    yield file;
  }
}
