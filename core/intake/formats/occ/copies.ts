import { withRoomFor } from "../../tables/pairs.js";

/** Fewer rows than this could come twice by chance. */
const TELLING_ROWS = 4;

/** Tells whether one root's rows on one day were pasted in again, from checksums and without keeping the rows. */
export class Copies {
  /** For each sum, the count and the checksum of its first rows, and then of those that repeat one. */
  private checks = new Int32Array(0);

  makeRoomFor(sum: number): void {
    this.checks = withRoomFor(4 * sum + 3, this.checks);
  }

  /** `key` tells the sum's rows apart, and `repeated` says whether an earlier row had it. */
  add(sum: number, key: number, quantity: number, repeated: boolean): void {
    const mixed = Math.imul(Math.imul(key, 0x9e3779b1) ^ quantity, 0x85ebca6b);
    const at = 4 * sum + (repeated ? 2 : 0);
    (this.checks[at] as number)++;
    (this.checks[at + 1] as number) += mixed ^ (mixed >>> 15);
  }

  /** Whether the later rows are whole copies of the first. */
  found(sum: number): boolean {
    if (this.checks[4 * sum + 2] === 0) return false;
    const [firstRows = 0, firstSum = 0, laterRows = 0, laterSum] = this.checks.subarray(4 * sum);
    if (firstRows < TELLING_ROWS || laterRows % firstRows !== 0) return false;
    return laterSum === Math.imul(firstSum, laterRows / firstRows);
  }
}
