import type { VNode } from "preact";
import { LADDER_NAMES } from "../../../core/rules/increments/ladders.js";
import { describeLadder } from "../../../core/text/wording.js";
import { Choice, DayField, Field, ReasonField, SymbolField } from "../../parts/fields.js";
import { OperationsHead } from "./frame.js";
import { type Recordable, Recorded, Recording } from "./recording.js";

const withOther =
  (label: string, name: string) =>
  (symbol: string): VNode => (
    <>
      <SymbolField defaultValue={symbol} />
      <SymbolField label={label} name={name} />
      <DayField label="Effective on" />
      <ReasonField optional />
    </>
  );

const exitFields = (symbol: string, day: string): VNode => (
  <>
    <SymbolField defaultValue={symbol} />
    <DayField label="Effective on" defaultValue={day} />
    <Field label="Last expiration" name="lastExpiration" type="date" hint="If it is known." />
    <ReasonField optional />
  </>
);

const UNTIL_EXPIRY =
  "Under (f), a member stays in until its last series expires. Record it again once that day is known.";

const KINDS: readonly [Recordable, ...Recordable[]] = [
  {
    mutation: "recordCorporateAction",
    name: "Corporate action",
    meaning: "Under (e), if one of the two classes is a member, the other joins.",
    fields: withOther("Other class", "other"),
  },
  {
    mutation: "recordRename",
    name: "Change of symbol",
    meaning: "The class keeps its membership and its volume.",
    fields: withOther("New symbol", "newSymbol"),
  },
  { mutation: "recordDelisting", name: "Delisting", meaning: UNTIL_EXPIRY, fields: exitFields },
  { mutation: "recordIneligibility", name: "Ineligibility", meaning: UNTIL_EXPIRY, fields: exitFields },
  {
    mutation: "recordEligibility",
    name: "Eligible again",
    meaning: "Ends a delisting or ineligibility, so that the jobs can add the class.",
    fields: (symbol) => (
      <>
        <SymbolField defaultValue={symbol} />
        <DayField label="Effective on" />
        <ReasonField optional />
      </>
    ),
  },
  {
    mutation: "recordClosure",
    name: "Unscheduled market closure",
    meaning: "That day's jobs and changes move with the calendar.",
    fields: () => (
      <>
        <DayField label="Closed on" />
        <ReasonField />
      </>
    ),
  },
  {
    mutation: "recordIncrement",
    name: "Increments under another rule",
    meaning: "For a product whose increments do not come from the program.",
    fields: (symbol) => (
      <>
        <SymbolField label="Root" name="root" defaultValue={symbol} />
        <DayField label="From" name="from" />
        <Field label="Through (optional)" name="to" type="date" hint="To end a row, give it again from the same day." />
        <Choice
          label="Increments"
          name="ladder"
          options={Object.fromEntries(LADDER_NAMES.map((name) => [name, describeLadder(name)]))}
          wide
        />
        <Field label="Source" name="source" hint="The rule or filing that sets them." required wide />
      </>
    ),
  },
];

export function Events(): VNode {
  return (
    <>
      <OperationsHead view="Events" title="Events" />
      <div class="columns even">
        <Recording title="Record an event" confirm="Record this event" kinds={KINDS} />
        <Recorded what="events" />
      </div>
    </>
  );
}
