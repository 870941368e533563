import { PennyError, quoted } from "../errors.js";

/** An exact, non-negative decimal: whole cents, and whatever digits follow them. */
export interface Price {
  readonly cents: number;
  /** Digits beyond the cent, without trailing zeros: "5" for 2.995, "" for 2.99. */
  readonly subCent: string;
}

const DECIMAL = /^(\d{0,12})(?:\.(\d{0,40}))?$/;

export function tryParsePrice(text: string): Price | null {
  const match = DECIMAL.exec(text);
  if (!match) return null;
  const [, whole = "", fraction = ""] = match;
  if (whole === "" && fraction === "") return null;
  return {
    cents: Number(whole) * 100 + Number(fraction.slice(0, 2).padEnd(2, "0")),
    subCent: fraction.length > 2 ? fraction.slice(2).replace(/0+$/, "") : "",
  };
}

export function parsePrice(text: string): Price {
  const price = tryParsePrice(text.trim());
  if (price) return price;
  throw new PennyError("BAD_PRICE", `${quoted(text)} is not a price. Write a decimal of zero or more, such as 2.95.`);
}

export const priceOfCents = (cents: number): Price => ({ cents, subCent: "" });

export function formatCents(cents: number): string {
  const remainder = cents % 100;
  return `${(cents - remainder) / 100}.${remainder < 10 ? "0" : ""}${remainder}`;
}

/** At least two places, and more only where the price has them. */
export const formatPrice = (price: Price): string => formatCents(price.cents) + price.subCent;

export function comparePrices(a: Price, b: Price): number {
  return a.cents - b.cents || (a.subCent < b.subCent ? -1 : a.subCent > b.subCent ? 1 : 0);
}

/** `a - b` as signed decimal text. */
export function priceDifference(a: Price, b: Price): string {
  const places = Math.max(a.subCent.length, b.subCent.length);
  const scaled = (price: Price): bigint => BigInt(price.cents + price.subCent.padEnd(places, "0"));
  const difference = scaled(a) - scaled(b);
  const digits = (difference < 0n ? -difference : difference).toString().padStart(places + 3, "0");
  const text = `${digits.slice(0, -places - 2)}.${digits.slice(-places - 2)}`;
  return (difference < 0n ? "-" : "") + text.replace(/(\.\d\d\d*?)0+$/, "$1");
}
