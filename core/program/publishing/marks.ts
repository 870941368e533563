import { sha256 } from "../../ledger/parts.js";
import type { Table } from "../../ledger/table.js";

export type MarkKind = "notice" | "alert" | "upload";

/** A later layout takes another partition. */
export const marksPartition = (kind: MarkKind): string => `mark#1#${kind}`;

/**
 * Does `work` for each item that has no mark yet, in order, and marks it afterwards. A crash between the two repeats
 * the item, so the work is done at least once. Marks lie beside the record and are no part of it.
 */
export async function atLeastOnce<T extends { id: string }>(
  table: Table,
  kind: MarkKind,
  items: readonly T[],
  work: (item: T) => Promise<void>,
): Promise<T[]> {
  if (items.length === 0) return [];
  const marked = new Set((await table.query(marksPartition(kind))).map(({ text }) => text));
  const pending = items.filter(({ id }) => !marked.has(id));
  for (const item of pending) {
    await work(item);
    // Marks are matched by their text, so two ids with one key would repeat an item, and never skip one.
    const sk = Number.parseInt(sha256(item.id).slice(0, 13), 16);
    await table.putIfAbsent(marksPartition(kind), { sk, text: item.id });
  }
  return pending;
}
