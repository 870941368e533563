// The head file names the last entry that was acknowledged. A database that has lost its tail is still a sound
// database with a sound chain, so only something outside it can tell. The file may lag, and never leads.
import { closeSync, fdatasyncSync, openSync, readFileSync, writeSync } from "node:fs";
import { sha256 } from "../parts.js";
import { checkFormat, codeOf, FOLDER_FORMAT, type RecordFiles, replaceFile } from "./files.js";

export interface Head {
  position: number;
  hash: string;
}

export const NO_ENTRIES: Head = { position: 0, hash: "0".repeat(64) };

// Every format begins with its number and ends with this check, so that damage is not taken for a newer format.
const sealed = (text: string): string => `${text} check ${sha256(text).slice(0, 16)}\n`;

const lineFor = ({ position, hash }: Head): string =>
  sealed(`penny-folder ${FOLDER_FORMAT} entries ${String(position).padStart(12, "0")} head ${hash}`);

export function readHead(files: RecordFiles): Head | "missing" | "damaged" {
  // A read can overlap another process's write.
  for (let attempt = 0; attempt < 5; attempt++) {
    let line: string;
    try {
      line = readFileSync(files.head, "latin1");
    } catch (error) {
      if (codeOf(error) === "ENOENT") return "missing";
      throw error;
    }
    if (line !== sealed(line.slice(0, line.lastIndexOf(" check ")))) continue;
    const [, format, , position, , hash = ""] = line.split(" ");
    checkFormat(files, Number(format));
    return { position: Number(position), hash };
  }
  return "damaged";
}

export const replaceHead = (files: RecordFiles, head: Head): void => replaceFile(files.head, lineFor(head));

/** Rewrites the line in place. It keeps its length and lies in one sector, so this is atomic and needs no free space. */
export function advanceHead(files: RecordFiles, head: Head): void {
  const held = readHead(files);
  if (typeof held !== "string" && held.position >= head.position) return;
  const descriptor = openSync(files.head, "r+");
  try {
    writeSync(descriptor, lineFor(head), 0);
    fdatasyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
