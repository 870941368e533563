import type { VNode } from "preact";
import { counted, someOf } from "../../../core/text/wording.js";
import { classLink, linkTo } from "../../address.js";
import { useQuery } from "../../api.js";
import { graphql, type ResultOf } from "../../graphql.js";
import { Card, Note, Prose } from "../../parts/layout.js";
import { Loaded } from "../../parts/loaded.js";
import { jobTitle } from "../../words.js";

const QUERY = graphql(`{ status {
  waiting { job period day } due { job period } stale { job period } awaitingApproval { symbol }
  attention { kind symbol message } next { job period day } coverage { gaps }
} events { type date symbol } }`);
type Facts = ResultOf<typeof QUERY>;

interface Item {
  title: string;
  detail: string;
  href: string;
}

/** The form that completes a delisting or ineligibility, filled in with what is already recorded. */
function lastExpirationLink(symbol: string, events: Facts["events"]): string {
  const event = events.findLast((each) => each.symbol === symbol && ["DELISTED", "INELIGIBLE"].includes(each.type));
  const kind = event?.type === "INELIGIBLE" ? "recordIneligibility" : "recordDelisting";
  return linkTo("/operations/events", { kind, symbol, day: event?.date ?? null });
}

function itemsOf(
  { waiting, due, stale, awaitingApproval, attention, coverage }: Facts["status"],
  events: Facts["events"],
): Item[] {
  const gaps = coverage.flatMap((month) => month.gaps);
  const jobs = linkTo("/operations/jobs");
  const groups: [things: string[], one: string, many: string, href: string][] = [
    [stale.map(jobTitle), "decision is stale", "decisions are stale", jobs],
    [due.map(jobTitle), "job is ready to run", "jobs are ready to run", jobs],
    [
      waiting.map(jobTitle),
      "job waits for data",
      "jobs wait for data",
      linkTo("/operations/jobs", { year: waiting[0]?.day.slice(0, 4) ?? null }),
    ],
    [
      awaitingApproval.map(({ symbol }) => symbol),
      "candidate awaits approval",
      "candidates await approval",
      linkTo("/operations/candidates"),
    ],
    [
      gaps,
      "trading day lacks volume",
      "trading days lack volume",
      linkTo("/operations/coverage", { year: gaps[0]?.slice(0, 4) ?? null }),
    ],
  ];
  return [
    ...groups
      .filter(([things]) => things.length > 0)
      .map(([things, one, many, href]) => ({
        title: counted(things.length, one, many),
        detail: someOf(things, 3),
        href,
      })),
    ...attention.map(({ kind, symbol, message }) =>
      kind === "UNKNOWN_LAST_EXPIRATION"
        ? {
            title: `Record the last expiration of ${symbol}`,
            detail: message,
            href: lastExpirationLink(symbol, events),
          }
        : { title: `Check ${symbol}`, detail: message, href: classLink(symbol) },
    ),
  ];
}

const ITEMS_SHOWN = 6;

const List = ({ items }: { items: readonly Item[] }): VNode => (
  <ul class="items attention">
    {items.map(({ title, detail, href }) => (
      <li key={title + detail}>
        <a href={href}>{title}</a>
        <span class="muted small">
          <Prose text={detail} />
        </span>
      </li>
    ))}
  </ul>
);

export function Attention(): VNode {
  return (
    <Card title="Needs attention" note="Now, whichever date you view">
      <Loaded answer={useQuery(QUERY, {})}>
        {({ status, events }) => {
          const items = itemsOf(status, events);
          const [next] = status.next;
          return (
            <>
              {items.length > 0 ? (
                <List items={items.slice(0, ITEMS_SHOWN)} />
              ) : (
                <Note tone="good">Nothing is waiting, stale or awaiting approval.</Note>
              )}
              {items.length > ITEMS_SHOWN && (
                <details>
                  <summary>{items.length - ITEMS_SHOWN} more</summary>
                  <List items={items.slice(ITEMS_SHOWN)} />
                </details>
              )}
              {next && (
                <p class="muted small">
                  Next job: {jobTitle(next)}, on {next.day}.
                </p>
              )}
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}
