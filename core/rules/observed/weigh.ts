// Works out a class's ladder on each day from all of its days: a hidden Markov model whose states are the ladders.
// It knows nothing of when the program makes its changes, so it can show one that was made on the wrong day.
import { LADDER_NAMES, type Ladder } from "../increments/ladders.js";
import { fillLogLikelihoods } from "./evidence.js";

/** A ladder is established on a day when it is at least this probable. */
const ESTABLISHED = 0.99;
/** About one class in ten joins or leaves in a year. */
const CHANGES_A_DAY = 0.1 / 365;
/** How much rarer the less likely of the two penny ladders is. Prices below $3 cannot tell them apart. */
const RARER = 1 / 500;
/** A whole day can be wrong. This floor lets one day outweigh one change of ladder, but not a change and its reversal. */
const BAD_DAY = 3e-7;
const STATES = LADDER_NAMES.length;

export interface QuotedDays {
  /** Ascending, as a count of calendar days from any start. */
  dayNumbers: Int32Array;
  /** One tally for each. */
  tallies: Int32Array;
  /** Which ladder pennies below $3 suggest, until prices from $3 say otherwise. */
  inPennies: Exclude<Ladder, "STANDARD">;
}

/** Days `first` to `last` of a class, by their index. */
export interface Run {
  first: number;
  last: number;
  ladder: Ladder;
}

/** Fills `result`, for each day in turn, with each ladder's probability given all days: the forward-backward algorithm. */
function fillProbabilities(
  { dayNumbers, inPennies }: QuotedDays,
  logs: Float64Array,
  likelihoods: Float64Array,
  result: Float64Array,
): void {
  const prior = LADDER_NAMES.map(
    (name) => (name === "STANDARD" ? 1 + RARER : name === inPennies ? 1 : RARER) / (2 + 2 * RARER),
  );
  for (let at = 0; at < dayNumbers.length * STATES; at += STATES) {
    const most = Math.max(logs[at] as number, logs[at + 1] as number, logs[at + 2] as number);
    for (let state = at; state < at + STATES; state++)
      likelihoods[state] = Math.max(BAD_DAY, Math.exp((logs[state] as number) - most));
  }
  // The chance that the ladder is drawn afresh before this day. Half of the draws give the same one.
  const redrawn = (day: number): number =>
    day === 0 ? 1 : Math.min(1, 2 * CHANGES_A_DAY * ((dayNumbers[day] as number) - (dayNumbers[day - 1] as number)));

  for (let day = 0, at = 0; day < dayNumbers.length; day++, at += STATES) {
    const fresh = redrawn(day);
    for (let state = 0; state < STATES; state++) {
      const kept = day === 0 ? 0 : (1 - fresh) * (result[at - STATES + state] as number);
      result[at + state] = (kept + fresh * (prior[state] as number)) * (likelihoods[at + state] as number);
    }
    normalize(result, at);
  }
  const later = new Float64Array(STATES).fill(1);
  for (let day = dayNumbers.length - 1, at = day * STATES; day > 0; day--, at -= STATES) {
    const fresh = redrawn(day);
    let ifRedrawn = 0;
    for (let state = 0; state < STATES; state++) {
      (later[state] as number) *= likelihoods[at + state] as number;
      ifRedrawn += (prior[state] as number) * (later[state] as number);
    }
    for (let state = 0; state < STATES; state++) {
      later[state] = (1 - fresh) * (later[state] as number) + fresh * ifRedrawn;
      (result[at - STATES + state] as number) *= later[state] as number;
    }
    normalize(later, 0);
    normalize(result, at - STATES);
  }
}

function normalize(values: Float64Array, at: number): void {
  const sum = (values[at] as number) + (values[at + 1] as number) + (values[at + 2] as number);
  for (let state = at; state < at + STATES; state++) (values[state] as number) /= sum;
}

/** Weighs one class after another. Fresh arrays for each would cost more than the arithmetic. */
export class Scales {
  readonly #logs: Float64Array;
  readonly #likelihoods: Float64Array;
  readonly #probabilities: Float64Array;
  /** By day: the index of the ladder that is established, or `STATES`. */
  readonly #established: Uint8Array;
  #days = 0;

  constructor(mostDays: number) {
    this.#logs = new Float64Array(mostDays * STATES);
    this.#likelihoods = new Float64Array(mostDays * STATES);
    this.#probabilities = new Float64Array(mostDays * STATES);
    this.#established = new Uint8Array(mostDays);
  }

  /** Each span runs from the first to the last day on which one ladder is established, with no other between. */
  spans(quoted: QuotedDays): Run[] {
    fillLogLikelihoods(quoted.tallies, this.#logs);
    fillProbabilities(quoted, this.#logs, this.#likelihoods, this.#probabilities);
    this.#days = quoted.dayNumbers.length;
    const spans: Run[] = [];
    let span: Run | undefined;
    for (let day = 0; day < this.#days; day++) {
      let state = 0;
      while (state < STATES && (this.#probabilities[day * STATES + state] as number) < ESTABLISHED) state++;
      this.#established[day] = state;
      if (state === STATES) continue;
      const ladder = LADDER_NAMES[state] as Ladder;
      if (span?.ladder === ladder) span.last = day;
      else {
        span = { first: day, last: day, ladder };
        spans.push(span);
      }
    }
    return spans;
  }

  /**
   * Where `recorded` gives the class last weighed another ladder than the established one. The prices of those very
   * days must speak against it too, since neighbouring days alone do not overrule a record.
   */
  differences(recorded: (day: number) => Ladder | null): (Run & { recorded: Ladder })[] {
    const runs: (Run & { recorded: Ladder })[] = [];
    let open: (typeof runs)[number] | undefined;
    for (let day = 0; day < this.#days; day++) {
      if (this.#established[day] === STATES) continue;
      const ladder = LADDER_NAMES[this.#established[day] as number] as Ladder;
      const claimed = recorded(day);
      if (!claimed || claimed === ladder) open = undefined;
      else if (open?.ladder === ladder && open.recorded === claimed) open.last = day;
      else {
        open = { first: day, last: day, ladder, recorded: claimed };
        runs.push(open);
      }
    }
    const convincing = Math.log(ESTABLISHED / (1 - ESTABLISHED));
    return runs.filter((run) => this.#support(run, run.ladder) - this.#support(run, run.recorded) >= convincing);
  }

  #support({ first, last }: Run, ladder: Ladder): number {
    const state = LADDER_NAMES.indexOf(ladder);
    let sum = 0;
    for (let day = first; day <= last; day++) sum += this.#logs[day * STATES + state] as number;
    return sum;
  }
}
