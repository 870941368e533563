type Column = Int32Array | Float64Array | Uint8Array | Int8Array;

/** The same array if it has a place at `index`, or else a much longer copy: memory costs nothing until it is used. */
export function withRoomFor<T extends Column>(index: number, array: T): T {
  if (index < array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(4 * index + 16);
  longer.set(array);
  return longer;
}

/** Numbers pairs of 32-bit integers from zero, in the order seen. A Map takes several times the time and memory. */
export class Pairs {
  size = 0;
  private halves = new Int32Array(16);
  /** Open addressing. A slot holds a pair's number plus one. */
  private slots = new Int32Array(64);
  private shift = 26;

  first(pair: number): number {
    return this.halves[2 * pair] as number;
  }

  second(pair: number): number {
    return this.halves[2 * pair + 1] as number;
  }

  numberOf(first: number, second: number): number {
    const { slots, halves } = this;
    for (let slot = this.slotOf(first, second); ; slot = (slot + 1) & (slots.length - 1)) {
      const pair = (slots[slot] as number) - 1;
      if (pair < 0) return this.add(slot, first, second);
      if (halves[2 * pair + 1] === second && halves[2 * pair] === first) return pair;
    }
  }

  /** The pairs that have each first half, from zero up to `count`, in the order seen. */
  byFirst(count: number): Int32Array[] {
    const sizes = new Int32Array(count);
    for (let pair = 0; pair < this.size; pair++) (sizes[this.first(pair)] as number)++;
    const groups = Array.from(sizes, (size) => new Int32Array(size));
    for (let pair = this.size - 1; pair >= 0; pair--) {
      const first = this.first(pair);
      (groups[first] as Int32Array)[--(sizes[first] as number)] = pair;
    }
    return groups;
  }

  private slotOf(first: number, second: number): number {
    return Math.imul(Math.imul(first, 0x85ebca6b) ^ second, 0x9e3779b1) >>> this.shift;
  }

  private add(slot: number, first: number, second: number): number {
    const pair = this.size++;
    this.halves = withRoomFor(2 * pair + 1, this.halves);
    this.halves[2 * pair] = first;
    this.halves[2 * pair + 1] = second;
    this.slots[slot] = pair + 1;
    if (2 * this.size > this.slots.length) this.spread();
    return pair;
  }

  private spread(): void {
    const slots = new Int32Array(2 * this.slots.length);
    this.slots = slots;
    this.shift--;
    for (let pair = 0; pair < this.size; pair++) {
      let slot = this.slotOf(this.first(pair), this.second(pair));
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = pair + 1;
    }
  }
}

/** Numbers strings from zero, in the order seen. */
export class Numbering<T extends string = string> {
  readonly all: T[] = [];
  private readonly numbers = new Map<T, number>();

  numberOf(text: T): number {
    let number = this.numbers.get(text);
    if (number === undefined) {
      number = this.all.push(text) - 1;
      this.numbers.set(text, number);
    }
    return number;
  }
}
