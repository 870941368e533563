import type { VNode } from "preact";
import { ADDING_PARAGRAPHS } from "../../../core/rules/membership/recorded-facts.js";
import { Choice, DayField, Field, ReasonField, SymbolField } from "../../parts/fields.js";
import { provisionName } from "../../words.js";
import { OperationsHead } from "./frame.js";
import { type Recordable, Recorded, Recording } from "./recording.js";

const UNDER = {
  "": "No paragraph",
  ...Object.fromEntries(ADDING_PARAGRAPHS.map((name) => [name.toUpperCase(), provisionName(name)])),
};

const KINDS: readonly [Recordable, ...Recordable[]] = [
  {
    mutation: "addClass",
    name: "Add a class",
    meaning: "For a member, this cancels a pending removal or gives a protection.",
    fields: (symbol) => (
      <>
        <SymbolField defaultValue={symbol} />
        <DayField label="Effective on" />
        <Choice
          label="Under"
          name="under"
          options={UNDER}
          hint="An addition that the exchange made has its paragraph's protection."
          wide
        />
        <Field label="Protected through" name="protectedThrough" type="date" hint="Optional." />
        <ReasonField />
      </>
    ),
  },
  {
    mutation: "removeClass",
    name: "Remove a class",
    meaning: "For a class that is about to join, this cancels the addition.",
    fields: (symbol) => (
      <>
        <SymbolField defaultValue={symbol} />
        <DayField label="Effective on" />
        <ReasonField />
      </>
    ),
  },
];

export function Corrections(): VNode {
  return (
    <>
      <OperationsHead view="Corrections" title="Corrections" />
      <div class="columns even">
        <Recording title="Correct the list" confirm="Record this correction" kinds={KINDS} />
        <Recorded what="corrections" />
      </div>
    </>
  );
}
