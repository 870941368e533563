import { createHash } from "node:crypto";
import { PennyError } from "../rules/errors.js";
import { dataMembers, isWorkbook, type OnSkip } from "./containers/members.js";
import { type Source, unpacked } from "./containers/source.js";
import { isZip, type Member, sourceOfMember, Zip } from "./containers/zip.js";
import type { CheckedFile, ReadOptions } from "./file.js";
import { OwnOutput } from "./formats/recognise.js";
import { LIMITS, overLimit, sizeText } from "./limits.js";
import { badFile, inFile } from "./problems.js";
import { readTables } from "./tables/read-table.js";
import { openTables } from "./tables/table.js";

export interface Visit {
  options: ReadOptions;
  /** Given the path within the source. */
  onSkip: OnSkip;
  /** The source's hash, if another thread is working it out. */
  hashing?: Promise<string | null>;
  /** How many archives it is in. */
  depth?: number;
}

export async function sha256Of(source: Source): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of source.chunks()) hash.update(chunk);
  return hash.digest("hex");
}

/** A file of an archive has its own name and hash, so it is the same import as the file unpacked. */
export async function* readMember(archive: Source, member: Member, visit: Visit): AsyncIterable<CheckedFile> {
  const onSkip: OnSkip = (path, why) => visit.onSkip(`${member.path}/${path}`, why);
  const inner = { options: visit.options, onSkip, depth: (visit.depth ?? 0) + 1 };
  try {
    yield* readSource(await sourceOfMember(archive, member), inner);
  } catch (error) {
    if (error instanceof OwnOutput) return visit.onSkip(member.path, "it is penny's own output");
    const folder = member.path.slice(0, member.path.lastIndexOf("/") + 1);
    const named = inFile(member.path.slice(folder.length), error);
    throw named instanceof PennyError
      ? inFile(archive.name, new PennyError(named.code, folder + named.message))
      : named;
  }
}

/** Checks one file, or each file of a zip archive. */
export async function* readSource(source: Source, visit: Visit): AsyncIterable<CheckedFile> {
  const { options, onSkip, hashing, depth = 0 } = visit;
  const content = await unpacked(source);
  const zip = (await isZip(content)) ? await Zip.open(content) : null;
  if (zip && !isWorkbook(zip)) {
    if (depth > 1) throw badFile("Archives are read only two deep. Unpack this one first.");
    const members = dataMembers(zip, onSkip, options.kind === "pilot" && !options.manyLists);
    if (members.reduce((sum, { size }) => sum + size, 0) > LIMITS.unpackedBytes) {
      throw overLimit(`It unpacks to more than ${sizeText(LIMITS.unpackedBytes)}`);
    }
    for (const member of members) yield* readMember(zip.source, member, visit);
    return;
  }
  const tables = await openTables(zip?.source ?? content, options);
  const reading = await readTables(tables, options);
  yield { name: source.name, sha256: (await hashing) ?? (await sha256Of(source)), ...reading };
}
