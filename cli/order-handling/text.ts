import type {
  AllocationResult,
  AuctionRelease,
  AuctionResult,
  ReleaseStep,
} from "../../core/rules/order-handling/index.js";
import { thousands } from "../../core/text/wording.js";
import { type Cell, table } from "../output.js";

function withFindings(
  answer: string[],
  result: { notes: string[]; compared: boolean },
  headers: string[],
  differences: Cell[][],
): string {
  const verdict = differences.length
    ? `What happened differs from the rule:\n${table(headers, differences)}`
    : "No differences from what happened.";
  const notes = result.notes.map((text) => `Note: ${text}`).join("\n");
  return [...answer, result.compared ? verdict : "", notes].filter(Boolean).join("\n\n");
}

export function allocationText(result: AllocationResult): string {
  const fills = result.fills.map(({ id, quantity, basis, provision }) => [id, quantity, basis, provision]);
  const answer = [
    fills.length ? table(["Entry", "Contracts", "Basis", "Rule"], fills) : "No fills.",
    `Unfilled: ${thousands(result.unfilled)}. Wording: ${result.wording}.`,
  ];
  const differences = result.differences.map(({ id, expected, actual, provision }) => [
    id,
    expected,
    actual,
    provision,
  ]);
  return withFindings(answer, result, ["Entry", "Expected", "Actual", "Rule"], differences);
}

function releaseText({ cancelled, groups, unplaced }: AuctionRelease): string {
  const listed = (steps: ReleaseStep[]): string =>
    steps.map(({ id, type, target }) => (target ? `${id} (${type} ${target})` : id)).join(", ") || "none";
  return [
    "Order of release:",
    `  Cancelled as no longer eligible, 6.64P-O(f)(1): ${listed(cancelled)}`,
    ...groups.flatMap(({ group, provision, checks, steps }) => [
      `  Group ${group}, ${provision}: ${listed(steps)}`,
      ...(steps.length
        ? [`    Checks: ${checks?.join(", ") ?? "left out of the filing, as is the sequence of its orders"}`]
        : []),
    ]),
    ...(unplaced.length ? [`  Given no place: ${listed(unplaced)}`] : []),
  ].join("\n");
}

export function auctionText(result: AuctionResult): string {
  const outcomes = result.outcomes.map(({ id, outcome, provision, reason, cancels }) => [
    id,
    outcome,
    provision,
    cancels.length ? `${reason} Cancelled: ${cancels.join(", ")}.` : reason,
  ]);
  const answer = [table(["Message", "Outcome", "Rule", "Why"], outcomes), releaseText(result.release)];
  const differences = result.differences.map(({ id, aspect, expected, actual, provision }) => [
    id,
    aspect,
    expected,
    actual,
    provision,
  ]);
  return withFindings(answer, result, ["Message", "Aspect", "Expected", "Actual", "Rule"], differences);
}
