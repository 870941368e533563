import type { VNode } from "preact";
import { ActionButton } from "../../actions.js";
import { useQuery } from "../../api.js";
import { graphql } from "../../graphql.js";
import { Choice, ReasonField } from "../../parts/fields.js";
import { Badge, Card, Note } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import { type Column, Table } from "../../parts/table.js";
import { POLICY, type PolicySetting } from "../../shapes.js";
import { OperationsHead } from "./frame.js";

const QUERY = graphql(`{ record { readings advice } policy { ...PolicySetting } }`, [POLICY]);

const SETS = [
  {
    readings: "PRACTICE",
    name: "practice",
    meaning:
      "What the market's quotes show, and the one recommended. The price test takes the close of the first trading day after the window, and protection is tested at removal. (c) takes effect on the month's second trading day, where the text says the first.",
  },
  {
    readings: "LITERAL",
    name: "literal",
    meaning:
      "The text alone. The price test takes the window's last close, protection is tested at the review, and (c) takes effect on the month's first trading day.",
  },
] as const;

const COLUMNS: readonly Column<PolicySetting>[] = [
  { title: "Setting", minor: true, cell: ({ name }) => <code>{name}</code> },
  { title: "Question", kind: "prose", cell: ({ question }) => question },
  {
    title: "Value",
    wraps: true,
    cell: ({ value }) => value,
  },
  {
    title: "Actions",
    kind: "actions",
    cell: ({ name, value, values, question }) => (
      <ActionButton label="Change" of={name} mutation="setPolicy" about={{ name }}>
        <Choice
          label="New value"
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

export function Policy(): VNode {
  return (
    <>
      <OperationsHead view="Policy" title="Policy" />
      <Loaded answer={useQuery(QUERY, {})}>
        {({ record, policy }) => (
          <>
            <Card title="Readings of the rule" note="A change applies to jobs that are not yet decided.">
              {record.advice && (
                <Note tone="warn">
                  Nobody has chosen yet. Until someone does, the market may differ from this record.
                </Note>
              )}
              {!record.readings && <Note>The settings below are a mixture of the two sets.</Note>}
              <ul class="items">
                {SETS.map(({ readings, name, meaning }) => (
                  <li key={name}>
                    <div class="row">
                      <h3>{name}</h3>
                      {readings === record.readings && <Badge tone="good">In force</Badge>}
                      {(readings !== record.readings || record.advice) && (
                        <ActionButton label="Use" of={name} mutation="useReadings" about={{ readings }}>
                          <ReasonField optional />
                        </ActionButton>
                      )}
                    </div>
                    {meaning}
                  </li>
                ))}
              </ul>
            </Card>
            <Card title="Each setting">
              <Table label="Settings" rows={policy} columns={COLUMNS} />
            </Card>
          </>
        )}
      </Loaded>
    </>
  );
}
