import { setTimeout as sleep } from "node:timers/promises";
import type { Absence } from "../ledger/entry.js";
import { type Body, type Entry, nextEntry } from "../ledger/entry.js";
import { Ledger } from "../ledger/ledger.js";
import { type Part, unpackPart } from "../ledger/parts.js";
import type { Table } from "../ledger/table.js";
import type { Day } from "../rules/calendar/dates.js";
import { dayInNewYork } from "../rules/calendar/new-york.js";
import { PennyError } from "../rules/errors.js";
import { positionKnownAt, timesFor } from "./clock.js";
import { controlFault } from "./control/two-people.js";
import { effectOfEntry } from "./effect.js";
import { evolve, stateAfter } from "./evolve.js";
import { EMPTY_STATE, type State } from "./state.js";

export interface Proposal {
  body: Body;
  parts?: readonly Part[];
  absent?: Absence[];
}

/** A proposal that is being carried out. */
interface Confirmation {
  confirms: NonNullable<Entry["confirms"]>;
  /** Its first entry, which closed the proposal, is in. */
  begun: boolean;
}

export interface PartReader {
  readParts<T>(hashes: readonly string[]): Promise<T[]>;
}

/** What the views of one open record share. */
interface Shared {
  ledger: Ledger;
  clock: () => Date;
  state: State;
  earlier: Map<number, State>;
}

interface Rehearsal {
  state: State;
  entries: Entry[];
  parts: Map<string, Part>;
}

const MAX_CONFLICTS = 200;
const MOST_EARLIER_STATES = 8;

async function overlaid<T>(
  held: ReadonlyMap<string, Part> | undefined,
  hashes: readonly string[],
  readRest: (hashes: string[]) => Promise<T[]>,
): Promise<T[]> {
  const stored = await readRest(hashes.filter((hash) => !held?.has(hash)));
  return hashes.map((hash) => {
    const part = held?.get(hash);
    return part ? unpackPart<T>(part) : (stored.shift() as T);
  });
}

/** An open record, and who is acting on it. Questions and actions are functions in this folder that take one. */
export class Program implements PartReader {
  private constructor(
    private readonly shared: Shared,
    readonly actor: string,
    private readonly rehearsed: Rehearsal | null,
    private readonly confirmation: Confirmation | null = null,
  ) {}

  /** Reads nothing until the first `refresh`. Only tests pass a clock. */
  static over(table: Table, actor: string, clock: () => Date = () => new Date()): Program {
    return new Program({ ledger: new Ledger(table), clock, state: EMPTY_STATE, earlier: new Map() }, actor, null);
  }

  /** The same record, with entries attributed to someone else. */
  actingAs(actor: string): Program {
    return new Program(this.shared, actor, this.rehearsed);
  }

  /** The same record, with entries made on the strength of this proposal. */
  confirming(confirms: Confirmation["confirms"]): Program {
    return new Program(this.shared, this.actor, this.rehearsed, { confirms, begun: false });
  }

  get isConfirming(): boolean {
    return this.confirmation !== null;
  }

  /** A dry run: actions work as usual on the record as it is now, and nothing is written. */
  async rehearsal(): Promise<Program> {
    const state = await this.refresh();
    const parts = new Map(this.rehearsed?.parts);
    return new Program(
      this.shared,
      this.actor,
      { state, entries: this.entries.slice(0, state.position), parts },
      this.confirmation && { ...this.confirmation },
    );
  }

  get isRehearsal(): boolean {
    return this.rehearsed !== null;
  }

  get ledger(): Ledger {
    return this.shared.ledger;
  }

  /** Oldest first. */
  get entries(): readonly Entry[] {
    return this.rehearsed?.entries ?? this.ledger.entries;
  }

  /** From memory: as of the last `refresh` or write of this process. */
  get state(): State {
    if (this.rehearsed) return this.rehearsed.state;
    const { shared } = this;
    const { entries } = shared.ledger;
    if (shared.state.position === 0 && entries.length > 0) shared.state = stateAfter(entries);
    while (shared.state.position < entries.length) {
      shared.state = evolve(shared.state, entries[shared.state.position] as Entry);
    }
    return shared.state;
  }

