import { tryNormalizeSymbol } from "../../../rules/classes/symbols.js";
import { isTotalLabel } from "../../tables/header.js";

/** The `underlying,symbol,` part of a row of OCC's volume query, checked. */
export interface RootNames {
  /** `underlying,root`. */
  key: string;
  underlying: string;
  root: string;
}

// The same few thousand come every day, so their strings are made and checked once. A collision only costs time.
const SLOT_BITS = 16;
const remembered: (RootNames | undefined)[] = new Array(1 << SLOT_BITS).fill(undefined);

const COMMA = 44;
const isPlainSymbol = (text: string): boolean => tryNormalizeSymbol(text) === text;

function spells(key: string, bytes: Buffer, start: number, end: number): boolean {
  if (key.length !== end - start) return false;
  for (let at = start; at < end; at++) if (key.charCodeAt(at - start) !== bytes[at]) return false;
  return true;
}

/** Null unless these bytes are two symbols as OCC spells them, each followed by a comma. */
export function rootNamesAt(bytes: Buffer, start: number, length: number): RootNames | null {
  const end = start + length - 1;
  if (bytes[end] !== COMMA) return null;
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] as number), 0x9e3779b1);
  const slot = hash >>> (32 - SLOT_BITS);
  const known = remembered[slot];
  if (known && spells(known.key, bytes, start, end)) return known;
  const key = bytes.toString("latin1", start, end);
  const [underlying = "", root = ""] = key.split(",");
  if (!isPlainSymbol(underlying) || !isPlainSymbol(root) || isTotalLabel(underlying)) return null;
  remembered[slot] = { key, underlying, root };
  return remembered[slot];
}
