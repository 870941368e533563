export type DecimalMark = "point" | "comma";
/** Plain decimal text, or what it would be under each decimal mark. Null is no number, or a negative one. */
export type NumberReading = string | Record<DecimalMark, string | null> | null;

const EXPONENT = /^(\d)(?:[.,](\d+))?e([+-]?\d\d?)$/i;
const WITH_POINT = /^(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.(\d*))?$/;
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d*))?$/;

function plain(spelling: RegExp, text: string): string | null {
  const [, whole = "", fraction = ""] = spelling.exec(text) ?? [];
  if (whole === "" && fraction === "") return null;
  return (whole.replace(/\D/g, "") || "0") + (fraction && `.${fraction}`);
}

function shifted(digits: string, wholeDigits: number): string {
  if (wholeDigits <= 0) return `0.${"0".repeat(-wholeDigits)}${digits}`;
  if (wholeDigits >= digits.length) return digits.padEnd(wholeDigits, "0");
  return `${digits.slice(0, wholeDigits)}.${digits.slice(wholeDigits)}`;
}

/** Whether a number such as 1.23E+06 leaves out digits, which a spreadsheet may have rounded away. */
export function hidesDigits(cell: string): boolean {
  const [, , fraction = "", exponent] = EXPONENT.exec(cell) ?? [];
  return Number(exponent) > fraction.length;
}

export function readNumber(cell: string): NumberReading {
  if (cell.length > 60) return null;
  const text = cell
    .replace(/\s/g, " ")
    .replaceAll("’", "'")
    .replace(/^\+?(?:(?:US)?\$|USD)? *| *(?:\$|USD)$/g, "");
  const [, first, fraction = "", exponent] = EXPONENT.exec(text) ?? [];
  if (first) return shifted(first + fraction, Number(exponent) + 1);
  const point = plain(WITH_POINT, text);
  const comma = plain(WITH_COMMA, text);
  return point === comma ? point : { point, comma };
}
