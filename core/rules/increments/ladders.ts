import { PennyError } from "../errors.js";
import type { Price } from "./price.js";

export const LADDER_NAMES = ["STANDARD", "PENNY", "ALL_PENNY"] as const;
export type Ladder = (typeof LADDER_NAMES)[number];

/** Increments in cents. */
export interface Tiers {
  readonly below: number;
  readonly from: number;
}

export const TIER_BREAK_CENTS = 300;

export const LADDERS: Readonly<Record<Ladder, Tiers>> = {
  STANDARD: { below: 5, from: 10 }, // 6.72-O(a)(1) and (2)
  PENNY: { below: 1, from: 5 }, // 6.72-O(a)(3)(B) and (C)
  ALL_PENNY: { below: 1, from: 1 }, // 6.72-O(a)(3)(A)
};

/** 6.72-O(a)(3)(A) names these, so nothing loaded or listed changes their ladder. */
export const ALL_PENNY_CLASSES: ReadonlySet<string> = new Set(["IWM", "QQQ", "SPY"]);

export const memberLadder = (symbol: string): Ladder => (ALL_PENNY_CLASSES.has(symbol) ? "ALL_PENNY" : "PENNY");
export const nonMemberLadder = (symbol: string): Ladder => (ALL_PENNY_CLASSES.has(symbol) ? "ALL_PENNY" : "STANDARD");

/** The price being checked picks the tier. */
export const incrementAt = (tiers: Tiers, cents: number): number =>
  cents < TIER_BREAK_CENTS ? tiers.below : tiers.from;

export const isValidCents = (tiers: Tiers, cents: number): boolean =>
  cents > 0 && cents % incrementAt(tiers, cents) === 0;

export const isValidPrice = (tiers: Tiers, price: Price): boolean =>
  price.subCent === "" && isValidCents(tiers, price.cents);

// Every increment divides $3.00, so rounding within a tier never skips the break.
const floorToIncrement = (tiers: Tiers, cents: number): number => cents - (cents % incrementAt(tiers, cents));

/** The highest valid price at or below this one, in cents; null below the lowest increment. */
export const roundDown = (tiers: Tiers, price: Price): number | null => floorToIncrement(tiers, price.cents) || null;

/** The lowest valid price at or above this one, in cents. */
export function roundUp(tiers: Tiers, price: Price): number {
  if (isValidPrice(tiers, price)) return price.cents;
  return floorToIncrement(tiers, price.cents) + incrementAt(tiers, price.cents);
}

/**
 * The valid price `steps` rungs above (or, if negative, below) this one, in cents; null below the lowest.
 * From a price between rungs, the first step reaches the nearest rung in that direction, and no step gives null.
 */
export function step(tiers: Tiers, price: Price, steps: number): number | null {
  if (!Number.isInteger(steps) || Math.abs(steps) > 2 ** 31) {
    throw new PennyError("BAD_INPUT", "The number of steps must be a whole number of at most 2^31.");
  }
  const onRung = isValidPrice(tiers, price);
  if (steps === 0) return onRung ? price.cents : null;
  const rungsBelowBreak = TIER_BREAK_CENTS / tiers.below;
  const floor = floorToIncrement(tiers, price.cents);
  const rung =
    floor < TIER_BREAK_CENTS ? floor / tiers.below : rungsBelowBreak + (floor - TIER_BREAK_CENTS) / tiers.from;
  const target = rung + steps + (steps < 0 && !onRung ? 1 : 0);
  if (target < 1) return null;
  return target < rungsBelowBreak ? target * tiers.below : TIER_BREAK_CENTS + (target - rungsBelowBreak) * tiers.from;
}
