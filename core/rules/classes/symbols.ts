import { type Day, isDay, makeDay } from "../calendar/dates.js";
import { PennyError, quoted } from "../errors.js";
import { formatPrice, parsePrice } from "../increments/price.js";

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
const VENUE = "NYSE|NASDAQ|AMEX|ARCA|NYSEARCA|BATS|CBOE|OPRA|XNYS|XNAS|XASE|ARCX|NYS|NAS|US";
/** What says only where in the US a class trades: in words, in Reuters' codes and in Bloomberg's. */
const US_MARKET = new RegExp(
  `^(?:(?:${VENUE}):(?!US$) ?|US\\.)|(?:[.:\\-_ ](?:${VENUE})|\\.(?:N|O|OQ|K)| U[NWQRAPF])?(?: EQUITY| INDEX)?$`,
  "g",
);
/** After a dot, most letters name a market: L is London, and V is Toronto's venture market but for McCormick's votes. */
const SHARE_CLASS = /^([A-Z0-9]+)(?:\.(?=[ABCRUW])|(?<=^MKC)\.(?=V)|[/\-_ ])([A-Z]\d?)$/;
/** A right, unit or warrant has no options, and joined up it could be another class: `T.W` is not TW. */
export const DERIVED_ISSUE = /^[A-Z]+\.[RUW]$/;
/** Preferreds, warrants, units and rights have no options, but files of closes list them. */
const OTHER_ISSUE = /^([A-Z]+)(?:[./\-_ ](PR[A-Z]?|W[ST][A-Z]?|UN|RT|WI)|-(P[A-Z]))$/;
/** Marks that a price file may put on something else, but that can only mean the class where an option is meant. */
const OPTION_MARKS = /^(?:[$^._]|I:)([A-Z]+)(?:\.X)?$|^([A-Z]+)\.[PZ]$/;

const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
const ROOT = "(?<root>.+?)";
const YYMMDD = "(?<year>\\d\\d)(?<month>\\d\\d)(?<day>\\d\\d)";
const MONTH = `(?<month>${MONTHS.join("|")})[A-Z]*`;
const YEAR = "(?<year>(?:20)?\\d\\d)";
const RIGHT = "(?<right>C|P|CALL|PUT)";
// A leading zero is a padded strike that lost a digit.
const STRIKE = "\\$?(?<strike>(?:[1-9]\\d{0,4}|[1-9]\\d?,\\d{3})(?:\\.\\d{1,4})?|0?\\.\\d{1,4})";
const EXPIRATIONS = [
  `(?<month>\\d\\d?)/(?<day>\\d\\d?)/${YEAR}(?: 00:00:00(?: E[SD]T)?)?`,
  "(?<year>20\\d\\d)-?(?<month>\\d\\d)-?(?<day>\\d\\d)",
  `(?<day>\\d\\d?)[ -]?${MONTH}[ -]?'?${YEAR}`,
  `${MONTH}[ -]?(?<day>\\d\\d?)(?:,? '?|['-])${YEAR}`,
];

/** The compact forms are anchored at the right, because a root may itself end in a digit. */
const SERIES_FORMS: RegExp[] = [
  `(?:O:|[-+.])?${ROOT}[ _-]*${YYMMDD}${RIGHT}(?<thousandths>\\d{8})`,
  `\\.${ROOT}${YYMMDD}${RIGHT}(?<strike>\\d{1,6}(?:\\.\\d{1,3})?|\\.\\d{1,3})`,
  `US\\.${ROOT}${YYMMDD}${RIGHT}(?<thousandths>[1-9]\\d{2,6})`,
  `${ROOT}_(?<month>\\d\\d)(?<day>\\d\\d)(?<year>\\d\\d)${RIGHT}${STRIKE}`,
  `[-+]?${ROOT} ?${YYMMDD} ?${RIGHT} ?${STRIKE}`,
  // No strike has six digits of dollars.
  `${ROOT} ?${YYMMDD}${RIGHT}(?<thousandths>[1-9]\\d{5,6})`,
  `${ROOT} ${YYMMDD} ${STRIKE} ?${RIGHT}`,
  `(?<root>[A-Z]+)(?<day>\\d\\d)${MONTH}(?<year>\\d\\d)${RIGHT}${STRIKE}`,
  ...EXPIRATIONS.flatMap((expiration) => [
    // thinkorswim puts the multiplier and the kind of expiration after the root.
    `${ROOT}(?: 100)?(?: \\([A-Z ]+\\))? ${expiration}(?: [[(][AP]M[\\])])? ${STRIKE} ?${RIGHT}`,
    `${ROOT} ${expiration} ${RIGHT} ?${STRIKE}(?: EQUITY| INDEX)?`,
    `${ROOT} ${STRIKE} ?${RIGHT} ${expiration}`,
    `${ROOT} ${STRIKE} ${expiration}(?: \\(W\\))? ${RIGHT}(?: 100)?`,
    `(?<right>CALL|PUT) ${ROOT} ${expiration} ${STRIKE}`,
  ]),
].map((form) => new RegExp(`^${form}$`));

