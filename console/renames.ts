import { type Answer, ask, useAnswer } from "./api.js";
import { graphql, type ResultOf } from "./graphql.js";
import { RENAMING, type Renaming } from "./shapes.js";

/** A member's change of symbol, and the entry that announced it. */
export interface Rename extends Renaming {
  entry: number;
}

const QUERY = graphql(
  `query ($after: String) { changeFeed(first: 1000, after: $after) {
  entries { position effect { renamed { ...Renaming } renamesWithdrawn { ...Renaming } } } cursor hasMore
} }`,
  [RENAMING],
);

const keyOf = ({ day, from, to }: Renaming): string => `${day} ${from} ${to}`;

/** `changes` has no renames, so they are gathered from the feed. */
async function loadRenames(signal: AbortSignal): Promise<Rename[]> {
  const standing = new Map<string, Rename>();
  let feed: ResultOf<typeof QUERY>["changeFeed"] | undefined;
  do {
    feed = (await ask(QUERY, { after: feed?.cursor }, signal)).changeFeed;
    for (const { position, effect } of feed.entries) {
      for (const rename of effect.renamesWithdrawn) standing.delete(keyOf(rename));
      for (const rename of effect.renamed) standing.set(keyOf(rename), { ...rename, entry: position });
    }
  } while (feed.hasMore);
  return [...standing.values()].sort((a, b) => a.day.localeCompare(b.day));
}

/** Past and scheduled, in date order. */
export const useRenames = (): Answer<Rename[]> => useAnswer("renames", loadRenames);

/** The symbol, on the day `on`, of the class that is `symbol` on the later day `then`. */
export const symbolBefore = (renames: readonly Rename[], symbol: string, then: string, on: string): string =>
  renames.reduceRight((name, { day, from, to }) => (to === name && day > on && day <= then ? from : name), symbol);
