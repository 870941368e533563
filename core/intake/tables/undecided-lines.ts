// A file whose dates or numbers can be read two ways is searched for a cell that decides. Most have none.
import type { Shortcut } from "./delimited.js";

const WINDOW_BYTES = 4096;

/** Matches the start of every cell that might decide, and of a few more. `not` lists what ends the cell. */
function telling(convention: "dateOrder" | "decimal", not: string): string {
  const [over12, any, dateMark] = ["(?:1[3-9]|[23]\\d)", "\\d\\d?", "[-/.]"];
  if (convention === "dateOrder")
    return `[^\\d${not}]*(?:${over12}${dateMark}${any}|${any}${dateMark}${over12})${dateMark}`;
  const mark = not.includes(",") ? "\\." : "[.,]";
  const undecided = `[1-9]\\d{0,2}${mark}\\d{3}[${not}]|${any}\\.${any}\\.\\d\\d(?:\\d\\d)?[${not}]`;
  return `(?!${undecided})[^${not}]*?${mark}\\d`;
}

/** Passes over lines of plain cells in which nothing could show the order of dates, or the decimal mark. */
export function undecidedLines(convention: "dateOrder" | "decimal", delimiter: string): Shortcut {
  const cell = (not: string): string => `(?!${telling(convention, not)})[^${not}\\0\\x80-\\xff]*`;
  const either = `(?:"${cell('"\\r\\n')}"|${cell(`${delimiter}"\\r\\n`)})`;
  const line = new RegExp(`${either}(?:[${delimiter}]${either})*(?:\\r?\\n|\\r(?=[^\\n]))`, "y");
  return {
    scan(bytes, start, end, place) {
      for (let at = start; ; ) {
        const text = bytes.toString("latin1", at, Math.min(end, at + WINDOW_BYTES));
        let passed = 0;
        for (line.lastIndex = 0; line.test(text); place.line++) passed = line.lastIndex;
        if (passed === 0) return at;
        at += passed;
      }
    },
  };
}
