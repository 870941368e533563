import type { VNode } from "preact";
import { useQuery } from "../../api.js";
import { RankAndPrice, reviewLimits } from "../../charts/rank-and-price.js";
import { graphql, type ResultOf } from "../../graphql.js";
import { Facts, Note, PageHead, Warnings } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import type { Column } from "../../parts/table.js";
import { POLICY, type PolicySetting, type ViewProps } from "../../shapes.js";
import { additionTest, type Group, Groups, OUTCOME_COLUMN } from "./groups.js";
import { ReviewTabs, useDecided } from "./review-tabs.js";

const QUERY = graphql(
  `query ($on: Date) { outlook(on: $on) {
  reviewYear from to priceDay warnings rows { symbol rank volume close outcome member placesInside300 placesInside425 }
} policy { ...PolicySetting } }`,
  [POLICY],
);
type Row = ResultOf<typeof QUERY>["outlook"]["rows"][number];

const NEAR_PLACES = 25;

/** A member is measured against the cut-off for removal, and any other class against that for addition. */
const margin = (row: Row): number | null => (row.member ? row.placesInside425 : row.placesInside300);

function describeMargin(row: Row): string | null {
  const places = margin(row);
  if (places === null) return null;
  const cutOff = row.member ? 425 : 300;
  return places === 0 ? `At ${cutOff}` : `${Math.abs(places)} ${places > 0 ? "inside" : "outside"} ${cutOff}`;
}

const COLUMNS: readonly Column<Row>[] = [
  { title: "Margin", kind: "number", minor: true, wraps: true, value: margin, cell: describeMargin },
  { title: "Member", minor: true, value: ({ member }) => (member ? "Yes" : "No") },
  { ...OUTCOME_COLUMN, title: "Would be" },
];

function groupsOf(rows: readonly Row[], policy: readonly PolicySetting[]): [Group<Row>, ...Group<Row>[]] {
  const group = (id: string, label: string, meaning: string, has: (row: Row) => boolean): Group<Row> => ({
    id,
    label,
    meaning,
    rows: rows.filter(has),
    columns: COLUMNS,
  });
  return [
    group("joining", "Would join", `${additionTest(policy)}, so far.`, ({ outcome }) => outcome === "ADDED"),
    group("leaving", "Would leave", "Members outside the top 425 so far.", ({ outcome }) => outcome === "REMOVED"),
    group(
      "near",
      "Near a cut-off",
      `Members within ${NEAR_PLACES} places of 425, and others within ${NEAR_PLACES} of 300.`,
      (row) => Math.abs(margin(row) ?? Infinity) <= NEAR_PLACES,
    ),
    group("all", "Whole ranking", "Every class with volume, and every member.", () => true),
  ];
}

export function Outlook({ on }: ViewProps): VNode {
  const answer = useQuery(QUERY, { on });
  const year = answer.data?.outlook.reviewYear;
  return (
    <>
      <PageHead title={year ? `Outlook for the review of ${year}` : "Outlook"} />
      <ReviewTabs decided={useDecided().data} current="outlook" />
      <Loaded answer={answer}>
        {({ outlook: { from, to, priceDay, warnings, rows }, policy }) => {
          const groups = groupsOf(rows, policy);
          const counts = groups.slice(0, -1).map((group) => [group.label, group.rows.length] as const);
          return (
            <>
              <Note title="Provisional.">
                This is who would join or leave if the review were held on {on}. It decides nothing.
              </Note>
              <Warnings of={warnings} />
              <Facts
                look="figures"
                of={[...counts, ["Volume from", from], ["Volume to", to], ["Closes of", priceDay]]}
              />
              <RankAndPrice rows={rows} on={on} priceDay={priceDay} limits={reviewLimits(policy)} />
              <Groups groups={groups} on={on} fileName={`outlook-${on}`} />
            </>
          );
        }}
      </Loaded>
    </>
  );
}