  now(): Date {
    return this.shared.clock();
  }

  today(): Day {
    return dayInNewYork(this.now());
  }

  async refresh(): Promise<State> {
    if (!this.rehearsed) await this.ledger.catchUp();
    return this.state;
  }

  /** From memory: the record as it stood at that instant, or as it stands if none is given. */
  stateKnownAt(instant?: Date | null): State {
    if (!instant) return this.state;
    const position = positionKnownAt(this.entries, instant);
    if (position === this.state.position) return this.state;
    const earlier = this.rehearsed ? new Map<number, State>() : this.shared.earlier;
    const state = earlier.get(position) ?? stateAfter(this.entries.slice(0, position));
    if (earlier.size >= MOST_EARLIER_STATES) earlier.clear();
    earlier.set(position, state);
    return state;
  }

  readParts<T>(hashes: readonly string[]): Promise<T[]> {
    return overlaid<T>(this.rehearsed?.parts, hashes, (rest) => this.ledger.parts.readAll(rest));
  }

  /**
   * Decides from the record and appends the result, or nothing if `decide` gives null. If another writer gets in
   * first, it decides again. Call `refresh` beforehand: a refusal or a null is not checked against newer entries.
   */
  async record(decide: (state: State) => Proposal | null | Promise<Proposal | null>): Promise<Entry | null> {
    for (let attempt = 0; attempt < MAX_CONFLICTS; attempt++) {
      const { state } = this;
      const proposal = await decide(state);
      if (!proposal) return null;
      const entry = this.#entryFor(state, proposal);
      // A rehearsal is how a proposal's effect is found.
      const fault = this.rehearsed ? null : controlFault(state, entry, this.confirmation?.begun ?? false);
      if (fault)
        throw new PennyError("SECOND_PERSON_REQUIRED", `Nothing was recorded: this ${fault}. See penny pending.`);
      if (await this.#append(entry, proposal.parts ?? [])) {
        if (this.confirmation) this.confirmation.begun = true;
        return entry;
      }
      await sleep(Math.random() * Math.min(2 ** attempt, 50));
      await this.refresh();
    }
    throw new PennyError("RECORD_UNAVAILABLE", "Other writers kept changing the record. Try again.");
  }

  /** The state that this would lead to, and its parts with the record's. */
  foresee(state: State, proposal: Proposal): { state: State; reader: PartReader } {
    const held = new Map(proposal.parts?.map((part) => [part.hash, part]));
    const readParts = <T>(hashes: readonly string[]): Promise<T[]> =>
      overlaid<T>(held, hashes, (rest) => this.readParts(rest));
    return { state: evolve(state, nextEntry(state.last, this.#contentFor(state, proposal))), reader: { readParts } };
  }

  #contentFor({ last }: State, { body, absent }: Proposal): Parameters<typeof nextEntry>[1] {
    const times = timesFor(last, this.now(), body.type === "clock");
    return {
      ...times,
      by: this.actor,
      nonce: Math.random().toString(36).slice(2, 10),
      body,
      effect: null,
      absent,
      confirms: this.confirmation?.confirms,
    };
  }

  #entryFor(state: State, proposal: Proposal): Entry {
    const content = this.#contentFor(state, proposal);
    const draft = nextEntry(state.last, content);
    const effect = effectOfEntry(state, evolve(state, draft));
    return effect ? nextEntry(state.last, { ...content, effect }) : draft;
  }

  async #append(entry: Entry, parts: readonly Part[]): Promise<boolean> {
    const { rehearsed } = this;
    if (rehearsed) {
      for (const part of parts) rehearsed.parts.set(part.hash, part);
      rehearsed.entries.push(entry);
      rehearsed.state = evolve(rehearsed.state, entry);
      return true;
    }
    for (const part of parts) await this.ledger.parts.write(part);
    return this.ledger.append(entry);
  }
}
