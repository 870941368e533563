import { type Calendar, MARKET_OPEN } from "../../rules/calendar/calendar.js";
import { compareText, type Day, laterOf } from "../../rules/calendar/dates.js";
import { dayInNewYork, instantInNewYork } from "../../rules/calendar/new-york.js";
import { parseSymbol } from "../../rules/classes/symbols.js";
import { PennyError } from "../../rules/errors.js";
import { type Finding, jobId } from "../../rules/jobs/decision.js";
import { timelineOf } from "../../rules/membership/members-by-day.js";
import type { RecordedDecision } from "../../rules/membership/recorded-facts.js";
import { approvedDay, verdictOn } from "../../rules/membership/verdicts.js";
import { type ActionResult, act, optionalReason, requiredReason } from "../action.js";
import type { Program } from "../program.js";
import type { State } from "../state.js";

export const CANDIDATE_STATUSES = ["awaiting", "approved", "automatic", "declined", "overtaken"] as const;

/** A class that a monthly screen found eligible under (c) or (d). */
export interface Candidate extends Pick<Finding, "symbol" | "provision" | "rank" | "volume" | "close" | "flag"> {
  /** The month that was screened. */
  period: string;
  classId: string;
  screenedOn: Day;
  ruleDay: Day;
  /** `overtaken`: it has joined another way, was delisted, or another screen's listing stands for this one. */
  status: (typeof CANDIDATE_STATUSES)[number];
  /** The day on which it joins, or on which it would if it were approved now. */
  joins: Day | null;
  /** The entry of the approval or refusal. */
  verdictEntry: number | null;
}

/** The rule's day stands until its open. After that, an approval takes effect on the next trading day. */
function earliestJoining(ruleDay: Day, now: Date, calendar: Calendar): Day {
  return now < instantInNewYork(ruleDay, MARKET_OPEN) ? ruleDay : calendar.next(dayInNewYork(now));
}

/** Every listing of every screen, oldest first, each judged without regard to the others. */
function listingsOf(state: State, now: Date): Candidate[] {
  const timeline = timelineOf(state.facts);
  const { names, referents, calendar, spells } = timeline;
  const today = dayInNewYork(now);
  const listing = (screen: RecordedDecision, finding: Finding): Candidate => {
    const { symbol, provision, rank, volume, close, flag, month } = finding;
    const classId = referents.inDecision(screen)(symbol);
    const ruleDay = month ? calendar.firstTradingDay(month) : screen.day;
    const { period, day: screenedOn } = screen;
    const candidate = { symbol, provision, rank, volume, close, flag, period, classId, screenedOn, ruleDay };
    if (screen.policy.approval === "automatic")
      return { ...candidate, status: "automatic", joins: ruleDay, verdictEntry: null };
    const verdict = verdictOn(state.facts, screen, finding, names.renamesOf(classId));
    if (verdict) {
      const joins = approvedDay(verdict, ruleDay, calendar);
      return { ...candidate, status: joins ? "approved" : "declined", joins, verdictEntry: verdict.entry };
    }
    const joins = earliestJoining(ruleDay, now, calendar);
    const overtaken =
      timeline.delistingOn(classId, today) ||
      !names.symbolOf(classId, laterOf(today, screen.asOf)) ||
      timeline.spellOn(classId, joins) ||
      spells.get(classId)?.some(({ since }) => since >= screen.day && since <= joins);
    return {
      ...candidate,
      status: overtaken ? "overtaken" : "awaiting",
      joins: overtaken ? null : joins,
      verdictEntry: null,
    };
  };
  return state.facts.decisions
    .toSorted((a, b) => compareText(a.day, b.day))
    .flatMap((screen) =>
      screen.findings.filter(({ kind }) => kind === "candidate").map((finding) => listing(screen, finding)),
    );
}

/**
 * Every candidate of every screen, oldest first, as each stands at `now`. (d) lists a class month after month, and
 * only one listing awaits: the latest whose day has come, or else the first. So being listed again delays nobody.
 */
