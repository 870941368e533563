// Format 1 kept the record in LevelDB, in `database`. Its releases start a new record wherever that is absent, and
// stop with an error if `database/CURRENT` names a file that does not exist. The error shows the name.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type RecordFiles, replaceFile } from "./files.js";

const SIGN = "[this folder has a newer format: upgrade penny-program]\n";

export function isBarred({ earlier }: RecordFiles): boolean {
  const current = join(earlier, "CURRENT");
  return existsSync(current) && readFileSync(current, "latin1") === SIGN;
}

/** One rename, after which no earlier release can read or write the folder. */
export function barEarlierReleases({ earlier }: RecordFiles): void {
  mkdirSync(earlier, { recursive: true, mode: 0o700 });
  replaceFile(join(earlier, "CURRENT"), SIGN);
}

const levelFiles = ({ earlier }: RecordFiles): string[] =>
  existsSync(earlier) ? readdirSync(earlier).filter((name) => /^MANIFEST-|\.(ldb|log)$/.test(name)) : [];

export const holdsEarlierFormat = (files: RecordFiles): boolean => !isBarred(files) && levelFiles(files).length > 0;

/** The last step of an upgrade, which any process may take once the folder is barred. */
export function removeEarlierFormat(files: RecordFiles): void {
  const paths = [...levelFiles(files).map((name) => join(files.earlier, name)), files.earlierLock, files.upgrade];
  for (const path of paths) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}
