// An upload's read options travel as object metadata, under their flags' names. Headers are ASCII and a sheet's name
// need not be, so values are percent-encoded.
import { unescape as percentDecoded } from "node:querystring";
import type { ReadOptions } from "../core/intake/file.js";
import { READ_FLAGS, readOptionsFrom } from "../core/intake/read-flags.js";

export type UploadOptions = ReadOptions & { allowShort?: true };

const keyOf = (option: string): string => option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export const metadataOf = (options: ReadOptions): Record<string, string> =>
  Object.fromEntries(
    READ_FLAGS.flatMap((name) => (options[name] ? [[keyOf(name), encodeURIComponent(options[name])]] : [])),
  );

/** Other keys are passed over, since tools that upload add their own. */
export function optionsOf(metadata: Record<string, string>): UploadOptions {
  const given = READ_FLAGS.map((name) => [name, metadata[keyOf(name)]] as const);
  const flags = Object.fromEntries(given.map(([name, value]) => [name, value && percentDecoded(value)]));
  return { ...readOptionsFrom(flags), ...(metadata["allow-short"] === "true" && { allowShort: true }) };
}
