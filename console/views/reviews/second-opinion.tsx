import type { VNode } from "preact";
import { linkTo } from "../../address.js";
import { useQuery } from "../../api.js";
import { graphql, type ResultOf } from "../../graphql.js";
import { ChangeBadge, Status, symbolColumn } from "../../parts/cells.js";
import { Card, Facts, PageHead, Warnings } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import { type Column, Table } from "../../parts/table.js";
import { dollars, provisionName } from "../../words.js";
import { ReviewTabs, useDecided } from "./review-tabs.js";

const CALLED = graphql(`fragment Called on ForecastChange { effective action symbol rank close flag }`);
const QUERY = graphql(
  `{ secondOpinion {
  changes { effective action symbol verdict paragraph detail } unmet { ...Called } forecast { ...Called } warnings
} }`,
  [CALLED],
);

type Called = ResultOf<typeof CALLED>;
type Matched = ResultOf<typeof QUERY>["secondOpinion"]["changes"][number];

const CHANGE: readonly Column<Called | Matched>[] = [
  symbolColumn(),
  { title: "Effective", value: ({ effective }) => effective },
  {
    title: "Change",
    value: ({ action }) => action,
    cell: ({ action }) => <ChangeBadge action={action} renewal={false} />,
  },
];

const MATCHED: readonly Column<Matched>[] = [
  ...CHANGE.map((column) => ({ ...column, minor: column.title === "Change" })),
  {
    title: "Under",
    wraps: true,
    value: ({ paragraph, verdict }) => paragraph ?? verdict,
    cell: ({ paragraph, verdict }) => (paragraph ? provisionName(paragraph) : <Status of={verdict} />),
  },
  { title: "Why", kind: "prose", minor: true, cell: ({ detail }) => detail },
];

const CALLED_FOR: readonly Column<Called>[] = [
  ...CHANGE,
  { title: "Rank", kind: "number", value: ({ rank }) => rank },
  { title: "Close", kind: "number", minor: true, cell: ({ close }) => dollars(close) },
  { title: "To check", kind: "prose", minor: true, cell: ({ flag }) => flag },
];

export function SecondOpinion(): VNode {
  return (
    <>
      <PageHead
        title="Second opinion"
        lead={
          <>
            The followed lists against the rule, wherever <a href={linkTo("/operations/coverage")}>volume and closes</a>{" "}
            are loaded. It changes no answer.
          </>
        }
      />
      <ReviewTabs decided={useDecided().data} current="second-opinion" />
      <Loaded answer={useQuery(QUERY, {})}>
        {({ secondOpinion: { changes, unmet, forecast, warnings } }) => {
          const count = (verdict: Matched["verdict"]): number =>
            changes.filter((change) => change.verdict === verdict).length;
          return (
            <>
              <Warnings of={warnings} />
              <Facts
                look="figures"
                of={[
                  ["Matched", count("MATCHED")],
                  ["Unexplained", count("UNEXPLAINED")],
                  ["Unchecked", count("UNCHECKED")],
                  ["Not published", unmet.length],
                  ["Forecast", forecast.length],
                ]}
              />
              <Card
                title="Published changes"
                note="The latest first. Unchecked: a job that might account for it has no data."
              >
                <Table
                  label="Published changes"
                  rows={changes.toReversed()}
                  columns={MATCHED}
                  pageSize={15}
                  empty="The lists have not changed since the first."
                  search={{
                    label: "Search by class or date",
                    text: ({ symbol, effective }) => `${symbol} ${effective}`,
                  }}
                />
              </Card>
              {unmet.length > 0 && (
                <Card title="Called for by a review, and not published">
                  <Table label="Not published" rows={unmet} columns={CALLED_FOR} pageSize={10} />
                </Card>
              )}
              <Card title="Forecast for January and April">
                <Table
                  label="Forecast"
                  rows={forecast}
                  columns={CALLED_FOR}
                  pageSize={15}
                  empty="What is loaded calls for no change."
                />
              </Card>
            </>
          );
        }}
      </Loaded>
    </>
  );
}
