import { sourceOfBytes } from "./containers/source.js";
import type { CheckedFile, ReadOptions } from "./file.js";
import { inFile } from "./problems.js";
import { readSource } from "./read-source.js";

/** Recognises and checks one file that is already in memory, such as an upload. Starts no threads. */
export async function readBytes(name: string, bytes: Uint8Array, options: ReadOptions = {}): Promise<CheckedFile> {
  const fileName = name.split(/[\\/]/).at(-1) || name;
  try {
    return await readSource(sourceOfBytes(fileName, bytes), options);
  } catch (error) {
    throw inFile(fileName, error);
  }
}
