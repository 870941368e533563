import type { VNode } from "preact";
import { counted } from "../../../core/text/wording.js";
import { classLink } from "../../address.js";
import { type Answer, ask, both, useQuery } from "../../api.js";
import { graphql, type ResultOf } from "../../graphql.js";
import { DownloadButton, PROVISION_COLUMN, symbolColumn } from "../../parts/cells.js";
import { Badge, Card } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import { type Column, Table } from "../../parts/table.js";
import { symbolBefore } from "../../renames.js";
import { LADDER_TITLES } from "../../words.js";
import type { Ahead } from "./upcoming.js";

const QUERY = graphql(
  `query ($on: Date) { members(on: $on) { symbol ladder since provision protectedThrough } record { warnings(on: $on) } }`,
);
const EXPORT = graphql(`query ($on: Date, $format: ExportFormat) { text: exportMembers(on: $on, format: $format) }`);
type Member = ResultOf<typeof QUERY>["members"][number];

const COLUMNS: readonly Column<Member>[] = [
  symbolColumn(),
  { title: "Increments", minor: true, value: ({ ladder }) => LADDER_TITLES[ladder] },
  { title: "Since", value: ({ since }) => since },
  PROVISION_COLUMN,
  { title: "Protected through", minor: true, wraps: true, value: ({ protectedThrough }) => protectedThrough },
];

function leavingColumn({ changes, renames }: Ahead, on: string): Column<Member> {
  // Reversed, so that the first of a class's removals is the one kept.
  const removals = changes.filter(({ action }) => action === "REMOVE").reverse();
  const days = new Map(
    removals.map(({ symbol, effective }) => [symbolBefore(renames, symbol, effective, on), effective]),
  );
  return { title: "Out from", minor: true, value: ({ symbol }) => days.get(symbol) ?? null };
}

interface Props {
  on: string;
  ahead: Answer<Ahead>;
}

export function Members({ on, ahead }: Props): VNode {
  const answer = useQuery(QUERY, { on });
  const provisional = Boolean(answer.data?.record.warnings.length);
  // A saved file leaves the page's warning behind, so its name carries it.
  const suffix = provisional ? `${on}-provisional` : on;
  const exported = async (format: "CSV" | "CBOE"): Promise<string> => (await ask(EXPORT, { on, format })).text;
  return (
    <Card
      title="Members"
      tools={provisional && <Badge tone="warn">Provisional</Badge>}
      note={answer.data && `${counted(answer.data.members.length, "class", "classes")} on ${on}`}
    >
      <Loaded answer={both(answer, ahead)}>
        {([{ members }, later]) => (
          <Table
            label="Members"
            rows={members}
            columns={[...COLUMNS, leavingColumn(later, on)]}
            empty="No class is in the program on this day. Choose another date."
            search={{
              label: "Search members",
              text: ({ symbol }) => symbol,
              elsewhere: (symbol) => <a href={classLink(symbol)}>Ask why.</a>,
            }}
            tools={
              <>
                <DownloadButton label="Download CSV" name={`members-${suffix}.csv`} text={() => exported("CSV")} />
                <DownloadButton label="Cboe layout" name={`members-cboe-${suffix}.csv`} text={() => exported("CBOE")} />
              </>
            }
          />
        )}
      </Loaded>
    </Card>
  );
}
