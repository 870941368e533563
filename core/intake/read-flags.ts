import { parseDay } from "../rules/calendar/dates.js";
import { PennyError, quoted } from "../rules/errors.js";
import { IMPORT_KINDS } from "../rules/market/inputs.js";
import { isEncoding } from "./containers/encodings.js";
import type { ReadOptions } from "./file.js";

/** Read options as text: from a command line, a URL or an object's metadata. */
export type ReadFlags = { [Name in keyof ReadOptions]?: string };

function oneOf<T extends string>(flag: string, value: string, choices: readonly T[]): T {
  const choice = choices.find((each) => each === value.toLowerCase());
  if (choice) return choice;
  throw new PennyError("BAD_INPUT", `${flag} is one of ${choices.join(", ")}, not ${quoted(value)}.`);
}

export function readOptionsFrom({ kind, on, dateOrder, decimal, sheet, encoding }: ReadFlags): ReadOptions {
  if (encoding !== undefined && !isEncoding(encoding)) {
    throw new PennyError("BAD_INPUT", `--encoding ${quoted(encoding)} is unknown. Try windows-1252 or shift_jis.`);
  }
  return {
    ...(kind !== undefined && { kind: oneOf("--kind", kind, IMPORT_KINDS) }),
    ...(on !== undefined && { on: parseDay(on) }),
    ...(dateOrder !== undefined && { dateOrder: oneOf("--date-order", dateOrder, ["mdy", "dmy"] as const) }),
    ...(decimal !== undefined && { decimal: oneOf("--decimal", decimal, ["point", "comma"] as const) }),
    ...(sheet !== undefined && { sheet }),
    ...(encoding !== undefined && { encoding }),
  };
}
