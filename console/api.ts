import { print } from "@0no-co/graphql.web";
import type { TadaDocumentNode } from "gql.tada";
import { useEffect, useState } from "preact/hooks";
import type { Day, Month } from "../core/rules/calendar/dates.js";
import { createStore, type Store } from "./store.js";
import { keepToken, token } from "./token.js";

export type Variables = Readonly<Record<string, unknown>>;

export type Query<Result, Given> = TadaDocumentNode<Result, Given>;

/** A day or a month goes in as any text, since the server checks it. */
type Unchecked<Given> = {
  [Name in keyof Given]: NonNullable<Given[Name]> extends Day | Month ? Given[Name] | string : Given[Name];
};

/** A refusal or failure, with a message that is fit to show. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** After one of these, a request may have been carried out although no answer says so. */
export const isUncertain = ({ code }: { code: string }): boolean =>
  ["UNREACHABLE", "UNEXPECTED", "FETCH_FAILED", "RECORD_UNAVAILABLE", "INTERNAL_SERVER_ERROR"].includes(code);

export const asApiError = (error: unknown): ApiError =>
  error instanceof ApiError ? error : new ApiError("UNEXPECTED", String(error));

export interface Reply<T> {
  data?: T | null;
  errors?: { message: string; extensions?: { code?: string } }[];
  error?: { code: string; message: string };
  extensions?: { record?: { stale: boolean; ageMs: number } };
}

/** While the server cannot reach the record and answers from memory: when it last could. */
export const staleSince: Store<Date | null> = createStore<Date | null>(null);

/** Counts the times that the record is known to have changed. Every query on the page is asked again. */
export const revision: Store<number> = createStore(0);
export const reload = (): void => revision.set(revision.get() + 1);

/** Posts to this server, and gives its JSON answer whatever the status. */
export async function post<T>(path: string, body: BodyInit, type: string, signal?: AbortSignal): Promise<T> {
  const bearer = token.get();
  const headers = { "content-type": type, ...(bearer && { authorization: `Bearer ${bearer}` }) };
  const response = await fetch(path, { method: "POST", body, headers, signal }).catch(() => {
    throw new ApiError("UNREACHABLE", "The server did not answer.");
  });
  // Each start of the server makes a new token.
  if (response.status === 401 && bearer === token.get()) keepToken(null);
  return response.json().catch(() => {
    throw new ApiError("UNEXPECTED", `The server answered with status ${response.status} and no explanation.`);
  });
}

export const send = <T>(query: string, variables: Variables, signal?: AbortSignal): Promise<Reply<T>> =>
  post("/graphql", JSON.stringify({ query, variables }), "application/json", signal);

/** Part of an answer is never shown as if it were the whole: any error refuses all of it. */
export async function askText<T>(query: string, variables: Variables, signal?: AbortSignal): Promise<T> {
  const { data, errors, error, extensions } = await send<T>(query, variables, signal);
  if (extensions?.record)
    staleSince.set(extensions.record.stale ? new Date(Date.now() - extensions.record.ageMs) : null);
  const [first] = errors ?? [];
  // A scalar's own sentence follows GraphQL's account of which variable held it.
  if (first)
    throw new ApiError(first.extensions?.code ?? "UNEXPECTED", first.message.replace(/^Variable "\$.*?; /, ""));
  if (error) throw new ApiError(error.code, error.message);
  if (!data) throw new ApiError("UNEXPECTED", "The server's answer was empty.");
  return data;
}

export const ask = <Result, Given>(
  query: Query<Result, Given>,
  variables: NoInfer<Unchecked<Given>>,
  signal?: AbortSignal,
): Promise<Result> => askText(print(query), variables, signal);

export interface Answer<T> {
  data?: T;
  error?: ApiError;
}

/** Empty while loading. An answer to another question, such as another day's, is never left on show. */
export function useAnswer<T>(key: string, load: (signal: AbortSignal) => Promise<T>): Answer<T> {
  const [settled, setSettled] = useState<Answer<T> & { key?: string }>({});
  useEffect(() => {
    const abandon = new AbortController();
    const settle = (answer: Answer<T>): void => {
      if (!abandon.signal.aborted) setSettled({ key, ...answer });
    };
    load(abandon.signal).then(
      (data) => settle({ data }),
      (error: unknown) => settle({ error: asApiError(error) }),
    );
    return () => abandon.abort();
  }, [key, revision.use()]);
  return settled.key === key ? settled : {};
}

/** Two answers as one, which is shown only when both are in. */
export function both<A, B>(a: Answer<A>, b: Answer<B>): Answer<[A, B]> {
  const error = a.error ?? b.error;
  if (error) return { error };
  return a.data === undefined || b.data === undefined ? {} : { data: [a.data, b.data] };
}

export const useQuery = <Result, Given>(
  query: Query<Result, Given>,
  variables: NoInfer<Unchecked<Given>>,
): Answer<Result> => useAnswer(print(query) + JSON.stringify(variables), (signal) => ask(query, variables, signal));
