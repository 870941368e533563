/** Fewer rows than this could come twice by chance. */
const TELLING_ROWS = 4;

/** Tells whether one root's rows on one day were pasted in again, from checksums and without keeping the rows. */
export class Copies {
  private firstRows = 0;
  private firstSum = 0;
  private laterRows = 0;
  private laterSum = 0;

  /** `key` tells the root's rows apart, and `repeated` says whether an earlier row had it. */
  add(key: number, quantity: number, repeated: boolean): void {
    const mixed = Math.imul(Math.imul(key, 0x9e3779b1) ^ quantity, 0x85ebca6b);
    const hash = mixed ^ (mixed >>> 15);
    if (repeated) {
      this.laterRows++;
      this.laterSum = (this.laterSum + hash) | 0;
    } else {
      this.firstRows++;
      this.firstSum = (this.firstSum + hash) | 0;
    }
  }

  /** Whether the later rows are whole copies of the first. */
  found(): boolean {
    if (this.laterRows === 0 || this.firstRows < TELLING_ROWS || this.laterRows % this.firstRows !== 0) return false;
    return this.laterSum === Math.imul(this.firstSum, this.laterRows / this.firstRows);
  }
}
