import { isUtf8 } from "node:buffer";
import { type ErrorCode, PennyError, quoted } from "../../rules/errors.js";
import { decode } from "../containers/decode.js";
import { collect, sourceOfBytes, sourceOfPath, unpacked } from "../containers/source.js";
import { MIB } from "../limits.js";
import { atLine, badFile, inFile } from "../problems.js";

/** The text of one case, and the line on which it starts. */
interface CaseText {
  line: number;
  text: string;
}

export interface CaseFile {
  name: string;
  /** A JSON Lines file or a JSON array, even if it holds only one case. */
  batch: boolean;
  cases: CaseText[];
}

export interface CaseRefusal {
  code: ErrorCode;
  /** Names the file, the line and the cause. */
  message: string;
}

export type CheckedCase<Result> = { line: number; result: Result } | { line: number; error: CaseRefusal };

/** Well within the longest string that Node can hold. */
const MOST_BYTES = 256 * MIB;
const STANDARD_INPUT = "-";

const JSON_LINES_NAME = /\.(jsonl|ndjson)(\.gz)?$/i;
/** In valid JSON: a string, with its colon if it is a key, or a mark of structure. */
const JSON_TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}[\],]/g;

const newlinesIn = (text: string): number => text.split("\n").length - 1;

async function textOf(path: string): Promise<string> {
  const source =
    path === STANDARD_INPUT ? sourceOfBytes(path, await collect(process.stdin, MOST_BYTES)) : await sourceOfPath(path);
  const bytes = await collect((await unpacked(source)).chunks(), MOST_BYTES);
  // Ids are free text, so a guessed code page could misspell them.
  const refuseToGuess = (): never => {
    const lines = bytes.toString("latin1").split("\n");
    const line = 1 + lines.findIndex((text) => !isUtf8(Buffer.from(text, "latin1")));
    throw atLine(line, badFile("The text is not UTF-8 or UTF-16. Save it as UTF-8."));
  };
  let text = "";
  for await (const piece of decode(sourceOfBytes(path, bytes), undefined, refuseToGuess)) text += piece;
  return text.replace(/\r\n?/g, "\n");
}

function syntaxError(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    return (error as SyntaxError).message;
  }
}

/** V8 gives no position for an unexpected token, so this finds the shortest prefix that has one. */
function faultOffset(text: string, message: string): number {
  const position = /at position (\d+)(?: \(line.*)?$/.exec(message)?.[1];
  if (position) return Number(position);
  let [good, bad] = [0, text.trimEnd().length];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (syntaxError(text.slice(0, middle))?.startsWith("Unexpected token")) bad = middle;
    else good = middle;
  }
  return good;
}

/** A fault at a known place in a case's text. */
class TextFault extends PennyError {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super("BAD_FILE", message);
  }
}

function syntaxFault(text: string, message: string): TextFault {
  const offset = Math.min(faultOffset(text, message), text.trimEnd().length);
  const near = text.slice(offset, offset + 20).split("\n")[0] ?? "";
  const cause = message.startsWith("Unexpected non-whitespace")
    ? "text follows the end of the case. Put several cases one to a line, or in a JSON array"
    : message.replace(/( in JSON at position.*|, (\.\.\.)?".*)$/s, "");
  return new TextFault(offset, `Not valid JSON${near ? ` at ${quoted(near)}` : ""}: ${cause}.`);
}

/** JSON.parse keeps the last of two equal keys, which would change an answer without a word. */
function refuseRepeatedKeys(text: string): void {
  const open: Set<string>[] = [];
  for (const { 0: token, 1: literal, 2: colon, index } of text.matchAll(JSON_TOKEN)) {
    if (token === "{") open.push(new Set());
    if (token === "}") open.pop();
    if (!literal || !colon) continue;
    const key: string = literal.includes("\\") ? JSON.parse(literal) : literal.slice(1, -1);
    if (open.at(-1)?.has(key)) throw new TextFault(index, `The field ${quoted(key)} is given twice.`);
    open.at(-1)?.add(key);
  }
}

function parse(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw syntaxFault(text, (error as SyntaxError).message);
  }
  refuseRepeatedKeys(text);
  return value;
}

/** Drops leading blank space, so that `line` is where the case itself starts. */
function caseAt(line: number, text: string): CaseText {
  const trimmed = text.trimStart();
  return { line: line + newlinesIn(text.slice(0, text.length - trimmed.length)), text: trimmed.trimEnd() };
}

/** Splits a valid JSON array as text, because parsing it would lose each element's line. */
function elementsOf({ line, text }: CaseText): CaseText[] {
  const elements: CaseText[] = [];
  let [depth, start, startLine] = [0, 1, line];
  for (const { 0: token, index } of text.matchAll(JSON_TOKEN)) {
    if (token === "{" || token === "[") depth += 1;
    if (depth === 1 && (token === "," || token === "]")) {
      const element = text.slice(start, index);
      elements.push(caseAt(startLine, element));
      [start, startLine] = [index + 1, startLine + newlinesIn(element)];
    }
    if (token === "}" || token === "]") depth -= 1;
  }
  return elements;
}

function split(name: string, text: string): Omit<CaseFile, "name"> {
  const whole = caseAt(1, text);
  const namedAsLines = JSON_LINES_NAME.test(name);
  if (!syntaxError(whole.text)) {
    return whole.text.startsWith("[")
      ? { batch: true, cases: elementsOf(whole) }
      : { batch: namedAsLines, cases: [whole] };
  }
  const lines = text.split("\n").map((line, index) => caseAt(index + 1, line));
  const first = lines[whole.line - 1]?.text ?? "";
  const asLines = namedAsLines || (first.startsWith("{") && !syntaxError(first));
  return asLines ? { batch: true, cases: lines } : { batch: false, cases: [whole] };
}

/** Finds the cases in a file of one JSON object, a JSON array or JSON Lines. `-` is standard input. */
export async function readOrderCases(path: string): Promise<CaseFile> {
  const name = path === STANDARD_INPUT ? "standard input" : path;
  try {
    const { batch, cases } = split(name, await textOf(path));
    const present = cases.filter((entry) => entry.text !== "");
    if (present.length === 0) throw badFile("There are no cases.");
    return { name, batch, cases: present };
  } catch (error) {
    throw inFile(name, error);
  }
}

/** Runs `check`, which validates its own input, on each case. A refused case does not stop the rest. */
export function* checkCases<Input, Result>(
  file: CaseFile,
  check: (input: Input) => Result,
): Generator<CheckedCase<Result>> {
  for (const { line, text } of file.cases) {
    try {
      yield { line, result: check(parse(text) as Input) };
    } catch (error) {
      if (!(error instanceof PennyError)) throw error;
      const faultLine = error instanceof TextFault ? line + newlinesIn(text.slice(0, error.offset)) : line;
      yield { line, error: { code: error.code, message: `${file.name}, line ${faultLine}: ${error.message}` } };
    }
  }
}
