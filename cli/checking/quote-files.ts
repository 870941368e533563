import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { QuoteOptions } from "../../core/intake/quotes/quotes.js";
import type { ColumnOptions } from "../../core/intake/quotes/quotes-header.js";
import { type ReadFlags, readOptionsFrom } from "../../core/intake/read-flags.js";
import type { QuestionOptions } from "../command.js";

export type QuoteFlags = QuestionOptions & ReadFlags & ColumnOptions & { symbol?: string };

export function quoteOptionsFrom(flags: QuoteFlags): QuoteOptions {
  const { symbol, symbolColumn, priceColumn, bidColumn, askColumn, dateColumn } = flags;
  return { ...readOptionsFrom(flags), symbol, symbolColumn, priceColumn, bidColumn, askColumn, dateColumn };
}

/** Stands a copy of standard input in for `-`: a file may be read twice, and the input may be too large to hold. */
export async function withStandardInput(paths: string[], use: (paths: string[]) => Promise<void>): Promise<void> {
  if (!paths.includes("-")) return use(paths);
  const folder = await mkdtemp(join(tmpdir(), "penny-check-"));
  try {
    const copy = join(folder, "standard input");
    await pipeline(process.stdin, createWriteStream(copy));
    await use(paths.map((path) => (path === "-" ? copy : path)));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
