import { createHash, subtle } from "node:crypto";
import { type Source, unpacked } from "./containers/source.js";
import type { CheckedFile, ReadOptions } from "./file.js";
import { openJson } from "./tables/json.js";
import { readTables } from "./tables/read-table.js";
import { openTables } from "./tables/table.js";

async function sha256Of(source: Source): Promise<string> {
  if (source.held)
    return Buffer.from(await subtle.digest("SHA-256", source.held as Uint8Array<ArrayBuffer>)).toString("hex");
  const hash = createHash("sha256");
  for await (const chunk of source.chunks()) hash.update(chunk);
  return hash.digest("hex");
}

export async function readSource(source: Source, options: ReadOptions): Promise<CheckedFile> {
  // Web Crypto hashes a copy on another core while this one parses.
  const hashing = source.held && sha256Of(source);
  const content = await unpacked(source);
  const reading = await readTables((await openJson(content, options)) ?? (await openTables(content, options)), options);
  return { name: source.name, sha256: await (hashing ?? sha256Of(source)), ...reading };
}
