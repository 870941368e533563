import { characterEnd, textOf } from "../containers/decode.js";
import { CR, LF } from "./ascii.js";
import { type Row, RowSplitter, type Shortcut } from "./delimited.js";

/** Small enough that a batch's rows die young in the garbage collector. */
const MOST_BYTES = 64 * 1024;
/** Enough for the head of most files. */
const FIRST_BYTES = 4096;
/** What a shortcut may read past its last line. */
const LOOK_AHEAD = 48;

/** Just after the first line end at or after `from`, or at `limit` if that comes first. */
function nextLine(bytes: Buffer, from: number, limit: number): number {
  for (let at = from; at < limit; at++) {
    if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) return at + 1;
  }
  return limit;
}

function lastWholeLineEnd(bytes: Buffer): number {
  let end = bytes.length - LOOK_AHEAD;
  while (end > 0 && bytes[end - 1] !== LF && (bytes[end - 1] !== CR || bytes[end] === LF)) end--;
  return end;
}

/** Splits text into batches of rows. Each line that a shortcut declines costs only that line. */
export async function* textRows(
  chunks: AsyncIterable<Buffer>,
  delimiter: string,
  onGuess: () => void,
  shortcut?: Shortcut,
): AsyncIterable<Row[]> {
  const splitter = new RowSplitter(delimiter);
  // It doubles while the shortcut takes nothing, so that a file of unusual rows is not split line by line.
  let batchBytes = shortcut ? 0 : FIRST_BYTES;
  for await (const bytes of chunks) {
    const end = shortcut ? lastWholeLineEnd(bytes) : 0;
    for (let at = 0; at < bytes.length; ) {
      const from = shortcut ? splitter.offer(shortcut, bytes, at, end) : at;
      if (from > at) batchBytes = 0;
      at = nextLine(bytes, from + batchBytes, characterEnd(bytes, from + batchBytes + MOST_BYTES));
      batchBytes = Math.min(2 * batchBytes + 8, MOST_BYTES);
      yield splitter.push(textOf(bytes.subarray(from, at), onGuess));
    }
  }
  yield splitter.end();
}
