import type { Evidence } from "../../ledger/entry.js";
import { sha256 } from "../../ledger/parts.js";
import { type Day, laterOf } from "../../rules/calendar/dates.js";
import { decide } from "../../rules/jobs/decide.js";
import { type Decision, type JobKey, jobId, type Missing } from "../../rules/jobs/decision.js";
import { otherReading, type Policy } from "../../rules/jobs/policy.js";
import { type Job, jobFor, prerequisites, priceDayOf, windowOf } from "../../rules/jobs/schedule.js";
import { Market } from "../../rules/market/market.js";
import { Timeline } from "../../rules/membership/members-by-day.js";
import { calendarOf, type Facts, factsSeenBy, plannedStart } from "../../rules/membership/recorded-facts.js";
import { inputsFor, loadMarketData, type Needs, rootsKnownOn } from "../loading/market-data.js";
import type { PartReader } from "../program.js";
import type { State } from "../state.js";

export interface Derived {
  decision: Decision;
  evidence: Evidence;
  basis: string;
}

interface Sight {
  job: Job;
  asOf: Day;
  facts: Facts;
  needs: Needs;
}

function sightOf(state: State, key: JobKey, policy: Policy): Sight {
  const calendar = calendarOf(state.facts);
  const job = jobFor(key, calendar);
  // A review from before the adoption has no other list to go by.
  const asOf = state.facts.adoption ? laterOf(job.day, state.facts.adoption.on) : job.day;
  const window = windowOf(job);
  const readings = job.job === "annual-review" ? [policy, otherReading(policy, "price-day")] : [policy];
  const priceDays =
    job.at === "close" ? [job.day] : window ? readings.map((reading) => priceDayOf(window, reading, calendar)) : [];
  const needs = { asOf, window, priceDays, listings: priceDays.length > 0, pilot: job.job === "initial-selection" };
  return { job, asOf, facts: factsSeenBy(state.facts, job, asOf), needs };
}

function digest(state: State, { job, asOf, facts, needs }: Sight): string {
  const ids = [facts.verdicts, facts.amendments, facts.closures].map((list) => list.map(({ id }) => id));
  return sha256(
    JSON.stringify([
      job.day,
      inputsFor(state, needs).map(({ parts, on }) => [parts, on]),
      rootsKnownOn(state, asOf).length,
      facts.adoption?.entry,
      facts.decisions.filter(({ findings }) => findings.some(({ month }) => month)).map(({ entry }) => entry),
      facts.events.map(({ id, fullYear }) => [id, fullYear]),
      ids,
    ]),
  );
}

/** A digest of all that the job would see now. It reads no part. */
export const basisOf = (state: State, key: JobKey, policy: Policy): string =>
  digest(state, sightOf(state, key, policy));

export function undecidedPrerequisites(state: State, key: JobKey): JobKey[] {
  const needed = prerequisites(key, plannedStart(state.facts), calendarOf(state.facts));
  return needed.filter((other) => !state.decisions.has(jobId(other)));
}

/** What the job decides from this state, or what it lacks. Running, staleness and verification all come here. */
export async function derive(
  reader: PartReader,
  state: State,
  key: JobKey,
  policy: Policy,
): Promise<Derived | { missing: Missing[] }> {
  const blockers = undecidedPrerequisites(state, key);
  if (blockers.length) {
    return {
      missing: blockers.map(({ job, period }) => ({
        kind: "job",
        date: null,
        symbol: null,
        detail: `${job} ${period}`,
      })),
    };
  }
  const sight = sightOf(state, key, policy);
  const { job, asOf, facts, needs } = sight;
  const timeline = new Timeline(facts);
  const market = new Market(await loadMarketData(reader, state, needs), timeline);
  const ruling = decide({ job, asOf, policy, timeline, market });
  if ("missing" in ruling) return ruling;
  const { findings, contested = [], notes, tables } = ruling;
  return {
    decision: { job: job.job, period: job.period, day: job.day, asOf, policy, findings, contested, notes },
    evidence: { tables, inputs: inputsFor(state, needs).map(({ on: _on, ...input }) => input) },
    basis: digest(state, sight),
  };
}