export function candidatesOf(state: State, now: Date): Candidate[] {
  const listings = listingsOf(state, now);
  const today = dayInNewYork(now);
  const givenOn = new Map(state.facts.verdicts.map((verdict) => [verdict.entry, verdict.givenOn]));
  // A verdict answers every listing made by then.
  const answers = (other: Candidate, { screenedOn }: Candidate): boolean =>
    other.status === "automatic"
      ? other.screenedOn > screenedOn
      : (givenOn.get(other.verdictEntry ?? 0) ?? "") >= screenedOn;
  return listings.map((listing) => {
    if (listing.status !== "awaiting") return listing;
    const alike = listings.filter(
      ({ classId, provision }) => classId === listing.classId && provision === listing.provision,
    );
    const open = alike.filter((one) => one.status === "awaiting" && !alike.some((other) => answers(other, one)));
    const standing = open.findLast(({ ruleDay }) => ruleDay <= today) ?? open[0];
    return listing === standing ? listing : { ...listing, status: "overtaken", joins: null };
  });
}

/** Of one class's listings, the one that says most about where it stands. */
export const tellingListing = (listings: readonly Candidate[]): Candidate | undefined =>
  listings.findLast(({ status }) => status !== "overtaken") ?? listings.at(-1);

export interface VerdictInput {
  symbol: string;
  /** The screened month. Needed only if the class awaits approval from more than one screen. */
  period?: string | null;
  reason?: string | null;
}

const SETTLED: Partial<Record<Candidate["status"], string>> = {
  automatic: "approved automatically",
  overtaken: "overtaken: it has since joined, been delisted, or another screen's listing stands for this one",
};

function awaitingCandidate(program: Program, state: State, input: VerdictInput): Candidate {
  const { root } = parseSymbol(input.symbol);
  const id = timelineOf(state.facts).names.classOf(root, program.today());
  const matches = candidatesOf(state, program.now()).filter(
    ({ classId, symbol, period }) => (classId === id || symbol === root) && period === (input.period ?? period),
  );
  const [awaiting, ...others] = matches.filter(({ status }) => status === "awaiting");
  if (awaiting && others.length === 0) return awaiting;
  if (awaiting) {
    const periods = [awaiting, ...others].map(({ period }) => period).join(" and ");
    throw new PennyError("BAD_INPUT", `${root} awaits approval from the screens of ${periods}. Name the period.`);
  }
  const last = tellingListing(matches);
  if (!last)
    throw new PennyError(
      "NOT_FOUND",
      `${root} is not a candidate of ${input.period ? `the ${input.period}` : "any"} screen.`,
    );
  const undo = last.verdictEntry ? ` To change that, withdraw ${last.verdictEntry} first.` : "";
  const status = SETTLED[last.status] ?? last.status;
  throw new PennyError("ALREADY_DECIDED", `${root}, a candidate of ${last.period}, was ${status}.${undo}`);
}

/** Approves a candidate, for the earliest day that it can join or for a later one. */
export function approve(program: Program, input: VerdictInput & { on?: Day | null }): Promise<ActionResult> {
  return act(program, (state, warnings) => {
    const { period, symbol, classId, joins: earliest } = awaitingCandidate(program, state, input);
    const joins = input.on ?? earliest;
    if (!joins || joins < (earliest ?? "")) {
      const past = "To record an addition that was made in the past, use a correction.";
      throw new PennyError("TOO_EARLY", `${symbol} can join on ${earliest} at the earliest. ${past}`);
    }
    if (!timelineOf(state.facts).calendar.isTradingDay(joins)) {
      throw new PennyError("NOT_A_TRADING_DAY", `The market is closed on ${joins}.`);
    }
    const verdict = { period, symbol, joins, givenOn: program.today() };
    const after = timelineOf({ ...state.facts, verdicts: [...state.facts.verdicts, { ...verdict, id: "", entry: 0 }] });
    const screen = state.decisions.get(jobId({ job: "monthly-screen", period }))?.position;
    const lapsed = after.allChanges.find((change) => change.classId === classId && change.entry === screen)?.lapsed;
    if (lapsed) warnings.push(`As the record stands, the addition of ${symbol} on ${joins} lapses, because ${lapsed}.`);
    return { type: "verdict", verdict, reason: optionalReason(input.reason) };
  });
}

export function decline(program: Program, input: VerdictInput): Promise<ActionResult> {
  return act(program, (state) => {
    const reason = requiredReason(input.reason);
    const { period, symbol } = awaitingCandidate(program, state, input);
    return { type: "verdict", verdict: { period, symbol, joins: null, givenOn: program.today() }, reason };
  });
}
