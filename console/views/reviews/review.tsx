import type { VNode } from "preact";
import { type Day, laterOf } from "../../../core/rules/calendar/dates.js";
import { counted } from "../../../core/text/wording.js";
import { linkTo } from "../../address.js";
import { useQuery } from "../../api.js";
import { RankAndPrice, reviewLimits } from "../../charts/rank-and-price.js";
import { graphql, type ResultOf } from "../../graphql.js";
import { ReadingsAdvice } from "../../parts/advice.js";
import { ENTRY_COLUMN, EntryLink, Status } from "../../parts/cells.js";
import { Card, Empty, Facts, Note, PageHead } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import { type Column, Table } from "../../parts/table.js";
import { type JobKey, POLICY, RANKED, type Ranked, type ViewProps } from "../../shapes.js";
import { coreName, inNewYork } from "../../words.js";
import { additionTest, classesIn, type Group, Groups, OUTCOME_COLUMN } from "./groups.js";
import { ReportButton } from "./report-button.js";
import { INITIAL, ReviewTabs, useDecided } from "./review-tabs.js";

const QUERY = graphql(
  `query ($job: JobName!, $period: String!) { decision(job: $job, period: $period) {
  job period day asOf entry recordedAt by supersedes reason notes policy { ...PolicySetting }
  findings { symbol month flag } contested { symbol setting value otherwise }
  evidence { inputs { entry name sha256 } tables { from to priceDay rows { ...Ranked } } }
} }`,
  [POLICY, RANKED],
);
const STALE = graphql(`{ status { stale { entry } } }`);

type Decision = NonNullable<ResultOf<typeof QUERY>["decision"]>;
type InputFile = NonNullable<Decision["evidence"]>["inputs"][number];
type Row = Ranked & Partial<Decision["contested"][number]>;

const CONTESTED_COLUMNS: readonly Column<Row>[] = [
  OUTCOME_COLUMN,
  { title: "Other reading", wraps: true, value: ({ setting, value }) => `${setting}: ${value}` },
  { title: "Outcome then", cell: ({ otherwise }) => otherwise && <Status of={otherwise} /> },
];

const INPUT_COLUMNS: readonly Column<InputFile>[] = [
  {
    title: "File and SHA-256",
    wraps: true,
    value: ({ name }) => name,
    cell: ({ name, sha256 }) => (
      <div class="breakable">
        <div>{name}</div>
        <code title={sha256}>{sha256.slice(0, 12)}</code>
      </div>
    ),
  },
  ENTRY_COLUMN,
];

function groupsOf(
  { job, period, findings, contested, policy }: Decision,
  rows: readonly Ranked[],
): [Group<Row>, ...Group<Row>[]] {
  const flags = new Map(findings.map(({ symbol, flag }) => [symbol, flag]));
  const flag: Column<Row> = { title: "To check", kind: "prose", cell: ({ symbol }) => flags.get(symbol) };
  const group = (id: string, label: string, outcome: string, meaning: string): Group<Row> => {
    const matching = rows.filter((row) => row.outcome === outcome);
    const flagged = matching.some(({ symbol }) => flags.get(symbol));
    return { id, label, meaning, rows: matching, columns: flagged ? [OUTCOME_COLUMN, flag] : undefined };
  };
  const priced = (meaning: string): Group<Row> => group("price", "Kept out by price", "FAILED_PRICE", meaning);
  const all = { id: "all", label: "Whole ranking", meaning: "Every class that the decision saw.", rows };
  if (job === "INITIAL_SELECTION") {
    return [
      group(
        "additions",
        "Selected",
        "ADDED",
        "The most active that were in the pilot or closed below $200, under (a).",
      ),
      priced("Closed at $200 or more, and were not in the pilot."),
      all,
    ];
  }
  const next = Number(period) + 1;
  const questions = policy
    .filter(({ name }) => contested.some(({ setting }) => setting === name))
    .map(({ question }) => question);
  return [
    group(
      "additions",
      "Additions",
      "ADDED",
      `${additionTest(policy)}. Under (b)(1) they join on the first trading day of January ${next}.`,
    ),
    group(
      "removals",
      "Removals",
      "REMOVED",
      `Members outside the top 425. Under (b)(2) they leave on the first trading day of April ${next}.`,
    ),
    group(
      "protected",
      "Protected",
      "PROTECTED",
      "Members outside the top 425 that stay, because they are still protected.",
    ),
    {
      id: "contested",
      label: "Contested",
      meaning: ["Another reading of the rule would treat these differently.", ...questions].join(" "),
      rows: contested.flatMap((other) =>
        rows.filter(({ symbol }) => symbol === other.symbol).map((row) => ({ ...row, ...other })),
      ),
      columns: CONTESTED_COLUMNS,
      exported: {
        setting: (row) => row.setting,
        other_reading: (row) => row.value,
        outcome_then: (row) => row.otherwise && coreName(row.otherwise),
      },
    },
    priced("Active enough to join, but closed at $200 or more."),
    all,
  ];
}

