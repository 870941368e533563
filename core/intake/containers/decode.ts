import { isUtf8 } from "node:buffer";
import { quoted } from "../../rules/errors.js";
import { badFile } from "../problems.js";
import { isEncoding } from "./encodings.js";
import { firstBytes, type Source } from "./source.js";

/** Small enough that a piece's rows die young in the garbage collector. */
const PIECE_BYTES = 64 * 1024;

const NOT_TEXT: [RegExp, string][] = [
  [/^d0cf11e0/, "This is an old Excel (.xls) or password-protected workbook. Save it as .xlsx or CSV."],
  [/^25504446/, "This is a PDF document. Get the data as CSV or .xlsx."],
  [/^(fffe0000|0000feff)/, "The text is in UTF-32. Save it as UTF-8."],
  [
    /^(425a683.314159|fd377a58|28b52ffd|377abcaf|52617221|1f8b)/,
    "Only one layer of gzip is read. Unpack this archive first.",
  ],
];

/** What the bytes themselves say: by a byte-order mark, or by the zeros that UTF-16 puts beside ASCII. */
function markedEncoding(start: Buffer): string | undefined {
  const hex = start.toString("hex");
  for (const [signature, cause] of NOT_TEXT) if (signature.test(hex)) throw badFile(cause);
  if (hex.startsWith("efbbbf")) return "utf-8";
  if (/^(fffe|((?!00)..00){2})/.test(hex)) return "utf-16le";
  if (/^(feff|(00(?!00)..){2})/.test(hex)) return "utf-16be";
  return undefined;
}

/** How many bytes at the end start a UTF-8 character without finishing it. */
function unfinished(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

async function* pieces(source: Source): AsyncIterable<Uint8Array> {
  for await (const chunk of source.chunks()) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield chunk.subarray(at, at + PIECE_BYTES);
  }
}

/**
 * A file's text, piece by piece. Unmarked text that is not UTF-8 is read as Windows-1252 and `onGuess` is told:
 * symbols, dates and numbers are the same in every code page, but free text is not.
 */
export async function* decode(source: Source, stated: string | undefined, onGuess: () => void): AsyncIterable<string> {
  const encoding = markedEncoding(await firstBytes(source, 8)) ?? stated;
  if (encoding) return yield* decodeAs(source, encoding);
  const legacy = new TextDecoder("windows-1252");
  const text = (bytes: Buffer): string => {
    if (isUtf8(bytes)) return bytes.toString();
    onGuess();
    return legacy.decode(bytes, { stream: true });
  };
  let held = Buffer.alloc(0);
  for await (const piece of pieces(source)) {
    const bytes = Buffer.concat([held, piece]);
    const end = bytes.length - unfinished(bytes);
    held = bytes.subarray(end);
    yield text(bytes.subarray(0, end));
  }
  yield text(held);
}

async function* decodeAs(source: Source, encoding: string): AsyncIterable<string> {
  if (!isEncoding(encoding)) throw badFile(`${quoted(encoding)} is not an encoding. Try --encoding windows-1252.`);
  const decoder = new TextDecoder(encoding, { fatal: true });
  const text = (piece?: Uint8Array): string => {
    try {
      return decoder.decode(piece, { stream: piece !== undefined });
    } catch {
      throw badFile(`The text is not valid ${encoding}: it is damaged, cut short or in another encoding.`);
    }
  };
  for await (const piece of pieces(source)) yield text(piece);
  yield text();
}
