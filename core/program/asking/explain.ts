import type { DecisionBody } from "../../ledger/entry.js";
import { LAST_CALENDAR_DAY } from "../../rules/calendar/calendar.js";
import { compareText, type Day, makeMonth, monthOf, yearOf } from "../../rules/calendar/dates.js";
import type { ClassId } from "../../rules/classes/renames.js";
import { parseSymbol } from "../../rules/classes/symbols.js";
import type { Standing } from "../../rules/increments/increment-book.js";
import { type ClassFacts, classFacts } from "../../rules/increments/related-rules.js";
import { type JobName, PROVISION_LABELS, type Provision } from "../../rules/jobs/decision.js";
import { type Timeline, timelineOf } from "../../rules/membership/members-by-day.js";
import { modeOn } from "../../rules/membership/recorded-facts.js";
import type { Change, Spell } from "../../rules/membership/spells.js";
import { describeEvent, describeLadder, paragraph } from "../../text/wording.js";
import { type AuditEntry, auditEntry } from "../custody/audit.js";
import { type Candidate, candidatesOf, tellingListing } from "../deciding/candidates.js";
import { staleness } from "../deciding/stale.js";
import type { ListReference } from "../following/mode.js";
import { listInForce } from "../following/mode.js";
import { matchChange } from "../following/second-opinion.js";
import type { Program } from "../program.js";
import type { EntryOf, State } from "../state.js";
import { type ClassEvidence, classEvidence } from "./class-evidence.js";
import { bookOf } from "./lists.js";

export interface Explanation extends Standing {
  symbol: string;
  on: Day;
  /** The answer and its reasons, in a few sentences. */
  summary: string;
  /** The paragraph under which it joined or, if it is out, last left. */
  provision: Provision | null;
  since: Day | null;
  protectedThrough: Day | null;
  /** The entry behind that change: who recorded it, when and why. */
  decidedBy: AuditEntry | null;
  /** The operator's approval, for a class that joined under (c) or (d). */
  approvedBy: AuditEntry | null;
  /** The followed list that the answer rests on. */
  list: ListReference | null;
  evidence: ClassEvidence[];
  /** All of its changes: past, scheduled and lapsed. */
  history: Change[];
  /** What happens after that day, in date order. */
  next: string[];
  facts: ClassFacts;
}

interface Subject {
  program: Program;
  state: State;
  timeline: Timeline;
  id: ClassId;
  on: Day;
  spell: Spell | null;
  history: Change[];
  candidates: Candidate[];
}

const audited = ({ entries }: Program, position: number | null | undefined): AuditEntry | null => {
  const entry = position ? entries[position - 1] : undefined;
  return entry ? auditEntry(entry) : null;
};

function opening({ state, on }: Subject, standing: Standing): string[] {
  const { root, ladder, basis } = standing;
  const quotes = `quotes in ${describeLadder(ladder)}`;
  if (basis === "other-rule") {
    const rule = bookOf(state).otherRule(root, on);
    return [`${root} ${quotes} on ${on}, under another rule, since ${rule?.from}. Source: ${rule?.source}.`];
  }
  return [
    ...(root === standing.class ? [] : [`${root} is a root of ${standing.class}, and follows it.`]),
    basis === "named-in-rule"
      ? `${standing.class} ${quotes}, because Rule 6.72-O(a)(3)(A) names it.`
      : `${standing.class} is ${standing.inProgram ? "in" : "not in"} the program on ${on}, so it ${quotes}.`,
  ];
}

function causeOf({ program, state, timeline, id, on }: Subject, change: Change): string[] {
  const entry = program.entries[change.entry - 1];
  if (entry?.body.type === "amendment") return [`The reason given: "${audited(program, change.entry)?.reason}".`];
  const isCited = state.facts.lists.findLast((list) => list.on <= on)?.entry === change.entry;
  if (entry?.body.type === "adoption" || (entry?.body.type === "list" && !isCited))
    return [`The list was ${entry.body.file.name}.`];
  const opening = timeline.calendar.firstTradingDay(monthOf(change.effective));
  if (change.provision === "c" && change.effective === timeline.calendar.next(opening)) {
    return ["That was the month's second trading day, which is the market's practice; the text of (c) says the first."];
  }
  if (change.provision === "f" && change.flag) return [change.flag];
  if (change.provision !== "e") return [];
  return state.facts.events
    .filter(
      (event) =>
        event.type === "corporate-action" &&
        event.entry === change.entry &&
        timeline.calendar.nextOrSame(event.date) === change.effective &&
        [event.symbol, event.other].some((symbol) => timeline.referents.inEvent(event, symbol) === id),
    )
    .map((event) => `${describeEvent(event)}; (e) has no volume or price test.`);
}

