import type { ReadOptions } from "../../core/intake/file.js";
import { READ_FLAGS, readOptionsFrom } from "../../core/intake/read-flags.js";
import { PennyError, quoted } from "../../core/rules/errors.js";

const PARAMETERS = ["name", "dryRun", "again", ...READ_FLAGS];

function flag(query: URLSearchParams, name: string): boolean {
  const value = query.get(name) ?? "false";
  if (["true", "1", "false", "0"].includes(value)) return value === "true" || value === "1";
  throw new PennyError("BAD_INPUT", `${name} is true or false, not ${quoted(value)}.`);
}

export interface Upload {
  options: ReadOptions;
  dryRun: boolean;
  again: boolean;
}

/** Checks the parameters of `/upload`. */
export function parseUploadQuery(query: URLSearchParams): Upload {
  // A misspelt, empty or repeated dryRun must not become a real import.
  const unknown = [...query.keys()].find((key) => !PARAMETERS.includes(key));
  if (unknown !== undefined) {
    throw new PennyError("BAD_INPUT", `${quoted(unknown)} is not a parameter. Use ${PARAMETERS.join(", ")}.`);
  }
  const repeated = PARAMETERS.find((key) => query.getAll(key).length > 1);
  if (repeated) throw new PennyError("BAD_INPUT", `${repeated} is given more than once.`);
  const options = readOptionsFrom(Object.fromEntries([...query].filter(([, value]) => value !== "")));
  return { options, dryRun: flag(query, "dryRun"), again: flag(query, "again") };
}
