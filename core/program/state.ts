import type { Body, DecisionBody, Entry, ImportBody } from "../ledger/entry.js";
import { dayInNewYork } from "../rules/calendar/new-york.js";
import { jobId } from "../rules/jobs/decision.js";
import { DEFAULT_POLICY, type Policy, withSetting } from "../rules/jobs/policy.js";
import type { ClassEvent, RootIncrement, RootLink } from "../rules/market/inputs.js";
import { type Facts, knownToAmendment, NO_FACTS, type Sourced } from "../rules/membership/recorded-facts.js";

export type EntryOf<B extends Body> = Entry & { body: B };

/** The record at one position. Parts that an entry leaves alone keep their identity, so results can be cached by it. */
export interface State {
  readonly position: number;
  readonly last: Entry | undefined;
  readonly fictional: boolean;
  readonly policy: Policy;
  readonly facts: Facts;
  /** The standing decision of each job, by `jobId`. */
  readonly decisions: ReadonlyMap<string, EntryOf<DecisionBody>>;
  readonly imports: readonly EntryOf<ImportBody>[];
  readonly classes: readonly string[];
  readonly roots: readonly RootLink[];
  readonly increments: readonly (RootIncrement & Sourced)[];
  /** Those withdrawn one by one. A withdrawn file says nothing against each of its rows. */
  readonly withdrawnEvents: readonly ClassEvent[];
  /** The position of each withdrawal, by the id that it took back. */
  readonly withdrawals: ReadonlyMap<string, number>;
}

export const EMPTY_STATE: State = {
  position: 0,
  last: undefined,
  fictional: false,
  policy: DEFAULT_POLICY,
  facts: NO_FACTS,
  decisions: new Map(),
  imports: [],
  classes: [],
  roots: [],
  increments: [],
  withdrawnEvents: [],
  withdrawals: new Map(),
};

const plus = <T>(list: readonly T[], more: readonly T[]): readonly T[] => (more.length ? list.concat(more) : list);
const withFacts = (state: State, facts: Partial<Facts>): State => ({ ...state, facts: { ...state.facts, ...facts } });

/** An entry's only fact has the entry's position as its id. A file's rows are `position.row`. */
const source = (entry: number, row?: number): Sourced => ({
  entry,
  id: row === undefined ? `${entry}` : `${entry}.${row + 1}`,
});

const sourcedRows = <T>(entry: number, rows: readonly T[]): (T & Sourced)[] =>
  rows.map((row, at) => ({ ...row, ...source(entry, at) }));

export const incrementsBesidesAdoption = ({ increments, facts }: State): State["increments"] =>
  increments.filter(({ entry }) => entry !== facts.adoption?.entry);

function withEvents(state: State, events: readonly (ClassEvent & Sourced)[]): State {
  const facts = events.map((event) => ({ ...event, fullYear: state.policy["full-year"] }));
  const symbols = events.flatMap((event) => ("other" in event ? [event.symbol, event.other] : [event.symbol]));
  return withFacts({ ...state, classes: plus(state.classes, symbols) }, { events: plus(state.facts.events, facts) });
}

function withImport(state: State, entry: EntryOf<ImportBody>): State {
  const { stored, classes, roots } = entry.body;
  const next = {
    ...state,
    imports: [...state.imports, entry],
    classes: plus(state.classes, classes),
    roots: plus(state.roots, roots),
  };
  if (stored.kind === "events") return withEvents(next, sourcedRows(entry.position, stored.events));
  if (stored.kind === "increments")
    return { ...next, increments: plus(state.increments, sourcedRows(entry.position, stored.increments)) };
  return next;
}

function withDecision(state: State, entry: EntryOf<DecisionBody>): State {
  const id = jobId(entry.body.decision);
  const { day, asOf } = entry.body.decision;
  const renames = state.facts.events.filter(({ type, date }) => type === "rename" && date <= asOf);
  const others = state.facts.decisions.filter((decision) => decision.entry !== entry.body.supersedes);
  return withFacts(
    { ...state, decisions: new Map(state.decisions).set(id, entry) },
    { decisions: [...others, { ...entry.body.decision, entry: entry.position, knew: { renames, before: day } }] },
  );
}

function withPolicy(state: State, name: string, value: string): State {
  const policy = withSetting(state.policy, name, value);
  // An event keeps the reading under which a job first saw it.
  const events = state.facts.events.map((event) =>
    state.facts.decisions.some(({ entry, asOf }) => entry > event.entry && asOf >= event.date)
      ? event
      : { ...event, fullYear: policy["full-year"] },
  );
  return withFacts({ ...state, policy }, { events });
}

export const isNamedBy = (fact: Sourced, id: string): boolean => fact.id === id || `${fact.entry}` === id;

function without(state: State, id: string): State {
  const keep = <T extends Sourced>(facts: readonly T[]): T[] => facts.filter((fact) => !isNamedBy(fact, id));
  const { events, verdicts, amendments, closures } = state.facts;
  return withFacts(
    {
      ...state,
      withdrawals: new Map(state.withdrawals).set(id, state.position),
      imports: state.imports.filter((entry) => `${entry.position}` !== id),
      increments: keep(state.increments),
      withdrawnEvents: plus(
        state.withdrawnEvents,
        events.filter((event) => event.id === id),
      ),
    },
    { events: keep(events), verdicts: keep(verdicts), amendments: keep(amendments), closures: keep(closures) },
  );
}

export function evolve(before: State, entry: Entry): State {
  const state: State = { ...before, position: entry.position, last: entry };
  const { body } = entry;
  const { facts } = state;
  const origin = source(entry.position);
  switch (body.type) {
    case "import":
      return withImport(state, entry as EntryOf<ImportBody>);
    case "decision":
      return withDecision(state, entry as EntryOf<DecisionBody>);
    case "adoption":
      // A list that replaces another voids the decisions that were built on it.
      return withFacts(
        {
          ...state,
          decisions: new Map(),
          increments: [...incrementsBesidesAdoption(state), ...sourcedRows(entry.position, body.increments)],
          classes: plus(
            state.classes,
            body.adoption.members.map(({ symbol }) => symbol),
          ),
        },
        { adoption: { ...body.adoption, entry: entry.position }, decisions: [] },
      );
    case "verdict":
      return withFacts(state, { verdicts: [...facts.verdicts, { ...body.verdict, ...origin }] });
    case "event":
      return withEvents(state, [{ ...body.event, ...origin }]);
    case "closure":
      return withFacts(state, { closures: [...facts.closures, { date: body.date, ...origin }] });
    case "increment":
      return { ...state, increments: [...state.increments, { ...body.increment, ...origin }] };
    case "amendment": {
      const knew = knownToAmendment(facts, body.amendment.on, dayInNewYork(new Date(entry.recordedAt)));
      return withFacts(
        { ...state, classes: [...state.classes, body.amendment.symbol] },
        { amendments: [...facts.amendments, { ...body.amendment, ...origin, knew }] },
      );
    }
    case "withdrawal":
      return without(state, body.id);
    case "policy":
      return withPolicy(state, body.name, body.value);
    case "example":
      return { ...state, fictional: true };
  }
}

/** Caches a function of one immutable value. */
export function memoized<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}
