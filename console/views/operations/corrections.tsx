import type { VNode } from "preact";
import { ActionButton } from "../../actions.js";
import { useQuery } from "../../api.js";
import { graphql } from "../../graphql.js";
import { Choice, DayField, Field, ReasonField, SymbolField } from "../../parts/fields.js";
import { Card } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import { type Column, Table } from "../../parts/table.js";
import { POLICY, type PolicySetting } from "../../shapes.js";
import { OperationsHead } from "./frame.js";
import { type Recordable, Recorded, Recording } from "./recording.js";

const QUERY = graphql(`{ policy { ...PolicySetting } }`, [POLICY]);

const KINDS: readonly [Recordable, ...Recordable[]] = [
  {
    mutation: "addClass",
    name: "Add a class",
    meaning: "For a member, this cancels a pending removal or gives a protection.",
    fields: (symbol) => (
      <>
        <SymbolField defaultValue={symbol} />
        <DayField label="Effective on" />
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

const POLICY_COLUMNS: readonly Column<PolicySetting>[] = [
  { title: "Setting", minor: true, cell: ({ name }) => <code>{name}</code> },
  { title: "Question", kind: "prose", cell: ({ question }) => question },
  {
    title: "Reading",
    wraps: true,
    cell: ({ value, values }) => (value === values[0] ? value : `${value} (not the default)`),
  },
  {
    title: "Actions",
    kind: "actions",
    cell: ({ name, value, values, question }) => (
      <ActionButton label="Change" of={name} mutation="setPolicy" about={{ name }}>
        <Choice
          label="New reading"
          name="value"
          hint={`${question} It is now ${value}.`}
          options={Object.fromEntries(values.filter((other) => other !== value).map((other) => [other, other]))}
          wide
        />
        <ReasonField optional />
      </ActionButton>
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
      <Card
        title="Readings of the rule"
        note="Where the rule's text allows two. A change applies to jobs that are not yet decided."
      >
        <Loaded answer={useQuery(QUERY, {})}>
          {({ policy }) => <Table label="Readings" rows={policy} columns={POLICY_COLUMNS} />}
        </Loaded>
      </Card>
    </>
  );
}