function circumstances({ timeline, id, on, spell }: Subject): string[] {
  const sentences = timeline.names
    .renamesOf(id)
    .filter(({ day }) => day <= on)
    .map(({ from, to, day }) => `It was renamed from ${from} to ${to} on ${day}.`);
  const relisted = timeline.relistings.get(id);
  if (relisted && relisted <= on)
    sentences.push(`It is a new class from ${relisted}, in place of a delisted one with this symbol.`);
  if (spell?.protectedThrough) {
    const tense = spell.protectedThrough < on ? "was" : "is";
    sentences.push(`It ${tense} protected from removal through ${spell.protectedThrough}.`);
  } else if (spell?.provision === "adopted") {
    sentences.push("The list did not say whether it is protected.");
  }
  const delisting = timeline.delistingOn(id, on);
  if (delisting && modeOn(timeline.facts, on) === "deciding") {
    const expiry = delisting.lastExpiration
      ? `through its last expiration, ${delisting.lastExpiration}`
      : "until its last expiration, which is not known yet";
    const follows = spell ? `so (f) keeps it in ${expiry}` : "so no job adds it";
    sentences.push(`It has been ${delisting.type} since ${delisting.day}, ${follows}.`);
  }
  return sentences;
}

function candidacy({ program, timeline, id, on, spell, candidates }: Subject): string[] {
  // A candidacy from before its last membership began is spent.
  const lastJoined = timeline.spells.get(id)?.findLast(({ since }) => since <= on)?.since ?? "";
  const last = spell
    ? undefined
    : tellingListing(candidates.filter(({ screenedOn }) => screenedOn <= on && screenedOn >= lastJoined));
  if (!last) return [];
  const as = `Its ${paragraph(last.provision)} candidacy from the screen of ${last.period}`;
  const verdict = audited(program, last.verdictEntry);
  if (last.status === "declined")
    return [
      `${as} was declined by ${[verdict?.proposedBy, verdict?.by].filter(Boolean).join(" and ")}: "${verdict?.reason}".`,
    ];
  if (last.status === "awaiting") return [`${as} awaits approval.`];
  return last.status === "overtaken" ? [`${as} was never approved.`] : [];
}

/** The decision behind its last change, the latest review or selection and, for a non-member, the latest screen. */
async function relevantEvidence(subject: Subject, last: Change | undefined): Promise<ClassEvidence[]> {
  const { program, state, id, on, spell, history } = subject;
  const decisions = [...state.decisions.values()]
    .filter(({ body }) => body.decision.asOf <= on)
    .sort((a, b) => compareText(a.body.decision.day, b.body.decision.day));
  const gone = !spell && subject.timeline.delistingOn(id, on) !== null;
  // A ranking from before the class joined, or after it ceased to trade, explains nothing about today.
  const latest = (...jobs: JobName[]): EntryOf<DecisionBody> | undefined =>
    decisions.findLast(
      ({ body: { decision } }) =>
        jobs.includes(decision.job) && !gone && (last?.action !== "add" || decision.asOf >= last.effective),
    );
  const pending = history.find((change) => change.effective > on && !change.lapsed);
  const wanted = new Set([
    last?.entry,
    pending?.entry,
    latest("annual-review", "initial-selection")?.position,
    spell ? undefined : latest("monthly-screen")?.position,
  ]);
  const evidence: ClassEvidence[] = [];
  for (const entry of decisions.filter(({ position }) => wanted.has(position))) {
    const rows = await classEvidence(program, state, entry, id);
    const qualified = rows.filter(({ outcome }) => outcome === "candidate");
    const telling = rows.filter(
      ({ test, outcome, volume }) =>
        // A screen that expected an addition which has since been undone has nothing to tell.
        (outcome !== "already-member" || spell || pending) &&
        (test !== "c" || (volume > 0 && ["outside-rank", "failed-price"].includes(outcome))),
    );
    evidence.push(...(qualified.length ? qualified : telling));
  }
  return evidence;
}