function Basis({ decision }: { decision: Decision }): VNode {
  const { entry, by, recordedAt, supersedes, reason, notes, policy, evidence } = decision;
  const inputs = evidence?.inputs ?? [];
  return (
    <Card title="What it rests on">
      <p>
        Recorded by {by} at {inNewYork(recordedAt)}, in entry <EntryLink entry={entry} />.
        {supersedes && (
          <>
            {" "}
            It supersedes <EntryLink entry={supersedes} />: “{reason}”
          </>
        )}
      </p>
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
      <h3>Readings of the rule</h3>
      <Facts of={policy.map(({ name, value }) => [name, value])} />
      <details>
        <summary>{counted(inputs.length, "input file")}</summary>
        <Table label="Input files" rows={inputs} columns={INPUT_COLUMNS} pageSize={10} />
      </details>
    </Card>
  );
}

function StaleWarning({ entry }: { entry: number }): VNode | null {
  const { data } = useQuery(STALE, {});
  if (!data?.status.stale.some((stale) => stale.entry === entry)) return null;
  return (
    <Note tone="warn" title="Stale.">
      With what is loaded now it would come out differently. It stands until it is{" "}
      <a href={linkTo("/operations/jobs")}>re-run</a>.
    </Note>
  );
}

function Decided({ name, start }: { name: string; start: Day | null }): VNode {
  const key: JobKey =
    name === INITIAL ? { job: "INITIAL_SELECTION", period: "2020" } : { job: "ANNUAL_REVIEW", period: name };
  return (
    <Loaded answer={useQuery(QUERY, key)}>
      {({ decision }) => {
        const table = decision?.evidence?.tables[0];
        if (!decision || !table) return <Undecided />;
        const { from, to, priceDay, rows } = table;
        const on = laterOf(decision.asOf, start ?? decision.asOf);
        const groups = groupsOf(decision, rows);
        const counts = groups.slice(0, -2).map(({ label, rows }) => [label, classesIn(rows)] as const);
        return (
          <>
            <ReadingsAdvice />
            <StaleWarning entry={decision.entry} />
            <Facts
              look="figures"
              of={[
                ...counts,
                ["Decided for", decision.day],
                ["Volume from", from],
                ["Volume to", to],
                ["Closes of", priceDay],
              ]}
            />
            <RankAndPrice
              rows={rows}
              on={on}
              priceDay={priceDay}
              limits={name === INITIAL ? [] : reviewLimits(decision.policy)}
            />
            <div class="columns wide-first">
              <Groups groups={groups} on={on} fileName={`review-${name}`} />
              <Basis decision={decision} />
            </div>
          </>
        );
      }}
    </Loaded>
  );
}

const Undecided = (): VNode => (
  <Empty>
    No such review is decided. See the <a href={linkTo("/outlook")}>outlook</a> for the next one, or{" "}
    <a href={linkTo("/operations/jobs")}>what the jobs wait for</a>.
  </Empty>
);

/** The review that the address names, or else the last one held by the day being viewed. */
export function Review({ on, record, subject }: ViewProps): VNode {
  const answer = useDecided();
  const { initial, reviews = [] } = answer.data ?? {};
  const name =
    subject || (reviews.findLast(({ day }) => day <= on)?.period ?? (initial ? INITIAL : reviews[0]?.period));
  return (
    <>
      <PageHead title={name === INITIAL ? "Initial selection" : name ? `Annual review of ${name}` : "Reviews"}>
        {name && reviews.some(({ period }) => period === name) && <ReportButton key={name} year={name} />}
      </PageHead>
      <ReviewTabs decided={answer.data} current={name ?? ""} />
      <Loaded answer={answer}>{() => (name ? <Decided name={name} start={record.start} /> : <Undecided />)}</Loaded>
    </>
  );
}
