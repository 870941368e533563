import type { VNode } from "preact";
import { ActionForm, WithdrawButton } from "../../actions.js";
import { setParameters, useParameter } from "../../address.js";
import { useQuery } from "../../api.js";
import { graphql, type ResultOf } from "../../graphql.js";
import type { Mutation } from "../../mutations.js";
import { ENTRY_COLUMN } from "../../parts/cells.js";
import { Choice } from "../../parts/fields.js";
import { Card } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import { type Column, Table } from "../../parts/table.js";

/** One thing that an operator can record. */
export interface Recordable {
  mutation: Mutation;
  name: string;
  meaning: string;
  /** `symbol` and `day` are what the link to the form filled in, or empty. */
  fields(symbol: string, day: string): VNode;
}

interface RecordingProps {
  title: string;
  confirm: string;
  kinds: readonly [Recordable, ...Recordable[]];
}

export function Recording({ title, confirm, kinds }: RecordingProps): VNode {
  const [chosen, symbol, day] = [useParameter("kind"), useParameter("symbol"), useParameter("day")];
  const kind = kinds.find(({ mutation }) => mutation === chosen) ?? kinds[0];
  return (
    <Card title={title}>
      <Choice
        label="Kind"
        name="kind"
        hint={kind.meaning}
        options={Object.fromEntries(kinds.map(({ mutation, name }) => [mutation, name]))}
        value={kind.mutation}
        onChoose={(mutation) => setParameters({ kind: mutation })}
      />
      <ActionForm key={kind.mutation} mutation={kind.mutation} confirm={confirm}>
        {kind.fields(symbol, day)}
      </ActionForm>
    </Card>
  );
}

const EVENTS = graphql(`{ events { id entry type date summary } }`);
type RecordedEvent = ResultOf<typeof EVENTS>["events"][number];

const COLUMNS: readonly Column<RecordedEvent>[] = [
  { title: "Day", value: ({ date }) => date },
  { title: "What", kind: "prose", cell: ({ summary }) => summary },
  ENTRY_COLUMN,
  { title: "Actions", kind: "actions", cell: ({ id, summary }) => <WithdrawButton id={id} summary={summary} /> },
];

export function Recorded({ what }: { what: "events" | "corrections" }): VNode {
  return (
    <Card title={`Standing ${what}`} note="Withdraw one that was recorded in error.">
      <Loaded answer={useQuery(EVENTS, {})}>
        {({ events }) => (
          <Table
            label={`Standing ${what}`}
            rows={events.filter(({ type }) => (type === "CORRECTION") === (what === "corrections")).reverse()}
            columns={COLUMNS}
            pageSize={15}
            search={{ label: `Search ${what}`, text: ({ date, summary }) => `${date} ${summary}` }}
            empty="There are none. Those that you record appear here."
          />
        )}
      </Loaded>
    </Card>
  );
}
