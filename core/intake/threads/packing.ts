// Copying a day's thousands of strings between threads takes as long as half of its rows do. So each symbol crosses
// once, and after that only its number does.
import { Numbering } from "../tables/pairs.js";
import type { Outcome } from "./job.js";

export interface Packed {
  /** With its volume's lists of symbols, venues and own roots emptied. */
  outcome: Outcome;
  /** Those lists, in order. */
  lists: Int32Array[];
  /** What numbers not used before stand for. */
  texts: string[];
}

const volumesOf = ({ files }: Outcome) => files.flatMap(({ content }) => (content.kind === "volume" ? [content] : []));

export class Packer {
  private readonly numbering = new Numbering();
  private sent = 0;

  pack(outcome: Outcome): Packed {
    const lists: Int32Array[] = [];
    const move = (texts: string[]): string[] => {
      const list = new Int32Array(texts.length);
      for (let at = 0; at < list.length; at++) list[at] = this.numbering.numberOf(texts[at] as string);
      lists.push(list);
      return [];
    };
    for (const volume of volumesOf(outcome)) {
      for (const period of volume.periods) {
        period.symbols = move(period.symbols);
        if (period.venues) period.venues = move(period.venues);
      }
      for (const own of volume.ownRoots ?? []) own.roots = move(own.roots);
    }
    const texts = this.numbering.all.slice(this.sent);
    this.sent += texts.length;
    return { outcome, lists, texts };
  }
}

/** Must be given everything that one `Packer` makes, in order. */
export class Unpacker {
  private readonly texts: string[] = [];

  unpack({ outcome, lists, texts }: Packed): Outcome {
    for (const text of texts) this.texts.push(text);
    let taken = 0;
    const next = (): string[] => {
      const list = lists[taken++] as Int32Array;
      const found = new Array<string>(list.length);
      for (let at = 0; at < list.length; at++) found[at] = this.texts[list[at] as number] as string;
      return found;
    };
    for (const volume of volumesOf(outcome)) {
      for (const period of volume.periods) {
        period.symbols = next();
        if (period.venues) period.venues = next();
      }
      for (const own of volume.ownRoots ?? []) own.roots = next();
    }
    return outcome;
  }
}
