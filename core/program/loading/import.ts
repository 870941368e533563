import type { CheckedFile, FileContent } from "../../intake/file.js";
import type { Effect, FileSource, ImportBody, MonthPart, Stored } from "../../ledger/entry.js";
import { type Part, packPart, sha256 } from "../../ledger/parts.js";
import { type Day, type Month, monthOf } from "../../rules/calendar/dates.js";
import { Roots } from "../../rules/classes/roots.js";
import { PennyError } from "../../rules/errors.js";
import type { ClassEvent, RootLink } from "../../rules/market/inputs.js";
import { describeEvent } from "../../text/wording.js";
import { checkEvents, eventWarnings, incrementWarnings, isSameEvent } from "../correcting/events.js";
import { NO_EFFECT } from "../effect.js";
import type { Program, Proposal } from "../program.js";
import { memoized, type State } from "../state.js";
import { type Dated, dateWarnings, type Overlap, overlapWithRecord } from "./import-overlap.js";
import { takenTogether } from "./import-together.js";

export interface ImportOptions {
  /** The day from which a classes file or an opening-widths table holds. Readers apply it to other undated files. */
  on?: Day | null;
  /** Import a file although the record has it, to bring back figures that a later file replaced. */
  again?: boolean | null;
  onProgress?(text: string): void;
}

export interface ImportSummary {
  file: string;
  kind: Stored["kind"];
  format: string;
  sha256: string;
  rows: number;
  /** The first and last date in the file. */
  from: string | null;
  to: string | null;
  /** `unchanged`: the record already has this file, as `entry`. */
  status: "imported" | "unchanged";
  entry: number;
  /** Earlier figures for the same date and class that this file changed. */
  replaced: number;
  dryRun: boolean;
  effect: Effect;
  warnings: string[];
}

/** A checked file, compressed so that many can be held until all have passed. */
interface Staged {
  file: FileSource;
  warnings: string[];
  stored: Stored;
  parts: Part[];
  dates: string[];
  /** Those that no earlier file of this import has. */
  classes: string[];
  roots: RootLink[];
  isSureOfCloses: boolean;
}

function byMonth(kind: "volume" | "prices", dated: readonly Dated[]): Pick<Staged, "stored" | "parts" | "dates"> {
  const dates = dated.map(({ date }) => date).sort();
  const parts: Part[] = [];
  const months = [...new Set(dates.map(monthOf))].map((month: Month): MonthPart => {
    const rows = dated.filter(({ date }) => monthOf(date) === month);
    const part = packPart(rows);
    parts.push(part);
    return {
      month,
      hash: part.hash,
      symbols: Object.fromEntries(rows.map(({ date, symbols }) => [date, symbols.length])),
    };
  });
  return { stored: { kind, months }, parts, dates };
}

function pack(content: FileContent): Pick<Staged, "stored" | "parts" | "dates"> {
  switch (content.kind) {
    case "volume":
      return byMonth("volume", content.periods);
    case "prices":
      return byMonth("prices", content.days);
    case "classes":
    case "pilot":
    case "published-list": {
      const part = packPart(content.kind === "classes" ? content.listings : content.list);
      return { stored: { kind: content.kind, part: part.hash }, parts: [part], dates: [] };
    }
    case "events":
      return { stored: content, parts: [], dates: content.events.map(({ date }) => date).sort() };
    default:
      return { stored: content, parts: [], dates: [] };
  }
}

function mentioned(content: FileContent): string[][] {
  if (content.kind === "volume") return content.periods.map(({ symbols }) => symbols);
  if (content.kind === "prices") return content.days.map(({ symbols }) => symbols);
  const rows = content.kind === "classes" ? content.listings : content.kind === "pilot" ? content.list : [];
  return [rows.map(({ symbol }) => symbol)];
}

async function stage(
  files: AsyncIterable<CheckedFile> | Iterable<CheckedFile>,
  state: State,
  options: ImportOptions,
): Promise<Staged[]> {
  const staged: Staged[] = [];
  const seen = new Set<string>();
  const linked = new Set(state.roots.map(({ root }) => root));
  for await (const { content, warnings, name, sha256: hash, format, rows } of files) {
    const classes: string[] = [];
    for (const symbols of mentioned(content)) {
      for (const symbol of symbols) if (seen.size < seen.add(symbol).size) classes.push(symbol);
    }
    const links = "roots" in content ? content.roots : [];
    for (const link of links) if (link.root !== link.class) linked.add(link.root);
    const roots = links.filter(({ root }) => linked.has(root));
    const isSureOfCloses = content.kind === "prices" && !content.days[0]?.maybeAdjusted;
    staged.push({
      file: { name, sha256: hash, format, rows },
      warnings,
      ...pack(content),
      classes,
      roots,
      isSureOfCloses,
    });
    options.onProgress?.(`read ${name} (${staged.length} so far)`);
  }
  return staged;
}

