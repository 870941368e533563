import { useEffect, useState } from "preact/hooks";
import { type ApiError, asApiError, ask, reload, revision } from "./api.js";
import { graphql } from "./graphql.js";
import { RECORD, type RecordFacts } from "./shapes.js";
import { createStore, type Store } from "./store.js";
import { token } from "./token.js";

const QUERY = graphql(`{ record { ...RecordFacts } }`, [RECORD]);
/** For the parts of a page that do not get the view's props. */
export const recordFacts: Store<RecordFacts | null> = createStore<RecordFacts | null>(null);

const LOOK_EVERY_MS = 15_000;

/**
 * Where the record stands, kept up to date: when a job or another operator changes it, the page asks its questions
 * again. After a failure the last known facts remain, beside the error.
 */
export function useRecord(): { record?: RecordFacts; error?: ApiError } {
  const [known, setKnown] = useState<{ record?: RecordFacts; error?: ApiError }>({});
  useEffect(() => {
    let wanted = true;
    let seen: string | undefined;
    async function look(): Promise<void> {
      try {
        const { record } = await ask(QUERY, {});
        if (!wanted) return;
        const now = JSON.stringify(record);
        recordFacts.set(record);
        if (seen === undefined) setKnown({ record });
        else if (seen !== now) reload();
        seen = now;
      } catch (thrown) {
        seen = "failed";
        if (wanted) setKnown(({ record }) => ({ record, error: asApiError(thrown) }));
      }
    }
    const lookIfShown = (): void => {
      if (!document.hidden) void look();
    };
    void look();
    const timer = setInterval(lookIfShown, LOOK_EVERY_MS);
    document.addEventListener("visibilitychange", lookIfShown);
    return () => {
      wanted = false;
      clearInterval(timer);
      document.removeEventListener("visibilitychange", lookIfShown);
    };
  }, [revision.use(), token.use()]);
  return known;
}
