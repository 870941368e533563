import { PennyError } from "../../rules/errors.js";
import { Pairs, withRoomFor } from "../tables/pairs.js";

/** A cell that only the general reader can deal with. */
export const UNUSUAL = -1;
const LONGEST = 60;
const MOST_NODES = 1 << 20;

export function orUnusual(read: () => number): number {
  try {
    return read();
  } catch (error) {
    if (error instanceof PennyError) return UNUSUAL;
    throw error;
  }
}

/** Remembers the number that `read` gives for each cell, by its bytes: a trie with four of them to a step. */
export class Spellings {
  #nodes = new Pairs();
  /** By node: zero if unread, or else the meaning plus two. */
  #meanings = new Int32Array(64);

  constructor(private readonly read: (cell: string) => number) {}

  /** Three bytes past `end` must be readable. */
  meaning(view: DataView, start: number, end: number): number {
    if (end - start > LONGEST) return UNUSUAL;
    let node = start - end - 1;
    let at = start;
    for (; at + 4 < end; at += 4) node = this.#nodes.numberOf(node, view.getInt32(at, true));
    node = this.#nodes.numberOf(node, at === end ? 0 : view.getInt32(at, true) << (8 * (at + 4 - end)));
    const known = node < this.#meanings.length ? (this.#meanings[node] as number) : 0;
    return known === 0 ? this.#learn(node, view, start, end) : known - 2;
  }

  #learn(node: number, view: DataView, start: number, end: number): number {
    let cell = "";
    for (let at = start; at < end; at++) cell += String.fromCharCode(view.getUint8(at));
    const meaning = /[^ -~]/.test(cell) ? UNUSUAL : orUnusual(() => this.read(cell));
    if (node < MOST_NODES) {
      this.#meanings = withRoomFor(node, this.#meanings);
      this.#meanings[node] = meaning + 2;
    } else {
      this.#nodes = new Pairs();
      this.#meanings.fill(0);
    }
    return meaning;
  }
}
