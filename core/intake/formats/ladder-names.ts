import type { Ladder } from "../../rules/increments/ladders.js";
import { notA } from "../tables/cells.js";
import { headerKey } from "../tables/header.js";

/** Our own names, those of the exchanges' tables, and Cboe's tick types. */
const LADDERS = new Map<string, Ladder>([
  ["standard", "STANDARD"],
  ["nonpenny", "STANDARD"],
  ["penny", "PENNY"],
  ["penniesto300", "PENNY"],
  ["allpenny", "ALL_PENNY"],
  ["pennyall", "ALL_PENNY"],
  ["penniesall", "ALL_PENNY"],
]);

export const tryLadder = (cell: string): Ladder | undefined => LADDERS.get(headerKey(cell));

export function ladderIn(cell: string): Ladder {
  const ladder = tryLadder(cell);
  if (ladder) return ladder;
  throw notA("a ladder (STANDARD, PENNY or ALL_PENNY)", cell);
}
