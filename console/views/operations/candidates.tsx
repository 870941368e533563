import type { VNode } from "preact";
import { thousands } from "../../../core/text/wording.js";
import { ActionButton, WithdrawButton } from "../../actions.js";
import { useQuery } from "../../api.js";
import { graphql, type ResultOf } from "../../graphql.js";
import { ENTRY_COLUMN, PROVISION_COLUMN, RANK_COLUMNS, Status, symbolColumn } from "../../parts/cells.js";
import { Field, ReasonField } from "../../parts/fields.js";
import { Card, Facts, Prose, Warnings } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import { type Column, Table } from "../../parts/table.js";
import { dollars, inWords, provisionName } from "../../words.js";
import { OperationsHead } from "./frame.js";

const QUERY = graphql(`{
  candidates { symbol provision period ruleDay status joins rank volume close flag entry: verdictEntry }
}`);
type Candidate = ResultOf<typeof QUERY>["candidates"][number];

function Verdicts({ symbol, period, provision, ruleDay, joins, rank, volume, close, flag }: Candidate): VNode {
  const context = (
    <div class="wide stack tight">
      <p>
        <Prose
          text={`The screen of ${period} found ${symbol} eligible: ${provisionName(provision)}. The rule's day for it is ${ruleDay}.`}
        />
      </p>
      <Facts
        look="figures"
        of={[
          ["Rank", rank],
          ["Contracts", volume && thousands(volume)],
          ["Close", dollars(close)],
        ]}
      />
      <Warnings of={flag ? [flag] : []} />
    </div>
  );
  return (
    <>
      <ActionButton label="Approve" of={symbol} mutation="approveCandidate" about={{ symbol, period }}>
        {context}
        <Field
          label="Joins on (optional)"
          name="on"
          type="date"
          min={joins ?? undefined}
          hint={`Left blank: ${joins}.`}
        />
        <ReasonField optional />
      </ActionButton>
      <ActionButton label="Decline" of={symbol} mutation="declineCandidate" about={{ symbol, period }}>
        {context}
        <ReasonField />
      </ActionButton>
    </>
  );
}

const FOUND: readonly Column<Candidate>[] = [
  symbolColumn(),
  { title: "Screen", value: ({ period }) => period },
  ...[PROVISION_COLUMN, ...RANK_COLUMNS].map((column) => ({ ...column, minor: true })),
];

const AWAITING: readonly Column<Candidate>[] = [
  ...FOUND,
  { title: "Would join", minor: true, value: ({ joins }) => joins },
  { title: "To check", kind: "prose", minor: true, cell: ({ flag }) => flag },
  { title: "Actions", kind: "actions", cell: (candidate) => <Verdicts {...candidate} /> },
];

const SETTLED: readonly Column<Candidate>[] = [
  ...FOUND.map((column) => (column.title === "Screen" ? { ...column, minor: true } : column)),
  { title: "Status", value: ({ status }) => status, cell: ({ status }) => <Status of={status} /> },
  { title: "Joins", minor: true, value: ({ joins }) => joins },
  ENTRY_COLUMN,
  {
    title: "Actions",
    kind: "actions",
    cell: ({ entry, status, symbol }) =>
      entry && <WithdrawButton id={`${entry}`} summary={`${inWords(status)} ${symbol}`} />,
  },
];

export function Candidates(): VNode {
  return (
    <>
      <OperationsHead view="Candidates" title="Candidates" />
      <Loaded answer={useQuery(QUERY, {})}>
        {({ candidates }) => {
          const latestFirst = candidates.toSorted((a, b) => b.period.localeCompare(a.period));
          return (
            <>
              <Card
                title="Awaiting approval"
                note="The exchange may add a newly listed class under (c), or a fast-growing one under (d). It need not."
              >
                <Table
                  label="Awaiting approval"
                  rows={latestFirst.filter(({ status }) => status === "AWAITING")}
                  columns={AWAITING}
                  empty="No candidate awaits approval. The next screen runs on the first trading day of the month."
                />
              </Card>
              <Card
                title="Settled"
                note="Overtaken: it joined another way, was delisted, or a later screen lists it again."
              >
                <Table
                  label="Settled candidates"
                  rows={latestFirst.filter(({ status }) => status !== "AWAITING")}
                  columns={SETTLED}
                  pageSize={15}
                  search={{ label: "Search by class or month", text: ({ symbol, period }) => `${symbol} ${period}` }}
                  empty="Candidates appear here once they are approved, declined or overtaken."
                />
              </Card>
            </>
          );
        }}
      </Loaded>
    </>
  );
}
