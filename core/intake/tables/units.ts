import { quoted } from "../../rules/errors.js";
import type { Layout } from "../formats/format.js";
import { ambiguous, atLine } from "../problems.js";
import type { Row } from "./delimited.js";

const OTHER_UNITS: Partial<Record<Layout["kind"], { named: RegExp; wanted: string }>> = {
  volume: { named: /\b(thousands|millions)\b|(^|\(|\b(in|x) ?)['’]?(1,?)?000(['’]?s\b|\))/i, wanted: "contracts" },
  prices: { named: /(\bin |\()(US )?cents\b/i, wanted: "dollars" },
};

/** A title or a footnote is never read as data, but it can change what every figure means. */
export function refuseOtherUnit(aside: Row, { kind }: Layout): void {
  const units = OTHER_UNITS[kind];
  const cell = units && aside.cells.find((text) => units.named.test(text));
  if (!cell) return;
  const cause = `${quoted(cell)} suggests that the figures are not in ${units.wanted}. Convert them, and remove the remark.`;
  throw atLine(aside.line, ambiguous(cause));
}
