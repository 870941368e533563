import type { VNode } from "preact";
import { yearOf } from "../../../core/rules/calendar/dates.js";
import { RULE } from "../../../core/rules/paragraphs/thresholds.js";
import { address, linkTo, useParameter } from "../../address.js";
import { PageHead, Tabs } from "../../parts/layout.js";
import type { ViewProps } from "../../shapes.js";

const VIEWS = ["Jobs", "Coverage", "Upload", "Candidates", "Events", "Corrections", "Compare"] as const;

export function OperationsHead({ view, title }: { view: (typeof VIEWS)[number]; title: string }): VNode {
  const tabs = VIEWS.map((label) => ({
    label,
    href: linkTo(`/operations/${label.toLowerCase()}`),
    current: label === view,
  }));
  return (
    <>
      <PageHead title={title} />
      <Tabs label="Operations" tabs={tabs} />
    </>
  );
}

interface YearRange {
  /** How many years to offer before the record's first, and after this one. */
  before: number;
  after: number;
}

/** The year that the address names, or else that of the day being viewed, with the tabs that choose another. */
export function useYear({ on, record }: ViewProps, { before, after }: YearRange): [year: number, tabs: VNode] {
  const first = yearOf(record.start ?? RULE.firstDay) - before;
  const last = Math.max(first, yearOf(record.today) + after);
  const asked = Number.parseInt(useParameter("year"), 10) || (record.start ? yearOf(on) : yearOf(RULE.firstDay));
  const year = Math.min(Math.max(asked, first), last);
  const tabs = Array.from({ length: last - first + 1 }, (_, at) => ({
    label: `${first + at}`,
    href: linkTo(address.get().pathname, { year: first + at }),
    current: first + at === year,
  }));
  return [year, <Tabs key="years" label="Years" tabs={tabs} />];
}
