// Which files of a folder or a zip archive are read.
import { compareText } from "../../rules/calendar/dates.js";
import { badFile } from "../problems.js";
import type { Member, Zip } from "./zip.js";

export type OnSkip = (path: string, why: string) => void;

const SKIPPED_NAMES: [RegExp, string][] = [
  [/^(\.|__MACOSX$|(thumbs\.db|desktop\.ini)$)/i, "it is hidden"],
  [/^~\$|~$|^#.*#$|\.(swp|lock)$/i, "it is an editor's lock or backup file"],
  [
    /\.(md|rst|pdf|docx?|pptx?|png|jpe?g|gif|svg|log|sh|py|js|ts|ya?ml|toml|md5|sha256)$|^(readme|licen[sc]e)(\.txt)?$/i,
    "it is not a data file",
  ],
];

export const whySkipped = (name: string): string | undefined =>
  SKIPPED_NAMES.find(([pattern]) => pattern.test(name))?.[1];

export const severalFiles = (): Error => badFile("The zip archive holds several files, and one is needed. Unpack it.");

export const isWorkbook = (zip: Zip): boolean => zip.find("xl/workbook.xml") !== undefined;

/** In name order. There is at least one. */
export function dataMembers(zip: Zip, onSkip: OnSkip, onlyOne: boolean): Member[] {
  if (zip.find("[Content_Types].xml") || (zip.find("mimetype") && zip.find("content.xml"))) {
    throw badFile("This is an office document, but not an .xlsx workbook. Save it as .xlsx or CSV.");
  }
  const members = zip.members.filter(({ path }) => {
    const why = path.split("/").map(whySkipped).find(Boolean);
    if (why) onSkip(path, why);
    return !why;
  });
  if (members.length === 0) throw badFile("The zip archive has no data files.");
  if (members.length > 1 && onlyOne) throw severalFiles();
  return members.sort((a, b) => compareText(a.path, b.path));
}
