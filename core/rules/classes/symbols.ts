import { type Day, isDay } from "../calendar/dates.js";
import { PennyError, quoted } from "../errors.js";
import { formatPrice, tryParsePrice } from "../increments/price.js";

export interface Series {
  expiration: Day;
  right: "CALL" | "PUT";
  strike: string;
}

export interface ParsedSymbol {
  root: string;
  series: Series | null;
}

const PLAIN = /^[A-Z0-9]{1,10}$/;
// Both are anchored at the right, because a root may itself end in a digit.
const OSI = /^(?:O:)?(.+?) *(\d{6})([CP])(\d{5})(\d{3})$/;
const DOTTED = /^\.(.+?)(\d{6})([CP])(?=\.?\d)(\d{0,6})(?:\.(\d{1,3}))?$/;

// ASCII only: toUpperCase alone would turn "ſpy" into SPY.
const upperCased = (text: string): string => text.trim().replace(/[a-z]+/g, (letters) => letters.toUpperCase());

/** A class or root as OCC spells it: `brk.b`, `BRK/B`, `BRK-B` and `BRK B` are all `BRKB`. Null if it is none. */
export function tryNormalizeSymbol(text: string): string | null {
  const upper = PLAIN.test(text) ? text : upperCased(text);
  const symbol = upper.replace(/^([A-Z0-9]+)[./\-_ ]([A-Z][A-Z0-9]{0,2})$/, "$1$2");
  // A class followed by a date is a mistyped series, not a very long root.
  return PLAIN.test(symbol) && /[A-Z]/.test(symbol) && !/\d{6}/.test(symbol) ? symbol : null;
}

/** Reads a class, a root, or a series in OSI form (padded or compact) or as `O:…` or `.…`, in any case. */
export function parseSymbol(text: string): ParsedSymbol {
  const plain = tryNormalizeSymbol(text);
  if (plain) return { root: plain, series: null };
  const upper = text.length > 40 ? "" : upperCased(text);
  const [, rootText = "", date = "", right, whole, fraction = ""] = DOTTED.exec(upper) ?? OSI.exec(upper) ?? [];
  const root = tryNormalizeSymbol(rootText);
  const strike = tryParsePrice(`${whole}.${fraction}`);
  // Two digits before the date are a four-digit year, not part of the root.
  if (!root || !strike || /(19|20)$/.test(root)) {
    const forms = "a class (AAPL), a root (BYND1) or a series (AAPL240614C00100000)";
    throw new PennyError("BAD_SYMBOL", `${quoted(text)} is not ${forms}.`);
  }
  const expiration = `20${date.slice(0, 2)}-${date.slice(2, 4)}-${date.slice(4)}`;
  if (!isDay(expiration)) {
    throw new PennyError("BAD_SYMBOL", `${quoted(text)} expires on ${expiration}, which is not a date.`);
  }
  return { root, series: { expiration, right: right === "C" ? "CALL" : "PUT", strike: formatPrice(strike) } };
}

/** `BYND1` (adjusted), `AAPL7` (mini) and `2SPY` (FLEX) without their digit; null for a root with no such digit. */
export function withoutRootDigit(root: string): string | null {
  const match = /^\d?([A-Z]+)\d?$/.exec(root);
  return match?.[1] && match[1] !== root ? match[1] : null;
}