export function describeComing({ action, effective, provision, lastPennyDay, renewal, flag }: Change): string {
  const does = action === "remove" ? "leaves" : renewal ? "stays in on new terms" : "joins";
  const lastDay = lastPennyDay ? `; its last penny day is ${lastPennyDay}` : "";
  return `It ${does} on ${effective} under ${PROVISION_LABELS[provision]}${lastDay}.${flag ? ` ${flag}` : ""}`;
}

function nextReview({ state, timeline, id, on }: Subject): { day: Day; text: string }[] {
  if (timeline.delistingOn(id, on) || modeOn(state.facts, on) === "following") return [];
  const reviewDay = (year: number): Day => timeline.calendar.firstTradingDay(makeMonth(year, 12));
  const overdue = bookOf(state).snapshot.undecidedReview?.year;
  if (overdue && reviewDay(overdue) <= on) {
    return [{ day: on, text: `The review of ${overdue}, due on ${reviewDay(overdue)}, is not decided.` }];
  }
  const year = reviewDay(yearOf(on)) > on ? yearOf(on) : yearOf(on) + 1;
  if (year > yearOf(LAST_CALENDAR_DAY)) return [];
  const day = reviewDay(year);
  const needs = timeline.spellOn(id, day)
    ? "a member stays if it ranks in the top 425 or is protected"
    : state.policy["top-300"] === "below-200"
      ? "a class joins if it is among the top 300 of those that close below $200"
      : "a class joins if it ranks in the top 300 and closes below $200";
  return [{ day, text: `At the next review, on ${day}, ${needs}.` }];
}

function whatNext(subject: Subject): string[] {
  const { state, history, on } = subject;
  const describe = (change: Change): string => {
    const decidedOn = state.facts.decisions.find(({ entry }) => entry === change.entry)?.asOf ?? on;
    return describeComing(change).replace(/^It/, decidedOn > on ? `As decided later, on ${decidedOn}, it` : "It");
  };
  const coming = history.filter((change) => change.effective > on && !change.lapsed).slice(0, 2);
  return [...coming.map((change) => ({ day: change.effective, text: describe(change) })), ...nextReview(subject)]
    .sort((a, b) => compareText(a.day, b.day))
    .map(({ text }) => text);
}

function describeLast({ timeline, spell }: Subject, { action, effective, provision, renewal }: Change): string {
  const under = `on ${effective} under ${PROVISION_LABELS[provision]}`;
  if (renewal && spell) return `It has been in since ${timeline.unbrokenSince(spell)}, and was kept in ${under}.`;
  return `It ${action === "add" ? "joined" : "left"} ${under}.`;
}

async function staleWarnings({ program, state }: Subject, evidence: readonly ClassEvidence[]): Promise<string[]> {
  const warnings: string[] = [];
  for (const entry of state.decisions.values()) {
    const stale = evidence.some((cited) => cited.entry === entry.position) && (await staleness(program, state, entry));
    if (!stale) continue;
    warnings.push(
      `This cites ${stale.job} ${stale.period}, which is stale: its input was corrected since. It stands until re-run.`,
    );
  }
  return warnings;
}

/** The changes that came to nothing since its last one, and those decided by that day that will. */
function lapses({ state, history, on }: Subject, last: Change | undefined): string[] {
  const isDecided = ({ entry }: Change): boolean =>
    state.facts.decisions.some((decision) => decision.entry === entry && decision.asOf <= on);
  return history
    .filter((change) => change.lapsed && change.effective >= (last?.effective ?? ""))
    .filter((change) => change.effective <= on || isDecided(change))
    .map(({ action, effective, provision, lapsed }) => {
      const what = `Its ${action === "add" ? "addition" : "removal"} of ${effective} under ${paragraph(provision)}`;
      return `${what} ${effective <= on ? "lapsed" : "lapses"}, because ${lapsed}.`;
    });
}

/** For a class that has never been in. */
function neverIn({ state, timeline, history, on }: Subject, symbol: string): string[] {
  const left = timeline.names.lastVacated(symbol, on);
  if (left)
    return [`The class that was ${left.from} became ${left.to} on ${left.day}, and this is not about that class.`];
  const { adoption } = state.facts;
  const wasListed =
    history.some(({ provision }) => provision === "adopted") || adoption?.members.some((row) => row.symbol === symbol);
  return adoption && !wasListed ? [`It was not on the list adopted as of ${adoption.on}.`] : [];
}

