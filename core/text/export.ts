import type { Ladder } from "../rules/increments/ladders.js";

type Value = string | number | boolean | null;

/** A spreadsheet runs a cell that starts like this as a formula, also after white space. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;
/** Roots that a spreadsheet turns into something else: MAR1 into a date, 1E5 into a number. */
const CONVERTED =
  /^((JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEPT?|OCT|NOV|DEC)\d{1,2}|\d(JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEPT?|OCT|NOV|DEC)|\d+E\d+)$/;

const quote = (text: string): string => (/[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

function field(value: Value): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "string") return String(value ?? "");
  const isNegativeNumber = /^-\d+(\.\d+)?$/.test(value);
  return quote((FORMULA.test(value) && !isNegativeNumber) || CONVERTED.test(value) ? `'${value}` : value);
}

/** CSV with LF line ends. Text that a spreadsheet would run or convert gets a leading apostrophe. */
export function toCsv(headers: string[], rows: Value[][]): string {
  return [headers, ...rows].map((row) => `${row.map(field).join(",")}\n`).join("");
}

const TICK_TYPES = { PENNY: "Pennies to 3.00", ALL_PENNY: "Pennies all", STANDARD: "Non-penny" } as const;

/** The layout of Cboe's daily list, for programs that read that. "Non-penny" is our own label, for a removal. */
export function toCboeList(rows: { root: string; description: string; ladder: Ladder }[]): string {
  const lines = rows.map(({ root, description, ladder }) => {
    // Those programs look roots up as they are.
    return `${/^[A-Z0-9]+$/.test(root) ? root : field(root)},${field(description)},${TICK_TYPES[ladder]}\n`;
  });
  return `OSI Root,Underlying Description,Tick Type\n${lines.join("")}`;
}
