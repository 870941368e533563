import { basename, join } from "node:path";
import { ReusedBuffer, type Source, sourceOfPath } from "../containers/source.js";
import type { Member } from "../containers/zip.js";
import type { CheckedFile, ReadOptions } from "../file.js";
import { OwnOutput } from "../formats/recognise.js";
import { inFile } from "../problems.js";
import { readMember, readSource } from "../read-source.js";

/** A file for any thread to read. */
export interface Job {
  path: string;
  inFolder: boolean;
  size: number;
  /** Set if `path` is a zip archive, and only this file of it is meant. */
  member?: Member;
}

export interface Outcome {
  files: CheckedFile[];
  skipped: [path: string, why: string][];
}

/** Does one job at a time, since each overwrites the bytes of the one before. */
export class JobReader {
  private readonly buffer = new ReusedBuffer();
  private archive?: { path: string; source: Source };

  constructor(private readonly options: ReadOptions) {}

  async read({ path, inFolder, member }: Job, hashing?: Promise<string | null>): Promise<Outcome> {
    const outcome: Outcome = { files: [], skipped: [] };
    const onSkip = (inner: string, why: string): void => void outcome.skipped.push([join(path, inner), why]);
    const visit = { options: this.options, onSkip, hashing };
    try {
      const source = this.archive?.path === path ? this.archive.source : await sourceOfPath(path, this.buffer);
      this.archive = member && { path, source };
      const files = member ? readMember(source, member, visit) : readSource(source, visit);
      for await (const file of files) outcome.files.push(file);
    } catch (error) {
      if (!(inFolder && error instanceof OwnOutput)) throw inFile(basename(path), error);
      onSkip("", "it is penny's own output");
    }
    return outcome;
  }
}