/** The list that the answer rests on and, where the record can tell, the paragraph behind its last change. */
async function published(
  { program, state, spell }: Subject,
  list: ListReference | null,
  last: Change | undefined,
): Promise<string[]> {
  const match = last && (await matchChange(program, state, last));
  return [
    ...(match?.paragraph ? [`That fits ${PROVISION_LABELS[match.paragraph]}. ${match.detail}`] : []),
    ...(match?.verdict === "unexplained" ? [match.detail] : []),
    ...(list ? [`It is ${spell ? "on" : "not on"} the list of ${list.on}, ${list.file}.`] : []),
  ];
}

/** The open and the rejected proposals that would have changed its place on the list. */
function proposals({ program, state }: Subject, symbol: string): string[] {
  const entries = program.entries.slice(0, state.position);
  return entries.flatMap(({ body, position, by }) => {
    if (body.type !== "proposal" || body.action === "adopt" || body.action === "follow") return [];
    if (![...body.wouldHave.announced, ...body.wouldHave.withdrawn].some((change) => change.symbol === symbol))
      return [];
    const proposal = `Proposal ${position} by ${by} (${body.summary})`;
    if (state.proposals.some(({ entry }) => entry.position === position)) return `${proposal} awaits a second person.`;
    const rejection = entries.find((later) => later.body.type === "rejection" && later.body.proposal === position);
    return rejection ? `${proposal} was rejected by ${rejection.by}: "${auditEntry(rejection).reason}".` : [];
  });
}

const JOB_TITLES: Partial<Record<JobName, string>> = { "annual-review": "review of", "monthly-screen": "screen of" };

/** Why a class, root or series has its increments on a day. Its candidacies are told as they stand at `now`. */
export async function explain(
  program: Program,
  state: State,
  text: string,
  on: Day,
  now: Date = program.now(),
): Promise<Explanation> {
  const standing = bookOf(state).standing(parseSymbol(text).root, on);
  const timeline = timelineOf(state.facts);
  const id = timeline.names.classOf(standing.class, on);
  const spell = timeline.spellOn(id, on);
  const history = timeline.allChanges.filter(({ classId }) => classId === id);
  const candidates = candidatesOf(state, now).filter(({ classId }) => classId === id);
  const subject: Subject = { program, state, timeline, id, on, spell, history, candidates };
  const last = history.findLast((change) => change.effective <= on && !change.lapsed);
  const byRule = standing.basis === "member" || standing.basis === "non-member";
  const list = listInForce(program, state, on);
  const decidedBy = audited(program, last?.entry);
  const evidence = byRule && standing.classKnown && !list ? await relevantEvidence(subject, last) : [];
  const approval = candidates.find(
    ({ status, joins, provision }) => status === "approved" && joins === spell?.since && provision === spell.provision,
  );
  const approvedBy = audited(program, approval?.verdictEntry);

  const reasons = [
    ...(last ? [describeLast(subject, last), ...causeOf(subject, last)] : neverIn(subject, standing.class)),
    ...evidence.map(({ job, period, sentence }) =>
      JOB_TITLES[job] ? `In the ${JOB_TITLES[job]} ${period}, ${sentence}` : `In the initial selection, ${sentence}`,
    ),
    ...(await published(subject, list, last)),
    ...(decidedBy?.proposedBy ? [`${decidedBy.proposedBy} proposed the entry, and ${decidedBy.by} confirmed it.`] : []),
    ...(approvedBy
      ? [
          `${approvedBy.proposedBy ?? approvedBy.by} approved it${approvedBy.proposedBy ? `, and ${approvedBy.by} confirmed that` : ""}.`,
        ]
      : []),
    ...proposals(subject, standing.class),
    ...candidacy(subject),
    ...lapses(subject, last),
    ...circumstances(subject),
  ];
  return {
    ...standing,
    symbol: standing.class,
    on,
    summary: [...opening(subject, standing), ...(byRule ? reasons : [])].join(" "),
    provision: last?.provision ?? null,
    since: spell ? timeline.unbrokenSince(spell) : (last?.effective ?? null),
    warnings: [...standing.warnings, ...(await staleWarnings(subject, evidence))],
    protectedThrough: spell?.protectedThrough ?? null,
    decidedBy,
    list,
    approvedBy,
    evidence,
    history,
    next: byRule ? whatNext(subject) : [],
    facts: classFacts(standing),
  };
}