function newEvents(events: readonly ClassEvent[], state: State, warnings: string[] = []): ClassEvent[] {
  return events.filter((event, at) => {
    if ([...state.facts.events, ...events.slice(0, at)].some((known) => isSameEvent(known, event))) return false;
    const withdrawn = state.withdrawnEvents.some((known) => isSameEvent(known, event));
    if (withdrawn)
      warnings.push(`Left out, because it was withdrawn: ${describeEvent(event)}. Record it singly to restore it.`);
    return !withdrawn;
  });
}

function checkEventFiles(staged: readonly Staged[], state: State): void {
  const events: ClassEvent[] = [];
  for (const { stored, file } of staged) {
    if (stored.kind !== "events") continue;
    events.push(...stored.events);
    try {
      checkEvents(newEvents(events, state), state.facts);
    } catch (error) {
      throw error instanceof PennyError ? new PennyError("BAD_FILE", `${file.name}: ${error.message}`) : error;
    }
  }
}

const classSet = memoized((classes: State["classes"]) => new Set(classes));
const rootTable = memoized((links: State["roots"]) => new Roots(links));

async function settle(program: Program, state: State, staged: Staged): Promise<Overlap> {
  const { stored } = staged;
  const asGiven = { stored, replaced: 0, warnings: [] };
  switch (stored.kind) {
    case "volume":
    case "prices": {
      const overlap = await overlapWithRecord(program, state, stored, staged.parts);
      return { ...overlap, warnings: [...overlap.warnings, ...dateWarnings(staged.dates, state, program.today())] };
    }
    case "events": {
      const warnings: string[] = [];
      const events = newEvents(stored.events, state, warnings);
      checkEvents(events, state.facts);
      return {
        ...asGiven,
        stored: { ...stored, events },
        warnings: [...warnings, ...(await eventWarnings(program, state, events))],
      };
    }
    case "increments":
      return { ...asGiven, warnings: incrementWarnings(stored.increments) };
    case "published-list":
      return {
        ...asGiven,
        warnings: ["An exchange's list is only kept as evidence. To use it, adopt it or reconcile with it."],
      };
    case "pilot": {
      const earlier = state.imports.findLast(({ body }) => body.stored.kind === "pilot");
      return { ...asGiven, warnings: earlier ? [`It replaces the pilot list ${earlier.body.file.name}.`] : [] };
    }
    default:
      return asGiven;
  }
}

async function commit(program: Program, staged: Staged, options: ImportOptions): Promise<ImportSummary> {
  const { file, dates, parts } = staged;
  const on = ["classes", "opening-widths"].includes(staged.stored.kind) ? (options.on ?? null) : null;
  const reading = sha256(JSON.stringify([staged.stored, on])).slice(0, 16);
  let earlier = 0;
  let settled: Overlap = { stored: staged.stored, replaced: 0, warnings: [] };
  const entry = await program.record(async (state): Promise<Proposal | null> => {
    const same = state.imports.find(({ body }) => body.file.sha256 === file.sha256 && body.reading === reading);
    earlier = same?.position ?? 0;
    // Vouching for a file must also undo a later import of it that was in doubt.
    const latest = state.imports.findLast(({ body }) => body.file.sha256 === file.sha256);
    if (same && !options.again && !(staged.isSureOfCloses && latest?.body.reading !== reading)) return null;
    settled = await settle(program, state, staged);
    const classes = staged.classes.filter((symbol) => !classSet(state.classes).has(symbol));
    const roots = staged.roots.filter((link) => rootTable(state.roots).isNews(link));
    const body: ImportBody = { type: "import", file, on, reading, stored: settled.stored, classes, roots };
    return { body, parts };
  });
  return {
    file: file.name,
    kind: staged.stored.kind,
    format: file.format,
    sha256: file.sha256,
    rows: file.rows,
    from: dates[0] ?? on,
    to: dates.at(-1) ?? null,
    status: entry ? "imported" : "unchanged",
    entry: entry?.position ?? earlier,
    replaced: entry ? settled.replaced : 0,
    dryRun: program.isRehearsal,
    effect: entry?.effect ?? NO_EFFECT,
    warnings: entry ? [...staged.warnings, ...settled.warnings] : [],
  };
}

/** Reads every file before it writes anything, so one bad file leaves the record untouched. Each file is one entry. */
export async function importFiles(
  program: Program,
  files: AsyncIterable<CheckedFile> | Iterable<CheckedFile>,
  options: ImportOptions = {},
): Promise<ImportSummary[]> {
  const staged = await stage(takenTogether(files), await program.refresh(), options);
  checkEventFiles(staged, await program.refresh());
  const summaries: ImportSummary[] = [];
  for (const file of staged) {
    summaries.push(await commit(program, file, options));
    options.onProgress?.(`stored ${summaries.length} of ${staged.length} files`);
  }
  return summaries;
}
