// Callers in plain JavaScript get no help from the types, so each argument is checked here.
import { type Day, parseDay } from "../core/rules/calendar/dates.js";
import { type ParsedSymbol, parseSymbol } from "../core/rules/classes/symbols.js";
import { PennyError } from "../core/rules/errors.js";
import { type Price, parsePrice } from "../core/rules/increments/price.js";

/** A timer set for longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** The most that decimal text can say: twelve digits of dollars. */
const MOST_CENTS = 99_999_999_999_999;

const shown = (value: unknown): string =>
  typeof value === "number" ? `the number ${value}` : value === null ? "null" : `of type ${typeof value}`;

export function symbolArgument(symbol: unknown): string {
  if (typeof symbol === "string") return symbol;
  throw new PennyError("BAD_SYMBOL", `A symbol is text, and this is ${shown(symbol)}.`);
}

/** The parts of a class, a root or a series. */
export const symbolParts = (symbol: string): ParsedSymbol => parseSymbol(symbolArgument(symbol));

/** A Date is refused: which day it means depends on a time zone. */
export function dayArgument(on: unknown): Day {
  if (typeof on === "string") return parseDay(on);
  throw new PennyError("BAD_DATE", `A day is text such as "2021-01-04", and this is ${shown(on)}.`);
}

export function priceArgument(price: unknown): Price {
  if (typeof price === "string") return parsePrice(price);
  const how = 'Give decimal text such as "8.20", or give 820 to a method whose name ends in Cents.';
  throw new PennyError("BAD_PRICE", `The price is ${shown(price)}. ${how}`);
}

export function centsArgument(cents: number): number {
  if (Number.isInteger(cents) && cents >= 0 && cents <= MOST_CENTS) return cents;
  throw notCents(cents);
}

const notCents = (cents: unknown): PennyError =>
  new PennyError("BAD_PRICE", `Cents are a whole number of zero or more, such as 820, and this is ${shown(cents)}.`);

export const isTimerDelay = (ms: number): boolean => ms >= 1 && ms <= LONGEST_TIMER_MS;
