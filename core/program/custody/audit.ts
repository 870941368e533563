import type { Body, Entry } from "../../ledger/entry.js";
import { counted, describeDecision, describeEvent } from "../../text/wording.js";

/** An entry as the audit trail shows it. */
export interface AuditEntry {
  position: number;
  type: Body["type"];
  recordedAt: string;
  by: string;
  summary: string;
  reason: string | null;
  hash: string;
}

export function describeEntry({ body }: Entry): string {
  switch (body.type) {
    case "import":
      return `Imported ${body.file.name}: ${body.stored.kind}, ${counted(body.file.rows, "row")}`;
    case "decision": {
      const { decision, supersedes } = body;
      const again = supersedes ? `, superseding entry ${supersedes}` : "";
      return `${decision.job} ${decision.period}${again}: ${describeDecision(decision)}`;
    }
    case "adoption":
      return `Adopted ${counted(body.adoption.members.length, "class", "classes")} from ${body.file.name}, as of ${body.adoption.on}`;
    case "verdict": {
      const { symbol, period, joins } = body.verdict;
      return `${joins ? "Approved" : "Declined"} ${symbol}, a candidate of ${period}${joins ? `, for ${joins}` : ""}`;
    }
    case "event":
      return describeEvent(body.event);
    case "closure":
      return `The market is closed on ${body.date}`;
    case "increment":
      return `${body.increment.root} quotes on the ${body.increment.ladder} ladder from ${body.increment.from}`;
    case "amendment":
      return `Correction: ${body.amendment.action} ${body.amendment.symbol} on ${body.amendment.on}`;
    case "withdrawal":
      return `Withdrew ${body.id.includes(".") ? "row" : "entry"} ${body.id}`;
    case "policy":
      return `Set ${body.name} to ${body.value}`;
    case "example":
      return "Marked this record as a fictional example";
  }
}

export function auditEntry(entry: Entry): AuditEntry {
  const { position, recordedAt, by, hash, body } = entry;
  const reason = "reason" in body ? body.reason : null;
  return { position, type: body.type, recordedAt, by, summary: describeEntry(entry), reason, hash };
}
