// The runs of bytes that this thread has met in cells, such as `AAPL,AAPL,`, each with what it means to the reader that
// met it last. The files of a folder share most of them.
import { splitLine } from "./delimited.js";

export const MOST_CELLS = 3;
export const LONGEST = 44;
/** An entry is the offset of sixteen integers, one cache line. Its bytes are last, padded with zeros. */
const [LENGTH, OWNER, VALUES, WORDS, SIZE] = [0, 1, 2, 5, 16];
const MOST_ENTRIES = 1 << 16;
const SLOT_BITS = 17;

const entries = new Int32Array(MOST_ENTRIES * SIZE);
/** Open addressing. A slot holds an entry over `SIZE`, to keep the table in the processor's cache. */
const slots = new Uint16Array(1 << SLOT_BITS);
/** By length, the masks of the first three words. */
const masks = Int32Array.from({ length: 4 * (LONGEST + 1) }, (_, at) => {
  const bytes = (at >> 2) - 4 * (at & 3);
  return bytes >= 4 ? -1 : bytes <= 0 ? 0 : (1 << (8 * bytes)) - 1;
});
const cellsOfEntries: (string[] | null)[] = [null];

export const NO_ENTRY = 0;

export const ownerOf = (entry: number): number => entries[entry + OWNER] as number;
export const valueIn = (entry: number, cell: number): number => entries[entry + VALUES + cell] as number;
/** Null if the bytes are not whole cells of ASCII text. */
export const cellsOf = (entry: number): string[] | null => cellsOfEntries[entry / SIZE] as string[] | null;

export function setOwner(entry: number, owner: number): void {
  entries[entry + OWNER] = owner;
}

export function setValue(entry: number, cell: number, value: number): void {
  entries[entry + VALUES + cell] = value;
}

function tailMatches(entry: number, view: DataView, at: number, length: number): boolean {
  for (let offset = 12; offset < length; offset += 4) {
    const mask = masks[4 * (length - offset)] as number;
    if ((view.getInt32(at + offset, true) & mask) !== entries[entry + WORDS + (offset >> 2)]) return false;
  }
  return true;
}

/**
 * The entry for `length` bytes, of which the last ends a cell, or else minus the free slot where it belongs. `place`
 * keeps apart the same bytes in other columns, and has the delimiter in its lowest byte.
 */
export function find(view: DataView, at: number, length: number, place: number): number {
  const key = (place << 8) | length;
  const first = view.getInt32(at, true) & (masks[4 * length] as number);
  const second = view.getInt32(at + 4, true) & (masks[4 * length + 1] as number);
  const third = view.getInt32(at + 8, true) & (masks[4 * length + 2] as number);
  let hash = Math.imul(first ^ key, 0x85ebca6b) ^ Math.imul(second, 0xc2b2ae35) ^ Math.imul(third, 0x27d4eb2f);
  for (let offset = 12; offset < length; offset++) hash = Math.imul(hash, 131) ^ view.getUint8(at + offset);
  for (let slot = Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS); ; slot = (slot + 1) & (slots.length - 1)) {
    const entry = (slots[slot] as number) * SIZE;
    if (entry === NO_ENTRY) return -slot | 0;
    const differences =
      ((entries[entry + LENGTH] as number) ^ key) |
      ((entries[entry + WORDS] as number) ^ first) |
      ((entries[entry + WORDS + 1] as number) ^ second) |
      ((entries[entry + WORDS + 2] as number) ^ third);
    if (differences === 0 && (length <= 12 || tailMatches(entry, view, at, length))) return entry;
  }
}

/** Finds or makes the entry. Gives `NO_ENTRY` if there is no room for it. */
export function entryFor(view: DataView, at: number, length: number, place: number): number {
  const entry = find(view, at, length, place);
  return entry > 0
    ? entry
    : add(new Uint8Array(view.buffer, view.byteOffset + at, length), (place << 8) | length, -entry);
}

function add(bytes: Uint8Array, key: number, slot: number): number {
  if (cellsOfEntries.length === MOST_ENTRIES) return NO_ENTRY;
  const entry = cellsOfEntries.length * SIZE;
  entries.fill(0, entry, entry + SIZE);
  entries[entry + LENGTH] = key;
  let text = "";
  for (const [at, byte] of bytes.entries()) {
    (entries[entry + WORDS + (at >> 2)] as number) |= byte << (8 * (at & 3));
    if (at < bytes.length - 1) text += String.fromCharCode(byte);
  }
  cellsOfEntries.push(/[^\t -~]/.test(text) ? null : splitLine(text, String.fromCharCode((key >> 8) & 255)));
  slots[slot] = entry / SIZE;
  return entry;
}

/** Forgets every entry if there is no room for another. */
export function makeRoom(): void {
  if (cellsOfEntries.length < MOST_ENTRIES) return;
  cellsOfEntries.length = 1;
  slots.fill(NO_ENTRY);
}
