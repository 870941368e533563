import type { Command } from "commander";
import type { CaseFile, CheckedCase } from "../../core/intake/formats/order-cases.js";
import { PennyError } from "../../core/rules/errors.js";
import { someOf } from "../../core/text/wording.js";
import { type CommonOptions, command } from "../command.js";
import { EXIT, note, print, report } from "../output.js";
import { allocationText, auctionText } from "./text.js";

interface Compared {
  id: string | null;
  compared: boolean;
  notes: string[];
  differences: unknown[];
}

function reportOne<Result extends Compared>(
  checked: CheckedCase<Result>,
  options: CommonOptions,
  forPeople: (result: Result) => string,
): number {
  if ("error" in checked) throw new PennyError(checked.error.code, checked.error.message);
  report(options, checked.result, forPeople);
  return checked.result.differences.length > 0 ? EXIT.difference : EXIT.done;
}

/** Prints each case as it is checked, so that the results of a large file are never all in memory. */
function reportBatch<Result extends Compared>(
  file: CaseFile,
  cases: Iterable<CheckedCase<Result>>,
  options: CommonOptions,
  forPeople: (result: Result) => string,
): number {
  const tally = { cases: 0, matching: 0, differing: 0, notCompared: 0, refused: 0 };
  const notedLines: string[] = [];
  if (options.json) print('{"results": [');
  for (const checked of cases) {
    tally.cases += 1;
    if (options.json) {
      const entry = "error" in checked ? checked : { line: checked.line, ...checked.result };
      print(JSON.stringify(entry) + (tally.cases < file.cases.length ? "," : ""));
    }
    if ("error" in checked) {
      tally.refused += 1;
      note(`Error: ${checked.error.message}`);
      continue;
    }
    const { line, result } = checked;
    const verdict = !result.compared ? "notCompared" : result.differences.length > 0 ? "differing" : "matching";
    tally[verdict] += 1;
    if (verdict === "matching" && result.notes.length > 0) notedLines.push(`line ${line}`);
    if (!options.json && verdict !== "matching") {
      print(`== Line ${line}${result.id ? `: ${result.id}` : ""}\n${forPeople(result)}\n`);
    }
  }
  print(
    options.json
      ? `], "summary": ${JSON.stringify(tally)}}`
      : `Cases: ${tally.cases}. Matching: ${tally.matching}. Differing: ${tally.differing}. ` +
          `Without "actual": ${tally.notCompared}. Refused: ${tally.refused}.`,
  );
  // A note may say that part of a case was not compared, which a bare count would pass off as agreement.
  if (!options.json && notedLines.length > 0) {
    print(`Matching, but with notes that --json shows: ${someOf(notedLines)}.`);
  }
  if (tally.refused > 0) return EXIT.badInput;
  return tally.differing > 0 ? EXIT.difference : EXIT.done;
}

async function checkFile<Input, Result extends Compared>(
  path: string,
  options: CommonOptions,
  check: (input: Input) => Result,
  forPeople: (result: Result) => string,
): Promise<void> {
  const { checkCases, readOrderCases } = await import("../../core/intake/formats/order-cases.js");
  const file = await readOrderCases(path);
  const cases = checkCases(file, check);
  if (file.batch) process.exitCode = reportBatch(file, cases, options, forPeople);
  else for (const only of cases) process.exitCode = reportOne(only, options, forPeople);
}

const ABOUT_FILES = `
FILE is one JSON case, or many as JSON Lines or a JSON array; - reads standard input. With "actual", what really
happened, a difference exits 1. The record is never opened. The rule has been amended since the filing that this
follows: see docs/order-handling.md.`;

const ALLOCATION_CASE = `
A case (book is one price level, in ranking order):
  {"quantity": 100,
   "book": [{"id": "A", "role": "firm", "size": 80}, {"id": "L", "role": "lmm", "size": 50}],
   "actual": {"fills": [{"id": "A", "quantity": 60}, {"id": "L", "quantity": 40}]}}
Roles: customer, firm, market-maker, lmm, domm.
Optional, with defaults: atNbbo (true), directed (false), wording (amended; or prior), rounding (down; or nearest, up).`;

const AUCTION_CASE = `
A case (messages in order of arrival):
  {"messages": [{"id": "o1", "phase": "before", "type": "order"},
                {"id": "c1", "phase": "auction", "type": "cancel", "target": "o1"}],
   "actual": {"outcomes": [{"id": "c1", "outcome": "deferred"}]}}
Phases: before, auction, transition. Types: order, quote, cancel, replace, modify.
A quote needs marketMaker, port and side. During the transition, targetTransitioned says that an order has moved.
Optional on an order, with defaults: priority (2), beforeHalt (false), eligible (true), filledInAuction (false).`;

export function registerOrderChecks(cli: Command): void {
  const rules = () => import("../../core/rules/order-handling/index.js");

  command(
    cli,
    "allocate <file>",
    "Check how an order is shared out, under NYSE Arca Rule 6.76A(a)(1)(A)",
    "penny allocate examples/order-handling/allocation.json",
    "penny allocate examples/order-handling/allocations.jsonl --json",
  )
    .addHelpText("after", `${ALLOCATION_CASE}\n${ABOUT_FILES}`)
    .action(async (path: string, options: CommonOptions) =>
      checkFile(path, options, (await rules()).allocate, allocationText),
    );

  command(
    cli,
    "auction <file>",
    "Check how messages around an auction are handled, under NYSE Arca Rule 6.64P-O(e) and (f)",
    "penny auction examples/order-handling/auction.json",
    "penny auction examples/order-handling/auctions.jsonl --json",
  )
    .addHelpText("after", `${AUCTION_CASE}\n${ABOUT_FILES}`)
    .action(async (path: string, options: CommonOptions) =>
      checkFile(path, options, (await rules()).processAuction, auctionText),
    );
}