// ASCII only: toUpperCase alone would turn "ſpy" into SPY.
const upperCased = (text: string): string => text.trim().replace(/[a-z]+/g, (letters) => letters.toUpperCase());

/**
 * A class or root as OCC spells it: `brk.b`, `BRK/B`, `BRK-B.US` and `BRK B` are all `BRKB`, and `GE.N` is `GE`.
 * Null if it is none. A market's code is never joined to the stem: `BP.L`, in London, is not the class BPL.
 */
export function tryNormalizeSymbol(text: string): string | null {
  if (text.length > 60) return null;
  const symbol = PLAIN.test(text)
    ? text
    : upperCased(text).replace(US_MARKET, "").replace(SHARE_CLASS, "$1$2").replace(OTHER_ISSUE, "$1$2$3");
  // A class followed by a date is a mistyped series, not a very long root.
  return PLAIN.test(symbol) && /[A-Z]/.test(symbol) && !/\d{6}/.test(symbol) ? symbol : null;
}

const optionRoot = (upper: string): string | null =>
  DERIVED_ISSUE.test(upper) ? null : tryNormalizeSymbol(upper.replace(OPTION_MARKS, "$1$2"));

/** Reads a class, a root, or a series in OSI form or as a broker spells it, in any case. */
export function parseSymbol(text: string): ParsedSymbol {
  if (/^[A-Z]{1,10}$/.test(text)) return { root: text, series: null };
  const upper = text.length > 60 ? "" : upperCased(text).replace(/[ |]+/g, " ");
  const plain = optionRoot(upper);
  if (plain) return { root: plain, series: null };
  for (const form of SERIES_FORMS) {
    const parts = form.exec(upper)?.groups;
    const root = parts && optionRoot(parts.root ?? "");
    // Two digits before the date are a four-digit year, not part of the root.
    if (root && !/(19|20)$/.test(root)) return { root, series: seriesOf(parts, text) };
  }
  const forms = "a class (AAPL), a root (BYND1) or a series (AAPL240614C00100000, or AAPL 06/14/2024 100 C)";
  throw new PennyError("BAD_SYMBOL", `${quoted(text)} is not ${forms} on a US market.`);
}

function seriesOf(parts: Record<string, string | undefined>, text: string): Series {
  const { year = "", month = "", day, right = "", strike = "", thousandths } = parts;
  const expiration = makeDay(2000 + Number(year.slice(-2)), MONTHS.indexOf(month) + 1 || Number(month), Number(day));
  if (!isDay(expiration)) {
    throw new PennyError("BAD_SYMBOL", `${quoted(text)} expires on ${expiration}, which is not a date.`);
  }
  const dollars = thousandths?.replace(/\d{3}$/, ".$&") ?? strike.replace(",", "");
  return { expiration, right: right.startsWith("C") ? "CALL" : "PUT", strike: formatPrice(parsePrice(dollars)) };
}

/** `BYND1` (adjusted), `AAPL7` (mini) and `2SPY` (FLEX) without their digit; null for a root with no such digit. */
export function withoutRootDigit(root: string): string | null {
  const match = /^\d?([A-Z]+)\d?$/.exec(root);
  return match?.[1] && match[1] !== root ? match[1] : null;
}
